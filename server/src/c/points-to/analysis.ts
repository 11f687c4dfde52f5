/** One program's points-to analysis: the field solution, refined for each question within the precision's budget. */
import type { LinkSettings, Precision } from '../../analysis/language.js';
import type { Value } from '../ir/instructions.js';
import type { Entity, LinkedProgram, Routine } from '../link/program.js';
import { Locations } from './answers/locations.js';
import type { FieldSolution } from './field/field-solution.js';
import { namedCallee } from './field/link/sites.js';
import { refineCallees } from './refine/callees.js';
import type { Budget } from './refine/demand.js';
import { callAt } from './refine/program/callers.js';
import { ProgramIndex } from './refine/program/index.js';
import { NO_BUDGET } from './refine/refinement.js';
import type { Cell, Possible, Solution } from './solution.js';

/** For one pointer. */
const BUDGETS: Record<Precision, Budget> = {
  fast: NO_BUDGET,
  balanced: { steps: 3_000, depth: 4, count: 16 },
  deep: { steps: 100_000, depth: 6, count: 64 },
};

const SEARCH_STEPS: Record<Precision, number> = { fast: 12_000, balanced: 12_000, deep: Infinity };

/** All the calls are asked about at once, so each gets less. A call's answer lies within that of the budget before. */
const CALL_BUDGET: Budget = { ...BUDGETS.balanced, steps: 1_500 };
const CALL_BUDGETS: Record<Precision, readonly Budget[]> = {
  fast: [],
  balanced: [CALL_BUDGET],
  deep: [CALL_BUDGET, { ...BUDGETS.deep, steps: 20_000 }],
};

export class PointsToAnalysis implements Solution {
  readonly program: LinkedProgram;
  readonly index: ProgramIndex;
  readonly budget: Budget;
  /** What the last update took, by label. */
  times: Readonly<Record<string, number>>;
  readonly #locations: Locations;
  readonly #callBudgets: readonly Budget[];
  readonly #callees = new Map<Routine, Possible<Entity>[]>();

  constructor(
    readonly byField: FieldSolution,
    settings: LinkSettings,
  ) {
    this.program = byField.program;
    this.index = new ProgramIndex(byField, settings, SEARCH_STEPS[settings.precision]);
    this.budget = BUDGETS[settings.precision];
    this.times = byField.times;
    this.#locations = new Locations(this.index, this.budget);
    this.#callBudgets = byField.isInterim ? [] : CALL_BUDGETS[settings.precision];
  }

  callees(routine: Routine, value: Value): Possible<Entity> {
    const call = { routine, value };
    if (namedCallee(routine, callAt(call))) return this.byField.callees(routine, value);
    const known = this.#callees.get(routine) ?? [];
    this.#callees.set(routine, known);
    return (known[value] ??= this.#callBudgets.reduce(
      (bound, budget) => refineCallees(this.index, call, bound, budget),
      this.byField.callees(routine, value),
    ));
  }

  callbacks(routine: Routine, call: Value): readonly Entity[] {
    return this.byField.callbacks(routine, call);
  }

  cells(routine: Routine, address: Value): Possible<Cell> {
    return this.byField.cells(routine, address);
  }

  objectCells(routine: Routine, address: Value): Possible<Cell> {
    return this.byField.objectCells(routine, address);
  }

  locations(routine: Routine, address: Value): Possible<Cell> {
    return this.#locations.at({ routine, value: address });
  }

  get revision(): object {
    return this.byField.revision;
  }

  get escaped(): Possible<Cell> {
    return this.byField.escaped;
  }

  isEscaped(cell: Cell): boolean {
    return this.byField.isEscaped(cell);
  }

  isCalledFromOutside(entity: Entity): boolean {
    return this.byField.isCalledFromOutside(entity);
  }

  statistics(): Record<string, number> {
    return { ...this.byField.statistics(), ...this.times };
  }
}
