import { EMPTY } from '../collections/bitsets.js';
import { Kind, Trait } from '../expressions/kinds.js';
import type { SetExpr } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { isSource } from '../sets/images.js';

/** The sources of a set as they once were. Undefined for an expression that had no solution then. */
export type Snapshot = (expr: SetExpr) => readonly SetExpr[] | undefined;

/** Sets never change, so a solution is no more than each node's set. */
export function snapshotOf({ sets, universe: { store } }: Resolver): Snapshot {
  const solutions = sets.pinSolutions('snapshot');
  const expressions = store.count;
  const sourcesOf = (expr: number): readonly number[] | undefined => {
    const kind = store.kind(expr);
    if (isSource(store, expr)) return [expr];
    if (kind === Kind.Variable)
      return expr < expressions ? sets.sharedSourcesIn(solutions[sets.knownNodeOf(expr)] ?? EMPTY) : undefined;
    if (kind === Kind.Intersection || store.is(expr, Trait.Strict)) return undefined;
    const members = kind === Kind.Union ? store.operands(expr).map(sourcesOf) : [];
    return members.every((member) => member !== undefined) ? [...new Set(members.flat())] : undefined;
  };
  return sourcesOf as Snapshot;
}
