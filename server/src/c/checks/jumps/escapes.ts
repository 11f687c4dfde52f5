/** The jumps that can leave each function, found by passing each `longjmp` up the call graph until it is caught. */
import type { Pause } from '../../../analysis/language.js';
import type { Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import { objectOf, type Cell } from '../../points-to/solution.js';
import { type CallGraph, type CallSite } from '../program/call-graph.js';
import { callsBackAtOnce } from '../program/library.js';
import { baseOf, type BufferCall, bufferCalls, share } from './buffers.js';
import { Handlers } from './handlers.js';
import { Overwrites } from './overwrites.js';
import { Registry } from './registry.js';
import { type Known, type Surroundings, Walk } from './walk.js';

export interface Escape {
  readonly routine: Routine;
  readonly jump: BufferCall;
  /** The buffers that it may be for, as seen from this function. */
  readonly cells: readonly Cell[];
  /** The parameter that points into the buffer, if one does: each caller then knows better which buffer it is. */
  readonly parameter: number | undefined;
  /** It is made only while a handler is registered. */
  readonly isGuarded: boolean;
  /** A function that has returned has set its buffer since any handler further out did. */
  readonly isOverwritten: boolean;
  /** The calls that let it out, each with the callee's escape, or none for the `longjmp` itself. */
  readonly ways: { readonly call: Value; readonly inner: Escape | undefined }[];
}

export class Escapes {
  readonly handlers: Handlers;
  private readonly overwrites: Overwrites;
  private readonly byRoutine = new Map<Routine, Map<string, Escape>>();
  private readonly callers = new Map<Routine, [Routine, CallSite][]>();
  private readonly pending: Escape[] = [];

  constructor(
    readonly graph: CallGraph,
    readonly surroundings: Surroundings,
    pause?: Pause,
  ) {
    const jumps = bufferCalls(graph, 'long-jump');
    const sets = jumps.length > 0 ? bufferCalls(graph, 'set-jump') : [];
    const walkOf = (routine: Routine): Walk => this.walk(routine);
    const registry = new Registry(graph, sets, jumps, walkOf);
    this.handlers = new Handlers(registry, sets, walkOf);
    this.overwrites = new Overwrites(graph, registry, sets, walkOf);
    jumps.forEach((jump, index) => {
      this.pass(jump.routine, jump.call, jump, index, jump.cells, jump.buffer, undefined);
      for (let inner = this.pending.shift(); inner; inner = this.pending.shift()) {
        pause?.();
        for (const [caller, site] of this.callersOf(inner.routine)) {
          const call = caller.body.instructions[site.value];
          const { parameter, routine: callee } = inner;
          const isPassed = parameter !== undefined && call.op === 'call' && site.callees.includes(callee.entity);
          const buffer = isPassed ? call.arguments.at(parameter) : undefined;
          this.pass(caller, site.value, jump, index, this.narrowed(inner.cells, caller, buffer), buffer, inner);
        }
      }
    });
  }

  from(routine: Routine): Escape[] {
    return [...(this.byRoutine.get(routine)?.values() ?? [])];
  }

  isCalled(routine: Routine): boolean {
    return this.callersOf(routine).length > 0;
  }

  walk(routine: Routine, actuals?: readonly Known[]): Walk {
    return new Walk(routine, this.surroundings, actuals);
  }

  /** The calls through which a jump can leave `callee`. */
  private callersOf(callee: Routine): readonly [Routine, CallSite][] {
    let callers = this.callers.get(callee);
    if (callers) return callers;
    this.callers.set(callee, (callers = []));
    for (const caller of this.graph.callersOf(callee)) {
      for (const site of this.graph.callsIn(caller).values()) {
        const isCalledBack = site.callbacks.includes(callee.entity) && site.callees.some(callsBackAtOnce);
        if (isCalledBack || site.callees.includes(callee.entity)) callers.push([caller, site]);
      }
    }
    return callers;
  }

  private narrowed(cells: readonly Cell[], caller: Routine, argument: Value | undefined): readonly Cell[] {
    if (argument === undefined) return cells;
    const { items, complete } = this.graph.solution.locations(caller, argument);
    const objects = new Set(items.map(objectOf));
    const choices = [cells.filter((cell) => items.includes(cell)), cells.filter((cell) => objects.has(objectOf(cell)))];
    return (complete ? choices.find((shared) => shared.length > 0) : undefined) ?? cells;
  }

  /** Lets a jump that comes out of `call` leave `routine`, unless a handler there is sure to be waiting. */
  private pass(
    routine: Routine,
    call: Value,
    jump: BufferCall,
    index: number,
    cells: readonly Cell[],
    buffer: Value | undefined,
    inner: Escape | undefined,
  ): void {
    const base = buffer === undefined ? undefined : baseOf(routine.body, buffer);
    const parameter = base?.op === 'parameter' ? base.index : undefined;
    const waitingFor = (wanted: readonly Cell[]): BufferCall[] =>
      this.handlers
        .in(routine)
        .filter((set) => share(set.cells, wanted) || set.cells.length === 0 || wanted.length === 0);
    const isOverwritten = inner?.isOverwritten || this.overwrites.precede(routine, call, cells);
    if (!isOverwritten && this.handlers.cover(waitingFor(cells), call)) {
      // Where callers choose the buffer, a handler for one of them does nothing for the others.
      cells = parameter === undefined ? [] : cells.filter((cell) => !this.handlers.cover(waitingFor([cell]), call));
      if (cells.length === 0) return;
    }
    const isGuarded = inner?.isGuarded || this.handlers.guard(routine, call, cells);
    const known = this.byRoutine.get(routine) ?? new Map<string, Escape>();
    this.byRoutine.set(routine, known);
    const key = `${index} ${parameter} ${isGuarded} ${isOverwritten} ${cells.join()}`;
    let escape = known.get(key);
    if (!escape) {
      known.set(key, (escape = { routine, jump, cells, parameter, isGuarded, isOverwritten, ways: [] }));
      this.pending.push(escape);
    }
    escape.ways.push({ call, inner });
  }
}
