/** Open files, edited a line at a time. A line keeps its index, however many line ends are typed into it. */
import { readFileSync } from 'node:fs';
import { uriOf, type LspClient } from '../../test/support/lsp-client.js';

export class Buffers {
  readonly #client: LspClient;
  readonly #originals = new Map<string, readonly string[]>();
  /** For each open file, the lines that differ from the original's. */
  readonly #changed = new Map<string, Map<number, string>>();

  constructor(client: LspClient) {
    this.#client = client;
  }

  original(file: string): readonly string[] {
    let lines = this.#originals.get(file);
    if (!lines) this.#originals.set(file, (lines = readFileSync(file, 'utf8').split(/\r?\n/)));
    return lines;
  }

  line(file: string, index: number): string {
    return this.#changed.get(file)?.get(index) ?? this.original(file)[index];
  }

  /** Where a line now begins, counted from 0. */
  startOf(file: string, index: number): number {
    const above = [...(this.#changed.get(file) ?? [])].filter(([other]) => other < index);
    return above.reduce((line, [, text]) => line + text.split('\n').length - 1, index);
  }

  /** Returns false if it was open already. */
  async open(file: string): Promise<boolean> {
    if (this.#changed.has(file)) return false;
    this.#changed.set(file, new Map());
    await this.#client.open(uriOf(file), this.original(file).join('\n'));
    return true;
  }

  async replace(file: string, index: number, text: string): Promise<void> {
    const old = this.line(file, index).split('\n');
    const start = { line: this.startOf(file, index), character: 0 };
    const end = { line: start.line + old.length - 1, character: old[old.length - 1].length };
    this.#changed.get(file)?.set(index, text);
    await this.#client.change(uriOf(file), text, { start, end });
  }

  /** Gives another server the same text. */
  async copyTo(other: LspClient): Promise<void> {
    for (const file of this.#changed.keys())
      await other.open(
        uriOf(file),
        this.original(file)
          .map((_, index) => this.line(file, index))
          .join('\n'),
      );
  }
}
