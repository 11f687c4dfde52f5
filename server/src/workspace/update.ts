import type { Finding } from '../analysis/findings.js';
import type { Pause } from '../analysis/language.js';
import type { Settings } from './analysis.js';
import type { UnitCache } from './cache/unit-cache.js';
import type { StartHelper } from './compile/pool.js';
import type { FileStore } from './files/file-store.js';
import type { SolvedProgram } from './program.js';
import type { Progress } from './results.js';

/** One pass over the workspace, which brings it up to date with `files`. */
export interface Update {
  readonly files: FileStore;
  readonly settings: Settings;
  /** Aborted when a newer change makes this pass pointless. */
  readonly signal: AbortSignal;
  readonly cache?: UnitCache;
  /** Nothing has yet been asked that only a solution can answer. */
  readonly mayRecall?: boolean;
  readonly startHelper?: StartHelper;
  readonly pause?: Pause;
  /** Sums for `--stats`, by label. */
  count(label: string, amount: number): void;
  /** Answers to give, until the pass ends, in place of those that it has invalidated. */
  publish(program: SolvedProgram): void;
  /** Most of the warnings in the open files, while the rest of the program is yet to be checked. */
  foretell(program: SolvedProgram, warnings: readonly Finding[]): void;
  report(progress: Progress): void;
}

export function stopwatch(update: Update): (phase: string) => void {
  let last = performance.now();
  return (phase) => {
    const now = performance.now();
    update.count(`${phase} (ms)`, now - last);
    last = now;
  };
}
