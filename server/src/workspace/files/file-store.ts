import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { SPELLING_QUERY, type FileReader } from '../../analysis/language.js';
import { normalizeText } from './decode.js';
import { readFileContent, readFolderContent, stampOf } from './disk.js';
import type { FileContent, FolderContent, FolderEntry } from './disk.js';
import { LineIndex } from './line-index.js';
import { realPath } from './paths.js';

interface SourceFile extends FileContent {
  lines?: LineIndex;
  hash?: string;
  /** Its one name, whatever links and letter case led to it. */
  real?: string;
}

function unchanged<Content extends { stamp: string }>(
  known: ReadonlyMap<string, Content>,
  suspects: ReadonlySet<string>,
): Map<string, Content> {
  return new Map([...known].filter(([path, { stamp }]) => !suspects.has(path) && stamp === stampOf(path)));
}

/**
 * One version of the workspace's files: unsaved buffers over the disk, which is read on demand and once.
 * A change makes a new store, so work that is under way and answers that are in use keep the text that they know.
 */
export class FileStore implements FileReader {
  readonly #buffers: ReadonlyMap<string, SourceFile>;
  readonly #files: Map<string, SourceFile>;
  readonly #folders: Map<string, FolderContent>;
  /** After an edit, each unit asks for all its headers. */
  readonly #sources = new Map<string, SourceFile>();
  #buffersByRealPath?: Map<string | undefined, string>;
  /** Grows whenever files may have come or gone. */
  readonly layoutVersion: number;

  constructor(
    buffers: ReadonlyMap<string, SourceFile> = new Map(),
    files = new Map<string, SourceFile>(),
    folders = new Map<string, FolderContent>(),
    layoutVersion = 0,
  ) {
    this.#buffers = buffers;
    this.#files = files;
    this.#folders = folders;
    this.layoutVersion = layoutVersion;
  }

  read(path: string): string | undefined {
    return this.#source(path).text;
  }

  content(path: string): FileContent {
    return this.#source(path);
  }

  lines(path: string): LineIndex {
    const source = this.#source(path);
    return (source.lines ??= new LineIndex(source.text ?? ''));
  }

  /** Of the text; empty if there is none. */
  hash(path: string): string {
    const source = this.#source(path);
    return (source.hash ??= source.text === undefined ? '' : createHash('sha256').update(source.text).digest('base64'));
  }

  list(folder: string): readonly FolderEntry[] {
    let content = this.#folders.get(folder);
    if (!content) this.#folders.set(folder, (content = readFolderContent(folder)));
    return content.entries;
  }

  /** The text of each buffer, by path. */
  buffers(): Map<string, string | undefined> {
    return new Map([...this.#buffers].map(([path, { text }]) => [path, text]));
  }

  /** The path of the buffer that hides this file, which may have been opened under another name. */
  bufferOver(path: string): string | undefined {
    if (this.#buffers.has(path)) return path;
    if (this.#buffers.size === 0 || path.startsWith(SPELLING_QUERY)) return undefined;
    const source = this.#onDisk(path);
    if (source.text === undefined) return undefined;
    this.#buffersByRealPath ??= new Map([...this.#buffers].map(([name, { real }]) => [real, name]));
    return this.#buffersByRealPath.get((source.real ??= realPath(path)));
  }

  /** With a buffer's new text, or without the buffer. */
  withBuffer(path: string, text: string | undefined): FileStore {
    const buffers = new Map(this.#buffers);
    if (text === undefined) {
      buffers.delete(path);
    } else {
      const known = this.#buffers.get(path) ?? this.#files.get(path);
      const normal = normalizeText(text);
      // An equal text keeps its string, which makes later comparisons instant.
      const kept = known?.text === normal ? known.text : normal;
      const real = known?.real ?? realPath(path);
      buffers.set(path, { text: kept, stamp: 'buffer', real, lines: known?.lines && new LineIndex(kept, known.lines) });
    }
    const layoutVersion = this.layoutVersion + (buffers.size === this.#buffers.size ? 0 : 1);
    return new FileStore(buffers, this.#files, this.#folders, layoutVersion);
  }

  /** Forgets `suspects` and whatever else has changed on disk. Returns this store if that is nothing. */
  withDiskChanges(suspects: ReadonlySet<string>): FileStore {
    const files = unchanged(this.#files, suspects);
    const folders = unchanged(this.#folders, suspects);
    if (files.size === this.#files.size && folders.size === this.#folders.size) return this;
    return new FileStore(this.#buffers, files, folders, this.layoutVersion + 1);
  }

  #source(path: string): SourceFile {
    let source = this.#sources.get(path);
    if (!source) this.#sources.set(path, (source = this.#lookUp(path)));
    return source;
  }

  #lookUp(path: string): SourceFile {
    if (!path.startsWith(SPELLING_QUERY)) return this.#buffers.get(this.bufferOver(path) ?? path) ?? this.#onDisk(path);
    const text = this.#spellingOf(path.slice(SPELLING_QUERY.length));
    return { text, stamp: text ?? '' };
  }

  #onDisk(path: string): SourceFile {
    let source = this.#files.get(path);
    if (!source) this.#files.set(path, (source = readFileContent(path)));
    return source;
  }

  /** Only the folders whose own names are wrong, and the one above them, are listed. */
  #spellingOf(path: string): string | undefined {
    const names = [basename(path)];
    let found = dirname(path);
    for (; this.#onDisk(found).stamp === '' && dirname(found) !== found; found = dirname(found))
      names.unshift(basename(found));
    for (const wanted of names) {
      const entry = this.list(found).find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
      if (!entry) return undefined;
      found = join(found, entry.name);
    }
    return found;
  }
}
