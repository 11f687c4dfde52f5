/** A program's warnings on disk, keyed by all the text and settings that it was made from, and Whither's build. */
import { createHash } from 'node:crypto';
import type { Finding } from '../../analysis/findings.js';
import type { FileStore } from '../files/file-store.js';
import type { SolvedProgram } from '../program.js';
import { EntryStore } from './entry-store.js';
import type { CachePlace } from './unit-cache.js';

export class WarningCache {
  readonly #build: string;
  readonly #store: EntryStore;

  constructor({ folder, build }: CachePlace) {
    this.#build = build;
    this.#store = new EntryStore(folder);
  }

  load(program: SolvedProgram, files: FileStore): readonly Finding[] | undefined {
    const payload = this.#store.read(this.#keyOf(program, files));
    return payload && JSON.parse(payload.toString());
  }

  save(program: SolvedProgram, files: FileStore, warnings: readonly Finding[]): void {
    this.#store.write(this.#keyOf(program, files), Buffer.from(JSON.stringify(warnings)));
  }

  #keyOf({ project, plan, compiled }: SolvedProgram, files: FileStore): string {
    const { precision, functions } = project.configuration;
    const jobs = compiled.map(({ job, outcome }) => [job, 'unit' in outcome]);
    const paths = [...new Set(compiled.flatMap(({ reads }) => [...reads.keys()]))].sort();
    const texts = paths.map((path) => [path, files.hash(path)]);
    const facts = ['warnings', this.#build, precision, functions, plan.partial, jobs, texts];
    return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
  }
}
