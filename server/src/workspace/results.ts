/** What the faces are told. Paths are absolute; lines and columns count from 1, columns in UTF-16 code units. */
import type { DiagnosticCode, Severity, Target } from '../analysis/findings.js';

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

export interface PointsToResult {
  readonly expression: string;
  readonly complete: boolean;
  readonly mayBeNull: boolean;
  readonly targets: readonly (Named & { readonly kind: Target['kind'] })[];
  /** Present when the answer is from before the latest edits. */
  readonly updating?: true;
}

export interface Destination {
  readonly kind: Target['kind'];
  readonly name: string;
  readonly extent?: Extent;
}

/** Where an expression can go. */
export interface Reach {
  readonly expression: string;
  readonly extent: Extent;
  readonly complete: boolean;
  readonly mayBeNull: boolean;
  readonly destinations: readonly Destination[];
}

/** All that is known about one position. */
export interface Inspection {
  /** `unread`: no program holds the file. `skipped`: conditional compilation left the position out. */
  readonly coverage: 'analysed' | 'skipped' | 'unread';
  readonly pointer?: Reach;
  /** The calls whose callee expression is there, taken together. */
  readonly call?: Reach & { readonly indirect: boolean };
  readonly note?: { readonly extent: Extent; readonly title: string; readonly lines: readonly string[] };
  /** The answers are from before the latest edits. */
  readonly updating: boolean;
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
  readonly error?: Diagnostic;
  readonly statistics: Readonly<Record<string, number>>;
}

export function pointsToResult({ pointer, updating }: Inspection): PointsToResult | null {
  if (!pointer) return null;
  const { expression, complete, mayBeNull, destinations } = pointer;
  const targets = destinations.map(({ kind, name, extent }) => ({
    kind,
    name,
    file: extent?.file,
    line: extent?.line,
  }));
  return { expression, complete, mayBeNull, targets, ...(updating && { updating }) };
}
