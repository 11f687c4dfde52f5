import { grown, IntList } from './int-list.js';

/** The id of the empty set. */
export const EMPTY = 0;
const FREE = -1;

/**
 * Immutable sparse bitsets, each stored once and named by a small integer, so that equal sets have equal ids.
 * A set is a run of (word index, 32 bits) pairs in `pool`, in rising order of index.
 */
export class BitsetTable {
  pool: Int32Array = new Int32Array(64);
  start: Int32Array = new Int32Array(16);
  end: Int32Array = new Int32Array(16);
  /** The integers of `pool` in use. A new set is written from here on, and then interned. */
  top = 0;
  /** One more than the highest id. */
  ids = 1;
  private hashes: Int32Array = new Int32Array(16);
  private buckets = new Int32Array(32);
  private readonly freeIds = new IntList();

  /** Makes room to write `count` integers at `top`. */
  reserve(count: number): Int32Array {
    if (this.top + count > this.pool.length) this.pool = grown(this.pool, this.top + count);
    return this.pool;
  }

  /** The id of the set that was written from `top` up to `end`. */
  intern(end: number): number {
    const { pool, top, buckets } = this;
    if (end === top) return EMPTY;
    let hash = 0;
    for (let at = top; at < end; at += 2) {
      hash = Math.imul(hash ^ pool[at + 1], 0x9e3779b1) + pool[at];
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    hash ^= hash >>> 13;
    const mask = buckets.length - 1;
    let slot = hash & mask;
    for (let id = buckets[slot]; id !== EMPTY; id = buckets[(slot = (slot + 1) & mask)]) {
      if (this.hashes[id] === hash && this.matches(id, end)) return id;
    }
    const id = this.freeIds.length > 0 ? this.freeIds.pop() : this.newId();
    this.start[id] = top;
    this.end[id] = this.top = end;
    this.hashes[id] = hash;
    buckets[slot] = id;
    if (this.ids * 2 > buckets.length) this.rehash(buckets.length * 2);
    return id;
  }

  /** Frees every set whose entry in `live` is 0. The others keep their ids. */
  sweep(live: Uint8Array): void {
    const { start, end, pool } = this;
    let kept = 0;
    for (let id = 1; id < this.ids; id++) if (live[id] !== 0) kept += end[id] - start[id];
    const compact = new Int32Array(Math.max(pool.length, kept * 2));
    let top = 0;
    this.freeIds.length = 0;
    for (let id = 1; id < this.ids; id++) {
      if (live[id] === 0) {
        start[id] = end[id] = FREE;
        this.freeIds.push(id);
        continue;
      }
      const first = top;
      for (let at = start[id]; at < end[id]; at++) compact[top++] = pool[at];
      start[id] = first;
      end[id] = top;
    }
    this.pool = compact;
    this.top = top;
    this.rehash(this.buckets.length);
  }

  get bytes(): number {
    return this.pool.byteLength + 3 * this.start.byteLength + this.buckets.byteLength;
  }

  private matches(id: number, end: number): boolean {
    const { pool, top } = this;
    const offset = this.start[id] - top;
    if (this.end[id] - end !== offset) return false;
    for (let at = top; at < end; at++) if (pool[at] !== pool[at + offset]) return false;
    return true;
  }

  private newId(): number {
    if (this.ids === this.start.length) {
      this.start = grown(this.start, 0);
      this.end = grown(this.end, 0);
      this.hashes = grown(this.hashes, 0);
    }
    return this.ids++;
  }

  private rehash(size: number): void {
    const buckets = (this.buckets = new Int32Array(size));
    for (let id = 1; id < this.ids; id++) {
      if (this.start[id] === FREE) continue;
      let slot = this.hashes[id] & (size - 1);
      while (buckets[slot] !== EMPTY) slot = (slot + 1) & (size - 1);
      buckets[slot] = id;
    }
  }
}
