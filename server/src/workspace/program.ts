import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '../analysis/findings.js';
import type { Answers, Compiler, Linker, Precision } from '../analysis/language.js';
import type { Compiled } from './compile/compile-file.js';
import { compileBatch, type StartHelper } from './compile/pool.js';
import type { FileStore } from './files/file-store.js';
import { findFiles } from './files/find-files.js';
import { compareText } from './files/paths.js';
import { areCurrent, RecordingReader, type Reads } from './files/reads.js';
import type { RegisteredLanguage } from './languages.js';
import type { Plan, Root } from './plan.js';
import type { Progress } from './results.js';
import { messageOf } from './wording.js';

/** One pass over the workspace, which brings it up to date with `files`. */
export interface Update {
  readonly files: FileStore;
  readonly precision: Precision;
  readonly untrusted: readonly string[];
  /** Aborted when a newer change makes this pass pointless. */
  readonly signal: AbortSignal;
  readonly startHelper?: StartHelper;
  /** Sums for `--stats`, by label. */
  count(label: string, amount: number): void;
  report(progress: Progress): void;
}

export interface SolvedProgram {
  readonly compiled: readonly Compiled[];
  /** Absent when there is nothing to link, or linking failed. */
  readonly answers: Answers | undefined;
  /** The workspace's own: about the build's description, and files that were lost. */
  readonly findings: readonly Finding[];
  /** Why the answers cannot be relied on at all. */
  readonly error: Finding | undefined;
}

interface Planned {
  readonly plan: Plan<unknown>;
  readonly reads: Reads;
  readonly layoutVersion: number;
}

interface Linked {
  readonly compiled: readonly Compiled[];
  readonly precision: Precision;
  readonly partial: boolean;
  readonly answers?: Answers;
  readonly failure?: Finding;
}

function limitAt(file: string, message: string): Finding {
  return { span: { file, start: 0, end: 0 }, code: 'limit', message };
}

function faultsOf({ job, outcome }: Compiled): Finding[] {
  if ('unit' in outcome) return [];
  const cost = 'It is left out, and answers that it could change are marked incomplete';
  return [limitAt(job.path, `this file ${outcome.fault}. ${cost}`)];
}

/** One language's files in one root. It keeps their units, and redoes only what a change has touched. */
export class Program {
  readonly #root: Root;
  readonly #registered: RegisteredLanguage;
  readonly #compiled = new Map<string, Compiled>();
  #compiler?: Compiler<unknown, unknown>;
  #linker?: Linker<unknown>;
  #planned?: Planned;
  #linked?: Linked;

  constructor(root: Root, registered: RegisteredLanguage) {
    this.#root = root;
    this.#registered = registered;
  }

  /** Undefined if the update was aborted. What it had compiled by then is kept for the next. */
  async update(update: Update): Promise<SolvedProgram | undefined> {
    const plan = await timed(update, 'find files and flags', () => this.#plan(update));
    await timed(update, 'compile', () => this.#compile(plan, update));
    if (update.signal.aborted) return undefined;

    const compiled = [...this.#compiled.values()].sort((a, b) => compareText(a.job.path, b.job.path));
    const faults = compiled.flatMap(faultsOf);
    const partial = plan.partial || faults.length > 0;
    const { answers, failure } = await timed(update, 'link', () => this.#link(compiled, partial, update));
    const errors = [plan.error, failure].filter((error) => error !== undefined);
    return { compiled, answers, findings: [...plan.findings, ...faults, ...errors], error: errors.at(0) };
  }

  #plan({ files, untrusted }: Update): Plan<unknown> {
    const last = this.#planned;
    if (last?.layoutVersion === files.layoutVersion && areCurrent(last.reads, files)) return last.plan;
    const root = this.#root;
    const reader = new RecordingReader(files);
    let found: readonly string[] | undefined;
    const allFiles = (): readonly string[] =>
      (found ??= root.kind === 'file' ? [root.path] : findFiles(root.path, files));
    const plan = this.#registered.plan({ root, files: reader, untrusted, allFiles });
    this.#planned = { plan, reads: reader.reads, layoutVersion: files.layoutVersion };
    return plan;
  }

  async #compile(plan: Plan<unknown>, update: Update): Promise<void> {
    const { files, signal, startHelper } = update;
    const wanted = new Map(plan.jobs.map((job) => [job.path, job.options]));
    for (const [path, { job, reads }] of this.#compiled) {
      const isWanted = wanted.has(path) && isDeepStrictEqual(wanted.get(path), job.options);
      if (!isWanted || !areCurrent(reads, files)) this.#compiled.delete(path);
    }
    const jobs = plan.jobs.filter((job) => !this.#compiled.has(job.path));
    if (jobs.length === 0) return;

    const { language } = this.#registered;
    const compiler = (this.#compiler ??= language.createCompiler());
    let done = 0;
    const onCompiled = (compiled: Compiled): void => {
      this.#compiled.set(compiled.job.path, compiled);
      update.report({ phase: 'reading', done: ++done, total: jobs.length });
    };
    update.report({ phase: 'reading', done, total: jobs.length });
    const batch = { languageId: language.id, compiler, jobs, files, signal, startHelper, onCompiled };
    update.count('compile threads', await compileBatch(batch));
    update.count('files compiled', done);
  }

  #link(compiled: readonly Compiled[], partial: boolean, update: Update): Linked {
    const { precision } = update;
    const last = this.#linked;
    const sameUnits =
      last?.compiled.length === compiled.length && compiled.every((unit, i) => unit === last.compiled[i]);
    if (sameUnits && last.precision === precision && last.partial === partial) return last;

    const inputs = { compiled, precision, partial };
    const units = compiled.flatMap(({ outcome }) => ('unit' in outcome ? [outcome.unit] : []));
    if (units.length === 0) return (this.#linked = inputs);
    update.report({ phase: 'solving' });
    try {
      this.#linker ??= this.#registered.language.createLinker();
      const answers = this.#linker.link(units, { precision, partial });
      return (this.#linked = { ...inputs, answers });
    } catch (error) {
      this.#linker = undefined;
      const message = `Whither failed while solving this program (${messageOf(error)}), so it has no answers; please report this`;
      return (this.#linked = { ...inputs, failure: limitAt(compiled[0].job.path, message) });
    }
  }
}

async function timed<Result>(update: Update, phase: string, run: () => Result | Promise<Result>): Promise<Result> {
  const start = performance.now();
  const result = await run();
  update.count(`${phase} (ms)`, performance.now() - start);
  return result;
}
