/** The parts of a type that can keep a pointer. */
import type { PointerShape, RecordShape, Shape, TypeId } from '../../../ir/shape.js';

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
  readonly shape: Shape;
  readonly owner?: RecordShape;
  readonly member?: string;
}

/** A part, and where it starts in some whole. */
export interface PlacedPart extends Part {
  readonly offset: number;
}

/** All the elements of an array share their cells. */
export function elementOf(shape: Shape): Shape {
  let element = shape;
  while (element.kind === 'array') element = element.element;
  return element;
}

export function memberOf(owner: RecordShape, index: number, start = 0): PlacedPart {
  const { shape, name, offset } = owner.members[index];
  return { shape, owner, member: name, offset: start + offset };
}

/**
 * A member has one cell, whichever object holds it. Any other scalar is in the unnamed memory of its type. Two structs
 * may have one tag, so a pointer to a function goes by its type too.
 */
export function cellIdOf(part: Part): string {
  const { shape, owner, member } = part;
  return owner ? `${owner.id}.${member}${isFunctionMember(part) ? shape.id : ''}` : shape.id;
}

/** The record that has a member's cell. */
export function ownerOf(cell: string): TypeId {
  return cell.slice(0, cell.lastIndexOf('.'));
}

export function isFunctionMember(part: Part): part is Required<Part> & { readonly shape: PointerShape } {
  return part.owner !== undefined && part.shape.kind === 'pointer' && part.shape.to === 'function';
}

/** The part with its arrays taken off. */
export function scalarOf(part: Part): Part {
  return part.shape.kind === 'array' ? { ...part, shape: elementOf(part.shape) } : part;
}

/** The rules for one size of pointer. It remembers what it has worked out of each record. */
export class Layouts {
  readonly #carries = new Map<string, boolean>();
  readonly #records = new Map<string, readonly RecordShape[]>();

  constructor(readonly pointerSize: number) {}

  /** Undefined for what is not such a scalar. */
  carrierOf(shape: Shape): Carrier | undefined {
    if (shape.kind === 'integer') return shape.size >= this.pointerSize ? Carrier.Word : undefined;
    if (shape.kind !== 'pointer') return undefined;
    return shape.to === 'function' ? Carrier.Function : shape.to === 'void' ? Carrier.Void : Carrier.Data;
  }

  isCarrier(shape: Shape): boolean {
    return this.carrierOf(shape) !== undefined;
  }

  /** Whether it has a cell. */
  carries(shape: Shape): boolean {
    const element = elementOf(shape);
    if (element.kind !== 'record') return this.isCarrier(element);
    let carries = this.#carries.get(element.key);
    if (carries === undefined) {
      this.#carries.set(element.key, (carries = element.members.some((member) => this.carries(member.shape))));
    }
    return carries;
  }

  /** Whether a pointer to it is a pointer to raw memory, as `char *` and `uint32_t *` are. */
  isRaw(shape: Shape): boolean {
    const element = elementOf(shape);
    return (element.kind === 'integer' || element.kind === 'float') && !this.isCarrier(element);
  }

  /** The record and those that are embedded in it, each once, if they have cells. */
  recordsIn(shape: Shape): readonly RecordShape[] {
    const whole = elementOf(shape);
    if (whole.kind !== 'record' || !this.carries(whole)) return [];
    let records = this.#records.get(whole.key);
    if (!records) {
      const embedded = whole.members.flatMap((member) => this.recordsIn(member.shape));
      records = [...new Map([whole, ...embedded].map((record) => [record.key, record])).values()];
      this.#records.set(whole.key, records);
    }
    return records;
  }

  /** The record's own members that have a cell, with their arrays taken off. */
  scalarsOf(record: RecordShape): Part[] {
    const parts = record.members.map((_, index) => scalarOf(memberOf(record, index)));
    return parts.filter(({ shape }) => this.isCarrier(shape));
  }

  /** The scalars with a cell that start at `offset`. There are several only in a union. */
  scalarsAt(whole: Shape, offset: number): Part[] {
    const scalars: Part[] = [];
    const seen = new Set<string>();
    const visit = (part: Part, at: number): void => {
      const { shape } = scalarOf(part);
      const inside = part.shape.kind === 'array' && shape.size > 0 ? at % shape.size : at;
      if (shape.kind !== 'record') {
        if (inside === 0 && this.isCarrier(shape)) scalars.push(scalarOf(part));
      } else if (this.carries(shape) && seen.size < seen.add(`${shape.key} ${inside}`).size) {
        for (const member of membersOver(shape, inside, inside + 1)) visit(member, inside - member.offset);
      }
    };
    if (offset >= 0) visit({ shape: whole }, offset);
    return scalars;
  }
}

/** How far a member reaches. An array at the end of a record may run on past it. */
export function extentOf(owner: RecordShape, index: number): number {
  const { shape } = owner.members[index];
  const isLast = owner.union || index === owner.members.length - 1;
  return shape.kind === 'array' && (shape.length === 0 || (isLast && shape.length === 1)) ? Infinity : shape.size;
}

/** The members that have a byte from `start` up to `end`. */
export function membersOver(record: RecordShape, start: number, end: number): (PlacedPart & { size: number })[] {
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
