/** A text without its backslash-newline pairs, and the way back to the offsets that the user sees. */
export class SplicedText {
  readonly text: string;
  /** Where each splice was, as an offset into `text`. */
  private readonly places: number[] = [];
  /** How many characters the splices up to and including each one took. */
  private readonly removed: number[] = [];

  constructor(original: string) {
    let total = 0;
    this.text = original.replace(/\\[ \t]*(?:\r\n?|\n)/g, (splice: string, offset: number) => {
      this.places.push(offset - total);
      total += splice.length;
      this.removed.push(total);
      return '';
    });
  }

  /** What to add to the offset of a character of `text` to get its original offset. */
  shiftAt(offset: number): number {
    const count = countUpTo(this.places, offset);
    return count === 0 ? 0 : this.removed[count - 1];
  }

  /** The first offset after `offset` that has another shift. */
  nextSplice(offset: number): number {
    const count = countUpTo(this.places, offset);
    return count < this.places.length ? this.places[count] : this.text.length + 1;
  }
}

/** How many of the ascending `values` are at most `bound`. */
export function countUpTo(values: readonly number[], bound: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
