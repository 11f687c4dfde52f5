import type { Pause } from '../../../analysis/language.js';
import type { BlockId } from '../../ir/instructions.js';
import type { Entity, Routine } from '../../link/program.js';
import { type CallGraph, sourceOf } from './call-graph.js';
import { successorsOf } from './flow.js';
import { perBody } from './per-body.js';

const callsByBlock = perBody(({ blocks, instructions }) =>
  blocks.map((block) => block.instructions.filter((value) => instructions[value].op === 'call')),
);

/** The functions with some way to a `return`, recursion included. `isDeclaredToStop` rules a function out. */
export function returningFunctions(
  graph: CallGraph,
  isDeclaredToStop: (entity: Entity) => boolean,
  pause?: Pause,
): Set<Routine> {
  const returning = new Set<Routine>();
  const waiting = new Map<Entity, Set<Routine>>();
  const mayReturn = (entity: Entity): boolean =>
    !isDeclaredToStop(entity) && (entity.provider !== 'source' || sourceOf(entity).some((body) => returning.has(body)));

  function findsReturn(routine: Routine): boolean {
    const { blocks } = routine.body;
    const calls = graph.callsIn(routine);
    const callsInBlocks = callsByBlock(routine.body);
    const reached = new Set<BlockId>([0]);
    for (const block of reached) {
      const goesOn = callsInBlocks[block].every((value) => {
        const site = calls.get(value);
        if (!site || !site.complete || site.callees.length === 0 || site.callees.some(mayReturn)) return true;
        for (const callee of site.callees) waiting.set(callee, (waiting.get(callee) ?? new Set()).add(routine));
        return false;
      });
      if (goesOn && blocks[block].exit.op === 'return') return true;
      if (goesOn) for (const next of successorsOf(blocks[block].exit)) reached.add(next);
    }
    return false;
  }

  const pending = new Set(graph.bottomUp());
  for (const routine of pending) {
    pause?.();
    pending.delete(routine);
    if (returning.has(routine) || !findsReturn(routine)) continue;
    returning.add(routine);
    for (const caller of waiting.get(routine.entity) ?? []) pending.add(caller);
  }
  return returning;
}
