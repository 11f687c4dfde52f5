/** Lines and columns count from 1, columns in UTF-16 code units. */
interface LineColumn {
  readonly line: number;
  readonly column: number;
}

/** Converts between offsets and positions in a text whose lines end in LF or CRLF. */
export class LineIndex {
  readonly #text: string;
  readonly #starts = [0];

  constructor(text: string) {
    this.#text = text;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.#starts.push(end + 1);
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
