import type { SetExpr } from '../expressions/types.js';

/** A schema that has reached a call. */
export interface SchemaCall {
  readonly schema: SetExpr;
  /** What the client passed to `Universe.call`. */
  readonly site: number;
  /** The context of the instance that holds the call. It is empty outside all schemas. */
  readonly context: readonly number[];
}

/**
 * Chooses the context in which a schema is instantiated. Calls of one schema that get equal contexts share an instance.
 * Solving ends if there are only so many contexts.
 */
export type Strategy = (call: SchemaCall) => readonly number[];

/** One instance for each sequence of the last `length` calls. */
export function callStrings(length: number): Strategy {
  if (!Number.isInteger(length) || length < 0) throw new RangeError(`call strings cannot have length ${length}`);
  return ({ site, context }) => [site, ...context].slice(0, length);
}

/** One instance for each schema. */
export const monovariant: Strategy = callStrings(0);

/** One instance for each schema and call site. */
export const perCallSite: Strategy = callStrings(1);
