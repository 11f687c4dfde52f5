/** Calling contexts. A value is followed into and out of callees exactly; objects are told apart by short call strings. */
import type { SetExpr } from '../../../../../solver/src/index.js';
import type { Value } from '../../ir/instructions.js';
import { isModel, type Routine } from '../../link/program.js';
import type { Point } from './program/callers.js';
import type { ProgramIndex } from './program/index.js';

/** How far objects and stores are told apart by their routine's callers. */
export interface ContextLimits {
  readonly depth: number;
  readonly count: number;
}

/** A deeper call is followed for all its callers at once. */
const DEEPEST_FRAME = 12;

/** The runs of a routine that one chain of calls leads to. With no `caller`, all its runs. */
export class Frame {
  /** The variable of each value that has been asked for. */
  readonly sets = new Map<Value, SetExpr>();
  readonly depth: number;
  #callees: Map<Value, Frame[]> | undefined;

  /** If it `isPinned`, one of its values is a single source. */
  constructor(
    readonly routine: Routine,
    readonly caller?: Frame,
    readonly call: Value = 0,
    readonly isPinned = false,
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
  }

  calleeAt(call: Value, routine: Routine): Frame {
    const callees = (this.#callees ??= new Map<Value, Frame[]>()).get(call) ?? [];
    this.#callees.set(call, callees);
    let callee = callees.find((frame) => frame.routine === routine);
    if (!callee) callees.push((callee = new Frame(routine, this, call)));
    return callee;
  }

  pinned(value: Value, set: SetExpr): Frame {
    const frame = new Frame(this.routine, this.caller, this.call, true);
    frame.sets.set(value, set);
    return frame;
  }

  /** What happens in a library model is put down to the call in the user's code that it serves. */
  userPoint(value: Value): Point {
    return this.caller && isModel(this.routine) ? this.caller.userPoint(this.call) : { routine: this.routine, value };
  }

  runs(routine: Routine): boolean {
    return this.routine === routine || (this.caller?.runs(routine) ?? false);
  }
}

export class Frames {
  readonly #roots = new Map<Routine, Frame>();
  readonly #contexts = new Map<Frame, readonly Frame[]>();

  constructor(
    private readonly index: ProgramIndex,
    private readonly limits: ContextLimits,
    private readonly skipsDormant: boolean,
  ) {}

  root(routine: Routine): Frame {
    let root = this.#roots.get(routine);
    if (!root) this.#roots.set(routine, (root = new Frame(routine)));
    return root;
  }

  enter(caller: Frame, call: Value, callee: Routine): Frame {
    const isCut = !isModel(callee) && (caller.depth >= DEEPEST_FRAME || caller.runs(callee));
    return isCut ? this.root(callee) : caller.calleeAt(call, callee);
  }

  /** The fewest frames that cover all the runs of a routine. A model always has its caller. */
  covering(routine: Routine): readonly Frame[] {
    if (this.#isSkipped(routine)) return [];
    return isModel(routine) ? this.#withDepth(this.root(routine), 0) : [this.root(routine)];
  }

  /**
   * The call strings that the frame's runs have. Their length depends on the routine alone, so an object gets the same
   * one however a question comes to it.
   */
  contextsOf(frame: Frame): readonly Frame[] {
    let contexts = this.#contexts.get(frame);
    if (!contexts) this.#contexts.set(frame, (contexts = this.#withDepth(frame, this.#depthOf(frame.routine))));
    return contexts;
  }

  #isSkipped({ entity }: Routine): boolean {
    return this.skipsDormant && this.index.reachability.isDormant(entity);
  }

  #withDepth(frame: Frame, depth: number): Frame[] {
    const { routine, caller, call } = frame;
    const { callers } = this.index;
    if (depth === 0 && !isModel(routine)) return [this.root(routine)];
    const rest = Math.max(depth - 1, 0);
    if (caller) return this.#withDepth(caller, rest).map((outer) => outer.calleeAt(call, routine));
    const sites = callers.of(routine.entity);
    const frames = sites.flatMap(({ routine: outer, value }) =>
      (this.#isSkipped(outer) ? [] : this.#withDepth(this.root(outer), rest)).map((context) =>
        context.calleeAt(value, routine),
      ),
    );
    const hasOtherRuns = sites.length === 0 || callers.isOpen(routine.entity);
    return hasOtherRuns ? [...frames, this.root(routine)] : frames;
  }

  /** The longest call strings of which the routine has few enough. */
  #depthOf(routine: Routine): number {
    const { signature } = routine.body;
    const sharesPointers =
      signature &&
      [signature.result, ...signature.parameters].some(({ kind }) => kind === 'pointer' || kind === 'record');
    let depth = 0;
    const { callers } = this.index;
    while (sharesPointers && depth < this.limits.depth && callers.countStrings(routine, depth + 1) <= this.limits.count)
      depth++;
    return depth;
  }
}
