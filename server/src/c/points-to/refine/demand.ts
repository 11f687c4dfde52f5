/** The constraints of one question. They are made as they are needed, nearest to the answer first, within a budget. */
import {
  ConstraintSystem,
  Universe,
  type Selector,
  type SetExpr,
  type SetVariable,
} from '../../../../../solver/src/index.js';
import type { Value } from '../../ir/instructions.js';
import type { Entity } from '../../link/program.js';
import { Frames, type ContextLimits, type Frame } from './frames.js';
import type { ProgramIndex } from './program/index.js';
import { Sources, type Source } from './sources.js';

export interface Budget extends ContextLimits {
  readonly steps: number;
}

/** What a statement does with a pointer. */
export type Act = 'names' | 'moves' | 'stores' | 'copies' | 'loads' | 'passes' | 'returns' | 'gives back';

/** The statement behind a constraint. For `returns`, `value` is a block. */
export interface Reason {
  readonly act: Act;
  readonly frame: Frame;
  readonly value: Value;
  /** For `passes`: the function, and the index of its parameter. */
  readonly to?: readonly [Entity, number];
}

/** A change to each source that passes. Equal keys are equal changes. */
export interface Move {
  readonly key: string;
  readonly apply: (source: Source, itself: SetExpr) => SetExpr | undefined;
}

export class Demand {
  readonly universe = new Universe();
  readonly system = new ConstraintSystem(this.universe);
  readonly sources: Sources;
  readonly frames: Frames;
  /** By origin. */
  readonly reasons: (Reason | undefined)[] = [undefined];
  steps = 0;
  readonly #selectors = new Map<string, Selector>();
  /** By level: how many addresses lie between the work and the answer. */
  readonly #queues: { work: (() => void)[]; next: number }[] = [];
  #level = 0;
  #lowest = 0;

  constructor(
    readonly index: ProgramIndex,
    private readonly budget: Budget,
    skipsDormant: boolean,
  ) {
    this.sources = new Sources(this.universe, index);
    this.frames = new Frames(index, budget, skipsDormant);
  }

  /** From now on, what is still needed is taken from the field solution. */
  get isExhausted(): boolean {
    return this.steps >= this.budget.steps;
  }

  affords(steps: number): boolean {
    return this.steps + steps < this.budget.steps;
  }

  /** Inside an allocator, more of its callers' objects than this are one summary. */
  get mostNames(): number {
    return this.isExhausted ? 1 : 4 * this.budget.count;
  }

  /** A variable that `define` gives its lower bounds, when its turn comes. */
  variable(define?: (variable: SetVariable) => void): SetVariable {
    const variable = this.universe.variable('set');
    if (define) this.#later(this.#level, () => define(variable));
    return variable;
  }

  include(lower: SetExpr, upper: SetExpr, reason?: Reason): void {
    if (lower === this.universe.zero) return;
    this.steps++;
    this.system.include(lower, upper, reason ? this.reasons.push(reason) - 1 : 0);
  }

  move(from: SetExpr, { key, apply }: Move, to: SetVariable, reason?: Reason): void {
    let selector = this.#selectors.get(key);
    selector ??= this.universe.selector(
      key,
      'covariant',
      (source) => (this.steps++, apply(this.sources.of(source), source)),
    );
    this.#selectors.set(key, selector);
    this.include(from, this.universe.select(selector, to), reason);
  }

  /** Does `work` for each source of an address or a callee. What `setOf` asks for is one level further from the answer. */
  each(setOf: () => SetExpr, work: (source: Source, itself: SetExpr) => void): void {
    const level = this.#level++;
    const set = setOf();
    this.#level = level;
    const watcher = this.universe.selector('each', 'covariant', (source) => {
      this.#later(level, () => (this.steps++, work(this.sources.of(source), source)));
      return undefined;
    });
    this.include(set, this.universe.select(watcher, this.universe.variable('set')));
  }

  /** Runs until nothing more is needed. Given `isUseless`, it returns false once that holds or the budget is exhausted. */
  solve(isUseless?: () => boolean): boolean {
    for (let isSolved = false; ;) {
      if (isUseless && this.isExhausted) return false;
      const queue = this.#queues.at(this.#lowest);
      if (queue && queue.next < queue.work.length) {
        this.#level = this.#lowest;
        queue.work[queue.next++]();
        isSolved = false;
      } else if (!isSolved) {
        this.system.solve();
        if (isUseless?.()) return false;
        isSolved = true;
      } else if (queue) this.#lowest++;
      else break;
    }
    this.#level = 0;
    return true;
  }

  #later(level: number, work: () => void): void {
    while (this.#queues.length <= level) this.#queues.push({ work: [], next: 0 });
    this.#queues[level].work.push(work);
    this.#lowest = Math.min(this.#lowest, level);
  }
}
