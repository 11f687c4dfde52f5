import { Kind, ZERO } from '../expressions/kinds.js';
import type { Resolver } from '../resolver.js';

/**
 * Constraints that give flow variables the shapes that they have in a solved system. Simplification drops the edges
 * that carry no sets, but those may have carried shapes.
 */
export function shapeConstraints({ universe, unifier }: Resolver, variables: readonly number[]): [number, number][] {
  const { store, builder } = universe;
  const constraints: [number, number][] = [];
  const share = (lower: number, upper: number): void => {
    constraints.push([lower, store.intern(Kind.SameShape, 'flow', 0, [upper])]);
  };
  const spokesmen = new Map<number, number>();
  for (const variable of variables) {
    const spokesman = spokesmen.get(unifier.find(variable));
    if (spokesman === undefined) spokesmen.set(unifier.find(variable), variable);
    else share(variable, spokesman);
  }
  for (const [shape, spokesman] of spokesmen) {
    if (store.kind(shape) !== Kind.Apply) continue;
    const args = store.constructorOf(shape).parameters.map(({ sort, variance }, index) => {
      const operand = store.operand(shape, index);
      if (variance === 'invariant' || sort === 'term' || sort === 'row') return operand;
      if (sort === 'set') return ZERO;
      const inner = spokesmen.get(unifier.find(operand)) ?? universe.variable('flow');
      spokesmen.set(unifier.find(operand), inner);
      return inner;
    });
    share(spokesman, builder.rebuild(shape, args));
  }
  return constraints;
}
