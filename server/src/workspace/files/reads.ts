import type { FileReader } from '../../analysis/language.js';

/** The texts that a result was computed from. A file that was looked for and not found counts too. */
export type Reads = ReadonlyMap<string, string | undefined>;

export class RecordingReader implements FileReader {
  readonly reads = new Map<string, string | undefined>();
  readonly #files: FileReader;

  constructor(files: FileReader) {
    this.#files = files;
  }

  read(path: string): string | undefined {
    const text = this.#files.read(path);
    this.reads.set(path, text);
    return text;
  }
}

export function areCurrent(reads: Reads, files: FileReader): boolean {
  for (const [path, text] of reads) if (files.read(path) !== text) return false;
  return true;
}
