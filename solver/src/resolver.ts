import { PairMap } from './collections/pair-map.js';
import { Kind } from './expressions/kinds.js';
import type { Variance } from './expressions/types.js';
import type { Universe } from './expressions/universe.js';
import type { Settings } from './options.js';
import { Calls } from './polymorphism/calls.js';
import { InductiveSolver } from './sets/inductive.js';
import { SetSolver } from './sets/set-solver.js';
import { FlowSolver } from './terms/flow.js';
import { RowSolver } from './terms/rows.js';
import { isEquation, Unifier } from './terms/unifier.js';
import { type Clash, Reasons, Trail } from './trail.js';

/** Runs the client's hooks. */
export interface Hooks {
  fire(hook: number, source: number): void;
  /** Takes in a hook of an instance, which stands in no system. */
  adopt(hook: number, watched: number): void;
}

/** Hands each constraint to the solver of its sort. The sorts reach each other only through its queue. */
export class Resolver {
  readonly reasons = new Reasons();
  readonly clashes: Clash[] = [];
  readonly sets: SetSolver;
  readonly unifier: Unifier;
  readonly flow: FlowSolver;
  readonly rows: RowSolver;
  readonly calls: Calls;
  private readonly pending = new Trail();
  private nextPending = 0;
  private readonly pushed = new PairMap();

  /** Without `hooks`, hooks, calls and the client's selectors are left alone, so that no code of the client runs. */
  constructor(
    readonly universe: Universe,
    readonly settings: Settings,
    readonly hooks?: Hooks,
  ) {
    this.sets = settings.form === 'inductive' ? new InductiveSolver(this) : new SetSolver(this);
    this.unifier = new Unifier(this);
    this.flow = new FlowSolver(this);
    this.rows = new RowSolver(this);
    this.calls = new Calls(this);
  }

  /** Queues a derived constraint, unless it was derived before. */
  push(lower: number, upper: number, reason: number): void {
    if (lower !== upper && this.pushed.add(lower, upper)) this.pending.add(lower, upper, reason);
  }

  /** Queues a part of a constraint. Each constraint keeps its own parts, so that they can be retracted with it. */
  pushPart(lower: number, upper: number, reason: number): void {
    this.pending.add(lower, upper, reason);
  }

  /** Relates two arguments of a constructor. */
  relate(lower: number, upper: number, variance: Variance, reason: number): void {
    const symmetric = isEquation(this.universe.store, lower, upper);
    if (symmetric || variance !== 'contravariant') this.push(lower, upper, reason);
    if (!symmetric && variance !== 'covariant') this.push(upper, lower, reason);
  }

  resolve(lower: number, upper: number, reason: number): void {
    const { store } = this.universe;
    this.sets.graph.steps++;
    if (store.isSet(upper)) return this.sets.resolve(lower, upper, reason);
    const kind = store.kind(upper);
    const sort = store.sort(upper);
    if (sort === 'row') this.rows.resolve(lower, upper, reason);
    else if (kind === Kind.IfConstructed) this.unifier.unifyIfConstructed(lower, store.operand(upper, 0), reason);
    else if (kind === Kind.SameShape) this.unifier.unify(lower, store.operand(upper, 0), reason);
    else if (sort === 'term') this.unifier.resolve(lower, upper, reason);
    else this.flow.resolve(lower, upper, reason);
  }

  /** Does a little work. False if there was none left. */
  step(): boolean {
    const { fields } = this.pending;
    if (this.nextPending < fields.length) {
      const { items } = fields;
      const at = this.nextPending;
      this.nextPending += 3;
      if (this.nextPending === fields.length) this.nextPending = fields.length = 0;
      this.resolve(items[at], items[at + 1], items[at + 2]);
      return true;
    }
    if (this.sets.step()) return true;
    if (this.settings.occursCheck) this.unifier.checkOccurrences();
    return false;
  }

  get hasPending(): boolean {
    return this.pending.fields.length > 0;
  }

  get bytes(): number {
    const queues = this.pushed.bytes + this.pending.fields.bytes;
    return queues + this.reasons.bytes + this.sets.bytes + this.unifier.bytes + this.universe.selections.bytes;
  }
}
