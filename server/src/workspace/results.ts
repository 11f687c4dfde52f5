/** What the faces are told. Paths are absolute; lines and columns count from 1, columns in UTF-16 code units. */
import type { BareFact } from '../analysis/facts.js';
import type { Boundary, DiagnosticCode, Severity, Target } from '../analysis/findings.js';
import type { CallersReport } from './search-results.js';

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The end is just past the last character. */
export interface Extent extends Position {
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Step extends Extent {
  readonly message: string;
}

export interface Diagnostic extends Extent {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly message: string;
  readonly exception?: string;
  /** Stays the same when code elsewhere changes. */
  readonly fingerprint: string;
  readonly trace: readonly Step[];
}

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
}

/** The place is absent when no declaration was read. */
export interface Named {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
}

export interface CallSite extends Position {
  readonly caller: string;
  readonly indirect: boolean;
  readonly complete: boolean;
  readonly callees: readonly Named[];
}

export interface CallsResult {
  readonly calls: readonly CallSite[];
}

export interface NamedBoundary extends Named {
  readonly kind: Boundary['kind'];
}

export interface PointsToResult {
  readonly expression: string;
  readonly complete: boolean;
  readonly mayBeNull: boolean;
  /** Best first. Only a heap object has a `type`. */
  readonly targets: readonly (Named & {
    readonly kind: Target['kind'];
    readonly label: string;
    readonly type?: string;
  })[];
  readonly boundaries: readonly NamedBoundary[];
  /** Present when the code around it is half typed, and the answer is about its last text that parsed. */
  readonly stale?: true;
  /** Present when the answer is from before the latest edits. */
  readonly updating?: true;
}

export interface RaisesResult {
  readonly name: string;
  readonly type: string;
  readonly complete: boolean;
  /** Each is placed at the nearest of its sites. */
  readonly raises: readonly (Named & { readonly sites: readonly Position[] })[];
  readonly updating?: true;
}

export interface ValuesResult {
  readonly expression: string;
  readonly grammar: string;
  readonly samples: readonly string[];
  readonly finite: boolean;
  readonly complete: boolean;
  readonly updating?: true;
}

export interface WhyResult {
  readonly trace: readonly Step[];
}

export interface Destination {
  readonly kind: Target['kind'];
  readonly name: string;
  /** What to ask `why` for, if others have the same name: `NAME@FILE:LINE`. */
  readonly fullName?: string;
  /** As `Target.label`. */
  readonly label?: string;
  readonly type?: string;
  /** It is not of the pointer's type, and has no part that is. */
  readonly isCast?: boolean;
  readonly extent?: Extent;
}

export interface PlacedBoundary {
  readonly kind: Boundary['kind'];
  readonly name: string;
  readonly extent?: Extent;
}

/** Where an expression can go. */
export interface Reach {
  readonly expression: string;
  readonly extent: Extent;
  readonly complete: boolean;
  readonly mayBeNull: boolean;
  readonly nullReason?: Step;
  readonly boundaries?: readonly PlacedBoundary[];
  /** The function around it, if nothing calls that. */
  readonly uncalled?: string;
  readonly stale?: boolean;
  readonly destinations: readonly Destination[];
}

export interface Raising {
  readonly extent: Extent;
  readonly name: string;
  readonly type: string;
  readonly complete: boolean;
  /** It also passes on what its arguments raise. */
  readonly passesOn: boolean;
  readonly exceptions: readonly { readonly name: string; readonly sites: readonly Extent[] }[];
}

/** All that is known about one position. */
export interface Inspection {
  /** `unread`: no program holds the file. `skipped`: conditional compilation left the position out. */
  readonly coverage: 'analysed' | 'skipped' | 'unread';
  readonly pointer?: Reach;
  /** The calls whose callee expression is there, taken together. */
  readonly call?: Reach & { readonly indirect: boolean };
  /** The function whose name is written there, at `extent`. */
  readonly function?: CallersReport & { readonly extent: Extent };
  readonly raises?: Raising;
  readonly values?: ValuesResult & { readonly extent: Extent };
  readonly definition?: Extent;
  readonly note?: { readonly extent: Extent; readonly title: string; readonly lines: readonly string[] };
  /** The answers are from before the latest edits. */
  readonly updating: boolean;
}

/** A part of an inspection that may be asked for alone, since the others can need an analysis of their own. */
export type Topic = 'raises' | 'values' | 'definition';

/** The indirect calls whose callee expressions end at one place. */
export interface CallHint {
  readonly extent: Extent;
  readonly complete: boolean;
  readonly callees: readonly Destination[];
}

/** A caller or a callee of some function. */
export interface RelatedFunction {
  readonly name: string;
  readonly extent: Extent;
  readonly indirect: boolean;
  /** The calls only hand the callee to this function, whose library calls it. */
  readonly handedTo?: string;
  /** The calls between the two. */
  readonly sites: readonly Extent[];
}

export interface GraphField {
  /** Empty if the node is itself the pointer. */
  readonly name: string;
  readonly complete: boolean;
  /** The ids of the nodes that it may point into. */
  readonly arrows: readonly string[];
  /** In a crowded object its targets are drawn only once `id` is opened. */
  readonly fold?: { readonly id: string; readonly count: number };
}

export interface GraphNode {
  readonly id: string;
  /** A fold stands for the rest of a large set. */
  readonly kind: Target['kind'] | 'expression' | 'fold';
  readonly label: string;
  readonly extent?: Extent;
  readonly fields: readonly GraphField[];
  readonly expandable: boolean;
}

/** The ids of the nodes and folds that the user has expanded, and of those that they have collapsed. */
export interface GraphChoices {
  readonly opened: readonly string[];
  readonly closed: readonly string[];
}

/** The first node is the expression. */
export interface Graph {
  readonly nodes: readonly GraphNode[];
}

/** Something that makes answers worse than they could be. */
export interface Trouble {
  readonly reason: string;
  readonly remedy: string;
}

/** A missing header that some of the project's folders hold. They are spelt as `configurationFile` wants them. */
export interface HeaderFix {
  readonly file: string;
  readonly line: number;
  readonly folders: readonly string[];
  readonly configurationFile: string;
  /** Absent if there is no such file yet. */
  readonly configurationText: string | undefined;
}

export interface Health {
  readonly configurationFiles: readonly string[];
  /** The files that C flags came from, or `guess`. */
  readonly flagsFrom: readonly string[];
  /** The machine that C is read for; several, with commas between them; or empty. */
  readonly target: string;
  readonly sources: readonly string[];
  /** Each is named by the user, by the file of its `main`, or as `library`. */
  readonly programs: readonly { readonly name: string; readonly files: readonly string[] }[];
  /** Each reason is the end of a sentence about the file. */
  readonly skipped: readonly { readonly file: string; readonly reason: string }[];
  readonly missingHeaders: readonly string[];
  readonly troubles: readonly Trouble[];
}

export interface RankedBoundary extends NamedBoundary {
  /** How many indirect calls are incomplete, with this among their nearest boundaries. */
  readonly answers: number;
  readonly remedy: string;
}

export interface DoctorResult extends Health {
  readonly boundaries: readonly RankedBoundary[];
  readonly functionsWithNoBody: readonly string[];
}

export type Progress =
  { readonly phase: 'reading'; readonly done: number; readonly total: number } | { readonly phase: 'solving' };

/** The state of a workspace that has absorbed every change. */
export interface Summary {
  /** Those of `check`, and those of open files that belong to no program. */
  readonly diagnostics: readonly Diagnostic[];
  /** The version of each buffer that they were computed from. */
  readonly versions: ReadonlyMap<string, number>;
  readonly sourceCount: number;
  /** The first fault that undermines all answers, such as a malformed compile database. */
  readonly error?: Step;
  readonly troubles: readonly Trouble[];
  readonly headerFixes: readonly HeaderFix[];
  readonly statistics: Readonly<Record<string, number>>;
}

export type Diagnosed = Pick<Summary, 'diagnostics' | 'versions'>;

export type PlacedFact = BareFact & Partial<Position>;
