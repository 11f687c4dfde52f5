/**
 * Refines the field solution for one question: by object, by caller, by callback and its data, and by program point.
 * See Sridharan and Bodík, "Refinement-Based Context-Sensitive Points-To Analysis for Java". Where the budget ends, the
 * field solution's answer stands in. Questions share no constraints, so no answer depends on what was asked before.
 */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import { Demand, type Budget, type Reason } from './demand.js';
import type { Point } from './program/callers.js';
import type { ProgramIndex } from './program/index.js';
import type { Referent } from './referents.js';
import type { Source } from './sources.js';
import type { Subobject } from './subobjects.js';
import { Values } from './values.js';

export const NO_BUDGET: Budget = { steps: 0, depth: 0, count: 0 };

export class Refinement {
  readonly #demand: Demand;
  readonly #values: Values;

  /** Given the routines that the question is `about`, it leaves out code that cannot run, unless one of them is such code. */
  constructor(index: ProgramIndex, budget: Budget, about?: readonly Routine[]) {
    const skipsDormant =
      budget.steps > 0 && (about?.every(({ entity }) => !index.reachability.isDormant(entity)) ?? false);
    this.#demand = new Demand(index, index.solution.isInterim ? NO_BUDGET : budget, skipsDormant);
    this.#values = new Values(this.#demand);
  }

  /** Over all the runs of the routine. */
  valueOf(routine: Routine, value: Value): SetVariable {
    const demand = this.#demand;
    return demand.variable((set) => demand.include(this.#values.of(demand.frames.root(routine), value), set));
  }

  /** In the run of a library model that `call` begins. */
  valueIn(call: Point, model: Routine, value: Value): SetVariable {
    const demand = this.#demand;
    const frame = demand.frames.root(call.routine).calleeAt(call.value, model);
    return demand.variable((set) => demand.include(this.#values.of(frame, value), set));
  }

  get steps(): number {
    return this.#demand.steps;
  }

  /** What the pointer at `address` ever holds. */
  contentsAt(routine: Routine, address: Value): SetVariable {
    const demand = this.#demand;
    return demand.variable((set) => this.#values.memory.contentsAt(demand.frames.root(routine), address, set));
  }

  /** What a scalar holds, in all the objects of a referent. */
  contentsOf(referent: Referent, scalar: Subobject): SetVariable {
    const demand = this.#demand;
    const { sources, frames } = demand;
    const { memory } = this.#values;
    const contexts = 'routine' in referent ? frames.contextsOf(frames.root(referent.routine)) : [undefined];
    const locations = contexts.map((context) => sources.location(sources.object(referent, context), scalar, 'shown'));
    const fallback = scalar.parent || referent.kind === 'heap' ? memory.unrefined(scalar.part) : undefined;
    return demand.variable((set) => memory.read(() => demand.universe.union(...locations), scalar.part, fallback, set));
  }

  sourcesOf(set: SetVariable): Source[] {
    this.#demand.solve();
    return this.#sourcesSoFar(set);
  }

  /** Gives up when the budget is exhausted, or when the sources so far are of no use. */
  tryFor(set: SetVariable, areUseless: (sources: readonly Source[]) => boolean): Source[] | undefined {
    return this.#demand.solve(() => areUseless(this.#sourcesSoFar(set))) ? this.#sourcesSoFar(set) : undefined;
  }

  #sourcesSoFar(set: SetVariable): Source[] {
    const { system, sources } = this.#demand;
    return system.sharedLowerBounds(set).map((source) => sources.of(source));
  }

  /** The statements that bring a source to a set. */
  reasonsFor(source: Source, set: SetVariable): Reason[] {
    const { system, sources, reasons } = this.#demand;
    const expr = system.sharedLowerBounds(set).find((each) => sources.of(each) === source) as SetExpr;
    return (system.chain(expr, set) ?? []).flatMap(({ origin }) => reasons[origin] ?? []);
  }
}
