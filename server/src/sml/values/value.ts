import type { SetExpr } from '../../../../solver/src/index.js';
import type { Callee } from '../../analysis/findings.js';
import type { Term } from '../core/terms.js';
import type { Type } from '../types/type.js';

/** One application of a function value. */
export interface Invocation {
  readonly argument: SetExpr;
  readonly result: SetExpr;
  /** Takes the exceptions that come out of it. */
  readonly raised: SetExpr;
  /** Absent when unread code makes the call. */
  readonly site?: Term;
  readonly caller?: Activation;
}

/** A copy of a function's constraints, for the calls that reach it by one chain of call sites. */
export interface Activation {
  readonly closure: SetExpr;
  readonly caller?: Activation;
  /** That chain, from here outwards: each function value, and the site that called it. */
  readonly path: readonly number[];
  readonly parameters: readonly SetExpr[];
  /** What each successive application gives. The last is the body's result. */
  readonly results: readonly SetExpr[];
  /** What the body raises. */
  readonly raised: SetExpr;
  /** The body gets its constraints once a call has given the last argument. */
  run(): void;
}

/** What a source of the constraint system stands for. Its `parts` are sets, so it is a production of a tree grammar. */
export type Value = { readonly parts: readonly SetExpr[] } & (
  | { readonly kind: 'literal'; readonly text: string }
  /** `any`: some value that the Basis computes. `unknown`: one from code that was not read. */
  | { readonly kind: 'any' | 'unknown' }
  | { readonly kind: 'record'; readonly labels: readonly string[] }
  /** `tag` tells it from the other constructors of its type. An exception may keep the term that made it. */
  | { readonly kind: 'construct'; readonly name: string; readonly tag: string; readonly maker?: Term }
  /** A reference, array or continuation, whose one part is its contents. An array's `length` may be known. */
  | { readonly kind: 'cell'; readonly name: string; readonly length?: SetExpr }
  /** Its elements in order; or, if it is not `exact`, one part for them all. */
  | { readonly kind: 'vector'; readonly isExact: boolean; readonly length?: SetExpr }
  /** A standard stream. */
  | { readonly kind: 'stream'; readonly name: string }
  | { readonly kind: 'operation'; readonly name: string }
  | { readonly kind: 'function'; readonly callee: Callee; readonly type?: Type; call(invocation: Invocation): void }
);
