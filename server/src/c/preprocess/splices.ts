const SPLICE = /(?:\\|\?\?\/)[ \t]*(?:\r\n?|\n)/y;
/** Compilers ignore trigraphs unless told otherwise, so one that ends a `//` comment must not swallow the next line. */
const BACKSLASH_OR_TRIGRAPH = /\\|\?\?\/(?=[ \t]*[\r\n])(?<!\/\/.*)/g;

function backslashFinder(text: string): (from: number) => number {
  // Looking for one character is many times faster than looking for a pattern.
  if (!text.includes('??/')) return (from) => text.indexOf('\\', from);
  return (from) => {
    BACKSLASH_OR_TRIGRAPH.lastIndex = from;
    return BACKSLASH_OR_TRIGRAPH.exec(text)?.index ?? -1;
  };
}

/** A text without its backslash-newline pairs, and the way back to the offsets that the user sees. */
export class SplicedText {
  readonly text: string;
  /** Where each splice was, as an offset into `text`. */
  private readonly places: number[] = [];
  /** How many characters the splices up to and including each one took. */
  private readonly removed: number[] = [];

  constructor(original: string) {
    const parts: string[] = [];
    let copied = 0;
    let total = 0;
    const nextBackslash = backslashFinder(original);
    for (let at = nextBackslash(0); at >= 0; at = nextBackslash(at + 1)) {
      SPLICE.lastIndex = at;
      if (!SPLICE.test(original)) continue;
      parts.push(original.slice(copied, at));
      copied = SPLICE.lastIndex;
      this.places.push(at - total);
      total += copied - at;
      this.removed.push(total);
    }
    this.text = copied === 0 ? original : [...parts, original.slice(copied)].join('');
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
