/** Picks from a path's trail what its reader needs: each change of the value, and the turns that matter. */
import type { Origin, Step } from '../evidence.js';
import { choosesAt, type Path } from '../symbolic/path.js';
import type { Term } from '../symbolic/terms.js';

const NO_STEPS: readonly Step[] = [];

/** `pointer` is null, by `origin` if that is in this function. The path has got to `position`. */
export function stepsOf(
  path: Pick<Path, 'trail' | 'memory'>,
  pointer: Term | undefined,
  origin: Origin | undefined,
  position: number,
): readonly Step[] {
  const made = origin?.time ?? -1;
  const steps: Step[] = [];
  /** Where the earliest phi so far has kept the null. A branch that ends there could have replaced it. */
  let keptAt = pointer?.kind === 'null' && isInMemory(path, pointer) ? position : -1;
  /** The branch that a written null is in tells why it is written. */
  let writtenAt = origin?.kind === 'constant' ? origin.position : Infinity;
  let assigned: number | undefined;
  for (let event = path.trail; event; event = event.previous) {
    const isEarlier = event.time < made;
    if (event.kind === 'turn') {
      const { block, target, reason } = event;
      const mayReplace = choosesAt(reason, keptAt);
      const matters = isEarlier
        ? reason.until > writtenAt
        : event.time === made || reason.until > position || mayReplace;
      // Each round of a loop takes the same turns, and the last tells the most.
      if (!matters || steps.some((step) => step.kind === 'turn' && step.block === block)) continue;
      if (isEarlier) writtenAt = Infinity;
      steps.push({ kind: 'turn', block, target, isEarlier });
    } else if (event.kind === 'jump') {
      if (!isEarlier) steps.push({ kind: 'jump', at: event.at, handler: event.handler, isEarlier });
    } else if (event.term === pointer) {
      if (event.kind !== 'assignment') steps.push({ kind: event.kind, at: event.at, isEarlier });
      else {
        if (!isEarlier) keptAt = event.position;
        if (assigned !== event.operand)
          steps.push({ kind: 'assignment', phi: event.phi, operand: event.operand, isEarlier });
        assigned = event.operand;
      }
    }
  }
  return steps.length === 0 ? NO_STEPS : steps.reverse();
}

function isInMemory({ memory }: Pick<Path, 'memory'>, pointer: Term): boolean {
  return memory.some(({ value }) => value === pointer);
}
