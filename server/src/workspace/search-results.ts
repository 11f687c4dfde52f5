/** The answers to the questions that search a whole program. Places are as in `results.ts`. */
import type { AccessKind, Accesses } from '../analysis/accesses.js';
import type { Standing } from '../analysis/call-graph.js';
import type { Extent, PlacedBoundary, Position, Step } from './results.js';

/** `file` is the end of a path, which tells apart functions of one name. */
export type FunctionName = Position | { readonly name: string; readonly file?: string; readonly line?: number };

export interface PlacedFunction {
  readonly name: string;
  readonly extent?: Extent;
}

/** A `FunctionName` meant no function, or several. */
export interface Unresolved {
  readonly wanted: FunctionName;
  readonly candidates: readonly PlacedFunction[];
}

/** A stretch of code, with the text of its first line. */
export interface Quoted extends Extent {
  readonly text: string;
}

export interface Caller extends Quoted {
  readonly name: string;
  readonly indirect: boolean;
  /** The call only hands the function to this one. */
  readonly handedTo?: string;
}

export interface CallersReport {
  readonly function: PlacedFunction;
  readonly callers: readonly Caller[];
  readonly registrations: readonly Step[];
  readonly standing: Standing;
  /** Some chain of calls leads to it from an entry, or from outside. */
  readonly isReachable: boolean;
  readonly boundaries: readonly PlacedBoundary[];
}

export interface PathStep extends Step {
  readonly indirect: boolean;
}

export interface PathReport {
  readonly function: PlacedFunction;
  /** Where the chain starts, or was asked to. */
  readonly from?: string;
  readonly trace: readonly PathStep[];
  /** There is no chain, but unseen code may call the function or one that leads to it. */
  readonly mayBeOutside: boolean;
}

export interface PlacedAccess extends Quoted {
  readonly kind: AccessKind;
  readonly function: string;
  readonly through?: string;
  readonly unlikely: boolean;
}

export interface AccessReport {
  /** Words for the memory, with names between backquotes. */
  readonly memory: string;
  readonly subject: Accesses['subject'];
  readonly accesses: readonly PlacedAccess[];
  readonly boundaries: readonly PlacedBoundary[];
}

/** Chooses among the accesses of an answer. */
export interface AccessPlace {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
  readonly kind?: AccessKind;
}

export interface CallersResult {
  readonly callers: readonly (Position & Pick<Caller, 'name' | 'indirect' | 'handedTo'>)[];
  readonly registrations: readonly (Position & { readonly message: string })[];
  readonly complete: boolean;
}

export interface PathResult {
  readonly trace: readonly PathStep[];
}

export interface AccessesResult {
  readonly accesses: readonly (Position &
    Pick<PlacedAccess, 'kind' | 'function' | 'through'> & { readonly unlikely?: true })[];
  readonly complete: boolean;
}

/** An answer as a tree for people, which each face draws in its own way. */
export interface Outline {
  /** These two have names between backquotes. */
  readonly title: string;
  readonly notes: readonly string[];
  readonly rows: readonly OutlineRow[];
}

export interface OutlineRow {
  readonly kind: AccessKind | 'group' | 'function' | 'call' | 'indirect call' | 'registration' | 'boundary' | 'step';
  /** With names between backquotes, unless it `isCode`. */
  readonly label: string;
  readonly isCode?: boolean;
  readonly detail?: string;
  readonly extent?: Extent;
  readonly children?: readonly OutlineRow[];
  /** Its children are shown only when they are asked for. */
  readonly isFolded?: boolean;
}
