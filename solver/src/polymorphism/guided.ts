import type { ConstraintSystem } from '../system.js';
import type { SchemaCall, Strategy } from './strategies.js';

/**
 * Polyvariance guided by a first pass, as in Heintze's "Set-Based Analysis of ML Programs". `first` is an unsolved copy
 * of the system, with the strategy that it is given. A schema is worth copying if that pass brings several sources to
 * one of its arguments, or if it makes constants.
 */
export function guided(first: (strategy: Strategy) => ConstraintSystem, strategy: Strategy): Strategy {
  const calls: SchemaCall[] = [];
  const system = first((call) => (calls.push(call), []));
  if (!system.solve().complete) return strategy;
  const { store } = system.universe;
  const copied = new Set<number>();
  const onlySource = new Map<string, number>();
  for (const { schema, args = [] } of calls) {
    const scheme = store.head(schema);
    if (store.schemas[scheme].scheme.constants?.bound.length) copied.add(scheme);
    args.forEach((argument, index) => {
      for (const source of copied.has(scheme) ? [] : system.lowerBounds(argument)) {
        if ((onlySource.get(`${scheme} ${index}`) ?? source) !== source) copied.add(scheme);
        onlySource.set(`${scheme} ${index}`, source);
      }
    });
  }
  return (call) => (copied.has(store.head(call.schema)) ? strategy(call) : []);
}
