/**
 * Which types stand in for each other. In a small program any two data pointers do. In a large one that would let every
 * struct of two pointers pass for every other, so there must be a sign that the program means it: a cast from one
 * to the other, or one as the first member of the other.
 */
import type { PointerShape, RecordShape, Shape } from '../../ir/shape.js';

/** The id of a record that stands for the last members of another, and so starts in the middle of it. */
export const TAIL = '(last members)';

export class Kinship {
  readonly #relatives = new Map<string, Set<string>>();
  readonly #pointers = new Set<string>();
  readonly #records = new Map<string, RecordShape[]>();

  constructor(readonly isStrict: boolean) {}

  equals(other: Kinship): boolean {
    const hasAll = <Item>(
      a: ReadonlyMap<string, Item>,
      b: ReadonlyMap<string, Item>,
      same: (a: Item, b: Item) => boolean,
    ): boolean => a.size === b.size && [...a].every(([name, item]) => b.has(name) && same(item, b.get(name) ?? item));
    return (
      this.isStrict === other.isStrict &&
      hasAll(this.#relatives, other.#relatives, (a, b) => a.size === b.size && [...a].every((name) => b.has(name))) &&
      hasAll(
        this.#records,
        other.#records,
        (a, b) => a.length === b.length && a.every((x) => b.some((y) => x.key === y.key)),
      )
    );
  }

  /** Whether the record is new. */
  learn(record: RecordShape): boolean {
    const layouts = this.#records.get(record.id) ?? [];
    if (layouts.some(({ key }) => key === record.key)) return false;
    this.#records.set(record.id, [...layouts, record]);
    return true;
  }

  /** There are several if files give that tag to different records. */
  layoutsOf({ id }: Shape): readonly RecordShape[] {
    return this.#records.get(id) ?? [];
  }

  relate(a: Shape, b: Shape): void {
    for (const [one, other] of [
      [a, b],
      [b, a],
    ]) {
      const relatives = this.#relatives.get(one.id);
      if (relatives) relatives.add(other.id);
      else this.#relatives.set(one.id, new Set([other.id]));
      if (one.kind === 'pointer') this.#pointers.add(one.id);
    }
  }

  /** Directly, or through one type between them. */
  areKin({ id: a }: Shape, { id: b }: Shape): boolean {
    if (!this.isStrict || a === b) return true;
    const [ofA, ofB] = [this.#relatives.get(a), this.#relatives.get(b)];
    if (!ofA || !ofB) return false;
    return ofA.has(b) || [...ofA].some((between) => !this.#pointers.has(between) && ofB.has(between));
  }

  /** `loosely` is for the members of records that are kin. */
  areAlike(a: Shape, b: Shape, loosely = false): boolean {
    if (a.kind !== 'pointer' || b.kind !== 'pointer') return a.kind === b.kind && a.size === b.size;
    if (a.key === b.key || a.to === 'void' || b.to === 'void') return true;
    if (a.to === 'function' || b.to === 'function') return a.to === b.to;
    return loosely || (a.to === 'bytes' && b.to === 'bytes') || this.#pointToKin(a, b);
  }

  #pointToKin(a: PointerShape, b: PointerShape): boolean {
    const [first, second] = [a.pointee, b.pointee];
    if (first.kind === 'pointer' && second.kind === 'pointer' && [first.to, second.to].includes('void')) return true;
    return this.areKin(a, b) || this.areKin(first, second);
  }
}
