/** Where a language meets the workspace: files are compiled one by one, on any thread, then linked. */
import type { Call, Finding, Note, PointsTo, Span } from './findings.js';

export type Precision = 'fast' | 'balanced' | 'deep';

/** The only way in which a language sees files. Unsaved buffers hide what is on disk. */
export interface FileReader {
  /** The decoded text of a regular file, or undefined. The same string until the file changes. */
  read(path: string): string | undefined;
}

export interface CompileJob<Options> {
  readonly path: string;
  /** Plain data: it crosses threads, and is part of the cache key. */
  readonly options: Options;
}

export interface Compiler<Options, Unit> {
  /**
   * A function of the job and of what it asks `files` for, so the workspace can tell when to run it again.
   * A compiler may remember earlier work, but still asks for every path that the result depends on.
   * The unit is plain data, fit for structured cloning.
   */
  compile(job: CompileJob<Options>, files: FileReader): Unit;
}

export interface LinkSettings {
  readonly precision: Precision;
  /** Some of the program's files could not be analysed, so unseen code may use any name that the units export. */
  readonly partial?: boolean;
}

export interface Linker<Unit> {
  /** `units` are sorted by path. A unit that has not changed since the last call is the same object. */
  link(units: readonly Unit[], settings: LinkSettings): Answers;
}

/** A solved workspace. A language leaves out the questions that mean nothing to it. */
export interface Answers {
  findings(): readonly Finding[];
  /** Graph sizes and phase times for `--stats`, by label. */
  statistics(): Readonly<Record<string, number>>;
  calls?(): readonly Call[];
  /** The innermost call whose callee expression holds `offset`; several, if a macro hides several. */
  callsAt?(file: string, offset: number): readonly Call[];
  pointsTo?(file: string, offset: number): PointsTo | undefined;
  noteAt?(file: string, offset: number): Note | undefined;
  /** Text that conditional compilation left out of every unit. */
  skipped?(file: string): readonly Span[];
}

export interface Language<Options, Unit> {
  readonly id: string;
  /** Endings of the files that are compiled, such as `.c`. */
  readonly sourceEndings: readonly string[];
  createCompiler(): Compiler<Options, Unit>;
  createLinker(): Linker<Unit>;
}
