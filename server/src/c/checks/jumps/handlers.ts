/** Which `setjmp`s of a function are live at each of its calls, and whether a jump first asks if one is. */
import type { BlockId, Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import type { Cell } from '../../points-to/solution.js';
import { type CallGraph, sourceOf } from '../program/call-graph.js';
import { forEachOperand, subjectOf } from '../program/flow.js';
import { baseOf, type BufferCall, share } from './buffers.js';
import type { Walk } from './walk.js';

const MOST_GUARD_VALUES = 16;
const MOST_FLAGS = 3;

export class Handlers {
  private readonly byRoutine = new Map<Routine, BufferCall[]>();
  private readonly exposures = new Map<Routine, Map<string, ReadonlySet<Value>>>();

  constructor(
    private readonly graph: CallGraph,
    private readonly all: readonly BufferCall[],
    private readonly walkOf: (routine: Routine) => Walk,
  ) {
    for (const handler of all) this.byRoutine.set(handler.routine, [...this.in(handler.routine), handler]);
  }

  in(routine: Routine): readonly BufferCall[] {
    return this.byRoutine.get(routine) ?? [];
  }

  of(cells: readonly Cell[]): BufferCall[] {
    return this.all.filter((handler) => share(handler.cells, cells));
  }

  /** Whether every way to `call` leaves one of `handlers`, which are in one function, live. */
  cover(handlers: readonly BufferCall[], call: Value): boolean {
    if (handlers.length === 0) return false;
    const { routine } = handlers[0];
    const known = this.exposures.get(routine) ?? new Map<string, ReadonlySet<Value>>();
    this.exposures.set(routine, known);
    const key = handlers.map((handler) => handler.call).join();
    const exposed = known.get(key) ?? this.exposedCalls(this.walkOf(routine), handlers);
    known.set(key, exposed);
    return !exposed.has(call);
  }

  /**
   * The cases of a walk in which it gets to `call` with no handler for `cells`. A flag that decides whether a handler
   * is set often decides the jump too, so each value of it is a case.
   */
  unprotected(walk: Walk, routine: Routine, call: Value, cells: readonly Cell[]): Walk[] {
    const handlers = this.in(routine).filter((handler) => cells.every((cell) => handler.cells.includes(cell)));
    if (handlers.length === 0) return walk.reaches(call) ? [walk] : [];
    const { body } = routine;
    const flags = body.blocks.flatMap(({ exit }) => {
      const decides = (side: BlockId): boolean =>
        handlers.some((set) => walk.reaches(set.call) && !walk.reaches(set.call, side));
      return exit.op === 'branch' && (decides(exit.then) || decides(exit.otherwise))
        ? [subjectOf(body, exit.condition)]
        : [];
    });
    const cases = walk.cases([...new Set(flags)].slice(-MOST_FLAGS));
    return cases.filter((each) => this.exposedCalls(each, handlers).has(call));
  }

  /**
   * A jump is guarded if it is made only after testing a flag or pointer that is set beside its `setjmp`, and that is
   * put back before that function returns.
   */
  guard(routine: Routine, call: Value, cells: readonly Cell[]): boolean {
    const owners = new Set(this.of(cells).map((handler) => handler.routine));
    const walk = this.walkOf(routine);
    return routine.body.blocks.some(({ exit }, block) => {
      if (exit.op !== 'branch' || owners.size === 0) return false;
      const tested = this.cellsTested(routine, exit.condition);
      const keepers = [...owners].filter((owner) => this.writers(owner, tested).size > 0);
      if (keepers.length === 0 || keepers.some((owner) => this.leavesSet(owner, tested))) return false;
      return !walk.reaches(call, block) && [exit.then, exit.otherwise].some((side) => !walk.reaches(call, side));
    });
  }

  private exposedCalls(walk: Walk, handlers: readonly BufferCall[]): Set<Value> {
    const exposed = new Set<Value>();
    const setting = new Set(handlers.map(({ call }) => call));
    const unlinking = new Set(handlers.flatMap((handler) => this.unlinkingStores(handler)));
    // The state counts live handlers, up to a few: nested ones are unlinked one by one.
    walk.run(0, (value, live): number => {
      if (setting.has(value)) return Math.min(live + 1, handlers.length);
      if (live === 0) exposed.add(value);
      return unlinking.has(value) ? Math.max(live - 1, 0) : live;
    });
    return exposed;
  }

  /** A buffer on the stack is found through a pointer to it. Putting that pointer's old value back ends the handler. */
  private unlinkingStores({ routine, buffer }: BufferCall): Value[] {
    const { body } = routine;
    const home = baseOf(body, buffer);
    if (home.op !== 'slot') return [];
    const stores = body.instructions.flatMap((store, value) =>
      store.op === 'store' && store.shape.kind === 'pointer' && baseOf(body, store.address).op !== 'slot'
        ? [{ value, source: baseOf(body, store.value), cells: this.graph.solution.cells(routine, store.address).items }]
        : [],
    );
    const links = stores.filter(({ source }) => source.op === 'slot' && source.slot === home.slot);
    return stores
      .filter(({ source, cells }) => source.op !== 'slot' && links.some((link) => share(link.cells, cells)))
      .map(({ value }) => value);
  }

  private cellsTested(routine: Routine, condition: Value): Cell[] {
    const cells: Cell[] = [];
    const values = new Set([condition]);
    for (const value of values) {
      const instruction = routine.body.instructions[value];
      if (instruction.op === 'load') cells.push(...this.graph.solution.cells(routine, instruction.address).items);
      else if (values.size < MOST_GUARD_VALUES) forEachOperand(instruction, (operand) => values.add(operand));
    }
    return cells;
  }

  /** The stores to `cells` in a function, and its calls of functions that have such stores. */
  private writers(routine: Routine, cells: readonly Cell[]): Set<Value> {
    const stores = (owner: Routine): Value[] =>
      owner.body.instructions.flatMap((store, value) =>
        store.op === 'store' && share(cells, this.graph.solution.cells(owner, store.address).items) ? [value] : [],
      );
    if (cells.length === 0) return new Set();
    const calls = [...this.graph.callsIn(routine).values()].filter(
      ({ callees }) =>
        callees.length === 1 &&
        sourceOf(callees[0]).some((callee) => this.isBookkeeping(callee) && stores(callee).length > 0),
    );
    return new Set([...stores(routine), ...calls.map(({ value }) => value)]);
  }

  private isBookkeeping(routine: Routine): boolean {
    return this.graph.callsIn(routine).size === 0;
  }

  private leavesSet(routine: Routine, cells: readonly Cell[]): boolean {
    const { body } = routine;
    const writers = this.writers(routine, cells);
    const returning = this.walkOf(routine).run(false, (value, isSet): boolean => {
      const store = body.instructions[value];
      if (!writers.has(value)) return isSet;
      if (store.op !== 'store') return false;
      const source = baseOf(body, store.value);
      return source.op === 'slot' || source.op === 'symbol' || (source.op === 'constant' && source.value !== 0);
    });
    return returning.has(true) && routine.entity.name !== 'main';
  }
}
