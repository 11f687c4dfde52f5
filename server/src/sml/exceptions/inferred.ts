/** What inference leaves for a file: its constraints, and the places that questions and traces start from. */
import type {
  ConstraintSystem,
  Scheme,
  SetExpr,
  SetVariable,
  Variable as SolverVariable,
} from '../../../../solver/src/index.js';
import type { Span } from '../../analysis/findings.js';
import type { Exception, Identity, Lambda, Term, ValueBinding, Variable } from '../core/terms.js';
import type { Outline } from './annotator.js';
import type { Catcher } from './catching.js';
import type { Constant } from './facts.js';
import type { Guards } from './guards.js';
import type { Annotated, TypeSort } from './vocabulary.js';

/** What is known of a name. One that carries nothing has no denotation. */
export type Denotation =
  | { readonly kind: 'plain'; readonly arity: number; readonly effect: SetVariable }
  | { readonly kind: 'single'; readonly type: Annotated }
  | { readonly kind: 'scheme'; readonly scheme: Scheme<TypeSort> }
  | Outline;

/** A `handle`, as the code that it guards sees it. */
export interface Guard {
  readonly outer?: Guard;
  readonly catcher: Catcher;
  readonly span: Span;
  /** The handler whose arm it is in. */
  readonly handling?: Guard;
}

/** A place where an exception may begin, or arrive from a call. A `value` is one that is made and not raised there. */
export interface Site {
  readonly kind: 'raise' | 'library' | 'match' | 'bind' | 'call' | 'value';
  readonly span: Span;
  readonly term: Term;
  /** Of a Basis function. */
  readonly argument?: Term;
  readonly guard: Guard | undefined;
  /** Its exceptions, if the text shows them. */
  readonly raises: readonly SetExpr[] | SetVariable;
  readonly body: Body;
  /** The handler whose arm it is in. */
  readonly handling: Guard | undefined;
}

export type Origin = Site & { readonly raises: readonly SetExpr[] };

/** A function's body, a top-level declaration, or what stands for the body of a Basis function at one use. */
export interface Body {
  readonly file: Inferred;
  /** The `fn`, or the name of the Basis function. */
  readonly term?: Term;
  readonly name?: Variable;
  readonly sites: Site[];
}

export interface Arm {
  readonly span: Span;
  /** What the guarded expression raises. */
  readonly arriving: SetVariable;
  /** What the arm matches, less what earlier arms have caught; undefined if it matches anything. */
  readonly wanted?: readonly Exception[];
  readonly caughtEarlier: readonly Exception[] | 'all';
}

export interface Statement {
  readonly binding: ValueBinding;
  readonly effect: SetVariable;
  readonly body: Body;
}

/** What a file does with a function, or with a name of one. */
export type Use =
  /** The call applies it, or passes it. */
  | { readonly kind: 'call'; readonly site: Site }
  | { readonly kind: 'alias'; readonly name: Identity }
  | { readonly kind: 'value'; readonly label: SetExpr; readonly value: Term };

/** By key, what is known of top-level names. */
export interface TopLevel {
  readonly denotations: Map<string, Denotation>;
  readonly constants: Map<string, Constant>;
}

export interface Inferred {
  readonly system: ConstraintSystem;
  /** How many constraints that has. */
  size: number;
  /** The variables that other files, or `check`, may ask about. */
  readonly visible: Set<SolverVariable>;
  /** Those of them that other files may constrain. */
  readonly shared: Set<SolverVariable>;
  /** By key. */
  readonly imports: Map<string, Denotation | undefined>;
  readonly exports: Map<string, Denotation>;
  readonly constants: Pick<Guards, 'imported' | 'exported'>;
  readonly exceptions: Map<string, Exception>;
  readonly statements: Statement[];
  readonly arms: Arm[];
  /** What each `raise` of an exception that was made elsewhere raises. */
  readonly raisedValues: SetVariable[];
  readonly bodies: Map<Lambda, Body>;
  /** Of the Basis functions that may raise, and are not in plain calls. */
  readonly primitives: Map<Term, Body>;
  /** By positioned source, where exceptions begin. */
  readonly origins: Map<SetExpr, Origin>;
  /** Each with the `fn` or the name that makes a function a value. */
  readonly labels: (readonly [SetExpr, Term])[];
  /** Made when a trace first needs it. */
  uses?: ReadonlyMap<Identity | Term, readonly Use[]>;
  /** What each `val` and `fun` binds its name to. */
  readonly definitions: Map<Identity, Term>;
  /** The types of names and functions where they stand, before they are generalised. */
  readonly observed: Map<Term | Variable, Denotation>;
}
