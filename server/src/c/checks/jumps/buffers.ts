/** Where a program sets jump buffers and jumps to them. */
import { areEqual } from '../../../analysis/collections.js';
import { memoOfParts, single } from '../../../analysis/queries/memo.js';
import type { Instruction, Value } from '../../ir/instructions.js';
import type { Body } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';
import type { Cell } from '../../points-to/solution.js';
import { Stratum } from '../../strata.js';
import type { CallGraph } from '../program/call-graph.js';
import { roleOf } from '../program/library.js';

/** A call of `setjmp` or `longjmp`, or of one of their kin. */
export interface BufferCall {
  readonly routine: Routine;
  readonly call: Value;
  readonly name: string;
  readonly buffer: Value;
  readonly cells: readonly Cell[];
  /** Code that was not analysed may supply the buffer, or set it. */
  readonly isOpen: boolean;
}

export interface Buffers {
  readonly jumps: readonly BufferCall[];
  readonly sets: readonly BufferCall[];
}

export function buffersOf(graph: CallGraph): () => Buffers {
  const find = (): Buffers => {
    const jumps = bufferCalls(graph, 'long-jump');
    return { jumps, sets: jumps.length > 0 ? bufferCalls(graph, 'set-jump') : [] };
  };
  const isSame = (a: BufferCall, b: BufferCall): boolean =>
    (['routine', 'call', 'name', 'buffer', 'isOpen'] as const).every((part) => a[part] === b[part]) &&
    areEqual(a.cells, b.cells);
  return single(graph.program.engine, Stratum.Effects, find, {
    equals: (a, b) => areEqual(a.jumps, b.jumps, isSame) && areEqual(a.sets, b.sets, isSame),
  });
}

function bufferCalls(graph: CallGraph, role: 'set-jump' | 'long-jump'): BufferCall[] {
  return graph.callsFor(role).flatMap(([routine, { value: call, callees }]) => {
    const callee = callees.find((entity) => roleOf(entity) === role);
    const instruction = routine.body.instructions[call];
    const buffer = instruction.op === 'call' ? instruction.arguments.at(0) : undefined;
    if (!callee || buffer === undefined) return [];
    const { items, complete } = graph.solution.locations(routine, buffer);
    const cells = role === 'set-jump' ? [...new Set([...items, ...copiesOf(graph, routine, items)])] : items;
    const name = callee.name.replace(/^(?:__builtin_|__|_(?=setjmp))|_chk$/g, '');
    return { routine, call, name, buffer, cells, isOpen: !complete };
  });
}

/** Undoes `join`, which makes cells a query's key. */
export function cellsIn(text: string): Cell[] {
  return text === '' ? [] : text.split(',').map(Number);
}

/** Remembers an answer about a routine and some cells. */
export function memoByCells<Answer>(
  { program }: CallGraph,
  compute: (routine: Routine, cells: readonly Cell[]) => Answer,
  equals?: (a: Answer, b: Answer) => boolean,
): (routine: Routine, cells: readonly Cell[]) => Answer {
  const byText = (routine: Routine, text: string): Answer => compute(routine, cellsIn(text));
  const ask = memoOfParts(program.engine, Stratum.Faults, byText, { equals });
  return (routine, cells) => ask(routine, cells.join());
}

/** The assignments of whole objects in a function, and its calls of `memcpy`. */
export function copiesIn(graph: CallGraph, routine: Routine): { to: Value; from: Value }[] {
  const sites = graph.callsIn(routine);
  return routine.body.instructions.flatMap((step, value) => {
    if (step.op === 'copy') return { to: step.to, from: step.from };
    const copies = step.op === 'call' && sites.get(value)?.callees.some((callee) => roleOf(callee) === 'copy');
    return copies && step.arguments.length > 1 ? { to: step.arguments[0], from: step.arguments[1] } : [];
  });
}

/** Where a function copies a buffer to. A jump to the copy does as well. */
function copiesOf(graph: CallGraph, routine: Routine, buffer: readonly Cell[]): Cell[] {
  const cellsAt = (address: Value): readonly Cell[] => graph.solution.locations(routine, address).items;
  return copiesIn(graph, routine).flatMap(({ to, from }) => (share(cellsAt(from), buffer) ? cellsAt(to) : []));
}

export function share(a: readonly Cell[], b: readonly Cell[]): boolean {
  return a.some((cell) => b.includes(cell));
}

/** The instruction that an address is computed from by members, elements and casts. */
export function baseOf({ instructions }: Body, address: Value): Instruction {
  let step = instructions[address];
  while (step.op === 'member' || step.op === 'element' || step.op === 'convert')
    step = instructions[step.op === 'convert' ? step.operand : step.base];
  return step;
}
