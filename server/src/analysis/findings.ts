/** What a language reports. Places are offsets; the workspace turns them into lines and columns. */

/** A stretch of a file's text, in UTF-16 code units. `file` is an absolute path. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export type Severity = 'error' | 'warning' | 'information' | 'hint';

export type DiagnosticCode =
  | 'null-dereference'
  | 'unchecked-result'
  | 'escaping-longjmp'
  | 'syntax'
  | 'type-error'
  | 'missing-include'
  | 'limit'
  | 'inconsistent';

export interface TraceStep {
  readonly span: Span;
  readonly message: string;
}

/** A diagnostic, before the workspace gives it the severity of its code. */
export interface Finding {
  readonly span: Span;
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly trace?: readonly TraceStep[];
}

export interface Target {
  readonly kind: 'variable' | 'heap' | 'function' | 'string';
  readonly name: string;
  /** Absent when no declaration of it was read. */
  readonly span?: Span;
}

export interface PointsTo {
  /** The expression that the answer is about. */
  readonly span: Span;
  readonly complete: boolean;
  readonly mayBeNull: boolean;
  readonly targets: readonly Target[];
}

export interface Callee {
  readonly name: string;
  readonly span?: Span;
}

export interface Call {
  /** The callee expression, or the use of the macro whose body holds it. */
  readonly span: Span;
  readonly caller: string;
  readonly indirect: boolean;
  readonly complete: boolean;
  readonly callees: readonly Callee[];
}

/** A language's own words about the text under the cursor. Both strings are plain text. */
export interface Note {
  readonly span: Span;
  readonly title: string;
  readonly lines: readonly string[];
}
