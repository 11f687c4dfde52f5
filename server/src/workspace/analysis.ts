/** The one interface that the command line and the language server are faces on. */
import type { Precision } from '../analysis/language.js';
import type { CallsResult, CheckResult, Inspection, Position, Progress, Summary } from './results.js';

export const PRECISIONS: readonly Precision[] = ['fast', 'balanced', 'deep'];
export const DEFAULT_PRECISION: Precision = 'balanced';

export interface Settings {
  /** Absolute paths of folders, or of single files. Each is analysed apart from the others. */
  readonly roots: readonly string[];
  readonly precision: Precision;
}

export interface Buffer {
  readonly text: string;
  readonly version: number;
}

/** Changes take effect in the order of the calls. A question covers every change made before it, unless it says otherwise. */
export interface Analysis {
  configure(settings: Settings): void;
  /** An open file's text, which hides the disk's; undefined once it is closed. */
  setBuffer(path: string, buffer: Buffer | undefined): void;
  /** Looks for changes on disk. `suspects` are read again even if their times and sizes are as before. */
  rescan(suspects: readonly string[]): void;

  settled(): Promise<Summary>;
  check(): Promise<CheckResult>;
  calls(): Promise<CallsResult>;
  /** Rather than wait long for an update, it answers from the last solution, and says so. */
  inspect(position: Position): Promise<Inspection>;
}

export interface AnalysisListener {
  progress(progress: Progress): void;
  /** Called before the promises that waited for this state resolve. */
  settled(summary: Summary): void;
}
