import { IntList } from './collections/int-list';
import type { Variance } from './expressions/types';
import type { Universe } from './expressions/universe';
import type { Settings } from './options';
import { SetSolver } from './sets/set-solver';

/** Hands each constraint to the solver of its sort. The sorts reach each other only through its queue. */
export class Resolver {
  readonly sets: SetSolver;
  readonly clashes: [lower: number, upper: number][] = [];
  private readonly pending = new IntList();

  constructor(
    readonly universe: Universe,
    settings: Settings,
    readonly fire: (hook: number, source: number) => void,
  ) {
    this.sets = new SetSolver(universe, settings, this);
  }

  push(lower: number, upper: number): void {
    this.pending.push(lower);
    this.pending.push(upper);
  }

  /** Relates two arguments of a constructor. */
  relate(lower: number, upper: number, variance: Variance): void {
    if (variance !== 'contravariant') this.push(lower, upper);
    if (variance !== 'covariant') this.push(upper, lower);
  }

  clash(lower: number, upper: number): void {
    this.clashes.push([lower, upper]);
  }

  resolve(lower: number, upper: number): void {
    this.sets.resolve(lower, upper);
  }

  /** Does a little work. False if there was none left. */
  step(): boolean {
    if (this.pending.length > 0) {
      const upper = this.pending.pop();
      this.resolve(this.pending.pop(), upper);
      this.sets.graph.steps++;
    } else if (this.sets.graph.idle) return false;
    else this.sets.step();
    return true;
  }
}
