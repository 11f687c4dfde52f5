/** Compares in blocks that shrink, since a file may have millions of characters. */
function longestMatch(limit: number, matches: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let block = 1 << 16; block >= 1; block >>= 4)
    while (length + block <= limit && matches(length, length + block)) length += block;
  return length;
}

/** Moves offsets between two versions of a text, seen as one stretch replaced by another. */
export class TextChange {
  readonly #start: number;
  readonly #oldEnd: number;
  readonly #newEnd: number;

  constructor(before: string, after: string) {
    const shorter = Math.min(before.length, after.length);
    const start = longestMatch(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
    const tail = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
    const kept = longestMatch(shorter - start, (from, to) => tail(before, from, to) === tail(after, from, to));
    this.#start = start;
    this.#oldEnd = before.length - kept;
    this.#newEnd = after.length - kept;
  }

  /** An offset in replaced text goes to the start of what replaced it. */
  forward(offset: number): number {
    return offset >= this.#oldEnd ? offset - this.#oldEnd + this.#newEnd : Math.min(offset, this.#start);
  }

  /** Whether a stretch of the old text lies outside what was replaced. */
  leaves(start: number, end: number): boolean {
    return end <= this.#start || start >= this.#oldEnd;
  }

  /** Undefined in new text. */
  backward(offset: number): number | undefined {
    if (offset >= this.#newEnd) return offset - this.#newEnd + this.#oldEnd;
    return offset < this.#start ? offset : undefined;
  }
}
