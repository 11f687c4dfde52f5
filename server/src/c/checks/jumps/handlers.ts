/** Which `setjmp`s of a function are live at each of its calls, and whether a jump first asks if one is. */
import type { BlockId, Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import type { Cell } from '../../points-to/solution.js';
import { subjectOf } from '../program/flow.js';
import { type BufferCall, share } from './buffers.js';
import type { Registry } from './registry.js';
import type { Walk } from './walk.js';

const MOST_FLAGS = 3;

export class Handlers {
  private readonly byRoutine = new Map<Routine, BufferCall[]>();
  private readonly exposures = new Map<Routine, Map<string, ReadonlySet<Value>>>();

  constructor(
    private readonly registry: Registry,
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
   * A jump is guarded if it is made only after testing a flag, count or pointer that is set beside its `setjmp`, and that is
   * put back before that function returns.
   */
  guard(routine: Routine, call: Value, cells: readonly Cell[]): boolean {
    const owners = new Set(this.of(cells).map((handler) => handler.routine));
    const walk = this.walkOf(routine);
    return routine.body.blocks.some(({ exit }, block) => {
      if (exit.op !== 'branch' || owners.size === 0) return false;
      const tested = this.registry.cellsRead(routine, exit.condition);
      const keepers = [...owners].filter((owner) => this.registry.updatesOf(owner, tested).length > 0);
      if (keepers.length === 0 || keepers.some((owner) => this.registry.leavesSet(owner, tested))) return false;
      return !walk.reaches(call, block) && [exit.then, exit.otherwise].some((side) => !walk.reaches(call, side));
    });
  }

  private exposedCalls(walk: Walk, handlers: readonly BufferCall[]): Set<Value> {
    const { registry } = this;
    const setting = new Set(handlers.map(({ call }) => call));
    const ending = new Set<Value>();
    const spent: Value[] = [];
    for (const handler of handlers) {
      const cells = [...registry.pointersTo(handler), ...registry.countOf(handler)];
      for (const at of registry.endingsIn(handler.routine, cells)) ending.add(at);
      if (registry.isClearedByJumps(handler, cells)) spent.push(handler.call);
    }
    const exposed = new Set<Value>();
    // The state counts live handlers, up to a few: nested ones are taken back one by one.
    const after = (value: Value, live: number): number =>
      setting.has(value) ? Math.min(live + 1, handlers.length) : ending.has(value) ? Math.max(live - 1, 0) : live;
    walk.run(0, (value, live) => {
      if (live === 0 && !setting.has(value)) exposed.add(value);
      return after(value, live);
    });
    // What runs only after a jump has ended the handler is on its own.
    for (const handler of spent) {
      const [first, second] = walk.cases([handler]);
      const usual = first.reached();
      second?.run(0, (value, live) => {
        if (live === 0 && !usual.has(value)) exposed.add(value);
        return value === handler ? live : after(value, live);
      });
    }
    return exposed;
  }
}
