import { isDeepStrictEqual } from 'node:util';
import type { CompileJob, Compiler, Language, Pause } from '../analysis/language.js';
import { compileFile, type Compiled } from './compile/compile-file.js';
import { compileBatch } from './compile/pool.js';
import type { FileStore } from './files/file-store.js';
import { compareText } from './files/paths.js';
import { areCurrent } from './files/reads.js';
import type { Update } from './update.js';

/** The compiled files of one program. A file is compiled again only when something that it read has changed. */
export class Units {
  readonly #language: Language<unknown, unknown>;
  readonly #compiled = new Map<string, Compiled>();
  /** The paths that this thread's compiler has worked on, and may remember. */
  readonly #familiar = new Set<string>();
  #compiler?: Compiler<unknown, unknown>;

  constructor(language: Language<unknown, unknown>) {
    this.#language = language;
  }

  /** Sorted by path. If the update is aborted, what it had compiled by then is kept for the next. */
  async update(jobs: readonly CompileJob<unknown>[], update: Update): Promise<Compiled[]> {
    const wanted = new Map(jobs.map((job) => [job.path, job.options]));
    for (const [path, { job, reads }] of this.#compiled) {
      const isWanted = wanted.has(path) && isDeepStrictEqual(wanted.get(path), job.options);
      if (!isWanted || !areCurrent(reads, update.files)) this.#compiled.delete(path);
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

  /** Shows this thread's compiler an open file that came from the cache or a helper, so that it can follow edits. */
  acquaint(path: string, files: FileStore, pause?: Pause): void {
    const known = this.#compiled.get(path);
    if (!known || this.#familiar.has(path)) return;
    this.#familiar.add(path);
    compileFile((this.#compiler ??= this.#language.createCompiler()), known.job, files, pause);
  }

  async #compile(jobs: readonly CompileJob<unknown>[], update: Update): Promise<void> {
    const { files, cache, pause } = update;
    let done = 0;
    let cached = 0;
    const keep = (compiled: Compiled): void => {
      this.#compiled.set(compiled.job.path, compiled);
      update.report({ phase: 'reading', done: ++done, total: jobs.length });
    };
    update.report({ phase: 'reading', done, total: jobs.length });

    const uncached = jobs.filter((job) => {
      const loaded = this.#familiar.has(job.path) ? undefined : cache?.load(job, files);
      if (loaded) keep(loaded);
      if (loaded) cached++;
      pause?.();
      return !loaded;
    });
    if (cache) update.count('files from the cache', cached);
    if (uncached.length === 0) return;

    let hasSaved = false;
    const compile = (job: CompileJob<unknown>): Compiled => {
      const compiled = compileFile((this.#compiler ??= this.#language.createCompiler()), job, files, pause);
      // Later units may hold what the compiler remembers of half-typed text, which a cold start must not see.
      if (!this.#familiar.has(job.path)) {
        cache?.save(compiled, files);
        hasSaved = true;
      }
      this.#familiar.add(job.path);
      return compiled;
    };
    const batch = { ...update, languageId: this.#language.id, jobs: uncached, compile, onCompiled: keep };
    update.count('compile threads', await compileBatch(batch));
    update.count('files compiled', done - cached);
    if (hasSaved) cache?.prune();
  }
}
