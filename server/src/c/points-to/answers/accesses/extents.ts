/** Which bytes an access touches, and what the code shows of the record that they lie in. */
import type { Value } from '../../../ir/instructions.js';
import type { RecordLayout, LayoutType } from '../../../ir/layout-type.js';
import type { Routine } from '../../../link/program.js';
import { addressesOf } from '../../field/access-cells.js';
import { elementOf, extentOf } from '../../field/memory/parts.js';
import type { Subobject } from '../../refine/subobjects.js';

/** From `start` up to `end`. All the elements of an array lie at the offsets of its first. */
export interface Extent {
  readonly start: number;
  readonly end: number;
  /** The address is that of the block's first byte. */
  readonly isBlock?: boolean;
}

/** From an address on, for a length that is not known. */
export const FORWARD: Extent = { start: 0, end: Infinity };
/** Anywhere in the object that an address leads into. */
export const OBJECT: Extent = { start: -Infinity, end: Infinity };
/** What is freed. */
export const BLOCK: Extent = { ...OBJECT, isBlock: true };

export function bytes(size: number | undefined): Extent {
  return size ? { start: 0, end: size } : FORWARD;
}

export function shifted({ start, end }: Extent, by: number): Extent {
  return { start: start + by, end: end + by };
}

export function keyOfExtent({ start, end, isBlock }: Extent): string {
  return isBlock ? 'block' : `${start} ${end}`;
}

export function overlap(first: Extent, second: Extent): boolean {
  return first.start < second.end && second.start < first.end;
}

/** A member, or a whole record, that an address is that of. */
export interface Piece {
  readonly size: number;
  readonly isArray: boolean;
}

/** The records that an address is seen to lie in, outermost first, with its offset in each. */
export interface View extends Piece {
  readonly within: readonly { readonly record: RecordLayout; readonly offset: number }[];
  /** The pointer to the outermost. */
  readonly base: Value;
  /** That is a union which a pointer is cast to, only to get to one of its variants. */
  readonly isVariant?: boolean;
}

export function viewOfRecord(record: RecordLayout, base: Value): View {
  return { within: [{ record, offset: 0 }], size: record.size, isArray: false, base };
}

function pieceOfMember(record: RecordLayout, index: number): Piece {
  return { size: Math.max(extentOf(record, index), 1), isArray: record.members[index].layout.kind === 'array' };
}

/** Undefined unless the value is a member's address. */
export function viewOfMember(routine: Routine, value: Value): View | undefined {
  const { instructions } = routine.body;
  const member = instructions.at(value);
  if (member.op !== 'member') return undefined;
  const { layout } = member.record.members[member.member];
  const within = layout.kind === 'record' ? [{ record: layout, offset: 0 }] : [];
  let offset = 0;
  for (let step = member; ;) {
    offset += step.record.members[step.member].offset;
    within.unshift({ record: step.record, offset });
    const outer = addressesOf(routine).named(step.base)?.root;
    if (outer?.op !== 'member') {
      const isVariant = step.record.union && instructions.opOf(step.base) === 'convert';
      return { ...pieceOfMember(member.record, member.member), within, base: step.base, isVariant };
    }
    step = outer;
  }
}

export function viewOfDeclared(record: RecordLayout, index: number): Omit<View, 'base'> {
  return { ...pieceOfMember(record, index), within: [{ record, offset: record.members[index].offset }] };
}

/** A whole object has no end, since it may be an array. */
export function pieceOf({ parent, index }: Subobject): Piece {
  return parent?.type.kind === 'record' ? pieceOfMember(parent.type, index) : { size: Infinity, isArray: true };
}

/** Records that each hold two of the one before have very many parts, and then any offset is taken to be one. */
const MOST_PLACES = 256;

/** The offsets of the parts of a type that pass a test. Undefined if there are too many to list. */
export function placesIn(whole: LayoutType, isWanted: (part: LayoutType) => boolean): number[] | undefined {
  const known = new Map<string, number[] | undefined>();
  const search = (layout: LayoutType): number[] | undefined => {
    const type = elementOf(layout);
    if (isWanted(type)) return [0];
    if (type.kind !== 'record') return [];
    if (known.has(type.key)) return known.get(type.key);
    const inner = type.members.map(({ layout: part, offset }) => search(part)?.map((at) => at + offset));
    const places = inner.includes(undefined) ? undefined : [...new Set(inner.flat() as number[])];
    known.set(type.key, places && places.length <= MOST_PLACES ? places : undefined);
    return known.get(type.key);
  };
  return search(whole);
}
