import { differenceOf } from './carry.js';

/** Lines and columns count from 1, columns in UTF-16 code units. */
interface LineColumn {
  readonly line: number;
  readonly column: number;
}

/** The offsets that follow the line feeds in a stretch of `text`. */
function startsWithin(text: string, from: number, to: number): number[] {
  const starts: number[] = [];
  for (let end = text.indexOf('\n', from); end >= 0 && end < to; end = text.indexOf('\n', end + 1))
    starts.push(end + 1);
  return starts;
}

/** Converts between offsets and positions in a text whose lines end in LF or CRLF. */
export class LineIndex {
  readonly #text: string;
  readonly #starts: Int32Array;

  /** With the index of an `earlier` version, only the text that differs is searched. */
  constructor(text: string, earlier?: LineIndex) {
    this.#text = text;
    const [before, known] = earlier ? [earlier.#text, earlier.#starts] : ['', Int32Array.of(0)];
    const { oldStart, oldEnd, newStart, newEnd } = differenceOf(before, text);
    const head = known.subarray(0, earlier?.positionOf(oldStart).line);
    const tail = known.subarray(earlier?.positionOf(oldEnd).line ?? 1);
    const added = startsWithin(text, newStart, newEnd);
    const starts = (this.#starts = new Int32Array(head.length + added.length + tail.length));
    starts.set(head);
    starts.set(added, head.length);
    const [firstMoved, shift] = [head.length + added.length, newEnd - oldEnd];
    for (let index = 0; index < tail.length; index++) starts[firstMoved + index] = tail[index] + shift;
  }

  get lineCount(): number {
    return this.#starts.length;
  }

  positionOf(offset: number): LineColumn {
    let low = 0;
    let high = this.#starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: Math.min(offset, this.#text.length) - this.#starts[low] + 1 };
  }

  /** Undefined past the end of the line or of the text. */
  offsetOf({ line, column }: LineColumn): number | undefined {
    const text = this.lineText(line);
    if (text === undefined || !Number.isInteger(column) || column < 1 || column > text.length + 1) return undefined;
    return this.#starts[line - 1] + column - 1;
  }

  /** Without its line end. */
  lineText(line: number): string | undefined {
    if (!(Number.isInteger(line) && line >= 1 && line <= this.#starts.length)) return undefined;
    return this.#text.slice(this.#starts[line - 1], this.#starts[line]).replace(/\r?\n$/, '');
  }
}
