import { lowestBit } from '../collections/bitsets.js';
import { IntList } from '../collections/int-list.js';
import { ABSENT, PairMap } from '../collections/pair-map.js';
import { Trait } from './kinds.js';
import type { Store } from './store.js';
import type { Constructor, Variance } from './types.js';

export interface SelectorEntry {
  readonly name: string;
  readonly variance: Variance;
  readonly select: (source: number) => number | undefined;
  /** It lets on-demand constants through. */
  readonly transparent?: boolean;
  /** For a filter: the mask that it lets through. */
  readonly pattern?: number;
  /** For a projection: the argument that it takes. A selector with neither is the client's. */
  readonly projects?: { readonly constructor: Constructor; readonly index: number };
}

/** The fields of a block, which holds one selector's answers for the 32 sources of one bitset word. */
const ASKED = 0;
const SAME = 1;
const OTHER = 2;
const RESULTS = 3;
const BLOCK_SIZE = 4;
/** Blocks for neighbouring words lie side by side, so that a scan seldom needs the hash table. */
const PAGE_WORDS = 16;

/** The answers that a universe's selectors have given. Each function is asked about a source once. */
export class Selections {
  private readonly pageAt = new PairMap();
  private lastSelector = -1;
  private lastFirstWord = 0;
  private lastPage = 0;
  private readonly blocks = new IntList();
  private readonly results = new IntList();

  constructor(private readonly store: Store) {
    this.results.push(0);
  }

  /** The block for a word of sources, with an answer for each of `bits`. This may run the client's code. */
  block(selector: number, word: number, bits: number): number {
    const offset = word % PAGE_WORDS;
    if (selector !== this.lastSelector || word - offset !== this.lastFirstWord) this.turnTo(selector, word - offset);
    const block = this.lastPage + offset * BLOCK_SIZE;
    for (let open = bits & ~this.blocks.items[block + ASKED]; open !== 0; open &= open - 1) {
      this.ask(selector, block, word, lowestBit(open));
    }
    return block;
  }

  /** The sources of a block that select themselves. */
  same(block: number): number {
    return this.blocks.items[block + SAME];
  }

  /** The sources of a block that select something else. */
  other(block: number): number {
    return this.blocks.items[block + OTHER];
  }

  /** What the source at `bit`, one of `other(block)`, selects. */
  result(block: number, bit: number): number {
    return this.results.items[this.blocks.items[block + RESULTS] + bit];
  }

  select(selector: number, source: number): number | undefined {
    const number = this.store.sourceNumber(source);
    const bit = 1 << (number & 31);
    const block = this.block(selector, number >> 5, bit);
    if ((this.same(block) & bit) !== 0) return source;
    return (this.other(block) & bit) !== 0 ? this.result(block, number & 31) : undefined;
  }

  /** Visits each answer of a contravariant selector, with the number of the source that it is for. */
  forEachWrite(visit: (selector: number, source: number, result: number) => void): void {
    this.pageAt.forEach((selector, firstWord, page) => {
      if (this.store.selectors[selector].variance === 'covariant') return;
      for (let offset = 0; offset < PAGE_WORDS; offset++) {
        const word = firstWord + offset;
        const block = page + offset * BLOCK_SIZE;
        for (let bits = this.same(block) | this.other(block); bits !== 0; bits &= bits - 1) {
          const bit = lowestBit(bits);
          const source = (word << 5) | bit;
          visit(
            selector,
            source,
            (this.other(block) >>> bit) & 1 ? this.result(block, bit) : this.store.sources.items[source],
          );
        }
      }
    });
  }

  get bytes(): number {
    return this.pageAt.bytes + this.blocks.bytes + this.results.bytes;
  }

  private turnTo(selector: number, firstWord: number): void {
    let page = this.pageAt.get(selector, firstWord);
    if (page === ABSENT) this.pageAt.set(selector, firstWord, (page = this.blocks.extend(PAGE_WORDS * BLOCK_SIZE)));
    this.lastSelector = selector;
    this.lastFirstWord = firstWord;
    this.lastPage = page;
  }

  private ask(selector: number, block: number, word: number, bit: number): void {
    const source = this.store.sources.items[(word << 5) | bit];
    const result = this.store.is(source, Trait.OnDemand) ? undefined : this.store.selectors[selector].select(source);
    const fields = this.blocks.items;
    fields[block + ASKED] |= 1 << bit;
    if (result === source) {
      fields[block + SAME] |= 1 << bit;
    } else if (result !== undefined) {
      fields[block + OTHER] |= 1 << bit;
      if (fields[block + RESULTS] === 0) fields[block + RESULTS] = this.results.extend(32);
      this.results.items[fields[block + RESULTS] + bit] = result;
    }
  }
}
