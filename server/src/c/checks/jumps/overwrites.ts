/**
 * A callee that sets a static buffer for itself, or leaves the pointer to the innermost buffer at its own, makes its
 * callers' handlers useless once it has returned.
 */
import type { Value } from '../../ir/instructions.js';
import type { Entity, Routine } from '../../link/program.js';
import type { Cell } from '../../points-to/solution.js';
import { type CallGraph, sourceOf } from '../program/call-graph.js';
import { baseOf, type BufferCall, copiesIn, share } from './buffers.js';
import type { Registry } from './registry.js';
import type { Walk } from './walk.js';

type LateCalls = ReadonlyMap<Routine, ReadonlySet<Value>>;
type State = 'kept' | 'live' | 'dead';

export class Overwrites {
  private readonly byCells = new Map<string, LateCalls>();

  constructor(
    private readonly graph: CallGraph,
    private readonly registry: Registry,
    private readonly handlers: readonly BufferCall[],
    private readonly walkOf: (routine: Routine) => Walk,
  ) {}

  /** Whether `call` can come after such a callee, with no new handler in between. */
  precede(routine: Routine, call: Value, cells: readonly Cell[]): boolean {
    const key = cells.join();
    let known = this.byCells.get(key);
    if (!known) {
      const handlers = this.handlers.filter((handler) => share(handler.cells, cells));
      known =
        handlers.length < 2
          ? new Map()
          : cells.length === 1
            ? this.afterSetting(handlers)
            : this.afterPointing(handlers);
      this.byCells.set(key, known);
    }
    return known.get(routine)?.has(call) ?? false;
  }

  private afterSetting(handlers: readonly BufferCall[]): LateCalls {
    const [variable, ...others] = handlers.map(variableOf);
    if (!variable || others.some((other) => other !== variable) || this.isRestored(variable)) return new Map();
    return this.lateCalls(
      (routine) => handlers.filter((handler) => handler.routine === routine).map(({ call }) => call),
      (_, endings) => !endings.has('kept'),
    );
  }

  private afterPointing(handlers: readonly BufferCall[]): LateCalls {
    const { registry } = this;
    const pointers = [...new Set(handlers.flatMap((handler) => registry.pointersTo(handler)))];
    const careless = handlers.map(({ routine }) => routine).filter((routine) => registry.leavesSet(routine, pointers));
    // Of several pointers, the callee may have changed another.
    if (pointers.length !== 1 || careless.length === 0) return new Map();
    return this.lateCalls(
      (routine) => registry.updatesOf(routine, pointers).map(({ at }) => at),
      (routine, endings) => careless.includes(routine) || endings.has('dead'),
    );
  }

  /** `renewals` are where a function makes the buffer its own, and `spoils` tells whether its callers lose theirs. */
  private lateCalls(
    renewals: (routine: Routine) => Value[],
    spoils: (routine: Routine, endings: ReadonlySet<State>) => boolean,
  ): LateCalls {
    const late = new Map<Routine, ReadonlySet<Value>>();
    const spoiling = new Set<Routine>();
    for (const routine of this.graph.bottomUp()) {
      const others = [...this.graph.callsIn(routine).values()]
        .filter(({ callees }) => callees.length === 1 && sourceOf(callees[0]).some((body) => spoiling.has(body)))
        .map(({ value }) => value);
      if (others.length === 0 && !this.handlers.some((handler) => handler.routine === routine)) continue;
      const own = renewals(routine);
      const calls = new Set<Value>();
      const endings = this.walkOf(routine).run<State>('kept', (value, state) => {
        if (state === 'dead') calls.add(value);
        return own.includes(value) ? 'live' : others.includes(value) ? 'dead' : state;
      });
      late.set(routine, calls);
      if (spoils(routine, endings)) spoiling.add(routine);
    }
    return late;
  }

  /** A program that copies into the buffer saves and restores it. */
  private isRestored(variable: Entity): boolean {
    return this.graph.functions.some((routine) =>
      copiesIn(this.graph, routine).some(({ to }) => {
        const base = baseOf(routine.body, to);
        return base.op === 'symbol' && routine.entities.get(base.symbol) === variable;
      }),
    );
  }
}

/** The static variable that holds the buffer, unless that is one of an array's. */
function variableOf({ routine: { body, entities }, buffer }: BufferCall): Entity | undefined {
  let step = body.instructions[buffer];
  while (step.op === 'member' || step.op === 'convert' || step.op === 'element') {
    const index = step.op === 'element' ? body.instructions[step.index] : undefined;
    if (index && (index.op !== 'constant' || index.value !== 0)) return undefined;
    step = body.instructions[step.op === 'convert' ? step.operand : step.base];
  }
  return step.op === 'symbol' ? entities.get(step.symbol) : undefined;
}
