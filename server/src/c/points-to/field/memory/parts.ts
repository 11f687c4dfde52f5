/** The parts of a type that can keep a pointer. */
import type { PointerLayout, RecordLayout, LayoutType, TypeId } from '../../../ir/layout-type.js';

/** A region's offset is that of a scalar member, or one of these: an object of the type, and any byte of one. */
export const WHOLE = -1;
export const ANYWHERE = -2;
/** The raw memory of such an object, in which others can be laid: its arrays of bytes, and what follows it. */
export const ROOM = -3;

/** The kinds of scalar that can hold an address. A `Word` is an integer as wide as a pointer. */
export const Carrier = { Function: 0, Data: 1, Word: 2, Void: 3 } as const;
export type Carrier = (typeof Carrier)[keyof typeof Carrier];

/** A type in its place. With no `owner`, it is no member. */
export interface Part {
  readonly layout: LayoutType;
  readonly owner?: RecordLayout;
  readonly member?: string;
}

/** A part, and where it starts in some whole. */
export interface PlacedPart extends Part {
  readonly offset: number;
}

/** All the elements of an array share their cells. */
export function elementOf(layout: LayoutType): LayoutType {
  let element = layout;
  while (element.kind === 'array') element = element.element;
  return element;
}

export function memberOf(owner: RecordLayout, index: number, start = 0): PlacedPart {
  const { layout, name, offset } = owner.members[index];
  return { layout, owner, member: name, offset: start + offset };
}

/**
 * A member has one cell, whichever object holds it. Any other scalar is in the unnamed memory of its type. Two structs
 * may have one tag, so a pointer to a function goes by its type too.
 */
export function cellIdOf(part: Part): string {
  const { layout, owner, member } = part;
  return owner ? `${owner.id}.${member}${isFunctionMember(part) ? layout.id : ''}` : layout.id;
}

/** The record that has a member's cell. */
export function ownerOf(cell: string): TypeId {
  return cell.slice(0, cell.lastIndexOf('.'));
}

export function isFunctionMember(part: Part): part is Required<Part> & { readonly layout: PointerLayout } {
  return part.owner !== undefined && part.layout.kind === 'pointer' && part.layout.to === 'function';
}

/** The part with its arrays taken off. */
export function scalarOf(part: Part): Part {
  return part.layout.kind === 'array' ? { ...part, layout: elementOf(part.layout) } : part;
}

/** The rules for one size of pointer. It remembers what it has worked out of each record. */
export class Layouts {
  readonly #carries = new Map<string, boolean>();
  readonly #records = new Map<string, readonly RecordLayout[]>();

  constructor(readonly pointerSize: number) {}

  /** Undefined for what is not such a scalar. */
  carrierOf(layout: LayoutType): Carrier | undefined {
    if (layout.kind === 'integer') return layout.size >= this.pointerSize ? Carrier.Word : undefined;
    if (layout.kind !== 'pointer') return undefined;
    return layout.to === 'function' ? Carrier.Function : layout.to === 'void' ? Carrier.Void : Carrier.Data;
  }

  isCarrier(layout: LayoutType): boolean {
    return this.carrierOf(layout) !== undefined;
  }

  /** Whether it has a cell. */
  carries(layout: LayoutType): boolean {
    const element = elementOf(layout);
    if (element.kind !== 'record') return this.isCarrier(element);
    let carries = this.#carries.get(element.key);
    if (carries === undefined) {
      this.#carries.set(element.key, (carries = element.members.some((member) => this.carries(member.layout))));
    }
    return carries;
  }

  /** Whether a pointer to it is a pointer to raw memory, as `char *` and `uint32_t *` are. */
  isRaw(layout: LayoutType): boolean {
    const element = elementOf(layout);
    return (element.kind === 'integer' || element.kind === 'float') && !this.isCarrier(element);
  }

  /** The record and those that are embedded in it, each once, if they have cells. */
  recordsIn(layout: LayoutType): readonly RecordLayout[] {
    const whole = elementOf(layout);
    if (whole.kind !== 'record' || !this.carries(whole)) return [];
    let records = this.#records.get(whole.key);
    if (!records) {
      const embedded = whole.members.flatMap((member) => this.recordsIn(member.layout));
      records = [...new Map([whole, ...embedded].map((record) => [record.key, record])).values()];
      this.#records.set(whole.key, records);
    }
    return records;
  }

  /** The record's own members that have a cell, with their arrays taken off. */
  scalarsOf(record: RecordLayout): Part[] {
    const parts = record.members.map((_, index) => scalarOf(memberOf(record, index)));
    return parts.filter(({ layout }) => this.isCarrier(layout));
  }

  /** The scalars with a cell that start at `offset`. There are several only in a union. */
  scalarsAt(whole: LayoutType, offset: number): Part[] {
    const scalars: Part[] = [];
    const seen = new Set<string>();
    const visit = (part: Part, at: number): void => {
      const { layout } = scalarOf(part);
      const inside = part.layout.kind === 'array' && layout.size > 0 ? at % layout.size : at;
      if (layout.kind !== 'record') {
        if (inside === 0 && this.isCarrier(layout)) scalars.push(scalarOf(part));
      } else if (this.carries(layout) && seen.size < seen.add(`${layout.key} ${inside}`).size) {
        for (const member of membersOver(layout, inside, inside + 1)) visit(member, inside - member.offset);
      }
    };
    if (offset >= 0) visit({ layout: whole }, offset);
    return scalars;
  }
}

/** How far a member reaches. An array at the end of a record may run on past it. */
export function extentOf(owner: RecordLayout, index: number): number {
  const { layout } = owner.members[index];
  const isLast = owner.union || index === owner.members.length - 1;
  return layout.kind === 'array' && (layout.length === 0 || (isLast && layout.length === 1)) ? Infinity : layout.size;
}

/** The members that have a byte from `start` up to `end`. */
export function membersOver(record: RecordLayout, start: number, end: number): (PlacedPart & { size: number })[] {
  const { members, union } = record;
  let [low, high] = [0, union ? 0 : members.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (members[middle].offset < start) low = middle;
    else high = middle - 1;
  }
  const found: (PlacedPart & { size: number })[] = [];
  for (let index = low; index < members.length && members[index].offset < end; index++) {
    const size = extentOf(record, index);
    if (members[index].offset + size > start) found.push({ ...memberOf(record, index), size });
  }
  return found;
}
