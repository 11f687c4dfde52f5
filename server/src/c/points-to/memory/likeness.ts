/** Whether memory of one shape can be used as another. C casts between structs that merely begin alike. */
import { pointerTo, type RecordShape, type Shape } from '../../ir/shape.js';
import { Kinship, TAIL } from './kinship.js';
import { carriesPointer, hasPointers, isByte, isSameRecord, leavesOf, partsAt, type Leaf } from './layout.js';

/**
 * - `same`: the record is there, or one that is laid out like it.
 * - `bytes`: an array of bytes is there, which can hold anything.
 * - `extension`: the record begins with all of the object.
 * - `cousin`: both begin with the same members, a pointer among them.
 */
export type Likeness = 'same' | 'bytes' | 'extension' | 'cousin' | 'unrelated';

export interface Fit {
  readonly likeness: Likeness;
  /** How many bytes at the start of the record meet members of the object. */
  readonly common: number;
}

type AreAlike = (ofObject: Shape, ofRecord: Shape) => boolean;

const SAME: Fit = { likeness: 'same', common: Infinity };
const LOOSE = new Kinship(false);

export function fitOf(object: Shape, offset: number, record: RecordShape, kinship: Kinship): Fit {
  const parts = partsAt(object, offset);
  if (parts.some((part) => isSameRecord(part, record))) return SAME;
  if (parts.some((part) => part.kind === 'array' && isByte(part.element))) return { likeness: 'bytes', common: 0 };

  const isKin = parts.some((part) => kinship.areKin(part, record));
  if (record.id === TAIL && commonLength(object, offset, record, (a, b) => a.key === b.key) === Infinity) return SAME;
  // The links of two kinds of list are alike, so that one piece of code can walk both.
  const areLinks = (a: Shape, b: Shape): boolean =>
    b.id === pointerTo(record.id) && parts.some((part) => a.id === pointerTo(part.id));
  const areAlike: AreAlike = (a, b) => kinship.areAlike(a, b, isKin || areLinks(a, b));
  const alike = isKin ? commonLength(object, offset, record, areAlike) : longestMatch(parts, record, areAlike);
  if (alike === Infinity || (!hasPointers(record) && !hasPointers(object))) return SAME;
  const reversed: AreAlike = (a, b) => areAlike(b, a);
  const isWhole = offset === 0 && object.kind === 'record';
  if (
    isWhole &&
    (isKin ? commonLength(record, 0, object, reversed) : longestMatch([record], object, reversed)) === Infinity
  ) {
    return { likeness: 'extension', common: alike };
  }
  const common = isKin ? alike : longestMatch(parts, record, (a, b) => a.key === b.key);
  const isCousin = leavesOf(record).some((leaf) => leaf.offset < common && leaf.shape.kind === 'pointer');
  return isCousin ? { likeness: 'cousin', common } : { likeness: 'unrelated', common: 0 };
}

/** With no sign of kinship, a record is matched against whole structs and arrays, not against any run of members,
 * and a union only against one like it. */
function longestMatch(parts: readonly Shape[], record: RecordShape, areAlike: AreAlike): number {
  const wholes = parts.filter((part) => (part.kind === 'record' ? !part.union : part.kind === 'array'));
  const leaves = leavesOf(record);
  const lengthOfMatch = (part: Shape): number => {
    const differs = (leaf: Leaf): boolean => {
      const there = scalarsAt(part, leaf.offset);
      const here = scalarsAt(record, leaf.offset);
      return there.length !== here.length || there.some((shape, index) => !areAlike(shape, here[index]));
    };
    return leaves.length > 0 ? (leaves.find(differs)?.offset ?? Infinity) : 0;
  };
  return Math.max(0, ...wholes.map(lengthOfMatch));
}

export function beginsWith(whole: Shape, start: Shape): boolean {
  return commonLength(whole, 0, start, (a, b) => LOOSE.areAlike(a, b)) === Infinity;
}

/** Where `record`, laid over `object` at `start`, first differs from it. Of the members of a union, one match is enough. */
function commonLength(object: Shape, start: number, record: Shape, areAlike: AreAlike): number {
  const leaves = leavesOf(record);
  let matched = false;
  for (const [index, leaf] of leaves.entries()) {
    matched ||= scalarsAt(object, start + leaf.offset).some((shape) => areAlike(shape, leaf.shape));
    if (leaves[index + 1]?.offset === leaf.offset) continue;
    if (!matched) return leaf.offset;
    matched = false;
  }
  return leaves.length > 0 ? Infinity : 0;
}

export function scalarsAt(shape: Shape, offset: number): Shape[] {
  if (shape.kind === 'array' && shape.length > 0 && offset >= shape.size) return [];
  return partsAt(shape, offset).filter((part) => part.kind !== 'record' && part.kind !== 'array');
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
