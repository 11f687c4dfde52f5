/** Casts, and arithmetic on the integers that pointers travel in. */
import type * as ir from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import { isSameRecord, isUntyped, partsAt } from '../memory/layout.js';
import { NOTHING, type NodeId } from './graph.js';
import { constantAt, pointeeBeforeCasts, withoutCasts } from './operands.js';
import type { Reading } from './reading.js';

export function readConversion(reading: Reading, { operand, fromPointee, pointee, kind }: ir.Convert): NodeId {
  const source = reading.code[operand];
  const isSum = kind === 'pointer' && source.op === 'binary' && !hasPointerOperand(reading, source);
  const node = isSum ? displace(reading, reading.node(operand), source) : reading.node(operand);
  if (pointee?.kind === 'function') {
    if (source.op === 'symbol') reading.disguises.push({ symbol: source.symbol, as: pointee });
    else if (fromPointee?.kind === 'function') reading.disguises.push({ type: fromPointee.key, as: pointee });
  }
  // An address that was worked out, or put together from pieces.
  if (pointee?.kind === 'function' && node === NOTHING && source.kind !== 'pointer') return reading.unknown();
  if (source.op === 'element' && source.element.kind === 'record' && pointee && pointee.key !== source.element.key) {
    // `(U *) &t[1]` is the room after a `T`, unless there is an array of them.
    const past = { kind: 'bytes', distance: source.element.size } as const;
    if (constantAt(reading.code, source.index) === 1 && !source.backwards)
      return reading.cast(reading.draft.move(node, past), pointee);
  }
  if (kind !== 'pointer' || node === NOTHING || !pointee || isUntyped(pointee)) return node;
  noteUse(reading, node, pointee);
  notePun(reading, isUntyped(fromPointee) ? pointeeBeforeCasts(reading.code, operand) : fromPointee, pointee);
  // Any other cast is a pun that the programmer means, and a member access sorts it out.
  const isDowncast = fromPointee && partsAt(pointee, 0).some((part) => isSameRecord(part, fromPointee));
  return isUntyped(fromPointee) || isDowncast ? reading.cast(node, pointee) : node;
}

function notePun(reading: Reading, from: Shape | undefined, to: Shape): void {
  if (from && !isUntyped(from) && from.id !== to.id) reading.puns.push([from, to]);
}

/** Tells the calls whose results reach `node` what they are used as. */
function noteUse(reading: Reading, node: NodeId, pointee: Shape): void {
  const used = reading.draft.nodes[node];
  for (const id of used.op === 'merge' ? used.operands : [node]) {
    const origin = reading.draft.nodes[id];
    if (origin.op !== 'result') continue;
    const call = reading.calls[origin.call];
    if (call.usedAs?.kind !== 'record') call.usedAs = pointee;
  }
}

export function readArithmetic(reading: Reading, binary: ir.Binary): NodeId {
  const { operator, left, right } = binary;
  if (reading.code[left].kind === 'pointer' || operator === '%') return NOTHING;
  const keepsLeftOnly = ['/', '<<', '>>', '-'].includes(operator);
  const both = reading.draft.merge(keepsLeftOnly ? [reading.node(left)] : [reading.node(left), reading.node(right)]);
  return hasPointerOperand(reading, binary) ? displace(reading, both, binary) : both;
}

function hasPointerOperand(reading: Reading, { left, right }: ir.Binary): boolean {
  return [left, right].some((operand) => withoutCasts(reading.code, operand).kind === 'pointer');
}

/** A sum of integers moves an address only where it is seen to be made from a pointer, or made into one. */
function displace(reading: Reading, node: NodeId, { operator, left, right }: ir.Binary): NodeId {
  if (operator !== '+' && operator !== '-') return node;
  const amount = constantAt(reading.code, right) ?? (operator === '+' ? constantAt(reading.code, left) : undefined);
  const distance = amount === undefined || operator === '+' ? amount : -amount;
  return reading.draft.move(node, { kind: 'bytes', distance });
}
