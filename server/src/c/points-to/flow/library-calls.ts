/** Library functions that are read where they are called, since only there are the types known. */
import type { CallInstruction, Instruction, Value } from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import { libraryName } from '../../library/models.js';
import { hasPointers, isUntyped } from '../memory/layout.js';
import type { Draft } from './draft.js';
import { NOTHING, type NodeId } from './graph.js';
import { constantAt, pointeeBeforeCasts, withoutCasts } from './operands.js';

const COPIES = new Set(['memcpy', 'memmove', '__whither_copy']);
const NUMBER_PARSERS = /^(?:strto(?:u?ll?|[iu]max)|atoll?)$/;

/** Its result is as wide as a pointer, but holds none that is followed. */
export function parsesNumber(code: readonly Instruction[], call: CallInstruction): boolean {
  const callee = code[call.callee];
  if (call.kind !== 'word' || callee.op !== 'symbol') return false;
  return NUMBER_PARSERS.test(libraryName(callee.symbol) ?? '');
}

/** Adds the call's effect if it is a block operation, all of which return their first argument. */
export function readBlockOperation(
  draft: Draft,
  code: readonly Instruction[],
  call: CallInstruction,
  nodes: readonly NodeId[],
): boolean {
  const callee = code[call.callee];
  if (callee.op !== 'symbol' || call.arguments.length < 2 || !/mem|_copy$/.test(callee.symbol)) return false;
  const name = libraryName(callee.symbol) ?? callee.symbol;
  if (name !== 'memset' && !COPIES.has(name)) return false;

  const [to, from] = nodes;
  const toShape = extentOf(code, call, 0);
  if (name === 'memset') {
    const isZero = constantAt(code, call.arguments[1]) === 0;
    if (isZero && to !== NOTHING) draft.effect({ op: 'zero', address: to, shape: toShape });
    return true;
  }
  const fromShape = extentOf(code, call, 1);
  const size = constantAt(code, call.arguments[2]);
  if (to === NOTHING || from === NOTHING || (size !== undefined && size < draft.pointerSize)) return true;
  if (draft.nodes[from].op === 'string') return true;

  const shape = toShape ?? fromShape;
  const isOneType = !toShape || !fromShape || toShape.size === fromShape.size;
  const runsOn =
    (!toShape && startsAtMember(code, call.arguments[0])) || (!fromShape && startsAtMember(code, call.arguments[1]));
  if (shape && isOneType && !runsOn) draft.copy(to, toShape ?? shape, from, fromShape ?? shape);
  else {
    const isText = call.arguments.slice(0, 2).every((argument) => isTextPointer(code, argument));
    draft.effect({ op: 'copy', to, from, extent: runsOn ? 'members' : isText ? 'text' : 'object' });
  }
  return true;
}

function isTextPointer(code: readonly Instruction[], argument: Value): boolean {
  const pointee = pointeeBeforeCasts(code, argument);
  return pointee !== undefined && !hasPointers(pointee) && pointee.kind !== 'opaque';
}

function startsAtMember(code: readonly Instruction[], argument: Value): boolean {
  const address = withoutCasts(code, argument);
  if (address.op === 'member') return address.record.members[address.member].shape.kind !== 'array';
  if (address.op !== 'element' || constantAt(code, address.index) === undefined) return false;
  return isUntyped(address.element) && pointeeBeforeCasts(code, address.base)?.kind === 'record';
}

/** The type of the block that an argument points to, unless the operation may run on past it into other members. */
function extentOf(code: readonly Instruction[], call: CallInstruction, argument: number): Shape | undefined {
  const pointee = pointeeBeforeCasts(code, call.arguments[argument]);
  const size = constantAt(code, call.arguments[2]);
  if (!pointee || isUntyped(pointee)) {
    const { measured } = call;
    return measured && !isUntyped(measured) && size === measured.size ? measured : undefined;
  }
  if (size !== undefined && size <= pointee.size) return pointee;
  if (startsAtMember(code, call.arguments[argument])) return undefined;
  // A pointer to a base struct may stand for the larger one that begins with it.
  const isArray = call.measured?.key === pointee.key || pointee.kind !== 'record';
  return isArray ? pointee : undefined;
}
