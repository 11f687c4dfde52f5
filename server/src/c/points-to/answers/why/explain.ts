/** How a location gets to a pointer. */
import type { Target, TraceStep } from '../../../../analysis/findings.js';
import type { Pointer, Wanted } from '../../analysis.js';
import { ANY_POINTER } from '../../memory/layout.js';
import { flowOfRoutine } from '../../flow/build.js';
import type { SolvedProgram } from '../../solved-program.js';
import { keyOfSpan } from '../order.js';
import { plausible, targetOf } from '../targets.js';
import { narrate } from './narrate.js';
import { routeToCells, routeToNode } from './route.js';

function isWanted({ name, span }: Target, wanted: Wanted): boolean {
  return name === wanted.name && (!wanted.span || keyOfSpan(span) === keyOfSpan(wanted.span));
}

export function explain(
  solved: SolvedProgram,
  pointer: Pointer,
  wanted: Wanted,
  arrival: TraceStep,
): TraceStep[] | undefined {
  const { routine, value, inMemory, pointee } = pointer;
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
