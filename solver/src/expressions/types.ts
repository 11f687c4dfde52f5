/** The kinds of constraint: inclusion of sets, equality of terms, structural inclusion of terms, and records. */
export type Sort = 'set' | 'term' | 'flow' | 'row';

export type Variance = 'covariant' | 'contravariant' | 'invariant';

declare const sortBrand: unique symbol;
declare const variableBrand: unique symbol;

/** An expression of sort `S`. At run time it is a small integer, which may index an array. */
export type Expr<S extends Sort = Sort> = number & { readonly [sortBrand]: S };
export type Variable<S extends Sort = Sort> = Expr<S> & { readonly [variableBrand]: true };
export type SetExpr = Expr<'set'>;
export type SetVariable = Variable<'set'>;

/** A 32-bit integer of the client's choice that says where a constraint came from. */
export type Origin = number;

/** One argument in a constructor's signature. */
export interface Parameter<S extends Sort = Sort> {
  readonly sort: S;
  readonly variance: Variance;
}

export interface Constructor<S extends Sort = Sort, P extends readonly Parameter[] = readonly Parameter[]> {
  readonly id: number;
  readonly name: string;
  readonly sort: S;
  readonly parameters: P;
  /** Whether `c(a, b) | c(x, y)` is taken as `c(a | x, b | y)`. */
  readonly cartesian: boolean;
  /** Whether an application is empty as long as one of its covariant set arguments is. */
  readonly strict?: boolean;
}

/** Names the values that one Set constructor builds: a declared constructor, or a constant. */
export type Head = Constructor<'set'> | SetExpr;

/**
 * What a row says of the labels that it does not list: they are absent (`closed`), least (`minimal`), anything
 * (`maximal`), or those of a row variable.
 */
export type RowTail = 'closed' | 'minimal' | 'maximal' | Variable<'row'>;

/** An expression taken apart. */
export interface Application {
  /** Absent for a constant. */
  readonly constructor: Constructor | undefined;
  readonly name: string;
  readonly args: readonly Expr[];
}

/** `lower <= upper`, and where it came from. */
export interface Constraint {
  readonly lower: Expr;
  readonly upper: Expr;
  readonly origin: Origin;
}

/** An expression with constraints, some of whose variables and constants are fresh at each use. It is plain data. */
export interface Scheme<S extends Sort = Sort> {
  readonly bound: readonly Variable[];
  readonly free: readonly Variable[];
  /** The generative constants in it, if there are any. */
  readonly constants?: { readonly bound: readonly SetExpr[]; readonly free: readonly SetExpr[] };
  readonly body: Expr<S>;
  readonly constraints: readonly Constraint[];
}

/** The expressions that a signature asks for. */
export type Arguments<P extends readonly Parameter[]> = { -readonly [I in keyof P]: Expr<P[I]['sort']> };

/** A projection that the client computes. */
export interface Selector {
  readonly id: number;
  readonly name: string;
  readonly variance: 'covariant' | 'contravariant';
}

export function covariant<S extends Sort>(sort: S): Parameter<S> {
  return { sort, variance: 'covariant' };
}

export function contravariant<S extends Sort>(sort: S): Parameter<S> {
  return { sort, variance: 'contravariant' };
}

export function invariant<S extends Sort>(sort: S): Parameter<S> {
  return { sort, variance: 'invariant' };
}

/** An expression or constraint that is ill-formed. It is thrown at once, when the client builds it. */
export class SortError extends Error {
  override readonly name = 'SortError';
}
