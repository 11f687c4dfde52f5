/** Code is kept as 32-bit words in memory that threads share, out of the collector's sight. */
import type { LayoutType } from '../layout-type.js';

/** What a word cannot hold. The word is then an index into the body's list of these. */
export type Constant = LayoutType | string | number;

export const ABSENT = -1;

/** Small bodies lie side by side, since a buffer of its own would cost each more than its words do. */
const SLAB_WORDS = 1 << 14;
let slab: Int32Array = new Int32Array(0);
let used = 0;

export function sharedCopy(words: ArrayLike<number>): Int32Array {
  const { length } = words;
  if (length > SLAB_WORDS / 4) {
    const own = new Int32Array(new SharedArrayBuffer(4 * length));
    own.set(words);
    return own;
  }
  if (used + length > slab.length) [slab, used] = [new Int32Array(new SharedArrayBuffer(4 * SLAB_WORDS)), 0];
  slab.set(words, used);
  return slab.subarray(used, (used += length));
}

/** Collects words, and the constants that they refer to. */
export class WordWriter {
  readonly words: number[];
  readonly constants: Constant[] = [];
  readonly #indices = new Map<Constant, number>();

  /** The first words say where each of so many items begins, and where the last ends. */
  constructor(items: number) {
    this.words = new Array<number>(items + 1).fill(0);
    this.words[0] = items + 1;
  }

  endItem(index: number): void {
    this.words[index + 1] = this.words.length;
  }

  word(word: number): this {
    this.words.push(word);
    return this;
  }

  list(words: readonly number[]): this {
    for (const word of words) this.words.push(word);
    return this;
  }

  constant(constant: Constant | undefined): this {
    if (constant === undefined) return this.word(ABSENT);
    // Equal code has equal words, though one thread's equal layout types need not be one object.
    const key = typeof constant === 'object' ? constant.key : typeof constant === 'string' ? ` ${constant}` : constant;
    let index = this.#indices.get(key);
    if (index === undefined) this.#indices.set(key, (index = this.constants.push(constant) - 1));
    return this.word(index);
  }
}

/** A list that is read where it lies. An item is made for each read, so compare indices and never items. */
export abstract class PackedList<Item> implements Iterable<Item> {
  readonly length: number;

  constructor(
    readonly words: Int32Array,
    readonly constants: readonly Constant[],
  ) {
    this.length = words[0] - 1;
  }

  abstract at(index: number): Item;

  equals({ words, constants }: this): boolean {
    if (words === this.words) return true;
    if (words.length !== this.words.length || constants.length !== this.constants.length) return false;
    for (let at = 0; at < words.length; at++) if (words[at] !== this.words[at]) return false;
    return this.constants.every((own, index) => {
      const other = constants[index];
      return own === other || (typeof own === 'object' && typeof other === 'object' && own.key === other.key);
    });
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  keys(): number[] {
    return Array.from({ length: this.length }, (_, index) => index);
  }

  forEach(visit: (item: Item, index: number) => void): void {
    for (let index = 0; index < this.length; index++) visit(this.at(index), index);
  }

  map<Result>(convert: (item: Item, index: number) => Result): Result[] {
    const results: Result[] = [];
    for (let index = 0; index < this.length; index++) results.push(convert(this.at(index), index));
    return results;
  }

  flatMap<Result>(convert: (item: Item, index: number) => Result | readonly Result[]): Result[] {
    const results: Result[] = [];
    for (let index = 0; index < this.length; index++) {
      const converted = convert(this.at(index), index);
      if (!Array.isArray(converted)) results.push(converted as Result);
      else for (const result of converted) results.push(result);
    }
    return results;
  }

  /** The index at which the words of an item begin. */
  protected startOf(index: number): number {
    if (!(index >= 0 && index < this.length)) throw new Error(`${index} is not among ${this.length} items of code`);
    return this.words[index];
  }

  protected constantAt<Kind extends Constant | undefined>(at: number): Kind {
    const index = this.words[at];
    return (index === ABSENT ? undefined : this.constants[index]) as Kind;
  }

  protected listAt(start: number, end: number): number[] {
    const list = new Array<number>(end - start);
    for (let at = start; at < end; at++) list[at - start] = this.words[at];
    return list;
  }
}
