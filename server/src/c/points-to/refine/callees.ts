import type { Entity } from '../../link/program.js';
import type { Possible } from '../solution.js';
import type { Budget } from './demand.js';
import { callAt, type Point } from './program/callers.js';
import type { ProgramIndex } from './program/index.js';
import { Refinement } from './refinement.js';
import { includesKind, type Source } from './sources.js';

/** Those of `bound` that a call through a pointer can really reach, if the budget is enough to show it. */
export function refineCallees(
  index: ProgramIndex,
  call: Point,
  bound: Possible<Entity>,
  budget: Budget,
): Possible<Entity> {
  const { solution } = index;
  if (bound.items.length <= 1 && bound.complete) return bound;
  const keys = new Set<string>();
  const seen = new Set<Source>();
  let isUnknown = false;
  const take = (sources: readonly Source[]): void => {
    for (const source of sources) {
      if (seen.size === seen.add(source).size) continue;
      if (source.kind === 'function') keys.add(source.entity.key);
      isUnknown ||= source.kind === 'number' || includesKind(solution, [source], 'mark');
      if (source.kind !== 'unrefined') continue;
      for (const key of solution.functionsIn(source.variable)) keys.add(key);
    }
  };
  const isNoBetter = (sources: readonly Source[]): boolean => {
    take(sources);
    return (bound.complete || isUnknown) && bound.items.every(({ key }) => keys.has(key));
  };
  const refinement = new Refinement(index, budget);
  const sources = refinement.tryFor(refinement.valueOf(call.routine, callAt(call).callee), isNoBetter);
  if (!sources || isNoBetter(sources)) return bound;
  const items = bound.items.filter(({ key }) => keys.has(key));
  // A call that nothing fit gets to, not even null, is not understood.
  const isUnderstood = items.length > 0 || (sources.length > 0 && sources.every(({ kind }) => kind === 'null'));
  if (!isUnderstood && (bound.complete || !isUnknown)) return bound;
  return { items, complete: bound.complete || !isUnknown };
}
