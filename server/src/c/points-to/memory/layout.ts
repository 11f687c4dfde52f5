/** What lies at each offset of a shape. The elements of an array all stand at the offset of the first. */
import { pointerTo, VOID } from '../../ir/shape.js';
import type { PointerShape, RecordShape, Shape } from '../../ir/shape.js';
import { PairCache } from './pair-cache.js';

interface Part {
  readonly offset: number;
  readonly shape: Shape;
}

/** A scalar inside a shape. */
export interface Leaf extends Part {
  /** It is the element of an array. */
  readonly repeated: boolean;
}

/** Beyond this, which only unions of unions reach, the leaves that carry no pointer are left out. */
const MANY_LEAVES = 2000;
/** No target has pointers narrower than this and integers that matter to us. */
const NARROWEST_POINTER = 4;

/** A pointer whose type says nothing. */
export const ANY_POINTER: PointerShape = {
  kind: 'pointer',
  id: pointerTo(VOID),
  key: '*',
  name: 'void *',
  size: 8,
  to: 'void',
  pointee: { kind: 'opaque', id: VOID, key: VOID, name: 'void', size: 0, isRecord: false },
};

const leavesByKey = new Map<string, readonly Leaf[]>();
const partsByKey = new PairCache<string, number, readonly Shape[]>();
const leafOffsets = new PairCache<string, number, boolean>();
const recordsByKey = new Map<string, Map<string, Part[]>>();

export function isByte(shape: Shape): boolean {
  return shape.kind === 'integer' && shape.size === 1;
}

/** The shape itself, or for an array its innermost element. */
export function elementOf(shape: Shape): Shape {
  let element = shape;
  while (element.kind === 'array') element = element.element;
  return element;
}

/** Memory that says nothing of what it will hold. */
export function isUntyped(shape: Shape | undefined): boolean {
  return shape === undefined || shape.kind === 'opaque' || isByte(elementOf(shape));
}

export function carriesPointer(shape: Shape, pointerSize: number): boolean {
  return shape.kind === 'pointer' || (shape.kind === 'integer' && shape.size >= pointerSize);
}

/** In order of offset. Those of a union overlap. */
export function leavesOf(shape: Shape): readonly Leaf[] {
  let leaves = leavesByKey.get(shape.key);
  if (!leaves) leavesByKey.set(shape.key, (leaves = findLeaves(shape)));
  return leaves;
}

function findLeaves(shape: Shape): readonly Leaf[] {
  if (shape.kind === 'opaque' || shape.kind === 'function') return [];
  if (shape.kind === 'array') {
    const isScalar = elementOf(shape).kind !== 'record';
    return leavesOf(shape.element).map((leaf) => ({ ...leaf, repeated: leaf.repeated || isScalar }));
  }
  if (shape.kind !== 'record') return [{ offset: 0, shape, repeated: false }];

  const distinct = new Map<string, Leaf>();
  for (const member of shape.members) {
    for (const leaf of leavesOf(member.shape)) {
      if (distinct.size > MANY_LEAVES && !carriesPointer(leaf.shape, NARROWEST_POINTER)) continue;
      const offset = member.offset + leaf.offset;
      distinct.set(`${offset} ${leaf.shape.key}`, { ...leaf, offset });
    }
  }
  return [...distinct.values()].sort((a, b) => a.offset - b.offset);
}

export function hasLeafAt(shape: Shape, offset: number): boolean {
  return leafOffsets.get(shape.key, offset, () => leavesOf(shape).some((leaf) => leaf.offset === offset));
}

export function byteArrayOffsets(shape: Shape): number[] {
  return leavesOf(shape).flatMap((leaf) => (leaf.repeated && isByte(leaf.shape) ? leaf.offset : []));
}

export function hasPointers(shape: Shape): boolean {
  return leavesOf(shape).some((leaf) => leaf.shape.kind === 'pointer');
}

/** The distinct offsets at which a pointer can be kept. */
export function pointerOffsets(shape: Shape, pointerSize: number): number[] {
  const leaves = leavesOf(shape).filter((leaf) => carriesPointer(leaf.shape, pointerSize));
  return [...new Set(leaves.map((leaf) => leaf.offset))];
}

/** The types as which a copy must move what is at `offset`. Where the pointers of a union differ, it is any pointer. */
export function typesAt(shape: Shape, offset: number, pointerSize: number): Shape[] {
  const there = leavesOf(shape).flatMap((leaf) =>
    leaf.offset === offset && carriesPointer(leaf.shape, pointerSize) ? leaf.shape : [],
  );
  const pointers = there.filter(({ kind }) => kind === 'pointer');
  const word = there.find(({ kind }) => kind === 'integer');
  return [...(pointers.length > 1 ? [ANY_POINTER] : pointers), ...(word ? [word] : [])];
}

function covers(shape: Shape, offset: number): boolean {
  return offset >= 0 && (offset < shape.size || isOpenEnded(shape));
}

function isOpenEnded(shape: Shape): boolean {
  if (shape.kind === 'array') return shape.length === 0;
  const last = shape.kind === 'record' && !shape.union ? shape.members.at(-1) : undefined;
  return last !== undefined && isOpenEnded(last.shape);
}

function membersAt(record: RecordShape, offset: number): RecordShape['members'] {
  const inside = record.members.filter((member) => covers(member.shape, offset - member.offset));
  return record.union ? inside : inside.slice(-1);
}

function withinElement(element: Shape, offset: number): number {
  return element.size > 0 ? offset % element.size : 0;
}

/**
 * Moves an offset in an array to the same place in its first element. The members of a union disagree on where the
 * arrays are, so one is entered only if `pointerSize` is given, and then any array that can keep pointers counts.
 */
export function fold(shape: Shape, offset: number, pointerSize?: number): number {
  if (offset === 0) return 0;
  if (shape.kind === 'array') return fold(shape.element, withinElement(shape.element, offset), pointerSize);
  if (shape.kind !== 'record' || (shape.union && !pointerSize)) return offset;
  let folded = offset;
  for (const member of membersAt(shape, offset)) {
    if (shape.union && pointerSize && pointerOffsets(member.shape, pointerSize).length === 0) continue;
    folded = Math.min(folded, member.offset + fold(member.shape, offset - member.offset, pointerSize));
  }
  return shape.union && folded !== offset ? fold(shape, folded, pointerSize) : folded;
}

/** The shapes of the parts that start at `offset`, each before its own parts. */
export function partsAt(shape: Shape, offset: number): readonly Shape[] {
  return partsByKey.get(shape.key, offset, () => collectParts(shape, offset, []));
}

function collectParts(shape: Shape, offset: number, parts: Shape[]): Shape[] {
  if (offset === 0) parts.push(shape);
  if (shape.kind === 'array') collectParts(shape.element, withinElement(shape.element, offset), parts);
  if (shape.kind === 'record') {
    for (const member of membersAt(shape, offset)) collectParts(member.shape, offset - member.offset, parts);
  }
  return parts;
}

/** The offsets of all the parts that are a `wanted`. */
export function offsetsOf(wanted: RecordShape, shape: Shape): readonly number[] {
  const records = recordsIn(shape).get(wanted.id) ?? [];
  return records.filter((part) => isSameRecord(part.shape, wanted)).map(({ offset }) => offset);
}

function recordsIn(shape: Shape): Map<string, Part[]> {
  let byId = recordsByKey.get(shape.key);
  if (byId) return byId;
  recordsByKey.set(shape.key, (byId = new Map<string, Part[]>()));
  const parts: Part[] = [{ offset: 0, shape }];
  for (const { offset, shape: part } of parts) {
    const record = elementOf(part);
    if (record.kind !== 'record') continue;
    byId.set(record.id, [...(byId.get(record.id) ?? []), { offset, shape: record }]);
    for (const member of record.members) parts.push({ offset: offset + member.offset, shape: member.shape });
  }
  return byId;
}

/** Files can see one struct through different typedefs or with other members complete, which changes its key. */
export function isSameRecord(shape: Shape, record: Shape): boolean {
  return shape.key === record.key || (shape.kind === 'record' && shape.id === record.id && shape.size === record.size);
}

/** The member names that lead to the part at `offset`: the outermost that `isWanted`, else the outermost. */
export function pathTo(shape: Shape, offset: number, isWanted: (part: Shape) => boolean): string {
  return findPath(shape, offset, isWanted) ?? findPath(shape, offset, () => true) ?? '';
}

function findPath(shape: Shape, offset: number, isWanted: (part: Shape) => boolean): string | undefined {
  if (offset === 0 && isWanted(shape)) return '';
  if (shape.kind === 'array') {
    const rest = findPath(shape.element, withinElement(shape.element, offset), isWanted);
    return rest ? `[]${rest}` : rest;
  }
  if (shape.kind !== 'record') return undefined;
  for (const member of membersAt(shape, offset)) {
    const rest = findPath(member.shape, offset - member.offset, isWanted);
    if (rest !== undefined) return member.name === '' ? rest : `.${member.name}${rest}`;
  }
  return undefined;
}
