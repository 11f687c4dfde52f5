import { PairMap } from '../collections/pair-map.js';
import { Kind } from '../expressions/kinds.js';
import type { Expr, Origin, SetExpr, SetVariable } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { SILENT } from '../trail.js';
import { Inflows } from './inflows.js';
import { ANY_ON_DEMAND, BackwardWalk, type Inflow } from './walk.js';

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

/**
 * One step back from `variable`, on the way of `source`, or with none on that of every on-demand constant. It visits each
 * constant and variable that brings it, with the source as it is there. `selector` is the id of one that it passes.
 * `because` is the variable whose selection connects the two. What many selections lead to is visited only once.
 */
export type BackwardSearch = (
  variable: SetVariable,
  source: SetExpr | undefined,
  visit: (from: SetExpr, source: SetExpr | undefined, selector?: number, because?: SetVariable) => void,
) => void;

/** A step, with the rest of the way to the goal. */
export interface Link extends Inflow {
  readonly next: Link | undefined;
}

interface SearchOptions {
  /** Only the constraint with this reason may end the way. */
  readonly lastReason?: number;
  readonly avoids?: (reason: number) => boolean;
  readonly isClosed?: (variable: number) => boolean;
}

/** Finds how a source reaches a variable, by a breadth-first search back through a finished solution. */
export class Chains {
  readonly inflows: Inflows;

  constructor(private readonly resolver: Resolver) {
    this.inflows = new Inflows(resolver);
  }

  /** The first link of a shortest way to `goal`. */
  search(source: number, goal: number, { lastReason, avoids, isClosed }: SearchOptions = {}): Link | undefined {
    const { store } = this.resolver.universe;
    const visited = new PairMap();
    const walk = new BackwardWalk(this.inflows, avoids);
    let level: Link[] = [{ from: goal, carried: source, reason: SILENT, next: undefined }];
    while (level.length > 0) {
      const nextLevel: Link[] = [];
      for (const next of level) {
        const isGoal = next.next === undefined;
        if (!isGoal && store.kind(next.from) !== Kind.Variable) return next;
        if (!visited.add(next.from, next.carried) || (!isGoal && isClosed?.(next.from))) continue;
        walk.stepBack(next.from, next.carried, (from, carried, reason, because) => {
          if (isGoal && lastReason !== undefined && reason !== lastReason) return;
          (reason === SILENT ? level : nextLevel).push({ from, carried, reason, because, next });
        });
      }
      level = nextLevel;
    }
    return undefined;
  }

  stepsOf(first: Link): Step[] {
    const steps: Step[] = [];
    for (let link = first, { from } = link; link.next !== undefined; link = link.next) {
      const { reason, because, next } = link;
      if (reason === SILENT) continue;
      const step = { origin: this.resolver.reasons.origin(reason), from, to: next.from, source: next.carried };
      steps.push((because === undefined ? step : { ...step, because }) as Step);
      from = next.from;
    }
    return steps;
  }

  backwardSearch(): BackwardSearch {
    const walk = new BackwardWalk(this.inflows);
    return (variable, source, visit) =>
      walk.stepBack(variable, source ?? ANY_ON_DEMAND, (from, carried, _, because, selector) =>
        visit(from as SetExpr, source && (carried as SetExpr), selector, because?.variable as SetVariable | undefined),
      );
  }
}
