import { isDeepStrictEqual } from 'node:util';
import type { Crew } from '../analysis/crew.js';
import type { CompileJob, Compiler, Language, Pause } from '../analysis/language.js';
import { compileFile, type Compiled } from './compile/compile-file.js';
import { pack, unpack } from './compile/packing.js';
import { compileBatch } from './compile/pool.js';
import type { FileStore } from './files/file-store.js';
import { compareText } from './files/paths.js';
import { areCurrent } from './files/reads.js';
import type { Update } from './update.js';

function changedReads({ reads }: Compiled, files: FileStore, among: Iterable<string> = reads.keys()): string[] {
  return [...among].filter((path) => reads.has(path) && files.read(path) !== reads.get(path));
}

/** The compiled files of one program. A file is compiled again only when something that it read has changed. */
export class Units {
  readonly #language: Language<unknown, unknown>;
  readonly #compiled = new Map<string, Compiled>();
  /** The paths that this thread's compiler has worked on, and may remember. */
  readonly #familiar = new Set<string>();
  /** The outdated units of files that are being typed in, until they are compiled again. */
  readonly #earlier = new Map<string, Compiled>();
  /** For each unit in which earlier code stands in: the files that were unsaved then. */
  readonly #unsavedIn = new Map<string, readonly string[]>();
  /** Sorted. */
  #paths: readonly string[] = [];
  #last?: { readonly jobs: readonly CompileJob<unknown>[]; readonly files: FileStore };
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
    const { files } = update;
    const edited = this.#last?.jobs === jobs ? files.changesSince(this.#last.files) : undefined;
    if (this.#last?.jobs !== jobs) this.#dropUnwanted(jobs);
    this.#last = { jobs, files };
    for (const [path, compiled] of [...this.#earlier, ...this.#compiled]) {
      const changed = changedReads(compiled, files, this.#earlier.has(path) ? undefined : edited);
      const isCurrent = changed.length === 0 && this.#isTypedIn(compiled, [], files);
      if (isCurrent && this.#compiled.has(path)) continue;
      this.#earlier.delete(path);
      this.#compiled.delete(path);
      if (isCurrent) this.#compiled.set(path, compiled);
      else if (changed.every((read) => files.bufferOver(read) !== undefined)) this.#earlier.set(path, compiled);
    }
    const missing = jobs.filter((job) => !this.#compiled.has(job.path));
    if (missing.length > 0) await this.#compile(missing, update);
    return this.#paths.flatMap((path) => this.#compiled.get(path) ?? []);
  }

  /** One file, out of turn. The usual compiler may be in the middle of another. */
  compileApart(job: CompileJob<unknown>, files: FileStore): Compiled {
    const known = this.#compiled.get(job.path);
    return known && areCurrent(known.reads, files) ? known : compileFile(this.#language.createCompiler(), job, files);
  }

  /** Shows this thread's compiler a file that has been opened, so that it can follow edits. */
  prime(path: string, files: FileStore, pause?: Pause): void {
    const known = this.#compiled.get(path);
    if (!known) return;
    this.#familiar.add(path);
    compileFile(this.#compiler, known.job, files, { pause, earlier: known, isTypedIn: this.#unsavedIn.has(path) });
  }

  #dropUnwanted(jobs: readonly CompileJob<unknown>[]): void {
    const wanted = new Map(jobs.map((job) => [job.path, job.options]));
    this.#paths = [...wanted.keys()].sort(compareText);
    for (const units of [this.#earlier, this.#compiled]) {
      for (const [path, { job }] of units)
        if (!wanted.has(path) || !isDeepStrictEqual(wanted.get(path), job.options)) units.delete(path);
    }
  }

  /** Only then may half-typed code keep its last good meaning. What is on disk means what it does to a cold start. */
  #isTypedIn({ job }: Compiled, changed: readonly string[], files: FileStore): boolean {
    return [...changed, ...(this.#unsavedIn.get(job.path) ?? [])].every((path) => files.isUnsaved(path));
  }

  async #compile(jobs: readonly CompileJob<unknown>[], update: Update): Promise<void> {
    const { files, cache, pause, signal } = update;
    await this.#language.load?.();
    let done = 0;
    const keep = (compiled: Compiled): void => {
      this.#compiled.set(compiled.job.path, compiled);
      this.#earlier.delete(compiled.job.path);
      const { job, outcome, reads } = compiled;
      const isStale = 'unit' in outcome && this.#created?.isStale?.(outcome.unit);
      if (isStale)
        this.#unsavedIn.set(
          job.path,
          [...reads.keys()].filter((path) => files.isUnsaved(path)),
        );
      else this.#unsavedIn.delete(job.path);
      update.report({ phase: 'reading', done: ++done, total: jobs.length });
    };
    const compile = (job: CompileJob<unknown>, crew?: Crew): Compiled => {
      const earlier = this.#earlier.get(job.path);
      this.hasSeenEdit ||= earlier !== undefined;
      const isTypedIn = earlier && this.#isTypedIn(earlier, changedReads(earlier, files), files);
      let compiled = compileFile(this.#compiler, job, files, { pause, earlier, isTypedIn, crew });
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
    if (!this.hasSeenEdit) this.#created?.trim?.();
    cache?.prune();
  }
}
