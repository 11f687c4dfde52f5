/**
 * Rules *common initial members* and *first member*. Types that meet in `void *`, an integer or raw memory may never
 * be one object, so they share a cell only if all that comes before it is laid out alike. Each cell gets a hash of
 * that prefix, and equal hashes find each other with no walk over pairs of types. A collision only joins more.
 */
import type { RecordLayout, LayoutType } from '../../../ir/layout-type.js';
import { ANYWHERE, elementOf, memberOf, scalarOf, type Layouts, type Part } from './parts.js';

/** What a scalar points to. Two cells are alike if that is the same, or if one is `void *` and the other data. */
const Pointee = { Record: 0, Raw: 1, Pointer: 2, Void: 3, Function: 4, None: 5 } as const;
const POINTEES = 8;

/** A cell of a region. Its `position` is the hash of its prefix and its kind of pointee. */
export interface Positioned {
  readonly part: Part;
  readonly position: number;
  /** No other cell comes before it. */
  readonly isFirst: boolean;
}

function pointeeOf(layout: LayoutType): number {
  if (layout.kind !== 'pointer') return Pointee.None;
  if (layout.to === 'void' || layout.to === 'function') return layout.to === 'void' ? Pointee.Void : Pointee.Function;
  if (layout.to === 'record') return Pointee.Record;
  return layout.pointee.kind === 'pointer' ? Pointee.Pointer : Pointee.Raw;
}

export function prefixOf(position: number): number {
  return Math.floor(position / POINTEES);
}

function areAlike(first: number, second: number): boolean {
  const [a, b] = [first % POINTEES, second % POINTEES];
  return a === b || Math.max(a, b) === Pointee.Void;
}

function mix(hash: number, word: number): number {
  const mixed = Math.imul(Math.imul(hash, 0x9e3779b1) ^ word, 0x85ebca6b);
  return (mixed ^ (mixed >>> 15)) >>> 0;
}

interface Prefix {
  readonly hash: number;
  readonly hasCell: boolean;
}

interface Outline {
  readonly cells: readonly Positioned[];
  /** The hash after each scalar. The last is that of the whole. */
  readonly hashes: readonly number[];
}

/** Of `whole`, from `start` on. */
export function outlineOf(layouts: Layouts, whole: LayoutType, start = 0): Outline {
  const cells: Positioned[] = [];
  const hashes: number[] = [];
  const seen = new Set<string>();
  const visit = (part: Part, offset: number, before: Prefix): Prefix => {
    const { layout } = part;
    const type = elementOf(layout);
    if (offset < 0 && offset + layout.size <= 0) return before;
    const here = mix(before.hash, offset);
    if (type.kind !== 'record') {
      const hasCell = layouts.isCarrier(type);
      if (hasCell)
        cells.push({ part: scalarOf(part), position: here * POINTEES + pointeeOf(type), isFirst: !before.hasCell });
      const kind = type.kind === 'pointer' ? (type.to === 'function' ? 4 : 1) : type.kind === 'float' ? 2 : 3;
      const hash = mix(mix(here, kind), layout.size);
      hashes.push(hash);
      return { hash, hasCell: hasCell || before.hasCell };
    }
    // Records that each hold two of the one before have very many members, but no more cells.
    const nests = type.members.some((member) => elementOf(member.layout).kind === 'record');
    if (nests && seen.size === seen.add(type.key).size) return { ...before, hash: mix(here, layout.size) };
    const after = visitMembers(type, offset, before);
    return layout.size === type.size ? after : { ...after, hash: mix(after.hash, layout.size) };
  };
  const visitMembers = (record: RecordLayout, offset: number, before: Prefix): Prefix => {
    let after = before;
    record.members.forEach((_, index) => {
      const member = memberOf(record, index, offset);
      if (!record.union) after = visit(member, member.offset, after);
      else {
        // Each member of a union continues the same prefix, and the first that fills it is continued.
        const end = visit(member, offset, before);
        if (after === before && (member.layout.size === record.size || index === record.members.length - 1))
          after = end;
      }
    });
    return after;
  };
  hashes.push(visit({ layout: whole }, -start, { hash: 0, hasCell: false }).hash);
  return { cells, hashes };
}

const hashesByKey = new Map<string, readonly number[]>();

function hashesOf(layouts: Layouts, record: RecordLayout): readonly number[] {
  let hashes = hashesByKey.get(record.key);
  if (!hashes) hashesByKey.set(record.key, (hashes = outlineOf(layouts, record).hashes));
  return hashes;
}

export function hashOf(layouts: Layouts, record: RecordLayout): number {
  return hashesOf(layouts, record).at(-1) ?? 0;
}

/** Physical subtyping: `record` begins with a `base`, or is laid out as if it did. */
export function extendsRecord(layouts: Layouts, record: RecordLayout, base: RecordLayout): boolean {
  return record.id === base.id || hashesOf(layouts, record).includes(hashOf(layouts, base));
}

/** The cells of a region, by their prefixes. At an unknown offset, any of its records may be the one that is met. */
export class Positions {
  readonly #byPrefix = new Map<number, Positioned[]>();
  readonly #hashes = new Set<number>();

  constructor(layouts: Layouts, type: LayoutType, offset: number) {
    const starts = offset === ANYWHERE && type.kind === 'record' ? layouts.recordsIn(type) : [type];
    for (const start of starts) {
      const { cells, hashes } = outlineOf(layouts, start, Math.max(offset, 0));
      if (start === starts[0]) for (const hash of hashes) this.#hashes.add(hash);
      for (const cell of cells) {
        const known = this.#byPrefix.get(prefixOf(cell.position));
        if (known) known.push(cell);
        else this.#byPrefix.set(prefixOf(cell.position), [cell]);
      }
    }
  }

  has(prefix: number): boolean {
    return this.#byPrefix.has(prefix);
  }

  /** Whether it begins with all of a type that has that hash. */
  continues(hash: number): boolean {
    return this.#hashes.has(hash);
  }

  alike(position: number): Part[] | undefined {
    return this.#byPrefix
      .get(prefixOf(position))
      ?.flatMap((cell) => (areAlike(cell.position, position) ? cell.part : []));
  }
}
