/** What an edit has changed in a plan. */
import { areEqual } from '../../ir/same-code.js';
import type { Entity, Routine } from '../../link/program.js';
import { graphOf } from './direct-calls.js';
import type { Plan, RoutinePlan } from './plan.js';
import { surveyOf } from './survey.js';

export interface Changes {
  /** The keys of the functions and variables that are new, gone, or different to those that use them. */
  readonly entities: ReadonlySet<string>;
  /** The routines of the later plan whose constraints may differ. */
  readonly routines: ReadonlySet<Routine>;
}

/** Undefined if something has changed that every constraint depends on. */
export function changesBetween(earlier: Plan, later: Plan): Changes | undefined {
  const sameTypes =
    earlier.allocatedTypes.size === later.allocatedTypes.size &&
    [...later.allocatedTypes].every((type) => earlier.allocatedTypes.has(type));
  if (!sameTypes || earlier.hasPools !== later.hasPools || !earlier.kinship.equals(later.kinship)) return undefined;

  const entities = new Set([...earlier.entities.keys()].filter((key) => !later.entities.has(key)));
  for (const [key, entity] of later.entities) {
    const old = earlier.entities.get(key);
    if (!old || !looksTheSame(earlier, old, later, entity)) entities.add(key);
  }

  const oldRoutines = new Map<string, { routine: Routine; plan: RoutinePlan }>();
  earlier.routines.forEach((plan, routine) => oldRoutines.set(routine.key, { routine, plan }));
  const routines = new Set<Routine>();
  for (const [routine, plan] of later.routines) {
    const old = oldRoutines.get(routine.key);
    const isSame = old?.routine.body.instructions === routine.body.instructions && isSamePlan(old.plan, plan);
    if (!isSame || names(routine, entities) || names(old.routine, entities)) routines.add(routine);
  }
  return { entities, routines };
}

function names(routine: Routine, keys: ReadonlySet<string>): boolean {
  if (keys.size === 0) return false;
  if (keys.has(routine.entity.key)) return true;
  return surveyOf(graphOf(routine)).symbols.some((symbol) => keys.has(routine.entities.get(symbol)?.key ?? ''));
}

function looksTheSame(earlier: Plan, old: Entity, later: Plan, entity: Entity): boolean {
  const [a, b] = [old.symbol, entity.symbol];
  const isCalledAlike = (before: Routine, after: Routine): boolean => {
    const [x, y] = [earlier.routines.get(before), later.routines.get(after)];
    return (
      before.key === after.key &&
      before.body.signature?.key === after.body.signature?.key &&
      x?.allocator?.outlet === y?.allocator?.outlet &&
      x?.copiedAtDirectCalls === y?.copiedAtDirectCalls &&
      x?.copiedAtIndirectCalls === y?.copiedAtIndirectCalls &&
      x?.splitByCall === y?.splitByCall
    );
  };
  return (
    old.provider === entity.provider &&
    a.shape.key === b.shape.key &&
    a.readOnly === b.readOnly &&
    areEqual(a.constParameters, b.constParameters) &&
    earlier.isDeclaredAllocator(old) === later.isDeclaredAllocator(entity) &&
    areEqual(earlier.disguises.get(old) ?? [], later.disguises.get(entity) ?? [], (x, y) => x.key === y.key) &&
    areEqual(old.routines, entity.routines, isCalledAlike)
  );
}

/** For two plans of one graph. */
function isSamePlan(a: RoutinePlan, b: RoutinePlan): boolean {
  if (a.omitted !== b.omitted && !areEqual([...a.omitted], [...b.omitted])) return false;
  if (!a.allocator || !b.allocator) return a.allocator === b.allocator;
  const [x, y] = [a.allocator, b.allocator].map(({ forwarded, passed, carved, others, zeroes }) =>
    JSON.stringify([[...forwarded], passed, carved, others, zeroes]),
  );
  return x === y;
}
