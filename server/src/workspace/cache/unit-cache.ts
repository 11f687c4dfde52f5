/** Compiled units on disk, keyed by a file's content, its options and Whither's build. */
import { createHash } from 'node:crypto';
import type { CompileJob } from '../../analysis/language.js';
import type { FileStore } from '../files/file-store.js';
import type { Reads } from '../files/reads.js';
import { EntryStore } from './entry-store.js';

/** Plain data, for helper threads. */
export interface CachePlace {
  readonly folder: string;
  /** Differs between any two builds of Whither. */
  readonly build: string;
}

/** An entry is a line of JSON, with the hash of each path that the compiler asked for, and then the packed unit. */
const NEWLINE = 10;

export class UnitCache {
  readonly place: CachePlace;
  readonly #store: EntryStore;

  constructor(place: CachePlace) {
    this.place = place;
    this.#store = new EntryStore(place.folder);
  }

  load(job: CompileJob<unknown>, files: FileStore): { packed: Uint8Array; reads: Reads } | undefined {
    const payload = this.#store.read(this.#keyOf(job, files));
    if (!payload) return undefined;
    const end = payload.indexOf(NEWLINE);
    const hashes: [string, string][] = JSON.parse(payload.toString('utf8', 0, end));
    if (hashes.some(([path, hash]) => files.hash(path) !== hash)) return undefined;
    return { packed: payload.subarray(end + 1), reads: new Map(hashes.map(([path]) => [path, files.read(path)])) };
  }

  save(job: CompileJob<unknown>, packed: Uint8Array, reads: Reads, files: FileStore): void {
    const hashes = JSON.stringify([...reads.keys()].map((path) => [path, files.hash(path)]));
    this.#store.write(this.#keyOf(job, files), Buffer.concat([Buffer.from(`${hashes}\n`), packed]));
  }

  prune(): void {
    this.#store.prune();
  }

  #keyOf({ path, options }: CompileJob<unknown>, files: FileStore): string {
    const facts = [this.place.build, process.versions.v8, path, files.hash(path), options];
    return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
  }
}
