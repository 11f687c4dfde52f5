import { grown } from './int-list.js';

/** A priority queue of integers: the lowest rank leaves first. */
export class RankHeap {
  private ranks: Int32Array = new Int32Array(16);
  private values: Int32Array = new Int32Array(16);
  size = 0;

  push(rank: number, value: number): void {
    if (this.size === this.ranks.length) {
      this.ranks = grown(this.ranks, 0);
      this.values = grown(this.values, 0);
    }
    const { ranks, values } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (ranks[parent] <= rank) break;
      ranks[at] = ranks[parent];
      values[at] = values[parent];
      at = parent;
    }
    ranks[at] = rank;
    values[at] = value;
  }

  pop(): number {
    const { ranks, values } = this;
    const first = values[0];
    const size = --this.size;
    const rank = ranks[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && ranks[child + 1] < ranks[child]) child++;
      if (ranks[child] >= rank) break;
      ranks[at] = ranks[child];
      values[at] = values[child];
      at = child;
    }
    ranks[at] = rank;
    values[at] = values[size];
    return first;
  }
}
