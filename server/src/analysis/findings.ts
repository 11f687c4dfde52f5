/** What a language reports. Places are offsets; the workspace turns them into lines and columns. */

/** A stretch of a file's text, in UTF-16 code units. `file` is an absolute path. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** A position, with the text of its file as it was analysed. */
export interface Cursor {
  readonly file: string;
  readonly offset: number;
  readonly text: string;
}

export type Severity = 'error' | 'warning' | 'information' | 'hint';

export type DiagnosticCode =
  | 'null-dereference'
  | 'unchecked-result'
  | 'escaping-longjmp'
  | 'leak-on-longjmp'
  | 'uncaught-exception'
  | 'unreachable-handler'
  | 'non-exhaustive-match'
  | 'redundant-match'
  | 'syntax'
  | 'type-error'
  | 'missing-include'
  | 'limit'
  | 'inconsistent'
  | 'configuration';

export interface TraceStep {
  readonly span: Span;
  readonly message: string;
}

/** Code on the way to a fault, `within` which an assertion may say that `pointer` is set. */
export interface PlaceForAssertion {
  readonly pointer: string;
  readonly within: Span;
  /** It is in a callee, where `assert(pointer || other)` states what its callers see to. */
  readonly isContract?: boolean;
}

/** A diagnostic, before the workspace gives it the severity of its code. */
/** The one remedy that a diagnostic and the status give for a header that is not found. */
export const MISSING_HEADER_REMEDY = 'Install or generate it, or add its folder to "includePaths" in whither.json.';

export interface Finding {
  readonly span: Span;
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly trace?: readonly TraceStep[];
  /** The exception that escapes. */
  readonly exception?: string;
  /** It is true of most programs, so it is shown as a hint. */
  readonly minor?: boolean;
  /** It needs data in a state that nothing is seen to make, so it is at most `information`. */
  readonly doubtful?: boolean;
  /** An assertion at any of these places withdraws it. */
  readonly unlessAsserted?: readonly PlaceForAssertion[];
  /** A `missing-include` that is about code which could not be read, not about a file which could not be found. */
  readonly unreadCode?: boolean;
  /** The C header that could not be found. */
  readonly header?: string;
}

export interface Target {
  readonly kind: 'variable' | 'heap' | 'function' | 'string';
  readonly name: string;
  /** For people, where the name is not enough. The names in it are between backquotes. */
  readonly label?: string;
  /** Another spelling that `why` accepts. */
  readonly alias?: string;
  /** The lowest come first. */
  readonly rank?: number;
  /** Absent when no declaration of it was read. */
  readonly span?: Span;
  /** The type of a variable, or the one that a heap object is made as, as source text. */
  readonly type?: string;
  /** Names the whole object that it lies in, for `contentsOf`. It holds for these answers only. */
  readonly object?: string;
  /** That object has contents to show. */
  readonly hasPointers?: boolean;
}

/** What `why` is asked for, to learn how an unknown value gets somewhere. */
export const OUTSIDE = 'outside';

/** Where the analysed code ends, and unknown values come in. */
export interface Boundary {
  readonly kind:
    | 'function'
    | 'variable'
    | 'export'
    | 'dlsym'
    | 'assembly'
    | 'unread'
    | 'address'
    | 'number'
    | 'unfollowed'
    | 'unloaded'
    | 'pool'
    | 'limit';
  /** Of the function or variable; for a statement, of the function that has it. */
  readonly name: string;
  readonly span?: Span;
}

/** A pointer inside an object. */
export interface Cell {
  /** Its path in the object, such as `ops.read`; empty if the object is itself the pointer. */
  readonly field: string;
  readonly complete: boolean;
  readonly targets: readonly Target[];
}

export interface PointsTo {
  /** The expression that the answer is about. */
  readonly span: Span;
  readonly complete: boolean;
  /** The nearest of those that make it incomplete. */
  readonly boundaries: readonly Boundary[];
  /** The function around it, if nothing calls that. */
  readonly uncalled?: string;
  readonly mayBeNull: boolean;
  /** Where the null comes from. */
  readonly nullReason?: TraceStep;
  /** The code around it is half typed, and this is about its last text that parsed. */
  readonly stale?: boolean;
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
  /** The caller's name in its definition: the span that it has as a callee. */
  readonly callerSpan?: Span;
  readonly indirect: boolean;
  readonly complete: boolean;
  readonly callees: readonly Callee[];
  /** The functions that it hands to a library, which calls them at once or later. */
  readonly callbacks?: readonly Callee[];
}

export interface Raised {
  readonly name: string;
  /** Each `raise`, or library call, that it may come from; nearest first. */
  readonly sites: readonly Span[];
}

/** What applying a function to all its arguments, or evaluating an expression, may raise. */
export interface Raises {
  readonly span: Span;
  readonly name: string;
  readonly type: string;
  /** False if code that was not analysed may raise others. */
  readonly complete: boolean;
  /** It also passes on what its arguments raise. */
  readonly passesOn: boolean;
  readonly raises: readonly Raised[];
}

/** The values of an expression. */
export interface Values {
  readonly span: Span;
  /** A regular tree grammar, one rule a line. */
  readonly grammar: string;
  /** Smallest first. */
  readonly samples: readonly string[];
  readonly finite: boolean;
  /** False if code that was not analysed may supply others. */
  readonly complete: boolean;
}

/** A language's own words about the text under the cursor. Both strings are plain text. */
export interface Note {
  readonly span: Span;
  readonly title: string;
  readonly lines: readonly string[];
}
