/** Sets of cells, in the two forms that the checks compare. */
import { ANY_CELL, type Cell, type Possible, type Solution } from '../../points-to/solution.js';

/** A set of cells from the solution, renumbered in order of first use so that most footprints are short. */
export interface Region {
  readonly bits: readonly number[];
  readonly highest: number;
  readonly open: boolean;
  readonly escaped: boolean;
  readonly isText: boolean;
  readonly isAnywhere: boolean;
  footprint?: Footprint;
}

export const TEXT: Region = { bits: [], highest: -1, open: false, escaped: true, isText: true, isAnywhere: false };

/** The regions of solutions in which the same cells have escaped. */
export class Regions {
  private readonly bitOfCell = new Map<Cell, number>();
  private readonly known = new Map<Possible<Cell>, Region>();

  constructor(readonly escaped: Possible<Cell>) {}

  of(cells: Possible<Cell>, solution: Solution): Region {
    let region = this.known.get(cells);
    if (!region) {
      const bits = cells.items.map((cell) => this.bitOf(cell));
      // A pointer with no targets belongs to code that nothing calls, where it may be anything.
      const open = !cells.complete || bits.length === 0;
      const escaped = open || cells.items.some((cell) => solution.isEscaped(cell));
      const highest = bits.reduce((a, b) => Math.max(a, b), -1);
      region = { bits, highest, open, escaped, isText: false, isAnywhere: cells === ANY_CELL };
      this.known.set(cells, region);
    }
    return region;
  }

  private bitOf(cell: Cell): number {
    let bit = this.bitOfCell.get(cell);
    if (bit === undefined) this.bitOfCell.set(cell, (bit = this.bitOfCell.size));
    return bit;
  }
}

const NO_BITS = new Uint32Array(0);
/** Looking so many up is quicker than remembering the answer. */
const FEW_CELLS = 8;

/** A set of cells, as bits. */
export class Footprint {
  /** It includes memory that the analysis cannot name. */
  readonly open: boolean;
  /** Code that was not analysed may run. */
  readonly runsUnknownCode: boolean;
  readonly writesText: boolean;
  readonly writesAnywhere: boolean;
  private readonly bits: Uint32Array;
  private overlaps: Map<Region, boolean> | undefined;

  /** One of `parts` itself, if the others add nothing to it: most callers write nothing that their callees do not. */
  static of(regions: readonly Region[], parts: readonly Footprint[] = [], runsUnknownCode = false): Footprint {
    if (regions.length === 0 && parts.length === 1 && !runsUnknownCode) return parts[0];
    const footprint = new Footprint(regions, parts, runsUnknownCode);
    return parts.find((part) => part.equals(footprint)) ?? footprint;
  }

  private constructor(regions: readonly Region[], parts: readonly Footprint[], runsUnknownCode: boolean) {
    this.open = regions.some(({ open }) => open) || parts.some(({ open }) => open);
    this.writesText = regions.some(({ isText }) => isText) || parts.some(({ writesText }) => writesText);
    this.writesAnywhere = regions.some(({ isAnywhere }) => isAnywhere) || parts.some((part) => part.writesAnywhere);
    this.runsUnknownCode = runsUnknownCode || parts.some((part) => part.runsUnknownCode);
    let words = 0;
    for (const { highest } of regions) words = Math.max(words, (highest >> 5) + 1);
    for (const part of parts) words = Math.max(words, part.bits.length);
    const bits = (this.bits = words === 0 ? NO_BITS : new Uint32Array(words));
    for (const region of regions) for (const bit of region.bits) bits[bit >> 5] |= 1 << bit;
    for (const { bits: more } of parts) for (let word = 0; word < more.length; word++) bits[word] |= more[word];
  }

  get isEmpty(): boolean {
    return this.bits.length === 0 && !this.open && !this.writesText && !this.runsUnknownCode;
  }

  equals(other: Footprint): boolean {
    if (other === this) return true;
    const { bits, open, writesText, runsUnknownCode } = other;
    if (open !== this.open || writesText !== this.writesText || runsUnknownCode !== this.runsUnknownCode) return false;
    if (other.writesAnywhere !== this.writesAnywhere || bits.length !== this.bits.length) return false;
    for (let word = 0; word < bits.length; word++) if (bits[word] !== this.bits[word]) return false;
    return true;
  }

  holdsAny(region: Region): boolean {
    if (this.writesAnywhere || region.isAnywhere) return !this.isEmpty;
    const { bits } = this;
    const holds = (bit: number): boolean => bit >> 5 < bits.length && (bits[bit >> 5] & (1 << bit)) !== 0;
    if (region.bits.length <= FEW_CELLS) return region.bits.some(holds);
    let overlaps = this.overlaps?.get(region);
    if (overlaps === undefined) (this.overlaps ??= new Map()).set(region, (overlaps = region.bits.some(holds)));
    return overlaps;
  }
}
