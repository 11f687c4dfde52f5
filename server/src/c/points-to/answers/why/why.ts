/** How a target or a callee gets to a position. */
import type { Span, TraceStep } from '../../../../analysis/findings.js';
import type { Value } from '../../../ir/instructions.js';
import type { Shape } from '../../../ir/shape.js';
import type { Routine } from '../../../link/program.js';
import { ANY_POINTER } from '../../memory/layout.js';
import { flowOfRoutine, type SolvedProgram } from '../../solved-program.js';
import { writtenCalls } from '../call-list.js';
import { mentionsAt } from '../mentions.js';
import { keyOfSpan } from '../order.js';
import { plausible, targetOf } from '../targets.js';
import { narrate } from './narrate.js';
import { routeToCells, routeToNode } from './route.js';

export interface Wanted {
  readonly name: string;
  /** Tells apart targets of one name. */
  readonly span?: Span;
}

interface Subject {
  readonly routine: Routine;
  readonly value: Value;
  readonly inMemory: boolean;
  readonly pointee: Shape | undefined;
  readonly arrival: TraceStep;
}

function subjectsAt(solved: SolvedProgram, file: string, offset: number, name: string): Subject[] {
  const calls = writtenCalls([solved], { file, offset }).flatMap(({ routine, value, span }): Subject[] => {
    const call = routine.body.instructions[value];
    if (call.op !== 'call' || !solved.callees(routine, value).items.some((callee) => callee.name === name)) return [];
    const arrival = { span, message: `so this call may reach \`${name}\`` };
    return [{ routine, value: call.callee, inMemory: false, pointee: undefined, arrival }];
  });
  const pointers = mentionsAt(solved.program.routines, file, offset).map((mention) => ({
    ...mention,
    arrival: { span: mention.span, message: `so this may point to \`${name}\`` },
  }));
  return [...calls, ...pointers];
}

function explain(solved: SolvedProgram, subject: Subject, wanted: Wanted): TraceStep[] | undefined {
  const { routine, value, inMemory, pointee, arrival } = subject;
  const { evaluator, generator } = solved;
  const node = flowOfRoutine(routine).nodeOfValue[value];
  for (const instance of generator.instancesOf(routine)) {
    const own = evaluator.locationsOf(instance, node);
    const cells = inMemory ? own.flatMap((holder) => generator.world.selectors.contents(holder, ANY_POINTER)) : [];
    for (const location of plausible(inMemory ? evaluator.contentsOf(own) : own, pointee)) {
      const { name, span } = targetOf(location, pointee);
      if (name !== wanted.name || (wanted.span && keyOfSpan(span) !== keyOfSpan(wanted.span))) continue;
      const route = inMemory ? routeToCells(solved, location, cells) : routeToNode(solved, instance, node, location);
      if (route) return narrate(solved, route, { instance, value }, arrival);
    }
  }
  return undefined;
}

export function why(
  programs: readonly SolvedProgram[],
  file: string,
  offset: number,
  wanted: Wanted,
): TraceStep[] | undefined {
  for (const solved of programs) {
    for (const subject of subjectsAt(solved, file, offset, wanted.name)) {
      const steps = explain(solved, subject, wanted);
      if (steps) return steps;
    }
  }
  return undefined;
}
