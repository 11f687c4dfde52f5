/** Arithmetic and comparisons. */
import type { BinaryOperator } from '../../ir/instructions.js';
import type { Range } from '../../syntax/ast.js';
import { fold, wrap } from '../../types/arithmetic.js';
import { sizeOf } from '../../types/layout.js';
import { commonNumber, promoted } from '../../types/relations.js';
import type { CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { dereference, lanes, notUnderstood, offsetPointer } from './access.js';
import type { Node } from './expression.js';
import { computed, constant, convert, escape, read, valueOf, type Operand } from './operand.js';

function isComparison(operator: BinaryOperator): boolean {
  return (
    operator === '==' ||
    operator === '!=' ||
    operator === '<' ||
    operator === '>' ||
    operator === '<=' ||
    operator === '>='
  );
}

/** Applies an operator to operands that have been read. */
export function applyBinary(
  cx: Context,
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
  range: Range,
): Operand {
  const { target } = cx;
  if (left.inMemory || right.inMemory) {
    escape(cx, left);
    return read(cx, notUnderstood(cx, right, range, `'${operator}' cannot be applied to a struct or union`));
  }
  if (left.type.kind === 'pointer' || right.type.kind === 'pointer')
    return applyToPointer(cx, operator, left, right, range);
  if (operator === '<<' || operator === '>>') {
    const type = promotedOperand(cx, left);
    return binary(cx, operator, convert(cx, left, type), right, type, range);
  }
  const common = commonNumber(target, left.type, right.type);
  const type = isComparison(operator) && !isVector(common) ? target.int : common;
  return binary(cx, operator, convert(cx, left, common), convert(cx, right, common), type, range);
}

function promotedOperand({ target }: Context, { type, inMemory }: Operand): CType {
  return inMemory || type.kind === 'void' ? target.unknown : promoted(target, type);
}

function isVector(type: CType): boolean {
  return type.kind === 'float' && type.of !== undefined && !type.name.startsWith('_Complex');
}

function applyToPointer(cx: Context, operator: BinaryOperator, left: Operand, right: Operand, range: Range): Operand {
  const { int, difference, size } = cx.target;
  const leftPoints = left.type.kind === 'pointer';
  const both = leftPoints && right.type.kind === 'pointer';
  if (isComparison(operator)) {
    if (both) return binary(cx, operator, left, right, int, range);
    const { type } = leftPoints ? left : right;
    return binary(cx, operator, convert(cx, left, type), convert(cx, right, type), int, range);
  }
  if (operator === '+' && !both)
    return offsetPointer(cx, leftPoints ? left : right, leftPoints ? right : left, false, range);
  if (operator !== '-' || !leftPoints) {
    return binary(cx, operator, convert(cx, left, size), convert(cx, right, size), size, range);
  }
  if (!both) return offsetPointer(cx, left, right, true, range);
  const distance = binary(cx, '-', left, right, difference, range);
  if (distance.constant === undefined) return distance;
  const step = left.type.kind === 'pointer' ? sizeOf(left.type.of) : undefined;
  return constant(difference, step ? distance.constant / BigInt(step) : undefined, range);
}

function binary(
  cx: Context,
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
  type: CType,
  range: Range,
): Operand {
  if (left.constant !== undefined && right.constant !== undefined) {
    const exact = fold(operator, left.constant, right.constant);
    return constant(type, exact === undefined ? undefined : wrap(exact, type), range);
  }
  const value = cx.emit({
    op: 'binary',
    kind: cx.kindOf(type),
    place: cx.place(range),
    operator,
    left: valueOf(cx, left),
    right: valueOf(cx, right),
    unsigned: left.type.kind === 'integer' ? !left.type.signed : left.type.kind === 'pointer',
  });
  return computed(type, value, range);
}

/** All but `*` and `&`. */
export function lowerUnary(cx: Context, node: Node<'unary'>, first: Operand): Operand {
  const { operator } = node;
  const { target } = cx;
  if (operator === '__real__' || operator === '__imag__') {
    const part = first.type.kind === 'float' ? first.type.of : undefined;
    if (!part) return operator === '__real__' ? first : constant(read(cx, first).type, 0n, node);
    const index = constant(target.int, operator === '__real__' ? 0n : 1n, node);
    return dereference(cx, offsetPointer(cx, lanes(cx, first, part), index, false, node), node);
  }
  const operand = read(cx, first);
  if (operator === '!') return binary(cx, '==', operand, constant(operand.type, 0n, node), target.int, node);
  const type = promotedOperand(cx, operand);
  const widened = convert(cx, operand, type);
  if (operator !== '-' && operator !== '~') return widened;
  const known = widened.constant;
  if (known !== undefined) return constant(type, wrap(operator === '-' ? -known : ~known, type), node);
  const value = valueOf(cx, widened);
  return computed(
    type,
    cx.emit({ op: 'unary', kind: cx.kindOf(type), place: cx.place(node), operator, operand: value }),
    node,
  );
}
