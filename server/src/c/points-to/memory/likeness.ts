/** Whether memory of one shape can be used as another. C casts between structs that merely begin alike. */
import type { RecordShape, Shape } from '../../ir/shape.js';
import { carriesPointer, hasPointers, isByte, isSameRecord, leavesOf, partsAt, type Leaf } from './layout.js';

/**
 * - `same`: the record is there, or one that is laid out like it.
 * - `bytes`: an array of bytes is there, which can hold anything.
 * - `extension`: the record begins with all of the object.
 * - `cousin`: both begin with the same members, a pointer among them.
 */
export type Likeness = 'same' | 'bytes' | 'extension' | 'cousin' | 'unrelated';

export function likenessOf(object: Shape, offset: number, record: RecordShape): Likeness {
  const parts = partsAt(object, offset);
  if (parts.some((part) => isSameRecord(part, record))) return 'same';
  const leaves = leavesOf(record);
  const there = (leaf: Leaf): Shape[] => scalarsAt(object, offset + leaf.offset);
  if (parts.some((part) => part.kind === 'array' && isByte(part.element))) return 'bytes';
  if (leaves.length > 0 && isLaidOutAs(leaves, there)) return 'same';
  if (!hasPointers(record) && !hasPointers(object)) return 'same';
  if (offset === 0 && object.kind === 'record' && beginsWith(record, object)) return 'extension';

  for (const leaf of leaves) {
    if (!there(leaf).some((shape) => shape.key === leaf.shape.key)) break;
    if (leaf.shape.kind === 'pointer') return 'cousin';
  }
  return 'unrelated';
}

export function beginsWith(whole: Shape, start: Shape): boolean {
  const leaves = leavesOf(start);
  return leaves.length > 0 && isLaidOutAs(leaves, (leaf) => scalarsAt(whole, leaf.offset));
}

/** Of the leaves of a union, which share an offset, one match is enough. */
function isLaidOutAs(leaves: readonly Leaf[], there: (leaf: Leaf) => Shape[]): boolean {
  let matched = false;
  for (const [index, leaf] of leaves.entries()) {
    matched ||= there(leaf).some((shape) => areAlike(shape, leaf.shape));
    if (leaves[index + 1]?.offset === leaf.offset) continue;
    if (!matched) return false;
    matched = false;
  }
  return true;
}

function scalarsAt(shape: Shape, offset: number): Shape[] {
  if (shape.kind === 'array' && shape.length > 0 && offset >= shape.size) return [];
  return partsAt(shape, offset).filter((part) => part.kind !== 'record' && part.kind !== 'array');
}

function areAlike(a: Shape, b: Shape): boolean {
  if (a.kind !== 'pointer' || b.kind !== 'pointer') return a.kind === b.kind && a.size === b.size;
  return a.to === 'void' || b.to === 'void' || (a.to === 'function') === (b.to === 'function');
}

/** Whether `object` keeps a pointer wherever `view`, laid over it at `start`, keeps one, up to `offset` in the view. */
export function sharesPrefix(object: Shape, start: number, view: Shape, offset: number, pointerSize: number): boolean {
  const keepsPointer = (at: number): boolean =>
    scalarsAt(object, start + at).some((shape) => carriesPointer(shape, pointerSize));
  const before = leavesOf(view).filter((leaf) => leaf.offset < offset && leaf.shape.kind === 'pointer');
  return keepsPointer(offset) && before.every((leaf) => keepsPointer(leaf.offset));
}

/**
 * Equal for the same member of two records that begin alike. `strict` compares the types of all the members up to it;
 * otherwise only the places of the pointers count.
 */
export function prefixKey(shape: Shape, offset: number, strict: boolean): string {
  const leaves = leavesOf(shape).filter((leaf) => leaf.offset <= offset);
  if (strict) return `${leaves.map((leaf) => `${leaf.offset}:${leaf.shape.key}`).join()}@${offset}`;
  const pointers = leaves.filter((leaf) => leaf.offset < offset && leaf.shape.kind === 'pointer');
  return [...new Set(pointers.map((leaf) => leaf.offset)), offset].join();
}
