import { append } from '../collections/interner.js';
import { PairMap } from '../collections/pair-map.js';
import { Kind } from '../expressions/kinds.js';
import type { Expr, Origin } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { SILENT } from '../trail.js';
import { selectedFrom, type Selection, selectionsOf } from './selected.js';

/** One constraint on a source's way to a variable. */
export interface Step {
  readonly origin: Origin;
  /** The source itself in the first step; after that, a variable. */
  readonly from: Expr;
  readonly to: Expr;
  /** What arrives at `to`. A projection or selection can make it from another source, which the steps before bring. */
  readonly source: Expr;
  /** For a projection or selection that connects two variables: it did so because this source reached this variable. */
  readonly because?: { readonly source: Expr; readonly variable: Expr };
}

/** A step, with the rest of the way to the goal. */
interface Link {
  readonly from: number;
  /** The source at `from`. */
  readonly carried: number;
  readonly reason: number;
  readonly because?: { readonly source: number; readonly variable: number };
  readonly next: Link | undefined;
}

/** Finds how a source reaches a variable, by a breadth-first search back through a finished solution. */
export class Chains {
  private readonly atomsInto = new Map<number, [lower: number, reason: number][]>();
  private readonly readsInto = new Map<number, Selection[]>();
  /** Contravariant selections, by selector and then by the set that they select from. */
  private readonly writes = new Map<number, Map<number, Selection[]>>();
  private writtenTo: Map<number, [selector: number, source: number][]> | undefined;

  constructor(private readonly resolver: Resolver) {
    resolver.sets.atoms.forEach((lower, upper, reason) => {
      if (resolver.reasons.isRetracted(reason)) return;
      const selections = selectionsOf(resolver, lower, upper, reason);
      if (selections.length === 0) append(this.atomsInto, upper, [lower, reason]);
      for (const selection of selections) {
        if (selection.covariant) append(this.readsInto, selection.target, selection);
        else {
          const groups = this.writes.get(selection.selector) ?? new Map<number, Selection[]>();
          this.writes.set(selection.selector, groups);
          append(groups, resolver.sets.solutionOf(selection.variable), selection);
        }
      }
    });
  }

  steps(source: number, variable: number): Step[] | undefined {
    if (!this.resolver.sets.reaches(source, variable)) return undefined;
    const steps: Step[] = [];
    let link = this.search(source, variable);
    for (let from = link?.from; link?.next !== undefined; link = link.next) {
      const { reason, because, next } = link;
      if (reason === SILENT) continue;
      const step = { origin: this.resolver.reasons.origin(reason), from, to: next.from, source: next.carried };
      steps.push((because === undefined ? step : { ...step, because }) as Step);
      from = next.from;
    }
    return steps;
  }

  /** The first link of a shortest way to `goal`. With `lastReason`, only the constraint with that reason may end it. */
  search(source: number, goal: number, lastReason?: number): Link | undefined {
    const { store } = this.resolver.universe;
    const visited = new PairMap();
    const scanned = new Set<string>();
    let level: Link[] = [{ from: goal, carried: source, reason: SILENT, next: undefined }];
    while (level.length > 0) {
      const nextLevel: Link[] = [];
      for (const link of level) {
        const isGoal = link.next === undefined;
        if (!isGoal && store.kind(link.from) !== Kind.Variable) return link;
        if (!visited.add(link.from, link.carried)) continue;
        this.linksInto(link, scanned, (earlier) => {
          if (isGoal && lastReason !== undefined && earlier.reason !== lastReason) return;
          (earlier.reason === SILENT ? level : nextLevel).push(earlier);
        });
      }
      level = nextLevel;
    }
    return undefined;
  }

  /** Selections over equal sets lead back to the same variables, so `scanned` lets each be followed only once. */
  private linksInto(next: Link, scanned: Set<string>, found: (link: Link) => void): void {
    const { resolver } = this;
    const { sets } = resolver;
    const { from: here, carried } = next;
    const isFirstScan = (selector: number, set: number): boolean =>
      scanned.size < scanned.add(`${selector} ${set} ${carried}`).size;
    for (const [from, reason] of this.atomsInto.get(here) ?? []) {
      if (from === carried || sets.reaches(carried, from)) found({ from, carried, reason, next });
    }
    for (const { variable, selector, reason } of this.readsInto.get(here) ?? []) {
      const set = sets.solutionOf(variable);
      const isFirst = isFirstScan(selector, set);
      for (const source of sets.sourcesIn(set)) {
        for (const from of selectedFrom(resolver, selector, source)) {
          if (from === carried) found({ from: variable, carried: source, reason, next });
          else if (isFirst && sets.reaches(carried, from)) {
            found({ from, carried, reason, because: { source, variable }, next });
          }
        }
      }
    }
    for (const [selector, source] of this.writersOf(here)) {
      const number = resolver.universe.store.knownSourceNumber(source);
      for (const [set, selections] of this.writes.get(selector) ?? []) {
        if (!sets.graph.sets.has(set, number) || !isFirstScan(selector, set)) continue;
        for (const { variable, target: from, reason } of selections) {
          if (sets.reaches(carried, from)) found({ from, carried, reason, because: { source, variable }, next });
        }
      }
    }
  }

  private writersOf(variable: number): readonly [selector: number, source: number][] {
    if (this.writtenTo === undefined) {
      const { sets } = this.resolver;
      this.writtenTo = new Map();
      for (const [selector, groups] of this.writes) {
        const all = [...groups.keys()].reduce((union, set) => sets.graph.sets.union(union, set));
        for (const source of sets.sourcesIn(all)) {
          for (const written of selectedFrom(this.resolver, selector, source)) {
            append(this.writtenTo, written, [selector, source]);
          }
        }
      }
    }
    return this.writtenTo.get(variable) ?? [];
  }
}
