/** What some code may write. */
import { ANY_CELL, type Cell, type Cells } from '../../points-to/solution.js';

/** Text and raw data, in place of the cells of a `char *`. */
export const TEXT: Cells = { items: [], complete: true, isEscaped: true };

/** Besides cells: what is written through a `void *`, or as text, and that code which was not analysed may run. */
export const Trait = { Anywhere: 1, Text: 2, UnknownCode: 4 } as const;

export interface Written {
  /** In ascending order. */
  readonly items: readonly Cell[];
  readonly traits: number;
}

export function traitsOf(cells: Cells): number {
  return cells === ANY_CELL ? Trait.Anywhere : cells === TEXT ? Trait.Text : 0;
}

const NO_BITS = new Uint32Array(0);
/** Looking so many up is quicker than remembering the answer. */
const FEW_CELLS = 8;

/** The same, as bits. */
export class Footprint {
  readonly traits: number;
  private readonly bits: Uint32Array;
  private overlaps: Map<Cells, boolean> | undefined;

  /** One of `parts` itself, if the others add nothing to it: most callers write nothing that their callees do not. */
  static of(own: readonly Written[], parts: readonly Footprint[] = []): Footprint {
    const distinct = [...new Set(parts)];
    const whole =
      distinct.length === 1 && own.every((written) => distinct[0].covers(written)) ? distinct[0] : undefined;
    const footprint = whole ?? new Footprint(own, distinct);
    return distinct.find((part) => part.equals(footprint)) ?? footprint;
  }

  private constructor(own: readonly Written[], parts: readonly Footprint[]) {
    this.traits = [...own, ...parts].reduce((all, { traits }) => all | traits, 0);
    let words = 0;
    for (const { items } of own) words = Math.max(words, ((items.at(-1) ?? -1) >> 5) + 1);
    for (const part of parts) words = Math.max(words, part.bits.length);
    const bits = (this.bits = words === 0 ? NO_BITS : new Uint32Array(words));
    for (const { items } of own) for (const cell of items) bits[cell >> 5] |= 1 << cell;
    for (const { bits: more } of parts) for (let word = 0; word < more.length; word++) bits[word] |= more[word];
  }

  get isEmpty(): boolean {
    return this.bits.length === 0 && this.traits === 0;
  }

  equals(other: Footprint): boolean {
    const { bits } = other;
    if (other === this) return true;
    if (other.traits !== this.traits || bits.length !== this.bits.length) return false;
    for (let word = 0; word < bits.length; word++) if (bits[word] !== this.bits[word]) return false;
    return true;
  }

  holdsAny(cells: Cells): boolean {
    if (this.traits & Trait.Anywhere || cells === ANY_CELL) return !this.isEmpty;
    const holds = (cell: Cell): boolean => this.has(cell);
    if (cells.items.length <= FEW_CELLS) return cells.items.some(holds);
    let overlaps = this.overlaps?.get(cells);
    if (overlaps === undefined) (this.overlaps ??= new Map()).set(cells, (overlaps = cells.items.some(holds)));
    return overlaps;
  }

  private has(cell: Cell): boolean {
    return cell >> 5 < this.bits.length && (this.bits[cell >> 5] & (1 << cell)) !== 0;
  }

  private covers({ items, traits }: Written): boolean {
    return (traits & ~this.traits) === 0 && items.every((cell) => this.has(cell));
  }
}
