import { isDeepStrictEqual } from 'node:util';
import type { CompileJob, Compiler, Language, Pause } from '../analysis/language.js';
import { compileFile, type Compiled } from './compile/compile-file.js';
import { pack, unpack } from './compile/packing.js';
import { compileBatch } from './compile/pool.js';
import type { FileStore } from './files/file-store.js';
import { compareText } from './files/paths.js';
import { areCurrent } from './files/reads.js';
import type { Update } from './update.js';

/** Only then may half-typed code keep its last good meaning. A change on disk gives what a cold start gives. */
function isTypedIn({ reads }: Compiled, files: FileStore): boolean {
  return [...reads].every(([path, text]) => files.read(path) === text || files.bufferOver(path) !== undefined);
}

/** The compiled files of one program. A file is compiled again only when something that it read has changed. */
export class Units {
  readonly #language: Language<unknown, unknown>;
  readonly #compiled = new Map<string, Compiled>();
  /** The paths that this thread's compiler has worked on, and may remember. */
  readonly #familiar = new Set<string>();
  /** The outdated units of files that are being typed in, until they are compiled again. */
  readonly #earlier = new Map<string, Compiled>();
  /** Whether a unit has been made with the help of an earlier one. */
  hasSeenEdit = false;
  #created?: Compiler<unknown, unknown>;

  constructor(language: Language<unknown, unknown>) {
    this.#language = language;
  }

  get #compiler(): Compiler<unknown, unknown> {
    return (this.#created ??= this.#language.createCompiler());
  }

  /** Sorted by path. If the update is aborted, what it had compiled by then is kept for the next. */
  async update(jobs: readonly CompileJob<unknown>[], update: Update): Promise<Compiled[]> {
    const wanted = new Map(jobs.map((job) => [job.path, job.options]));
    for (const [path, compiled] of [...this.#earlier, ...this.#compiled]) {
      const isWanted = wanted.has(path) && isDeepStrictEqual(wanted.get(path), compiled.job.options);
      this.#earlier.delete(path);
      this.#compiled.delete(path);
      if (isWanted && areCurrent(compiled.reads, update.files)) this.#compiled.set(path, compiled);
      else if (isWanted && isTypedIn(compiled, update.files)) this.#earlier.set(path, compiled);
    }
    const missing = jobs.filter((job) => !this.#compiled.has(job.path));
    if (missing.length > 0) await this.#compile(missing, update);
    return [...this.#compiled.values()].sort((a, b) => compareText(a.job.path, b.job.path));
  }

  /** One file, out of turn. The usual compiler may be in the middle of another. */
  compileApart(job: CompileJob<unknown>, files: FileStore): Compiled {
    const known = this.#compiled.get(job.path);
    return known && areCurrent(known.reads, files) ? known : compileFile(this.#language.createCompiler(), job, files);
  }

  /** Shows this thread's compiler a file that has been opened, so that it can follow edits. */
  acquaint(path: string, files: FileStore, pause?: Pause): void {
    const known = this.#compiled.get(path);
    if (!known) return;
    this.#familiar.add(path);
    compileFile(this.#compiler, known.job, files, { pause, earlier: known });
  }

  async #compile(jobs: readonly CompileJob<unknown>[], update: Update): Promise<void> {
    const { files, cache, pause, signal } = update;
    let done = 0;
    const keep = (compiled: Compiled): void => {
      this.#compiled.set(compiled.job.path, compiled);
      this.#earlier.delete(compiled.job.path);
      update.report({ phase: 'reading', done: ++done, total: jobs.length });
    };
    const compile = (job: CompileJob<unknown>): Compiled => {
      const earlier = this.#earlier.get(job.path);
      this.hasSeenEdit ||= earlier !== undefined;
      let compiled = compileFile(this.#compiler, job, files, { pause, earlier });
      if ('fault' in compiled.outcome && this.#familiar.has(job.path)) {
        // The fault may lie in what the compiler remembers, and then a cold start would not have it.
        this.#created = undefined;
        this.#familiar.clear();
        compiled = compileFile(this.#compiler, job, files, { pause });
      }
      this.#familiar.add(job.path);
      const { outcome, reads } = compiled;
      if (!earlier && 'unit' in outcome) cache?.save(job, pack(this.#compiler, outcome.unit), reads, files);
      return compiled;
    };
    const unpackUnit = (packed: Uint8Array): unknown => unpack(this.#compiler, packed);
    update.report({ phase: 'reading', done, total: jobs.length });

    const cold: CompileJob<unknown>[] = [];
    for (const job of jobs) {
      const isEdited = this.#earlier.has(job.path);
      const stored = isEdited ? undefined : cache?.load(job, files);
      if (isEdited) keep(compile(job));
      else if (stored) keep({ job, outcome: { unit: unpackUnit(stored.packed) }, reads: stored.reads });
      else cold.push(job);
      if (cache) update.count('files from the cache', stored ? 1 : 0);
      update.count('files compiled', stored ? 0 : 1);
      pause?.();
      if (signal.aborted) return;
    }
    if (cold.length === 0) return;
    const batch = {
      ...update,
      languageId: this.#language.id,
      jobs: cold,
      compile,
      unpack: unpackUnit,
      onCompiled: keep,
    };
    update.count('compile threads', await compileBatch(batch));
    cache?.prune();
  }
}
