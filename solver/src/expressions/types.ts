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
