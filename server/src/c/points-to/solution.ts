/** What the checks may ask of the points-to analysis. Every answer covers all the calls of the routine. */
import type { Value } from '../ir/instructions.js';
import type { Entity, LinkedProgram, Routine } from '../link/program.js';

/** A place in memory that holds one scalar. All the elements of an array share one. */
export type Cell = number;

/** A cell from `locations` is an object's number times this, and an offset. */
export const OFFSETS = 2 ** 24;

export function objectOf(location: Cell): number {
  return Math.floor(location / OFFSETS);
}

export interface Possible<Item> {
  readonly items: readonly Item[];
  /** False if code that was not analysed may add to them. */
  readonly complete: boolean;
}

/** What an access through a `void *` gives, where types are all that is known. It overlaps every access. */
export const ANY_CELL: Possible<Cell> = { items: [], complete: false };

export interface Solution {
  readonly program: LinkedProgram;
  /** `call` is a `call` instruction, direct or not. */
  callees(routine: Routine, call: Value): Possible<Entity>;
  /** The functions that the library model calls back during `call`, or registers to be called later. */
  callbacks(routine: Routine, call: Value): readonly Entity[];
  /**
   * The cells that a load or store through `address` may touch, by field, in ascending order. Two accesses overlap only if they
   * share a cell, both are incomplete, or one is `ANY_CELL`. Equal sets are the same object, so callers can memoise on it.
   */
  cells(routine: Routine, address: Value): Possible<Cell>;
  /** As `cells`, for a write of unknown extent, such as `memset` or a `copy`: every cell of the objects pointed into. */
  objectCells(routine: Routine, address: Value): Possible<Cell>;
  /**
   * Where `address` may lead, by object. It costs far more than `cells`, whose numbers these are not. It is incomplete
   * too if outside code may have been given one of the objects.
   */
  locations(routine: Routine, address: Value): Possible<Cell>;
  /** It is the same object after an edit only if `cells` and `objectCells` still give all that they gave. */
  readonly revision: object;
  /** The cells that `isEscaped` holds for. Equal sets are the same object. */
  readonly escaped: Possible<Cell>;
  /** Whether code that was not analysed can reach the cell, and so change it in any unknown call. */
  isEscaped(cell: Cell): boolean;
  /** Whether code that was not analysed can call the function. */
  isCalledFromOutside(entity: Entity): boolean;
}
