import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import type { Pause } from '../analysis/language.js';
import type { Analysis, AnalysisListener, AnswerTo, Buffer, Change, Query, Search, Settings } from './analysis.js';
import type { UnitCache } from './cache/unit-cache.js';
import { catchUp, checked, prepareNext, storeWarnings } from './checks.js';
import type { StartHelper } from './compile/pool.js';
import { FileStore } from './files/file-store.js';
import { poll } from './files/poller.js';
import type { RegisteredLanguage } from './languages.js';
import type { SolvedProgram } from './program.js';
import { Programs } from './programs.js';
import { diagnosticsOf } from './reports/diagnostics.js';
import type { CallsResult, CheckResult, DoctorResult, PlacedFact, Position, Summary } from './results.js';
import { Searcher } from './searcher.js';
import { callsOf, Snapshot, type Solution } from './snapshot.js';
import { throwIfRaised, type StopFlag } from './stop-flag.js';
import { loadResult, StoredAnswer, storeResults } from './stored-results.js';
import { stopwatch, type Update } from './update.js';
import { View } from './view.js';

/** An update begins once changes have paused for this long, or as soon as a question waits for it. */
const QUIET_MS = 120;
/** If updates are quicker than this, a question waits for one rather than get an older answer. */
const PATIENCE_MS = 40;
/** After so long with no change, the languages prepare for the next, in pieces that let questions in. */
const PREPARING_MS = 500;
/** After so long with no change, warnings are stored for the next start. */
const STORING_MS = 3000;

interface Settled {
  readonly snapshot: Snapshot;
  readonly summary: Summary;
  readonly solution: Solution;
  readonly update: Update;
  facts?: Generator<PlacedFact[], void>;
}

function isRecalled({ programs, strays }: Solution): boolean {
  return [...programs, ...strays].some((program) => program.isRecalled);
}

function storeCalls({ solution, update }: Settled): void {
  for (const program of solution.programs)
    if (program.isFirst && !program.results.calls) storeResults(program, { calls: callsOf(program) }, update);
}

/** What the thread that runs a workspace gives it. */
interface Host {
  readonly languages: readonly RegisteredLanguage[];
  readonly startHelper?: StartHelper;
  readonly pause?: Pause;
  openCache?(folder: string): UnitCache;
}

function answer<Asked extends Query | Search>(answerer: View | Searcher, [name, ...args]: Asked): AnswerTo<Asked> {
  return Reflect.apply(Reflect.get(answerer, name), answerer, args);
}

/** Follows changes, and decides when to analyse. It works on the thread that calls it. */
export class Workspace implements Analysis {
  readonly #listener: AnalysisListener;
  readonly #host: Host;
  readonly #programs: Programs;
  readonly #buffers = new Map<string, Buffer>();
  #settings: Settings = { roots: [] };
  #files = new FileStore();

  /** The last solution, which may be older than `#files`. */
  #snapshot?: Snapshot;
  /** Present while that solution is checked, and covers every change. */
  #settled?: Settled;
  #mayRecall = true;
  /** Answers from single files, until there is a solution. */
  readonly #previews = new Map<string, Snapshot | undefined>();
  /** Stands in, during an update, for the parts of that solution that the update has invalidated. */
  #interim?: Snapshot;
  #lastUpdateMs = 0;
  #quietTimer?: NodeJS.Timeout;
  /** Each stops some. */
  readonly #idleWork: (() => void)[] = [];
  #running?: { readonly done: Promise<void>; readonly controller: AbortController };

  constructor(listener: AnalysisListener, host: Host) {
    this.#listener = listener;
    this.#host = host;
    this.#programs = new Programs(host.languages);
  }

  configure(settings: Settings): void {
    this.#settings = settings;
    this.#changed();
  }

  setBuffer(path: string, buffer: Buffer | undefined): void {
    this.#files = this.#files.withBuffer(path, buffer?.text);
    if (buffer) {
      this.#buffers.set(path, buffer);
    } else {
      this.#buffers.delete(path);
      this.#files = this.#files.withDiskChanges(new Set([path]));
    }
    this.#changed();
  }

  changeBuffer(path: string, changes: readonly Change[], version: number): void {
    let text = this.#buffers.get(path)?.text;
    if (text === undefined) throw new Error(`${path} is not open`);
    for (const change of changes) text = text.slice(0, change.start) + change.text + text.slice(change.end);
    this.setBuffer(path, { text, version });
  }

  rescan(suspects: readonly string[]): void {
    const files = this.#files.withDiskChanges(new Set(suspects));
    if (files === this.#files) return;
    this.#files = files;
    this.#changed();
  }

  async settled(): Promise<Summary> {
    return (await this.#current()).summary;
  }

  async check(): Promise<CheckResult> {
    const settled = await this.#current();
    // The checks have refined every call, so a later `calls` need not solve.
    if (settled.update.cache) storeCalls(settled);
    return settled.snapshot.check();
  }

  async calls(): Promise<CallsResult> {
    const settled = await this.#current();
    const { solution, update, snapshot } = settled;
    for (const program of solution.programs)
      if (program.isRecalled) program.results.calls ??= loadResult(program, 'calls', update);
    if (solution.programs.some(({ isRecalled, results }) => isRecalled && !results.calls)) {
      await this.#solved();
      return this.calls();
    }
    storeCalls(settled);
    return snapshot.calls();
  }

  doctor(): Promise<DoctorResult> {
    return this.#stored('doctor', ({ snapshot }) => snapshot.doctor());
  }

  async nextFacts(): Promise<readonly PlacedFact[]> {
    const settled = await this.#solved();
    return (settled.facts ??= settled.snapshot.facts()).next().value ?? [];
  }

  askOnce<Asked extends Query | Search>(...query: Asked): Promise<AnswerTo<Asked>> {
    return this.#stored(query, ({ snapshot }) => {
      const isSearch = query[0] in Searcher.prototype;
      return answer(isSearch ? new Searcher(snapshot, this.#files) : new View(snapshot, this.#files, 'settled'), query);
    });
  }

  async search<Asked extends Search>(stop: StopFlag, ...search: Asked): Promise<AnswerTo<Asked>> {
    const asked = this.#files;
    const { snapshot } = await this.#solved();
    const pause = (): void => {
      throwIfRaised(stop);
      this.#host.pause?.();
    };
    throwIfRaised(stop);
    return answer(new Searcher(snapshot, asked, pause), search);
  }

  hasOutline(path: string): Promise<boolean> {
    const languages = this.#host.languages.map(({ language }) => language).filter(({ hasOutline }) => hasOutline);
    return Promise.resolve(
      languages.some(({ sourceEndings }) => sourceEndings.some((ending) => path.endsWith(ending))),
    );
  }

  async ask<Asked extends Query>(...query: Asked): Promise<AnswerTo<Asked>> {
    this.#stopRecalling();
    // An editor asks for hints after every key, which must not cut the quiet period short.
    const waits = !this.#snapshot || (query[0] !== 'hints' && this.#lastUpdateMs < PATIENCE_MS);
    if (!this.#settled && waits) await Promise.race([this.#current(), delay(PATIENCE_MS)]);
    const early = this.askAtOnce(query);
    return early ? early.answer : answer(new View((await this.#current()).snapshot, this.#files, 'settled'), query);
  }

  /** For the pauses of long work. Undefined if only the update under way can tell. */
  askAtOnce<Asked extends Query>(query: Asked): { answer: AnswerTo<Asked> } | undefined {
    const [name, position] = query;
    const isInterim = name !== 'why' && this.#interim?.readersOf(position.file);
    const snapshot = isInterim ? this.#interim : this.#snapshot;
    const view = snapshot
      ? new View(snapshot, this.#files, this.#settled ? 'settled' : 'updating')
      : name === 'inspect' && this.#preview(position);
    if (!view) return undefined;
    const hasHints = name === 'hints' && snapshot?.readersOf(position.file);
    return this.#settled || hasHints || view.covers(position) ? { answer: answer(view, query) } : undefined;
  }

  #preview({ file }: Position): View | undefined {
    if (!this.#previews.get(file)) {
      const solution = this.#programs.preview(file, this.#files);
      this.#previews.set(file, solution && new Snapshot(solution));
    }
    const snapshot = this.#previews.get(file);
    return snapshot && new View(snapshot, this.#files, 'local');
  }

  #changed(): void {
    this.#settled = undefined;
    this.#running?.controller.abort();
    for (const stop of this.#idleWork.splice(0)) stop();
    clearTimeout(this.#quietTimer);
    this.#quietTimer = setTimeout(() => void this.#startAfterQuiet(), QUIET_MS);
  }

  /** If newer changes abort this update, their own timer begins the next. */
  async #startAfterQuiet(): Promise<void> {
    await this.#running?.done;
    if (!this.#settled) await this.#updateOnce();
  }

  /** From now on the programs are solved, whatever the cache has. */
  #stopRecalling(): void {
    if (!this.#mayRecall) return;
    this.#mayRecall = false;
    if (this.#settled && isRecalled(this.#settled.solution)) this.#changed();
  }

  /** Solves only for a question that the cache has not seen. */
  async #stored<Answer>(question: unknown, compute: (settled: Settled) => Answer): Promise<Answer> {
    const storedIn = ({ solution, update }: Settled): StoredAnswer<Answer> | undefined =>
      this.#buffers.size === 0 ? new StoredAnswer(question, solution.programs, update) : undefined;
    const current = await this.#current();
    const known = isRecalled(current.solution) ? storedIn(current)?.load() : undefined;
    if (known) return known.answer;
    const settled = await this.#solved();
    const result = compute(settled);
    storedIn(settled)?.save(result);
    return result;
  }

  #solved(): Promise<Settled> {
    this.#stopRecalling();
    return this.#current();
  }

  async #current(): Promise<Settled> {
    while (!this.#settled) await this.#updateOnce();
    return this.#settled;
  }

  /** Joins the update that is under way, or begins one. */
  #updateOnce(): Promise<void> {
    if (!this.#running) {
      const controller = new AbortController();
      // The turn lets in the changes that have already been sent.
      const done = nextTurn().then(() => (controller.signal.aborted ? undefined : this.#update(controller.signal)));
      this.#running = { done: done.finally(() => (this.#running = undefined)), controller };
    }
    return this.#running.done;
  }

  async #update(signal: AbortSignal): Promise<void> {
    clearTimeout(this.#quietTimer);
    const start = performance.now();
    const { startHelper, pause } = this.#host;
    const settings = this.#settings;
    const statistics: Record<string, number> = {};
    const versions = new Map(Array.from(this.#buffers, ([path, { version }]) => [path, version]));
    const published = new Map<unknown, SolvedProgram>();
    const update: Update = {
      files: this.#files,
      settings,
      signal,
      startHelper,
      pause,
      cache: settings.cacheFolder === undefined ? undefined : this.#host.openCache?.(settings.cacheFolder),
      mayRecall: this.#mayRecall,
      count: (label, amount) => (statistics[label] = (statistics[label] ?? 0) + amount),
      publish: (program) => {
        const programs = [...published.set(program.plan, program).values()];
        this.#interim = new Snapshot({ files: update.files, programs, strays: [] });
      },
      foretell: (program, warnings) => {
        const found = [...program.findings, ...warnings].filter(({ span }) => versions.has(span.file));
        const diagnostics = diagnosticsOf(
          found.map((finding) => ({ finding, project: program.project })),
          update.files,
        );
        if (!signal.aborted) this.#listener.foretold?.({ diagnostics, versions });
      },
      report: (progress) => this.#listener.progress(progress),
    };
    const solution = await this.#programs.update(update);
    this.#interim = undefined;
    if (!solution) return;
    const isSolved = !isRecalled(solution);
    let snapshot = new Snapshot(solution);
    if (isSolved) this.#snapshot = snapshot;
    this.#previews.clear();
    if (signal.aborted || !(isSolved || this.#mayRecall)) return;

    if (!settings.skipChecks) {
      const lap = stopwatch(update);
      const check = (program: SolvedProgram): SolvedProgram => checked(program, update);
      const { files, programs, strays } = solution;
      snapshot = new Snapshot({ files, programs: programs.map(check), strays: strays.map(check) });
      if (isSolved) this.#snapshot = snapshot;
      lap('check');
      if (signal.aborted || !(isSolved || this.#mayRecall)) return;
    }
    const summary = snapshot.summary(versions, statistics);
    this.#settled = { snapshot, summary, solution, update };
    this.#lastUpdateMs = performance.now() - start;
    this.#listener.settled(summary);
    this.#useIdleTime(solution, update);
  }

  #useIdleTime(solution: Solution, update: Update): void {
    const whenQuiet = (work: () => void, wait: number): void => {
      const timer = setTimeout(work, wait).unref();
      this.#idleWork.push(() => clearTimeout(timer));
    };
    const watch = (): void => {
      const look = (): void => {
        this.rescan([]);
        if (this.#settled) watch();
      };
      this.#idleWork.push(poll(this.#files, look));
    };
    watch();
    if (solution.files.buffers().size === 0) return;
    if (isRecalled(solution)) return whenQuiet(() => this.#stopRecalling(), 0);
    whenQuiet(() => this.#prepareForEdits(solution, update), 0);
    const prepare = (): void => {
      if (solution.programs.some(prepareNext)) whenQuiet(prepare, 0);
    };
    whenQuiet(prepare, PREPARING_MS);
    whenQuiet(() => solution.programs.forEach((program) => storeWarnings(program, update)), STORING_MS);
  }

  #prepareForEdits({ files, programs }: Solution, { settings, pause }: Update): void {
    this.#programs.prime(files, pause);
    if (!settings.skipChecks) for (const program of programs) catchUp(program, pause);
  }
}
