/** The one interface that the command line and the language server are faces on. */
import type { DeclaredSymbol } from '../analysis/navigation.js';
import type { Configuration } from './configuration/configuration.js';
import type * as results from './results.js';
import type * as searches from './search-results.js';
import type { StopFlag } from './stop-flag.js';

export interface Settings {
  /** Absolute paths of folders, or of single files. Each is analysed apart from the others. */
  readonly roots: readonly string[];
  /** An editor's settings, which a root's `whither.json` overrides. */
  readonly defaults?: Partial<Configuration>;
  /** A command's flags, which override it. */
  readonly overrides?: Partial<Configuration>;
  /** Where compiled files are kept between runs, if they are. */
  readonly cacheFolder?: string;
  /** Leaves out the checks, for a face that shows no warnings. */
  readonly skipChecks?: boolean;
}

export interface Buffer {
  readonly text: string;
  readonly version: number;
}

/** The text from `start` to `end` is replaced. Offsets are in the text as the change before it has left it. */
export interface Change {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Questions about one place. Positions are in the newest text, which may be newer than the solution. */
export interface Queries {
  inspect(position: results.Position, topic?: results.Topic): results.Inspection;
  why(position: results.Position, target: string): results.WhyResult | undefined;
  /** The indirect calls in the position's file. */
  hints(position: results.Position): readonly results.CallHint[];
  /** The function that is named there, or those that the call there may reach. */
  functionsAt(position: results.Position): readonly results.Destination[];
  /** These two are undefined in a language that does not answer them. */
  references(position: results.Position, withDeclaration: boolean): readonly results.Extent[] | undefined;
  symbols(position: results.Position): readonly DeclaredSymbol<results.Extent>[] | undefined;
  /** These two take the place of a function's name in its definition. */
  callers(position: results.Position, name: string): readonly results.RelatedFunction[];
  callees(position: results.Position, name: string): readonly results.RelatedFunction[];
}

/** Questions that may take long. They wait for a solution of the newest text, and can be stopped. */
export interface Searches {
  callersOf(wanted: searches.FunctionName): searches.CallersReport | searches.Unresolved;
  pathTo(wanted: searches.FunctionName, from?: searches.FunctionName): searches.PathReport | searches.Unresolved;
  /** With `isPointee`, they are those of what the pointer at the position points to. */
  accesses(position: results.Position, isPointee: boolean): searches.AccessReport | undefined;
  whyAccess(
    position: results.Position,
    isPointee: boolean,
    access: searches.AccessPlace,
  ): results.WhyResult | undefined;
  whyTarget: Queries['why'];
  graph(position: results.Position, choices: results.GraphChoices): results.Graph | undefined;
}

type Questions = Queries & Searches;

type CallOf<Names extends keyof Questions> = { [Name in Names]: [Name, ...Parameters<Questions[Name]>] }[Names];

export type Query = CallOf<keyof Queries>;

export type Search = CallOf<keyof Searches>;

export type AnswerTo<Asked extends Query | Search> = ReturnType<Questions[Asked[0]]>;

/** Changes take effect in the order of the calls. A question covers every change made before it, unless it says otherwise. */
export interface Analysis {
  configure(settings: Settings): void;
  /** An open file's text, which hides the disk's; undefined once it is closed. */
  setBuffer(path: string, buffer: Buffer | undefined): void;
  /** As `setBuffer`, for a file that is open, without a copy of all its text. */
  changeBuffer(path: string, changes: readonly Change[], version: number): void;
  /** Looks for changes on disk. `suspects` are read again even if their times and sizes are as before. */
  rescan(suspects: readonly string[]): void;

  settled(): Promise<results.Summary>;
  check(): Promise<results.CheckResult>;
  calls(): Promise<results.CallsResult>;
  doctor(): Promise<results.DoctorResult>;
  /** The next of the facts, or none at their end. A change starts them again. */
  nextFacts(): Promise<readonly results.PlacedFact[]>;
  /** Whether the file's language lists its symbols. It waits for no analysis. */
  hasOutline(path: string): Promise<boolean>;
  /** For a command: it covers every change, and is kept for the next run. */
  askOnce<Asked extends Query | Search>(...query: Asked): Promise<AnswerTo<Asked>>;
  /** Positions, in the question and in the answer, are in the text as it is at this call. */
  search<Asked extends Search>(stop: StopFlag, ...search: Asked): Promise<AnswerTo<Asked>>;
  /** Rather than wait long for an update, it answers from the last solution. */
  ask<Asked extends Query>(...query: Asked): Promise<AnswerTo<Asked>>;
}

export interface AnalysisListener {
  progress(progress: results.Progress): void;
  /** Some of the open files' diagnostics, ahead of `settled`. */
  foretold?(early: results.Diagnosed): void;
  /** Called before the promises that waited for this state resolve. */
  settled(summary: results.Summary): void;
}
