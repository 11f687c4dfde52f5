import { BitsetTable, EMPTY } from './bitset-table.js';
import { grown, IntList } from './int-list.js';
import { hashPair } from './pair-map.js';

export { EMPTY };

const LARGEST_CACHE = 1 << 16;

/** The position of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** Set algebra on interned bitsets. Recent results are remembered, since equal sets meet again and again. */
export class Bitsets extends BitsetTable {
  /** Words read by the operations so far. */
  work = 0;
  /** Slots of three integers: the operands and the result. A difference has its second operand negated. */
  private cache = new Int32Array(3 * 16);
  private cacheMask = 15;

  singleton(member: number): number {
    const pool = this.reserve(2);
    pool[this.top] = member >> 5;
    pool[this.top + 1] = 1 << (member & 31);
    return this.intern(this.top + 2);
  }

  union(first: number, second: number): number {
    if (first === second || second === EMPTY) return first;
    if (first === EMPTY) return second;
    const slot = this.slotOf(first, second);
    const cache = this.cache;
    if (cache[slot] !== first || cache[slot + 1] !== second) {
      cache[slot] = first;
      cache[slot + 1] = second;
      cache[slot + 2] = this.merge(first, second);
    }
    return cache[slot + 2];
  }

  difference(first: number, second: number): number {
    if (first === second || first === EMPTY) return EMPTY;
    if (second === EMPTY) return first;
    const slot = this.slotOf(first, -second);
    const cache = this.cache;
    if (cache[slot] !== first || cache[slot + 1] !== -second) {
      cache[slot] = first;
      cache[slot + 1] = -second;
      cache[slot + 2] = this.subtract(first, second);
    }
    return cache[slot + 2];
  }

  intersection(first: number, second: number): number {
    return this.difference(first, this.difference(first, second));
  }

  has(set: number, member: number): boolean {
    const pool = this.pool;
    const index = member >> 5;
    let low = this.start[set] >> 1;
    let high = this.end[set] >> 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pool[2 * middle] === index) return (pool[2 * middle + 1] & (1 << (member & 31))) !== 0;
      if (pool[2 * middle] < index) low = middle + 1;
      else high = middle;
    }
    return false;
  }

  /** Whether `set` has more than `count` members, in time that follows `count`. */
  exceeds(set: number, count: number): boolean {
    let left = count;
    for (let at = this.start[set]; at < this.end[set]; at += 2) {
      for (let bits = this.pool[at + 1]; bits !== 0; bits &= bits - 1) if (--left < 0) return true;
    }
    return false;
  }

  members(set: number): number[] {
    const pool = this.pool;
    const members: number[] = [];
    for (let at = this.start[set], end = this.end[set]; at < end; at += 2) {
      for (let bits = pool[at + 1]; bits !== 0; bits &= bits - 1) members.push((pool[at] << 5) | lowestBit(bits));
    }
    return members;
  }

  override sweep(live: Uint8Array): void {
    super.sweep(live);
    this.cache.fill(0);
  }

  private slotOf(first: number, second: number): number {
    if (this.ids > this.cacheMask && this.cacheMask + 1 < LARGEST_CACHE) {
      this.cacheMask = this.cacheMask * 4 + 3;
      this.cache = new Int32Array(3 * (this.cacheMask + 1));
    }
    return 3 * (hashPair(first, second) & this.cacheMask);
  }

  private merge(first: number, second: number): number {
    let left = this.start[first];
    let right = this.start[second];
    const leftEnd = this.end[first];
    const rightEnd = this.end[second];
    const size = leftEnd - left + rightEnd - right;
    const pool = this.reserve(size);
    this.work += size >> 1;
    let out = this.top;
    let onlyLeft = 0;
    let onlyRight = 0;
    while (left < leftEnd && right < rightEnd) {
      const leftIndex = pool[left];
      const rightIndex = pool[right];
      let leftBits = 0;
      let rightBits = 0;
      if (leftIndex <= rightIndex) {
        leftBits = pool[left + 1];
        left += 2;
      }
      if (rightIndex <= leftIndex) {
        rightBits = pool[right + 1];
        right += 2;
      }
      onlyLeft |= leftBits & ~rightBits;
      onlyRight |= rightBits & ~leftBits;
      pool[out++] = leftIndex < rightIndex ? leftIndex : rightIndex;
      pool[out++] = leftBits | rightBits;
    }
    if (onlyRight === 0 && right === rightEnd) return first;
    if (onlyLeft === 0 && left === leftEnd) return second;
    while (left < leftEnd) pool[out++] = pool[left++];
    while (right < rightEnd) pool[out++] = pool[right++];
    return this.intern(out);
  }

  private subtract(first: number, second: number): number {
    let right = this.start[second];
    const leftEnd = this.end[first];
    const rightEnd = this.end[second];
    const size = leftEnd - this.start[first];
    const pool = this.reserve(size);
    this.work += (size + rightEnd - right) >> 1;
    let out = this.top;
    for (let left = this.start[first]; left < leftEnd; left += 2) {
      const index = pool[left];
      while (right < rightEnd && pool[right] < index) right += 2;
      const bits = right < rightEnd && pool[right] === index ? pool[left + 1] & ~pool[right + 1] : pool[left + 1];
      if (bits === 0) continue;
      pool[out++] = index;
      pool[out++] = bits;
    }
    return this.intern(out);
  }
}

/** Gathers many sets and members into one set, without interning the steps between. */
export class BitsetBuilder {
  private words: Int32Array = new Int32Array(16);
  private readonly touched = new IntList();

  constructor(private readonly sets: Bitsets) {}

  add(member: number): void {
    this.addWord(member >> 5, 1 << (member & 31));
  }

  /** `bits` is not zero. */
  addWord(index: number, bits: number): void {
    if (index >= this.words.length) this.words = grown(this.words, index + 1);
    if (this.words[index] === 0) this.touched.push(index);
    this.words[index] |= bits;
  }

  addSet(set: number): void {
    const { pool, start, end } = this.sets;
    this.sets.work += (end[set] - start[set]) >> 1;
    for (let at = start[set], last = end[set]; at < last; at += 2) this.addWord(pool[at], pool[at + 1]);
  }

  /** Like `addSet`, and says whether that added anything. */
  growBy(set: number): boolean {
    const { pool, start, end } = this.sets;
    let news = 0;
    this.sets.work += (end[set] - start[set]) >> 1;
    for (let at = start[set], last = end[set]; at < last; at += 2) {
      news |= pool[at] < this.words.length ? pool[at + 1] & ~this.words[pool[at]] : 1;
      this.addWord(pool[at], pool[at + 1]);
    }
    return news !== 0;
  }

  /** The set that was gathered. The builder is empty again. */
  finish(): number {
    const { sets, words } = this;
    const count = this.touched.length;
    if (count === 0) return EMPTY;
    const indexes = this.sortedIndexes();
    const pool = sets.reserve(2 * count);
    let out = sets.top;
    for (let at = 0; at < count; at++) {
      const index = indexes[at];
      pool[out++] = index;
      pool[out++] = words[index];
      words[index] = 0;
    }
    this.touched.length = 0;
    return sets.intern(out);
  }

  private sortedIndexes(): Int32Array {
    const { items, length } = this.touched;
    let sorted = true;
    for (let at = 1; at < length && sorted; at++) sorted = items[at - 1] < items[at];
    if (sorted) return items;
    if (length <= 12) {
      for (let at = 1; at < length; at++) {
        const index = items[at];
        let to = at;
        for (; to > 0 && items[to - 1] > index; to--) items[to] = items[to - 1];
        items[to] = index;
      }
    } else if (length * 24 > this.words.length) {
      for (let index = 0, at = 0; at < length; index++) if (this.words[index] !== 0) items[at++] = index;
    } else {
      items.subarray(0, length).sort();
    }
    return items;
  }
}
