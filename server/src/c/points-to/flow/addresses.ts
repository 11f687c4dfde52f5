/** Members and elements, as moves. */
import type * as ir from '../../ir/instructions.js';
import { isByte, partsAt } from '../memory/layout.js';
import { NOTHING, type NodeId } from './graph.js';
import { constantAt, isViewOfObject } from './operands.js';
import type { Reading } from './reading.js';

export function readMember(reading: Reading, { base, record, member }: ir.MemberAddress): NodeId {
  const { offset, shape } = record.members[member];
  const node = reading.node(base);
  const outer = node === NOTHING ? undefined : reading.draft.nodes[node];
  if (outer?.op === 'move' && outer.move.kind === 'field') {
    const isNested = partsAt(outer.move.record, outer.move.offset).some((part) => part.key === record.key);
    if (isNested) return reading.draft.move(outer.base, { ...outer.move, offset: outer.move.offset + offset });
  }
  if (!record.union) return reading.draft.move(node, { kind: 'field', record, offset });
  // A union is often laid over an object that is only one of its members.
  const isNamed = outer?.op === 'slot' || outer?.op === 'symbol';
  return reading.cast(isNamed ? node : reading.draft.move(node, { kind: 'overlay', record }), shape);
}

export function readElement(reading: Reading, { base, index, backwards, element }: ir.ElementAddress): NodeId {
  const count = constantAt(reading.code, index);
  const array = reading.code[base];
  const isNamedArray = array.op === 'member' && array.record.members[array.member].shape.kind === 'array';
  const distance = count === undefined ? undefined : (backwards ? -count : count) * Math.max(element.size, 1);
  // `(char *) 0 + bits` turns an integer into a pointer.
  if (constantAt(reading.code, base) === 0) return reading.node(index);
  if (count === 0 || (isNamedArray && !backwards)) return reading.node(base);
  if (element.kind === 'pointer') return reading.draft.move(reading.node(base), { kind: 'pointers', distance });
  if (element.kind === 'opaque' || isByte(element)) {
    const isText = element.kind !== 'opaque' && !isViewOfObject(reading.code, base);
    return reading.draft.move(reading.node(base), { kind: isText ? 'text' : 'bytes', distance });
  }
  // Walks over an object as if it were an array of words, or of another struct.
  const isOverlaid =
    element.kind === 'record'
      ? array.op === 'convert' && array.fromPointee?.kind === 'record'
      : element.size >= reading.draft.pointerSize && isViewOfObject(reading.code, base);
  if (isOverlaid) return reading.draft.move(reading.node(base), { kind: 'bytes', distance });
  // `(struct header *) block - 1` is not where the cast pointed, so the cast must not sort anything out.
  const isHeader = array.op === 'convert' && distance !== undefined && distance < 0;
  return reading.node(isHeader ? array.operand : base);
}
