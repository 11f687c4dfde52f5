/** A body while it is being written: locals are still read and written by name. */
import type { Exit, Instruction, Place, Value, ValueKind } from '../../ir/instructions.js';
import type { LayoutType } from '../../ir/layout-type.js';

export const NO_VALUE: Value = -1;

/** A local or a temporary. Whether it lives in memory is only known once the whole body has been seen. */
export class Variable {
  inMemory = false;
  /** It is assigned after its declaration. */
  reassigned = false;
  /** The id of the symbol that it becomes when a nested function uses it. */
  sharedAs: string | undefined = undefined;
  slot = -1;
  /** Its reads and writes, in order within each block. */
  readonly accesses: Access[] = [];

  constructor(
    readonly name: string,
    readonly kind: ValueKind,
    readonly layout: LayoutType,
    readonly pointee: LayoutType | undefined,
    readonly volatile: boolean,
    readonly place: Place,
  ) {}
}

/** A write of `NO_VALUE` leaves the variable unset. */
export interface Access {
  readonly op: 'read' | 'write';
  readonly place: Place;
  readonly id: Value;
  readonly variable: Variable;
  readonly block: DraftBlock;
  readonly value: Value;
}

export type Step = Instruction | Access;

export interface DraftCase {
  readonly low: number;
  readonly high: number;
}

export class DraftBlock {
  readonly steps: Value[] = [];
  exit: Exit['op'] = 'unreachable';
  exitPlace: Place = 0;
  exitValue: Value = NO_VALUE;
  /** A branch's are `then` and `otherwise`; a switch has one for each of `cases`, then `otherwise`. */
  targets: DraftBlock[] = [];
  cases: readonly DraftCase[] | undefined = undefined;
  targeted = false;
  /** Where its locals get their values if nothing leads here, so that dead code still has answers. */
  textualPredecessor: DraftBlock | undefined = undefined;

  /** Set when the blocks are ordered. */
  order = -1;
  visited = false;
  reachable = false;
  readonly predecessors: DraftBlock[] = [];

  /** For the first block of some dead code, the block whose locals it sees. */
  continues: DraftBlock | undefined = undefined;

  /** Set when dominators are found. */
  dominator: DraftBlock | undefined = undefined;
  frontier: DraftBlock[] | undefined = undefined;
  treeStart = 0;
  treeSize = 1;

  /** Set when variables are resolved. Each value is that of the variable named beside it. */
  phis: Value[] | undefined = undefined;
  mergedVariable: Variable | undefined = undefined;
  mergedValue: Value = NO_VALUE;
  endVariable: Variable | undefined = undefined;
  endValue: Value = NO_VALUE;
  /** The nearest dominator that also writes or merges the variable being resolved. */
  outerDefiner: DraftBlock | undefined = undefined;
}

export interface Draft {
  readonly steps: Step[];
  /** In the order in which they were started, the entry first. */
  readonly blocks: readonly DraftBlock[];
  readonly variables: readonly Variable[];
  /** The variable of each slot. */
  readonly slots: Variable[];
}

export function slotOf(draft: Draft, variable: Variable): number {
  if (variable.slot < 0) variable.slot = draft.slots.push(variable) - 1;
  return variable.slot;
}
