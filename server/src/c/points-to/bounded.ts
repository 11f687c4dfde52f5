/** The analysis by object, within the field solution. Each names callees that the other rules out. */
import type { Precision } from '../../analysis/language.js';
import type { Value } from '../ir/instructions.js';
import type { Entity, LinkedProgram, Routine } from '../link/program.js';
import type { PointsToAnalysis, Questions } from './analysis.js';
import type { FieldSolution } from './field/field-solution.js';
import type { Cell, Possible } from './solution.js';
import type { SolvedProgram } from './solved-program.js';

export class BoundedSolution implements PointsToAnalysis {
  readonly program: LinkedProgram;
  readonly precision: Precision;
  times: PointsToAnalysis['times'];

  constructor(
    readonly byObject: SolvedProgram,
    readonly byField: FieldSolution,
  ) {
    this.program = byObject.program;
    this.precision = byObject.precision;
    this.times = { ...byField.times, ...byObject.times };
  }

  callees(routine: Routine, call: Value): Possible<Entity> {
    const found = this.byObject.callees(routine, call);
    const bound = this.byField.boundOf(routine, call);
    const items = bound ? found.items.filter(({ key }) => bound.has(key)) : found.items;
    // If nothing is left, one of the two has lost the callee.
    return items.length === found.items.length ? found : { items, complete: found.complete && items.length > 0 };
  }

  callbacks(routine: Routine, call: Value): readonly Entity[] {
    return this.byObject.callbacks(routine, call);
  }

  cells(routine: Routine, address: Value): Possible<Cell> {
    return this.byObject.cells(routine, address);
  }

  objectCells(routine: Routine, address: Value): Possible<Cell> {
    return this.byObject.objectCells(routine, address);
  }

  revisionOf(routine: Routine): object {
    return this.byObject.revisionOf(routine);
  }

  get escaped(): Possible<Cell> {
    return this.byObject.escaped;
  }

  isEscaped(cell: Cell): boolean {
    return this.byObject.isEscaped(cell);
  }

  isCalledFromOutside(entity: Entity): boolean {
    return this.byObject.isCalledFromOutside(entity);
  }

  questions(): Questions {
    return this.byObject.questions();
  }

  statistics(): Record<string, number> {
    return { ...this.byField.sizesOfFiles(), ...this.byObject.sizes(), ...this.times };
  }
}
