/** Compiled units on disk, keyed by a file's content, its options and Whither's build. */
import { createHash } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { CompileJob } from '../../analysis/language.js';
import type { Compiled } from '../compile/compile-file.js';
import type { FileStore } from '../files/file-store.js';
import { EntryStore } from './entry-store.js';

/** Plain data, for helper threads. */
export interface CachePlace {
  readonly folder: string;
  /** Differs between any two builds of Whither. */
  readonly build: string;
}

interface Entry {
  /** The hash of each path that the compiler asked for. */
  readonly hashes: ReadonlyMap<string, string>;
  readonly unit: unknown;
}

export class UnitCache {
  readonly place: CachePlace;
  readonly #store: EntryStore;

  constructor(place: CachePlace) {
    this.place = place;
    this.#store = new EntryStore(place.folder);
  }

  load(job: CompileJob<unknown>, files: FileStore): Compiled | undefined {
    const payload = this.#store.read(this.#keyOf(job, files));
    if (!payload) return undefined;
    const { hashes, unit } = deserialize(payload) as Entry;
    const reads = new Map<string, string | undefined>();
    for (const [path, hash] of hashes) {
      if (files.hash(path) !== hash) return undefined;
      reads.set(path, files.read(path));
    }
    return { job, outcome: { unit }, reads };
  }

  save({ job, outcome, reads }: Compiled, files: FileStore): void {
    if (!('unit' in outcome)) return;
    const entry: Entry = {
      hashes: new Map([...reads.keys()].map((path) => [path, files.hash(path)])),
      unit: outcome.unit,
    };
    try {
      this.#store.write(this.#keyOf(job, files), serialize(entry));
    } catch {
      // A unit that is too large or too deep to store is compiled again next time.
    }
  }

  prune(): void {
    this.#store.prune();
  }

  #keyOf({ path, options }: CompileJob<unknown>, files: FileStore): string {
    const facts = [this.place.build, process.versions.v8, path, files.hash(path), options];
    return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
  }
}
