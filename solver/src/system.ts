import { Kind } from './expressions/store';
import { type Expr, type Origin, type SetExpr, type Sort, SortError } from './expressions/types';
import type { Universe } from './expressions/universe';
import { settingsOf, type SolveResult, type Statistics, type SystemOptions } from './options';
import { type Reader, Solution } from './solution';

/** Adds to `into` the constraints that hold because `source` has reached a variable. */
export type SourceHook = (source: SetExpr, into: ConstraintSystem) => void;

const hooks = new WeakMap<Universe, SourceHook[]>();

/** A conjunction of constraints. It only records them until it is solved or asked something. */
export class ConstraintSystem {
  /** @internal Three integers a constraint: lower bound, upper bound, origin. */
  readonly log: number[] = [];
  /** @internal */
  links: ConstraintSystem[] | undefined;
  /** @internal One for each solution that this system is part of. */
  readers: Reader[] | undefined;
  private solution: Solution | undefined;

  constructor(
    readonly universe: Universe,
    private readonly options?: SystemOptions,
  ) {}

  /** Adds `lower <= upper`. */
  include<S extends Sort>(lower: Expr<S>, upper: Expr<NoInfer<S>>, origin: Origin): void {
    const { store } = this.universe;
    if (!store.has(lower) || !store.has(upper)) {
      throw new SortError(`${lower} <= ${upper} does not relate two expressions of this universe`);
    }
    this.log.push(lower, upper, origin);
    this.wakeReaders();
  }

  /** Calls `hook` once for each source that reaches `variable`, in the middle of a solve. */
  onSource(variable: SetExpr, hook: SourceHook, origin: Origin): void {
    const known = hooks.get(this.universe) ?? [];
    hooks.set(this.universe, known);
    const sink = this.universe.store.fresh(Kind.Hook, 'set', undefined, known.push(hook) - 1);
    this.include(variable, sink as SetExpr, origin);
  }

  /** Makes the constraints of `other`, those to come too, part of this system. Linking twice adds nothing. */
  link(other: ConstraintSystem): void {
    if (other.universe !== this.universe) throw new Error('only systems of one universe can be linked');
    (this.links ??= []).push(other);
    this.wakeReaders();
  }

  /** Resolves what was added since the last call. */
  solve(): SolveResult {
    return this.solved().solve();
  }

  /** The sources that reach `variable`, in no set order. Solves first, if there is anything to solve. */
  lowerBounds(variable: SetExpr): SetExpr[] {
    this.solve();
    return this.solved().resolver.sets.lowerBounds(variable) as SetExpr[];
  }

  statistics(): Statistics {
    return this.solved().statistics();
  }

  /** @internal */
  runHook(hook: number, source: number): ConstraintSystem {
    const into = new ConstraintSystem(this.universe);
    hooks.get(this.universe)?.[this.universe.store.head(hook)](source as SetExpr, into);
    return into;
  }

  private solved(): Solution {
    return (this.solution ??= new Solution(this, settingsOf(this.options)));
  }

  private wakeReaders(): void {
    if (this.readers !== undefined) for (const reader of this.readers) reader.wake();
  }
}
