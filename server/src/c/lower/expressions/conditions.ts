/** Expressions that branch: `&&`, `||`, `?:`, and the conditions of statements. */
import type { Expression, Range } from '../../syntax/ast.js';
import { truth } from '../../types/arithmetic.js';
import { commonType } from '../../types/relations.js';
import type { CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { DraftBlock } from '../ssa/draft.js';
import { isExpectation } from './built-ins.js';
import { lowerValue, type Node } from './expression.js';
import { computed, constant, convert, nothing, Operand, valueOf } from './operand.js';

/** Goes to one of two blocks. Gives the outcome if the condition is a constant. */
export function lowerCondition(
  cx: Context,
  node: Expression,
  then: DraftBlock,
  otherwise: DraftBlock,
): boolean | undefined {
  if (node.kind === 'unary' && node.operator === '!') {
    const outcome = lowerCondition(cx, node.operand, otherwise, then);
    return outcome === undefined ? undefined : !outcome;
  }
  if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||'))
    return lowerJunction(cx, node, then, otherwise);
  if (isExpectation(node)) return lowerCondition(cx, node.args[0], then, otherwise);
  return branchOn(cx, lowerValue(cx, node), then, otherwise, node);
}

export function branchOn(
  cx: Context,
  operand: Operand,
  then: DraftBlock,
  otherwise: DraftBlock,
  range: Range,
): boolean | undefined {
  if (operand.constant === undefined) {
    cx.code.branch(valueOf(cx, operand), then, otherwise, cx.place(range));
    return undefined;
  }
  const holds = operand.constant !== 0n;
  cx.code.jumpPast(holds ? then : otherwise, holds ? otherwise : then, cx.place(range));
  return holds;
}

function lowerJunction(
  cx: Context,
  node: Node<'binary'>,
  then: DraftBlock,
  otherwise: DraftBlock,
): boolean | undefined {
  const terms: Expression[] = [];
  let left: Expression = node;
  for (; left.kind === 'binary' && left.operator === node.operator; left = left.left) terms.push(left.right);
  terms.push(left);
  const all = node.operator === '&&';
  let outcome: boolean | undefined = all;
  for (let i = terms.length - 1; i >= 0; i--) {
    const next = i > 0 ? new DraftBlock() : all ? then : otherwise;
    const term = lowerCondition(cx, terms[i], all ? next : then, all ? otherwise : next);
    if (outcome === all) outcome = term;
    if (i > 0) cx.code.join(next);
  }
  return outcome;
}

export function lowerLogical(cx: Context, node: Node<'binary'>): Operand {
  const { code, target } = cx;
  const [then, otherwise, end] = [new DraftBlock(), new DraftBlock(), new DraftBlock()];
  const outcome = lowerCondition(cx, node, then, otherwise);
  if (outcome !== undefined) {
    code.join(outcome ? then : otherwise);
    return constant(target.int, truth(outcome), node);
  }
  const result = cx.declare('', target.int, node);
  const place = cx.place(node);
  for (const block of [then, otherwise]) {
    if (!block.targeted) continue;
    code.start(block);
    code.write(result, valueOf(cx, constant(target.int, truth(block === then), node)), place);
    code.jump(end, place);
  }
  code.join(end);
  return computed(target.int, code.read(result, place), node);
}

interface Arm {
  readonly operand: Operand;
  /** Where it ends, still open, since its value is converted once all the types are known. */
  readonly block: DraftBlock | undefined;
}

export function lowerConditional(cx: Context, node: Node<'conditional'>): Operand {
  const { code } = cx;
  const arms: Arm[] = [];
  /** The arm that constant conditions choose; null once a condition is no constant. */
  let chosen: Arm | null | undefined;
  let rest: Expression = node;
  for (; rest.kind === 'conditional'; rest = rest.else) {
    const then = new DraftBlock();
    const otherwise = new DraftBlock();
    const tested = rest.then ? undefined : lowerValue(cx, rest.condition);
    const outcome = tested
      ? branchOn(cx, tested, then, otherwise, rest.condition)
      : lowerCondition(cx, rest.condition, then, otherwise);
    code.join(then);
    const operand = tested ?? lowerValue(cx, rest.then ?? rest.condition);
    const arm = { operand, block: code.suspend() };
    arms.push(arm);
    if (chosen === undefined && outcome !== false) chosen = outcome ? arm : null;
    code.join(otherwise);
  }
  const last = { operand: lowerValue(cx, rest), block: code.suspend() };
  arms.push(last);
  return joinArms(cx, arms, chosen === undefined ? last : chosen, node);
}

function joinArms(cx: Context, arms: readonly Arm[], chosen: Arm | null, range: Range): Operand {
  const { code, target } = cx;
  const type = typeOfArms(cx, arms);
  const isRecord = type.kind === 'record';
  const result = type.kind === 'void' ? undefined : cx.declare('', isRecord ? target.pointerTo(type) : type, range);
  const place = cx.place(range);
  const end = new DraftBlock();
  let known: bigint | undefined;
  for (const arm of arms) {
    code.resume(arm.block);
    const converted = convert(cx, arm.operand, type);
    if (arm === chosen) known = converted.constant;
    if (result && arm.block) code.write(result, valueOf(cx, converted), place);
    code.jump(end, place);
  }
  code.join(end);
  if (!result) return nothing(cx, range);
  if (known !== undefined && !isRecord) return constant(type, known, range);
  return new Operand(type, isRecord, code.read(result, place), undefined, range);
}

function typeOfArms({ target }: Context, arms: readonly Arm[]): CType {
  let type: CType | undefined;
  let hasNull = false;
  for (const { operand } of arms) {
    if (operand.constant === 0n && operand.type === target.voidPointer) hasNull = true;
    else type = commonType(target, operand.type, type ?? operand.type);
  }
  if (!type) return target.voidPointer;
  return hasNull && type.kind !== 'pointer' && type.kind !== 'void' ? target.voidPointer : type;
}
