/**
 * Which types stand in for each other. In a small program any two data pointers do. In a large one that would let every
 * struct of two pointers pass for every other, so there must be a sign that the program means it: a cast from one
 * to the other, or one as the first member of the other.
 */
import type { PointerShape, RecordShape, Shape } from '../../ir/shape.js';

/** The name of a record that stands for the last members of another, and so starts in the middle of it. */
export const TAIL = '(last members)';

export function pointeeName({ name }: Shape): string {
  // A pointer to a function or an array has its star in brackets: `void (**)(int)`, `int (*)[4]`.
  const inner = /\((\**)\*\)/.exec(name);
  if (!inner) return name.replace(/ ?\*$/, '');
  const [before, after] = [name.slice(0, inner.index), name.slice(inner.index + inner[0].length)];
  return inner[1]
    ? `${before}(${inner[1]})${after}`
    : after.startsWith('[')
      ? before.trimEnd() + after
      : before + after;
}

export class Kinship {
  readonly #relatives = new Map<string, Set<string>>();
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
    const namesakes = this.#records.get(record.name) ?? [];
    if (namesakes.some(({ key }) => key === record.key)) return false;
    this.#records.set(record.name, [...namesakes, record]);
    return true;
  }

  /** There are several if files give that name to different records. */
  recordsNamed(name: string): readonly RecordShape[] {
    return this.#records.get(name) ?? [];
  }

  /** Takes the names of two types. */
  relate(a: string, b: string): void {
    for (const [one, other] of [
      [a, b],
      [b, a],
    ]) {
      const relatives = this.#relatives.get(one);
      if (relatives) relatives.add(other);
      else this.#relatives.set(one, new Set([other]));
    }
  }

  /** Directly, or through one type between them. */
  areKin(a: string, b: string): boolean {
    if (!this.isStrict || a === b) return true;
    const [ofA, ofB] = [this.#relatives.get(a), this.#relatives.get(b)];
    if (!ofA || !ofB) return false;
    return ofA.has(b) || [...ofA].some((between) => !between.endsWith('*') && ofB.has(between));
  }

  /** `loosely` is for the members of records that are kin. */
  areAlike(a: Shape, b: Shape, loosely = false): boolean {
    if (a.kind !== 'pointer' || b.kind !== 'pointer') return a.kind === b.kind && a.size === b.size;
    if (a.key === b.key || a.to === 'void' || b.to === 'void') return true;
    if (a.to === 'function' || b.to === 'function') return a.to === b.to;
    return loosely || (a.to === 'bytes' && b.to === 'bytes') || this.#pointToKin(a, b);
  }

  #pointToKin(a: PointerShape, b: PointerShape): boolean {
    const [first, second] = [pointeeName(a), pointeeName(b)];
    if (first.endsWith('*') && second.endsWith('*') && [first, second].includes('void *')) return true;
    return this.areKin(a.name, b.name) || this.areKin(first, second);
  }
}
