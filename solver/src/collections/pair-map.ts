export const ABSENT = -1;

export function hashPair(first: number, second: number): number {
  const mixed = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/** A hash table from pairs of integers to integers. The first of a pair is never negative. */
export class PairMap {
  /** Three integers a slot: first + 1 (so that 0 marks a free slot), second, value. */
  private slots = new Int32Array(3 * 16);
  private mask = 15;
  size = 0;

  get(first: number, second: number): number {
    const at = this.locate(first, second);
    return this.slots[at] === 0 ? ABSENT : this.slots[at + 2];
  }

  set(first: number, second: number, value: number): void {
    const at = this.locate(first, second);
    const slots = this.slots;
    slots[at + 2] = value;
    if (slots[at] !== 0) return;
    slots[at] = first + 1;
    slots[at + 1] = second;
    if (++this.size * 3 > this.mask * 2) this.grow();
  }

  /** Uses the table as a set of pairs: true if the pair is new. */
  add(first: number, second: number): boolean {
    const before = this.size;
    this.set(first, second, 0);
    return this.size > before;
  }

  forEach(visit: (first: number, second: number, value: number) => void): void {
    const slots = this.slots;
    for (let at = 0; at < slots.length; at += 3) {
      if (slots[at] !== 0) visit(slots[at] - 1, slots[at + 1], slots[at + 2]);
    }
  }

  get bytes(): number {
    return this.slots.byteLength;
  }

  private locate(first: number, second: number): number {
    const { slots, mask } = this;
    for (let slot = hashPair(first, second) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * 3;
      const key = slots[at];
      if (key === 0 || (key === first + 1 && slots[at + 1] === second)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.mask = this.mask * 2 + 1;
    for (let from = 0; from < old.length; from += 3) {
      if (old[from] === 0) continue;
      const to = this.locate(old[from] - 1, old[from + 1]);
      slots[to] = old[from];
      slots[to + 1] = old[from + 1];
      slots[to + 2] = old[from + 2];
    }
  }
}
