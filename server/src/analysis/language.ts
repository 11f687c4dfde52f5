/** Where a language meets the workspace: files are compiled one by one, on any thread, then linked. */
import type { Accesses } from './accesses.js';
import type { CallGraph } from './call-graph.js';
import type { Assist, Crew } from './crew.js';
import type { Fact } from './facts.js';
import type {
  Boundary,
  Call,
  Cell,
  Cursor,
  Finding,
  Note,
  PointsTo,
  Raises,
  Span,
  TraceStep,
  Values,
} from './findings.js';

export type Precision = 'fast' | 'balanced' | 'deep';

/** The only way in which a language sees files. Unsaved buffers hide what is on disk. */
export interface FileReader {
  /** The decoded text of a regular file, or undefined. The same string until the file changes. */
  read(path: string): string | undefined;
}

/** Reading this prefix and a path gives, as its text, the path of the file that differs from that one only in letter case. */
export const SPELLING_QUERY = '\0spelling ';

/**
 * Lets the workspace answer questions from the linker's last `Answers`, in the middle of long work. It costs next to
 * nothing when none waits. Call it at least every 20 ms or so, wherever those answers can still be read.
 */
export type Pause = () => void;

export interface CompileJob<Options> {
  readonly path: string;
  /** Plain data: it crosses threads, and is part of the cache key. */
  readonly options: Options;
}

/** The last unit that a job gave, and the text that it was made from. */
export interface Earlier<Unit> {
  readonly unit: Unit;
  /** Only while every change since is unsaved may what parsed then stand in for half-typed code. */
  readonly files?: FileReader;
}

export interface Compiler<Options, Unit> {
  /**
   * A function of the job and of what it asks `files` for, so the workspace can tell when to run it again.
   * A compiler may remember earlier work, but still asks for every path that the result depends on.
   * Without `pack`, the unit is plain data, fit for structured cloning.
   * Given `earlier`, it shares the parts that have not changed, and may keep those whose text is half typed.
   */
  compile(job: CompileJob<Options>, files: FileReader, pause?: Pause, earlier?: Earlier<Unit>, crew?: Crew): Unit;
  /** Lets go of what has served a batch of files, and would not speed an edit by much. */
  trim?(): void;
  /** Whether some earlier code stands in, so that a cold start would give another unit. */
  isStale?(unit: Unit): boolean;
  /** A unit as bytes, for another thread or a cache. Much faster than a structured clone; only this build reads them. */
  pack?(unit: Unit): Uint8Array;
  unpack?(bytes: Uint8Array): Unit;
}

/** "Argument 4 is called with argument 5". Positions count from 1. */
export interface CallbackDescription {
  readonly argument: number;
  readonly with: number;
  /** The callback's parameter that gets it. */
  readonly as?: number;
}

/** What the user says of a function. It adds to what the code shows. */
export interface FunctionDescription {
  /** Each call returns a new object. */
  readonly allocator?: boolean;
  readonly neverReturns?: boolean;
  /** It has no body here, and may leave by `longjmp`. */
  readonly mayJump?: boolean;
  /** True: its result must be tested, as that of `malloc`. False: its result is never null. */
  readonly mayReturnNull?: boolean;
  readonly callbacks?: readonly CallbackDescription[];
}

export interface ProgramFiles {
  readonly name: string;
  readonly files: readonly string[];
}

/** What is known of the build, besides the units. */
export interface Linking {
  /** The names that files in other languages mention. */
  readonly namedOutside?: readonly string[];
  /** The programs that the user has stated. */
  readonly programs?: readonly ProgramFiles[];
}

/** Nothing lists the files that the build compiles, so some may be for other platforms. */
export interface Guess {
  /** The sources that no Makefile or the like names. Absent if there is none that names any. */
  readonly unbuilt?: readonly string[];
  /** Those whose paths name another system. */
  readonly elsewhere: readonly string[];
}

export interface UnitChooser<Unit> {
  /** The paths of the units that the build cannot have, each with why, as the end of a sentence about the file. */
  leaveOut(units: readonly Unit[], guess: Guess): ReadonlyMap<string, string>;
}

/** The external names of a unit. What the language's own library provides is not among its `uses`. */
export interface LinkNames {
  readonly defines: readonly string[];
  readonly uses: readonly string[];
}

export interface LinkSettings extends Linking {
  readonly precision: Precision;
  /** Some of the program's files could not be analysed, so unseen code may use any name that the units export. */
  readonly partial?: boolean;
  /** The warnings include the doubtful ones. */
  readonly doubtful?: boolean;
  /** By name. The same object until the descriptions change. */
  readonly functions?: ReadonlyMap<string, FunctionDescription>;
}

export interface Linker<Unit> {
  /**
   * `units` are sorted by path. A unit that has not changed since the last call is the same object.
   * A linker that invalidates its last answers to make the next may `publish` others for the pauses that follow. They are at
   * the places of `units`, may have the last solution's values, and are never asked `why`.
   */
  link(units: readonly Unit[], settings: LinkSettings, pause?: Pause, publish?: (interim: Answers) => void): Answers;
}

/** A solved workspace. A language leaves out the questions that mean nothing to it. */
export interface Answers {
  /** What was found while reading and solving. */
  findings(): readonly Finding[];
  /** What further checks find. They run when this is called, so `whither calls` does not pay for them. */
  warnings?(pause?: Pause, crew?: Crew): readonly Finding[];
  /** Most of the `warnings` in these files, at a small part of the cost. */
  warningsIn?(files: ReadonlySet<string>, pause?: Pause): readonly Finding[];
  /** Does a short piece of work that makes the next edit quicker. False if there was none left. */
  prepare?(): boolean;
  /** Graph sizes and phase times for `--stats`, by label. */
  statistics(): Readonly<Record<string, number>>;
  calls?(): readonly Call[];
  /** Those of `calls` that are indirect and written in `file`, for a language that can list them alone more quickly. */
  indirectCallsIn?(file: string): readonly Call[];
  /** The innermost call whose callee expression holds `offset`; several, if a macro hides several. */
  callsAt?(file: string, offset: number): readonly Call[];
  /** The nearest boundaries of the incomplete calls among those. With no position, of each incomplete call in turn. */
  boundariesOfCalls?(at?: { file: string; offset: number }): readonly (readonly Boundary[])[];
  /** One for each program, from a language that need not list all its `calls` to find a function's. */
  callGraphs?(): readonly CallGraph[];
  /** With `isPointee`, they are those of what the pointer at the cursor points to. One answer for each program. */
  accesses?(cursor: Cursor, isPointee: boolean, pause?: Pause): readonly Accesses[];
  pointsTo?(file: string, offset: number): PointsTo | undefined;
  /** The pointers in the object that a `Target.object` names. */
  contentsOf?(object: string, pause?: Pause): readonly Cell[];
  raises?(file: string, offset: number): Raises | undefined;
  values?(file: string, offset: number): Values | undefined;
  /**
   * How the target, callee or exception of that name gets here, from where it is made. Undefined if it does not.
   * `span` tells apart targets of one name.
   */
  why?(file: string, offset: number, target: string, span?: Span): readonly TraceStep[] | undefined;
  /** Where the name at `offset` is bound. */
  definitionAt?(file: string, offset: number): Span | undefined;
  /** The names of functions that are used, but have neither a body nor a model. */
  bodiless?(): readonly string[];
  /** The pointer statements, made as they are read. */
  facts?(): Iterable<Fact>;
  /** Which files are linked together. */
  programs?(): readonly ProgramFiles[];
  noteAt?(file: string, offset: number): Note | undefined;
  /** Text that conditional compilation left out of every unit. */
  skipped?(file: string): readonly Span[];
}

export interface Language<Options, Unit> {
  readonly id: string;
  /** Endings of the files that are compiled, such as `.c`. */
  readonly sourceEndings: readonly string[];
  /** Its answers list the symbols in a file. */
  readonly hasOutline?: boolean;
  /** Must have finished before anything is compiled. */
  load?(): Promise<void>;
  linkNamesOf?(unit: Unit): LinkNames;
  createCompiler(): Compiler<Options, Unit>;
  createChooser?(): UnitChooser<Unit>;
  createLinker(): Linker<Unit>;
  createAssistant?(): Assist;
}
