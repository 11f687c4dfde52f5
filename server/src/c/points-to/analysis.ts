/** What the answers need of a points-to analysis of one program, be it by field or by object. */
import type { Cell, Span, Target, TraceStep } from '../../analysis/findings.js';
import type { Precision } from '../../analysis/language.js';
import type { Value } from '../ir/instructions.js';
import type { Shape } from '../ir/shape.js';
import type { Routine } from '../link/program.js';
import type { Solution } from './solution.js';

/** A pointer that is asked about. */
export interface Pointer {
  readonly routine: Routine;
  readonly value: Value;
  readonly pointee: Shape | undefined;
  /** `value` is the address of the pointer that is meant. */
  readonly inMemory: boolean;
}

export interface Reached {
  readonly targets: readonly Target[];
  readonly complete: boolean;
}

export interface Wanted {
  readonly name: string;
  /** Tells apart targets of one name. */
  readonly span?: Span;
}

/** It remembers the objects that it has named, with their places, so it lasts only until the text changes. */
export interface Questions {
  /** The pointers are one expression, which a macro or a header has repeated. */
  targetsOf(pointers: readonly Pointer[]): Reached;
  mayBeNull(pointer: Pointer): boolean;
  /** `object` is a `Target.object`. */
  cellsOf(object: string): readonly Cell[];
  /** How the target gets to the pointer. `arrival` is the last step. */
  explain(pointer: Pointer, wanted: Wanted, arrival: TraceStep): TraceStep[] | undefined;
}

export interface PointsToAnalysis extends Solution {
  readonly precision: Precision;
  /** What the last update took, by label. */
  times: Readonly<Record<string, number>>;
  statistics(): Record<string, number>;
  questions(): Questions;
}

/** From one solution to the next, in three steps, between which there is always one that can be asked. */
export interface Prepared<Solved> {
  /** Changes the constraints, which is quick, and spends the last solution. */
  begin(): Begun<Solved>;
}

export interface Begun<Solved> {
  /** The new program, with the last solution's sets. */
  readonly interim: Solved;
  finish(): Solved;
}
