/** Where a program sets jump buffers and jumps to them. */
import type { Instruction, Value } from '../../ir/instructions.js';
import type { Body } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';
import type { Cell } from '../../points-to/solution.js';
import type { CallGraph } from '../program/call-graph.js';
import { type Role, roleOf } from '../program/library.js';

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

export function bufferCalls(graph: CallGraph, role: Role): BufferCall[] {
  const { solution } = graph;
  const found: BufferCall[] = [];
  for (const routine of graph.functions) {
    for (const { value: call, callees } of graph.outwardCallsIn(routine)) {
      const callee = callees.find((entity) => roleOf(entity) === role);
      const instruction = routine.body.instructions[call];
      const buffer = callee && instruction.op === 'call' ? instruction.arguments.at(0) : undefined;
      if (!callee || buffer === undefined) continue;
      const { items, complete } = solution.locations(routine, buffer);
      const cells = role === 'set-jump' ? [...new Set([...items, ...copiesOf(graph, routine, items)])] : items;
      const name = callee.name.replace(/^(?:__builtin_|__|_(?=setjmp))|_chk$/g, '');
      found.push({ routine, call, name, buffer, cells, isOpen: !complete });
    }
  }
  return found;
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
