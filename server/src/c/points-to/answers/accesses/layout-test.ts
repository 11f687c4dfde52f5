/** Whether an access can touch the memory, going by types and offsets alone. It costs far less than following a pointer. */
import { remembered } from '../../../../analysis/collections.js';
import type { RecordLayout, LayoutType, TypeId } from '../../../ir/layout-type.js';
import type { Routine } from '../../../link/program.js';
import { isPastHeader, isPun } from '../../field/file/conversions.js';
import { areRelated, hasBytes } from '../../field/memory/containment.js';
import { elementOf, type Layouts } from '../../field/memory/parts.js';
import { extendsRecord } from '../../field/memory/prefixes.js';
import type { SearchFilter } from '../search-filter.js';
import { keyOfExtent, overlap, placesIn, shifted, type Extent, type Piece, type View } from './extents.js';
import type { Footprint, Memory } from './memory.js';

/** How much speaks for an access. */
export const Evidence = { None: 0, Unlikely: 1, Likely: 2 } as const;
export type Evidence = (typeof Evidence)[keyof typeof Evidence];

export function best(all: readonly Evidence[]): Evidence {
  return all.reduce((most, each) => (each > most ? each : most), Evidence.None);
}

export function least(first: Evidence, second: Evidence): Evidence {
  return first < second ? first : second;
}

/**
 * An access of `extent` from a piece that lies at `offset`. One of an unknown length stays in an array. It may run on
 * past any other member, as `memset` does that clears the rest of a struct.
 */
export function touches({ extents }: Footprint, offset: number, { size, isArray }: Piece, extent: Extent): Evidence {
  const meets = (own: Extent): boolean => extents.some((meant) => overlap(meant, shifted(own, offset)));
  if (extent.end < Infinity || extent.start < 0) return meets(extent) ? Evidence.Likely : Evidence.None;
  if (meets({ start: Math.min(extent.start, size - 1), end: size })) return Evidence.Likely;
  return !isArray && meets(extent) ? Evidence.Unlikely : Evidence.None;
}

export interface Fit {
  /** What speaks for the access if its pointer is seen to lead into the object. */
  readonly evidence: Evidence;
  /** The same if only the field solution brings the object there. */
  readonly byField: Evidence;
  /** The access names a record that the memory's type is or has. Otherwise the code must be seen to mix the two. */
  readonly isOwnType: boolean;
  /** The memory is that of every object of that type, so the pointer need not be followed. */
  readonly isSettled: boolean;
}

function foreign(evidence: Evidence): Fit {
  return { evidence, byField: least(evidence, Evidence.Unlikely), isOwnType: false, isSettled: false };
}

export class LayoutTest {
  readonly #places = new Map<LayoutType, Map<TypeId, number[] | undefined>>();
  readonly #fits = new Map<string, Fit>();
  /** The records that the memory's types are cast to in sight, by id. */
  readonly #punned = new Map<TypeId, RecordLayout>();

  constructor(
    private readonly memory: Memory,
    private readonly layouts: Layouts,
    routines: readonly Routine[],
  ) {
    const casts = new Map<string, readonly [LayoutType, RecordLayout]>();
    for (const { body } of routines) {
      body.instructions.forEachOf('convert', (cast) => {
        const [from, to] = [cast.fromPointee, cast.pointee].map((layout) => layout && elementOf(layout));
        if (from && to?.kind === 'record' && (isPun(layouts, cast) || isPastHeader(body.instructions, cast)))
          casts.set(`${from.key} ${to.key}`, [from, to]);
      });
    }
    const types = new Set(memory.footprints.flatMap(({ type }) => type ?? []));
    for (const type of types) {
      for (const [from, to] of casts.values()) {
        if (this.#punned.has(to.id) || !this.#areRelated(type, from)) continue;
        this.#punned.set(to.id, to);
        types.add(to);
      }
    }
  }

  fit(view: View, extent: Extent): Fit {
    const { within, size, isVariant } = view;
    const key = `${within[0].record.key} ${within[0].offset} ${within.at(-1)?.record.key} ${size} ${isVariant} ${keyOfExtent(extent)}`;
    return remembered(this.#fits, key, () => {
      const fits = this.memory.footprints.map((footprint) => this.fitIn(footprint, view, extent));
      const found = fits.filter(({ evidence }) => evidence !== Evidence.None);
      return {
        evidence: best(found.map(({ evidence }) => evidence)),
        byField: best(found.map(({ byField }) => byField)),
        isOwnType: found.some(({ isOwnType }) => isOwnType),
        isSettled: found.some(({ isSettled }) => isSettled),
      };
    });
  }

  fitIn(footprint: Footprint, view: View, extent: Extent): Fit {
    const { type } = footprint;
    if (!type) return foreign(Evidence.Likely);
    const isOfAny = this.memory.ofAnyObject.has(footprint);
    const at = (places: readonly number[] | undefined, offset: number): Evidence =>
      places ? best(places.map((place) => touches(footprint, place + offset, view, extent))) : Evidence.Likely;
    const own = (places: readonly number[] | undefined, offset: number): Fit => {
      // The address of a part frees the whole only if they start together.
      const isInside = extent.isBlock && places?.every((place) => place + offset > 0);
      const evidence = at(places, offset);
      return isInside
        ? foreign(least(evidence, Evidence.Unlikely))
        : { evidence, byField: evidence, isOwnType: true, isSettled: isOfAny };
    };
    // Past a union, the access may be to an object that was made as one of its variants.
    const last = view.within.findIndex(({ record }) => !record.union);
    const views = view.within.slice(0, last < 0 ? undefined : last + 1);
    for (const { record, offset } of views) {
      const places = this.#placesOf(type, record);
      if (places?.length !== 0) return own(places, offset);
    }
    for (const { record, offset } of type.kind === 'record' ? views.toReversed() : []) {
      const places = this.#placesOf(record, type)?.map((place) => -place);
      if (places?.length === 0) continue;
      const isOtherVariant = record.union && view.isVariant;
      return isOfAny && !isOtherVariant
        ? own(places, offset)
        : foreign(least(at(places, offset), isOtherVariant ? Evidence.Unlikely : Evidence.Likely));
    }
    const { record, offset } = views[views.length - 1];
    if (type.kind === 'record' && this.#hasHeader(type, record)) {
      const evidence = at([0], offset);
      return { ...foreign(evidence), byField: evidence };
    }
    const alike = at(
      placesIn(type, (part) => this.#beginsAlike(part, record, offset)),
      offset,
    );
    if (alike === Evidence.None && !this.#isRoom(footprint) && !this.#punned.has(record.id)) return foreign(alike);
    const isWhole = footprint.extents.some(({ start }) => start < 0) || type.kind !== 'record';
    if (extent.isBlock && type.kind === 'record') return foreign(Evidence.Unlikely);
    return foreign(isWhole ? Evidence.Likely : best([at([0], offset), Evidence.Unlikely]));
  }

  /** Whether a search that has come to this filter can still find the memory. */
  admits({ type: record, typing }: SearchFilter): boolean {
    if (!record) return true;
    const isMoved = typing === 'moved' || typing === 'within' || typing === 'past';
    return (
      [...this.#punned.values()].some((type) => this.#areRelated(type, record)) ||
      this.memory.footprints.some((footprint) => {
        const { type } = footprint;
        return type?.kind === 'record'
          ? this.#areRelated(type, record) || (isMoved && this.#isRoom(footprint))
          : !type || footprint.isRoom || type.size === record.size;
      })
    );
  }

  /** Things are laid only in arrays of numbers, and after a header. */
  #isRoom({ type, isRoom, extents }: Footprint): boolean {
    if (!isRoom || type?.kind !== 'record') return isRoom;
    return hasBytes(type) || extents.some(({ end }) => end === Infinity);
  }

  #placesOf(whole: LayoutType, part: LayoutType): number[] | undefined {
    const known = remembered(this.#places, whole, () => new Map<TypeId, number[] | undefined>());
    if (!known.has(part.id))
      known.set(
        part.id,
        placesIn(whole, ({ id }) => id === part.id),
      );
    return known.get(part.id);
  }

  #areRelated(first: LayoutType, second: LayoutType): boolean {
    return first.kind === 'record' && second.kind === 'record' && areRelated(this.layouts, first, second);
  }

  /** Many small structs are laid out like the start of another. One that is meant as its header has the same names. */
  #hasHeader(type: RecordLayout, header: RecordLayout): boolean {
    const [first] = type.members;
    if (first?.layout.kind === 'record' && this.#hasHeader(first.layout, header)) return true;
    const hasNames = header.members.every(({ name }, index) => type.members[index]?.name === name);
    return hasNames && extendsRecord(this.layouts, type, header);
  }

  /** Rules *common initial members* and *first member*, as far as the member at `offset`. */
  #beginsAlike(part: LayoutType, record: RecordLayout, offset: number): boolean {
    if (part.kind !== 'record')
      return offset === 0 && part.size === record.size && part.id === record.members[0]?.layout.id;
    if (extendsRecord(this.layouts, part, record) || extendsRecord(this.layouts, record, part)) return true;
    return record.members.every(
      ({ layout, offset: own }, index) => own > offset || part.members[index]?.layout.id === layout.id,
    );
  }
}
