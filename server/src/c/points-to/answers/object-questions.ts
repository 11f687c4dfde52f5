/** The questions that the analysis by object answers. */
import type { Cell, TraceStep } from '../../../analysis/findings.js';
import type { Pointer, Questions, Reached, Wanted } from '../analysis.js';
import type { Locations } from '../location-sets.js';
import type { SolvedProgram } from '../solved-program.js';
import { Contents, isComplete } from './contents.js';
import { plausible } from './targets.js';
import { explain } from './why/explain.js';

export class ObjectQuestions implements Questions {
  readonly #contents: Contents;

  constructor(private readonly solved: SolvedProgram) {
    this.#contents = new Contents(solved);
  }

  targetsOf(pointers: readonly Pointer[]): Reached {
    const { solved } = this;
    const [{ pointee }] = pointers;
    const locations = pointers.flatMap((pointer) => this.#locationsOf(pointer));
    const targets = plausible(solved, locations, pointee).map((location) => this.#contents.targetOf(location, pointee));
    const isUnfollowed = pointers.some(({ routine, value }) => solved.isUnfollowed(routine, value));
    return { targets, complete: isComplete(locations) && !isUnfollowed };
  }

  mayBeNull(pointer: Pointer): boolean {
    return this.#locationsOf(pointer).some(({ object }) => object.birth.kind === 'null');
  }

  cellsOf(object: string): readonly Cell[] {
    return this.#contents.cellsOf(object);
  }

  explain(pointer: Pointer, wanted: Wanted, arrival: TraceStep): TraceStep[] | undefined {
    return explain(this.solved, pointer, wanted, arrival);
  }

  #locationsOf({ routine, value, inMemory }: Pointer): Locations {
    const own = this.solved.locationsOf(routine, value);
    return inMemory ? this.solved.evaluator.contentsOf(own) : own;
  }
}
