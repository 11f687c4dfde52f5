import type { Worker } from 'node:worker_threads';
import type { Analysis, AnalysisListener, AnswerTo, Buffer, Change, Query, Search, Settings } from '../analysis.js';
import type { CallsResult, CheckResult, DoctorResult, PlacedFact, Summary } from '../results.js';
import type { StopFlag } from '../stop-flag.js';
import { messageOf } from '../wording.js';
import type { Reply, Request } from './messages.js';
import { startThread } from './start-thread.js';

export interface RemoteListener extends AnalysisListener {
  /** The thread has ended by itself. Every question, waiting or to come, fails with this message. */
  died(message: string): void;
}

interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

function describeDeath(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  const [firstLine] = messageOf(error).split('\n');
  if (firstLine.startsWith('the C parser loads neither')) return `${firstLine}; install Whither again`;
  if (code === 'ERR_WORKER_OUT_OF_MEMORY')
    return 'the analysis ran out of memory; try the precision `fast`, exclude some files, or raise WHITHER_MEMORY_MB';
  return `the analysis failed (${messageOf(error)}); please report this`;
}

/** An analysis on a thread of its own, which has a larger heap and stack than the main one, and may die alone. */
export class RemoteAnalysis implements Analysis {
  readonly #thread: Worker;
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 0;
  #death?: Error;

  constructor(listener: RemoteListener, thread = startThread()) {
    this.#thread = thread;
    this.#thread.on('message', (reply: Reply) => {
      if (reply.kind === 'progress') return listener.progress(reply.progress);
      if (reply.kind === 'foretold') return listener.foretold?.(reply.early);
      if (reply.kind === 'settled') return listener.settled(reply.summary);
      const waiter = this.#waiters.get(reply.id);
      this.#waiters.delete(reply.id);
      if (reply.kind === 'answer') waiter?.resolve(reply.value);
      else waiter?.reject(new Error(describeDeath(reply.message)));
    });
    this.#thread.on('error', (error) => {
      this.#death = new Error(describeDeath(error));
      listener.died(this.#death.message);
      for (const waiter of this.#waiters.values()) waiter.reject(this.#death);
      this.#waiters.clear();
    });
  }

  configure(settings: Settings): void {
    this.#post({ method: 'configure', args: [settings] });
  }

  setBuffer(path: string, buffer: Buffer | undefined): void {
    this.#post({ method: 'setBuffer', args: [path, buffer] });
  }

  changeBuffer(path: string, changes: readonly Change[], version: number): void {
    this.#post({ method: 'changeBuffer', args: [path, changes, version] });
  }

  rescan(suspects: readonly string[]): void {
    this.#post({ method: 'rescan', args: [suspects] });
  }

  settled(): Promise<Summary> {
    return this.#ask('settled');
  }

  check(): Promise<CheckResult> {
    return this.#ask('check');
  }

  calls(): Promise<CallsResult> {
    return this.#ask('calls');
  }

  doctor(): Promise<DoctorResult> {
    return this.#ask('doctor');
  }

  nextFacts(): Promise<readonly PlacedFact[]> {
    return this.#ask('nextFacts');
  }

  hasOutline(path: string): Promise<boolean> {
    return this.#ask('hasOutline', path);
  }

  askOnce<Asked extends Query | Search>(...query: Asked): Promise<AnswerTo<Asked>> {
    return this.#ask('askOnce', ...query);
  }

  search<Asked extends Search>(stop: StopFlag, ...search: Asked): Promise<AnswerTo<Asked>> {
    return this.#ask('search', stop, ...search);
  }

  ask<Asked extends Query>(...query: Asked): Promise<AnswerTo<Asked>> {
    return this.#ask('ask', ...query);
  }

  #post(request: Request): void {
    this.#thread.postMessage(request);
  }

  #ask<Result>(method: keyof Analysis, ...args: unknown[]): Promise<Result> {
    if (this.#death) return Promise.reject(this.#death);
    const id = this.#nextId++;
    this.#post({ method, args, id });
    return new Promise<Result>((resolve, reject) => this.#waiters.set(id, { resolve, reject }));
  }
}
