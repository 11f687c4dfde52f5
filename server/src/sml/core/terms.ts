/** What the analyses read: typed terms, with names resolved, modules flattened and functors expanded. */
import type { Span } from '../../analysis/findings.js';
import type { Field } from '../syntax/ast.js';
import type { Constructor, Named, Type } from '../types/type.js';

export interface Variable extends Named {
  readonly kind: 'variable';
  readonly span: Span;
  readonly type: Type;
  /** How many curried parameters it has, if it is the name of a function; else 0. */
  arity: number;
  /** The variables of its type that its own declaration did not generalise. */
  readonly fixed: Type[];
}

export interface Exception extends Named {
  readonly kind: 'exception';
  readonly key: string;
  readonly payload?: Type;
  /** Declared inside a function, so that each call makes a new one. */
  readonly isGenerative: boolean;
}

/** A value of the Basis. How it passes its arguments on follows from its type. */
export interface Primitive extends Named {
  readonly kind: 'primitive';
  readonly type: Type;
  raises(): readonly Exception[];
  /** What it does to the references, arrays and continuations that it is given. */
  readonly access: 'reads' | 'writes' | 'modifies';
  /** Its argument is a pair, and it raises `Div` only if the second is zero. */
  readonly divides: boolean;
  /** It may raise before it has all its arguments. */
  readonly raisesEarly: boolean;
  /** It, or a function that is given it first, raises only if the process has lost its standard streams. */
  readonly failsRarely: boolean;
  /** It raises the exceptions that its arguments hold. */
  readonly rethrows: boolean;
  /** What the functions given to it raise does not come out of it. */
  readonly traps: boolean;
  /** What it may use of the argument of the library functor that made it. */
  readonly callbacks: readonly Callback[];
}

/** What a value's name stands for at run time. `specified`: only a signature speaks of it. */
export type Meaning =
  | Variable
  | Exception
  | Primitive
  | { readonly kind: 'constructor'; readonly constructor: Constructor }
  | (Named & { readonly kind: 'specified'; readonly behaviour?: readonly string[] });

export interface Callback {
  readonly meaning: Meaning;
  /** In the program. */
  readonly type: Type;
  readonly isDoubtful: boolean;
  /** With the type variables of the primitive's own type. */
  readonly usedAs: Type;
}

/** `isDoubtful`: its type involves code that was not read, so it may hold anything that fits. */
type Node<Kind extends string, Fields = unknown> = Span & {
  readonly kind: Kind;
  readonly type: Type;
} & Readonly<Fields>;

export type Pattern =
  | Node<'any'>
  | Node<'bind', { variable: Variable; inner?: Pattern }>
  | Node<'literal', { text: string }>
  | Node<'record', { fields: readonly Field<Pattern>[] }>
  | Node<'construct', { constructor: Constructor; payload?: Pattern; isDoubtful: boolean }>
  | Node<'exception', { exception: Exception; payload?: Pattern; isDoubtful: boolean }>
  | Node<'vector' | 'or', { items: readonly Pattern[] }>
  /** A constructor from code that was not read, or an error. */
  | Node<'unknown', { payload?: Pattern }>;

/** Whether patterns match every value. Constructors that were not read make it `unknown`. */
export type Coverage = 'total' | 'partial' | 'unknown';

export interface Rule {
  /** One for each curried parameter. */
  readonly patterns: readonly Pattern[];
  readonly body: Term;
}

/** `heads`: for a `fun`, where each clause names it. */
export type Lambda = Node<
  'fn',
  { name?: Variable; heads?: readonly Span[]; rules: readonly Rule[]; coverage: Coverage }
>;
export type Application = Node<'apply', { callee: Term; argument: Term }>;
export type Handler = Node<'handle', { body: Term; rules: readonly Rule[] }>;

export type Term =
  | Lambda
  | Application
  | Handler
  /** `text` is in Standard ML syntax, and equal for equal values. */
  | Node<'literal', { text: string }>
  | Node<'variable', { variable: Variable; isDoubtful: boolean }>
  | Node<'constructor', { constructor: Constructor }>
  | Node<'exception', { exception: Exception }>
  /** `callbacks` name those of the primitive, and take up no text. */
  | Node<'primitive', { primitive: Primitive; callbacks?: readonly Term[] }>
  /** A name from code that was not read; or, if it `runs`, an expression that could not be, and may use what it `reaches`. */
  | Node<'unknown', { runs: boolean; reaches?: readonly Variable[] }>
  | Node<'record', { fields: readonly Field<Term>[] }>
  | Node<'selector', { label: string }>
  | Node<'list' | 'vector', { items: readonly Term[] }>
  | Node<'sequence', { items: readonly Term[] }>
  | Node<'case', { subject: Term; rules: readonly Rule[]; coverage: Coverage }>
  | Node<'if', { branches: readonly { test: Term; body: Term }[]; otherwise: Term }>
  | Node<'while', { test: Term; body: Term }>
  | Node<'raise', { exception: Term }>
  | Node<'let', { bindings: readonly Binding[]; body: Term }>;

/** What a top-level declaration names. */
export interface Mentions {
  /** Of top-level variables. */
  readonly names: readonly Identity[];
  readonly primitives: readonly Primitive[];
  /** How many terms it has. */
  readonly size: number;
}

interface Declaration {
  /** Once `mentionsOf` has been asked. */
  mentions?: Mentions;
}

export interface ValueBinding extends Declaration {
  readonly kind: 'value';
  readonly pattern: Pattern;
  readonly term: Term;
  readonly coverage: Coverage;
  /** The term is a value, so that each use may have its own copy. */
  readonly isGeneral: boolean;
  /** The functor application, outside any functor, that this came from. */
  readonly application?: Span;
}

export type Binding =
  | ValueBinding
  | (Declaration & { readonly kind: 'recursive'; readonly functions: readonly { variable: Variable; term: Term }[] })
  | (Declaration & { readonly kind: 'exception'; readonly exception: Exception });

/** Tells variables apart, whichever elaboration of their file they come from. */
export type Identity = string | Named;

export function identityOf(named: Named): Identity {
  return named.key ?? named;
}

export function spanOf({ file, start, end }: Span): Span {
  return { file, start, end };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function compareSpans(a: Span, b: Span): number {
  return a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;
}

/** `f a b` as `f` and its applications, innermost first. */
export function spineOf(term: Application): { head: Term; applications: Application[] } {
  const applications: Application[] = [];
  let head: Term = term;
  for (; head.kind === 'apply'; head = head.callee) applications.push(head);
  return { head, applications: applications.reverse() };
}
