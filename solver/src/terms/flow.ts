import { Kind } from '../expressions/kinds.js';
import type { Resolver } from '../resolver.js';
import { SILENT } from '../trail.js';

/**
 * Resolves FlowTerm constraints. The unifier gives both sides one shape. Then constructed terms flow through variables
 * as sources do in the Set graph, and meet constructed upper bounds argument by argument. That has the consequences of
 * expanding each variable to its shape, but ends on recursive constraints, and never builds a type that nobody reads.
 * A variable is expanded, by one level, when its value is asked for.
 */
export class FlowSolver {
  private readonly expansions = new Map<number, number>();

  constructor(private readonly resolver: Resolver) {}

  resolve(lower: number, upper: number, reason: number): void {
    if (this.resolver.unifier.unify(lower, upper, reason)) this.resolver.sets.resolve(lower, upper, reason);
  }

  /** `c(X1, …, Xn)` equal to `variable`, if its shape is known. This queues constraints on the fresh variables. */
  expand(variable: number): number | undefined {
    const { resolver } = this;
    const { universe } = resolver;
    const { store } = universe;
    const shape = resolver.unifier.find(variable);
    if (store.kind(shape) !== Kind.Apply) return undefined;
    let expansion = this.expansions.get(variable);
    if (expansion === undefined) {
      const args = store.constructorOf(shape).parameters.map(({ sort, variance }, index) => {
        return sort === 'term' || variance === 'invariant' ? store.operand(shape, index) : universe.variable(sort);
      });
      this.expansions.set(variable, (expansion = universe.builder.rebuild(shape, args)));
      resolver.relate(expansion, variable, 'invariant', SILENT);
    }
    return expansion;
  }
}
