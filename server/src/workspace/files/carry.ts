/** Moves offsets between two versions of a text, seen as one stretch replaced by another. */
export class TextChange {
  readonly #start: number;
  readonly #oldEnd: number;
  readonly #newEnd: number;

  constructor(before: string, after: string) {
    const shorter = Math.min(before.length, after.length);
    let start = before === after ? shorter : 0;
    while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
    let kept = 0;
    while (start + kept < shorter && before[before.length - 1 - kept] === after[after.length - 1 - kept]) kept++;
    this.#start = start;
    this.#oldEnd = before.length - kept;
    this.#newEnd = after.length - kept;
  }

  /** An offset in replaced text goes to the start of what replaced it. */
  forward(offset: number): number {
    return offset >= this.#oldEnd ? offset - this.#oldEnd + this.#newEnd : Math.min(offset, this.#start);
  }

  /** Undefined in new text. */
  backward(offset: number): number | undefined {
    if (offset >= this.#newEnd) return offset - this.#newEnd + this.#oldEnd;
    return offset < this.#start ? offset : undefined;
  }
}
