import { countUpTo } from './splices.js';

/** The numbers of a text's lines, counted only as far as they are asked for. */
export class Lines {
  private firstLine = 1;
  private starts = [0];
  private counted = false;
  private readonly lineEnd = /\r\n?|\n/g;

  constructor(private readonly text: string) {}

  /** Saves counting up to `offset`. Nothing before it may be asked for afterwards. */
  skipTo(offset: number, line: number): void {
    this.firstLine = line;
    this.starts = [offset];
    this.counted = false;
  }

  at(offset: number): number {
    const { starts, lineEnd, text } = this;
    lineEnd.lastIndex = starts[starts.length - 1];
    while (!this.counted && lineEnd.lastIndex <= offset) {
      if (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
      else this.counted = true;
    }
    return this.firstLine - 1 + countUpTo(starts, offset);
  }
}
