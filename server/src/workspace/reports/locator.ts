import type { Cursor, Span } from '../../analysis/findings.js';
import { TextChange } from '../files/carry.js';
import type { FileStore } from '../files/file-store.js';
import type { Extent, Position } from '../results.js';
import type { Quoted } from '../search-results.js';

/** Of a longer line, only the surroundings of the span are quoted. */
const QUOTED_BEFORE = 60;
const QUOTED_AFTER = 100;

/** Converts between offsets in the text that was analysed, and positions in the text that the user sees now. */
export class Locator {
  readonly #analysed: FileStore;
  readonly #current: FileStore;
  readonly #changes = new Map<string, TextChange | undefined>();

  constructor(analysed: FileStore, current: FileStore) {
    this.#analysed = analysed;
    this.#current = current;
  }

  positionOf(file: string, offset: number): Position {
    const { line, column } = this.#current.lines(file).positionOf(this.#change(file)?.forward(offset) ?? offset);
    return { file, line, column };
  }

  extentOf({ file, start, end }: Span): Extent {
    const last = this.positionOf(file, end);
    return { ...this.positionOf(file, start), endLine: last.line, endColumn: last.column };
  }

  /** Undefined past the end of a line, and in text that is newer than the analysis. */
  offsetOf(position: Position): number | undefined {
    const offset = this.#current.lines(position.file).offsetOf(position);
    const change = this.#change(position.file);
    return offset !== undefined && change ? change.backward(offset) : offset;
  }

  /** Whether no edit has touched it. */
  isIntact({ file, start, end }: Span): boolean {
    return this.#change(file)?.leaves(start, end) ?? true;
  }

  textOf({ file, start, end }: Span): string {
    return this.#analysed.read(file)?.slice(start, end) ?? '';
  }

  cursorAt(file: string, offset: number): Cursor {
    return { file, offset, text: this.#analysed.read(file) ?? '' };
  }

  quote(span: Span): Quoted {
    const extent = this.extentOf(span);
    const line = this.#current.lines(span.file).lineText(extent.line) ?? '';
    const [start, end] = [Math.max(extent.column - 1 - QUOTED_BEFORE, 0), extent.column + QUOTED_AFTER];
    const [before, after] = [line.slice(0, start), line.slice(end)].map((rest) => (/\S/.test(rest) ? '…' : ''));
    return { ...extent, text: before + line.slice(start, end).trim().replace(/\s+/g, ' ') + after };
  }

  #change(file: string): TextChange | undefined {
    if (this.#analysed === this.#current) return undefined;
    if (!this.#changes.has(file)) {
      const before = this.#analysed.read(file) ?? '';
      const after = this.#current.read(file) ?? '';
      this.#changes.set(file, before === after ? undefined : new TextChange(before, after));
    }
    return this.#changes.get(file);
  }
}
