import { Kind } from '../expressions/kinds.js';
import type { SetExpr } from '../expressions/types.js';
import type { Universe } from '../expressions/universe.js';

/** A schema that has reached a call. */
export interface SchemaCall {
  readonly schema: SetExpr;
  /** What the client passed to `Universe.call`. */
  readonly site: number;
  /** The context of the instance that holds the call. It is empty outside all schemas. */
  readonly context: readonly number[];
  /** The contravariant set arguments of what the call expects. For `Universe.callEach`, each is one source. */
  readonly args?: readonly SetExpr[];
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

/**
 * One instance for each tuple of arguments: with `callEach`, Agesen's Cartesian product algorithm. Applications of one
 * constructor count as equal, as do the copies of one schema or constant, and all that is no source, so solving ends.
 */
export function perArguments(universe: Universe): Strategy {
  const { store } = universe;
  const classOf = (argument: number): number[] => {
    const kind = store.kind(argument);
    if (kind === Kind.Constant) return [kind, store.prototypes.get(argument) ?? argument];
    return kind === Kind.Apply || kind === Kind.Schema ? [kind, store.head(argument)] : [Kind.Variable, 0];
  };
  return ({ args = [] }) => args.flatMap(classOf);
}
