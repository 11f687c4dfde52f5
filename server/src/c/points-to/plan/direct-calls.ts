/** The part of the call graph that is known before solving. */
import type { Entity, Routine } from '../../link/program.js';
import { flowOf } from '../flow/build.js';
import type { FlowCall, FlowGraph } from '../flow/graph.js';

export function graphOf({ body, unit }: Routine): FlowGraph {
  return flowOf(body, unit.pointerSize).graph;
}

export function directCallee(routine: Routine, graph: FlowGraph, call: FlowCall): Entity | undefined {
  const callee = graph.nodes[call.callee];
  const entity = callee?.op === 'symbol' ? routine.entities.get(callee.symbol) : undefined;
  return entity?.symbol.shape.kind === 'function' ? entity : undefined;
}

/** `recursive` has one routine of each cycle. */
export function calleesFirst(callees: ReadonlyMap<Routine, readonly Routine[]>): {
  order: Routine[];
  recursive: Set<Routine>;
} {
  const order: Routine[] = [];
  const recursive = new Set<Routine>();
  const isOpen = new Map<Routine, boolean>();
  for (const start of callees.keys()) {
    const stack = isOpen.has(start) ? [] : [{ routine: start, next: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      if (top.next === 0) isOpen.set(top.routine, true);
      const callee = callees.get(top.routine)?.[top.next++];
      if (!callee) {
        isOpen.set(top.routine, false);
        order.push(top.routine);
        stack.pop();
      } else if (!isOpen.has(callee)) stack.push({ routine: callee, next: 0 });
      else if (isOpen.get(callee)) recursive.add(callee);
    }
  }
  return { order, recursive };
}
