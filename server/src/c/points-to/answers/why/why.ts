/** How a target or a callee gets to a position. */
import type { Span, Target, TraceStep } from '../../../../analysis/findings.js';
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

interface Wanted {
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

function isWanted({ name, span }: Target, wanted: Wanted): boolean {
  return name === wanted.name && (!wanted.span || keyOfSpan(span) === keyOfSpan(wanted.span));
}

function explain(solved: SolvedProgram, subject: Subject, wanted: Wanted): TraceStep[] | undefined {
  const { routine, value, inMemory, pointee, arrival } = subject;
  const { evaluator, generator } = solved;
  const node = flowOfRoutine(routine).nodeOfValue[value];
  for (const instance of generator.instancesOf(routine)) {
    const own = evaluator.locationsOf(instance, node);
    const cells = inMemory ? own.flatMap((holder) => generator.world.selectors.contents(holder, ANY_POINTER)) : [];
    for (const location of inMemory ? evaluator.contentsOf(own) : own) {
      const shown = plausible(solved, [location], pointee).find((candidate) =>
        isWanted(targetOf(candidate, pointee), wanted),
      );
      if (!shown) continue;
      const route = inMemory ? routeToCells(solved, location, cells) : routeToNode(solved, instance, node, location);
      if (!route) continue;
      const steps = narrate(solved, route, { instance, value }, arrival);
      const { name, span } = targetOf(shown.object.root.start, undefined);
      if (shown.object.birth.kind === 'reused') {
        const [first, ...rest] = steps;
        return [{ ...first, message: `one of the objects that untyped memory stands for: ${first.message}` }, ...rest];
      }
      if (shown === location || shown.object.root === route.start.object.root || !span) return steps;
      return [
        { span, message: `\`${name}\` is made here; at this precision it is taken for the object that follows` },
        ...steps,
      ];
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
