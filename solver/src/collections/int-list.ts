/** A copy of `array` with room for at least `size` items. */
export function grown(array: Int32Array, size: number): Int32Array {
  const larger = new Int32Array(Math.max(size, array.length * 2));
  larger.set(array);
  return larger;
}

/** A growing list of 32-bit integers. `items` is replaced when it grows, so do not hold it across a `push`. */
export class IntList {
  items: Int32Array = new Int32Array(16);
  length = 0;

  /** Appends `value` and returns its index. */
  push(value: number): number {
    if (this.length === this.items.length) this.items = grown(this.items, 0);
    this.items[this.length] = value;
    return this.length++;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** Appends `count` items, which are zero if the list was never longer, and returns the index of the first. */
  extend(count: number): number {
    const first = this.length;
    this.length += count;
    if (this.length > this.items.length) this.items = grown(this.items, this.length);
    return first;
  }

  get bytes(): number {
    return this.items.byteLength;
  }
}
