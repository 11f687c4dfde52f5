import type { Expression, Range } from '../../syntax/ast.js';
import { wrap } from '../../types/arithmetic.js';
import type { Context } from '../context.js';
import { typeOfName } from '../declarations/type-names.js';
import { notUnderstood } from './access.js';
import { at, lowerExpression, lowerValue, operatorAfter, type Node } from './expression.js';
import { constant, convert, isLvalue, Operand, read, store } from './operand.js';
import { applyBinary } from './operators.js';

interface Target {
  read(): Operand;
  assign(value: Operand, range: Range): Operand;
}

function plainTarget(cx: Context, target: Operand): Target {
  return { read: () => read(cx, target), assign: (value, range) => assign(cx, target, value, range) };
}

/** Older compilers let a cast be assigned to: `(char *)p += 2` moves `p` by two bytes. */
function lowerTarget(cx: Context, node: Expression): Target {
  if (node.kind !== 'cast') return plainTarget(cx, lowerExpression(cx, node));
  const type = typeOfName(cx, node.type);
  const inner = lowerTarget(cx, node.operand);
  return {
    read: () => convert(cx, inner.read(), type, node),
    assign: (value, range) => convert(cx, inner.assign(convert(cx, value, type), range), type),
  };
}

export function lowerAssignment(cx: Context, node: Node<'assignment'>): Operand {
  const chain: Node<'assignment'>[] = [];
  let source: Expression = node;
  for (; source.kind === 'assignment'; source = source.right) chain.push(source);
  let value = lowerValue(cx, source);
  for (let i = chain.length - 1; i >= 0; i--) {
    const link = chain[i];
    const target = lowerTarget(cx, link.left);
    value = read(cx, value);
    if (link.operator) value = applyBinary(cx, link.operator, target.read(), value, link);
    value = at(operatorAfter(cx, link.left), target.assign(value, link));
  }
  return value;
}

export function lowerUpdate(cx: Context, node: Node<'update'>, operand?: Operand): Operand {
  const target = operand ? plainTarget(cx, operand) : lowerTarget(cx, node.operand);
  const before = target.read();
  const sum = applyBinary(cx, node.operator === '++' ? '+' : '-', before, constant(cx.target.int, 1n, node), node);
  const after = target.assign(sum, node);
  return node.prefix ? after : new Operand(before.type, before.inMemory, before.value, before.constant, node);
}

/** Converts a value that has been read, assigns it, and gives what the target then holds. */
export function assign(cx: Context, target: Operand, source: Operand, range: Range): Operand {
  if (!isLvalue(target) || target.type.kind === 'function' || target.type.kind === 'array') {
    return read(cx, notUnderstood(cx, source, range, 'This cannot be assigned to'));
  }
  let value = convert(cx, source, target.type);
  const { bitWidth } = target;
  if (bitWidth !== undefined && value.constant !== undefined && value.type.kind === 'integer') {
    value = constant(value.type, wrap(value.constant, { ...value.type, width: bitWidth }), value.range);
  }
  if (target.variable && !cx.muted) target.variable.reassigned = true;
  store(cx, target, value, range);
  return new Operand(value.type, value.inMemory, value.value, value.constant, range);
}
