import { setTimeout as delay } from 'node:timers/promises';
import { DEFAULT_PRECISION, type Analysis, type AnalysisListener, type Buffer, type Settings } from './analysis.js';
import type { StartHelper } from './compile/pool.js';
import { FileStore } from './files/file-store.js';
import { Programs } from './programs.js';
import type { CallsResult, CheckResult, Inspection, Position, Summary } from './results.js';
import { Snapshot } from './snapshot.js';

/** An update begins once changes have paused for this long, or as soon as a question waits for it. */
const QUIET_MS = 120;
/** How long a question about a position waits for an update, before the last solution answers it. */
const PATIENCE_MS = 50;

/** Follows changes, and decides when to analyse. It works on the thread that calls it. */
export class Workspace implements Analysis {
  readonly #listener: AnalysisListener;
  readonly #startHelper?: StartHelper;
  readonly #programs = new Programs();
  readonly #versions = new Map<string, number>();
  #settings: Settings = { roots: [], precision: DEFAULT_PRECISION };
  #files = new FileStore();

  #snapshot?: Snapshot;
  #isOutdated = true;
  #quietTimer?: NodeJS.Timeout;
  #running?: { readonly done: Promise<void>; readonly controller: AbortController };

  constructor(listener: AnalysisListener, startHelper?: StartHelper) {
    this.#listener = listener;
    this.#startHelper = startHelper;
  }

  configure(settings: Settings): void {
    this.#settings = settings;
    this.#changed();
  }

  setBuffer(path: string, buffer: Buffer | undefined): void {
    this.#files = this.#files.withBuffer(path, buffer?.text);
    if (buffer) {
      this.#versions.set(path, buffer.version);
    } else {
      this.#versions.delete(path);
      this.#files = this.#files.withDiskChanges(new Set([path]));
    }
    this.#changed();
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
    return (await this.#current()).check();
  }

  async calls(): Promise<CallsResult> {
    return (await this.#current()).calls();
  }

  async inspect(position: Position): Promise<Inspection> {
    const current = this.#current();
    if (this.#isOutdated) await Promise.race([current, delay(PATIENCE_MS)]);
    if (this.#isOutdated) {
      const carried = this.#snapshot?.inspect(position, this.#files);
      if (carried && carried.coverage !== 'unread') return { ...carried, updating: true };
    }
    const inspection = (await current).inspect(position, this.#files);
    return { coverage: 'analysed', ...inspection, updating: false };
  }

  #changed(): void {
    this.#isOutdated = true;
    this.#running?.controller.abort();
    clearTimeout(this.#quietTimer);
    this.#quietTimer = setTimeout(() => void this.#startAfterQuiet(), QUIET_MS);
  }

  /** If newer changes abort this update, their own timer begins the next. */
  async #startAfterQuiet(): Promise<void> {
    await this.#running?.done;
    if (this.#isOutdated) await this.#updateOnce();
  }

  async #current(): Promise<Snapshot> {
    while (this.#isOutdated || !this.#snapshot) await this.#updateOnce();
    return this.#snapshot;
  }

  /** Joins the update that is under way, or begins one. */
  #updateOnce(): Promise<void> {
    if (!this.#running) {
      clearTimeout(this.#quietTimer);
      const controller = new AbortController();
      const done = this.#update(controller.signal).finally(() => (this.#running = undefined));
      this.#running = { done, controller };
    }
    return this.#running.done;
  }

  async #update(signal: AbortSignal): Promise<void> {
    const files = this.#files;
    const statistics: Record<string, number> = {};
    const solved = await this.#programs.update(this.#settings.roots, {
      files,
      precision: this.#settings.precision,
      signal,
      startHelper: this.#startHelper,
      count: (label, amount) => (statistics[label] = (statistics[label] ?? 0) + amount),
      report: (progress) => this.#listener.progress(progress),
    });
    if (!solved || signal.aborted) return;
    this.#snapshot = new Snapshot({ ...solved, files, versions: new Map(this.#versions), statistics });
    this.#isOutdated = false;
    this.#listener.settled(this.#snapshot.summary);
  }
}
