/** Gives a new version of a system the variables of the last, so that only what differs is retracted. */
import { Kind } from '../expressions/kinds.js';
import { Rewriter } from '../expressions/rewrite.js';
import type { Store } from '../expressions/store.js';
import type { Constraint, Expr, Variable } from '../expressions/types.js';
import type { Universe } from '../expressions/universe.js';

/** After a difference, the two lists are taken to be in step again where so many constraints in a row are alike. */
const RUN = 6;
/** How many constraints one difference may span. Past a longer one, only the end of the lists is aligned. */
const MAX_GAP = 300;

/** A one-to-one map from the local variables of the later version to those of the earlier. */
class Matching {
  readonly renaming = new Map<number, number>();
  private readonly taken = new Set<number>();
  private readonly trail: number[] = [];

  constructor(
    private readonly store: Store,
    private readonly earlier: readonly Constraint[],
    private readonly later: readonly Constraint[],
    private readonly isLocal: (variable: Variable) => boolean,
  ) {}

  /** Grows so that the next `count` constraints from each place are equal, or else stays as it is. */
  extend(from: number, to: number, count: number): boolean {
    const { earlier, later, trail } = this;
    trail.length = 0;
    let areAlike = from < earlier.length && to < later.length;
    for (let at = 0; areAlike && at < count && from + at < earlier.length && to + at < later.length; at++) {
      const [before, after] = [earlier[from + at], later[to + at]];
      areAlike = this.match(before.lower, after.lower) && this.match(before.upper, after.upper);
    }
    for (const variable of areAlike ? [] : trail) {
      this.taken.delete(this.renaming.get(variable) ?? variable);
      this.renaming.delete(variable);
    }
    return areAlike;
  }

  private match(first: number, second: number): boolean {
    const { store } = this;
    const pairs = [first, second];
    for (let at = 0; at < pairs.length; at += 2) {
      const [before, after] = [pairs[at], pairs[at + 1]];
      if (before === after) continue;
      const [kind, arity] = [store.kind(before), store.arity(before)];
      if (kind !== store.kind(after) || arity !== store.arity(after) || !store.sameSort(before, after)) return false;
      if (kind === Kind.Variable ? !this.pair(before, after) : arity === 0 || store.head(before) !== store.head(after))
        return false;
      for (let index = 0; index < arity; index++) pairs.push(store.operand(before, index), store.operand(after, index));
    }
    return true;
  }

  private pair(before: number, after: number): boolean {
    if (this.renaming.has(after)) return this.renaming.get(after) === before;
    if (this.taken.has(before) || !this.isLocal(before as Variable) || !this.isLocal(after as Variable)) return false;
    this.renaming.set(after, before);
    this.taken.add(before);
    this.trail.push(after);
    return true;
  }
}

/** The nearest places from which the lists are in step again. */
function resume(matching: Matching, from: number, to: number, left: number): [number, number] | undefined {
  for (let gap = 1; gap <= Math.min(MAX_GAP, left); gap++)
    for (let lost = 0; lost <= gap; lost++)
      if (matching.extend(from + lost, to + gap - lost, RUN)) return [from + lost, to + gap - lost];
  return undefined;
}

/**
 * `later`, with its local variables renamed to those of `earlier` where the two run alike, as in a greedy diff. Any
 * one-to-one renaming keeps the meaning, so a poor one costs only time. No local variable may occur in both.
 *
 * @internal
 */
export function align(
  universe: Universe,
  earlier: readonly Constraint[],
  later: readonly Constraint[],
  isLocal: (variable: Variable) => boolean,
): { constraints: Constraint[]; renaming: ReadonlyMap<Variable, Variable> } {
  const matching = new Matching(universe.store, earlier, later, isLocal);
  let [from, to] = [0, 0];
  while (from < earlier.length && to < later.length) {
    if (matching.extend(from, to, 1)) [from, to] = [from + 1, to + 1];
    else {
      const next = resume(matching, from, to, earlier.length + later.length - from - to);
      if (!next) break;
      [from, to] = next;
    }
  }
  for (let back = 1; earlier.length - back >= from && later.length - back >= to; back++)
    if (!matching.extend(earlier.length - back, later.length - back, 1)) break;
  const { renaming } = matching;
  const rewriter = new Rewriter(universe, { definition: (variable) => renaming.get(variable), once: true });
  const constraints = later.map(({ lower, upper, origin }) => ({
    lower: rewriter.rewrite(lower) as Expr,
    upper: rewriter.rewrite(upper) as Expr,
    origin,
  }));
  return { constraints, renaming: renaming as Map<Variable, Variable> };
}
