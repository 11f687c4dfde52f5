/** `if (!p) fail("…"); p->x = 1;`: its author believes that `fail` does not return, and unseen code may not. */
import type { Value } from '../../../ir/instructions.js';
import { subjectOf, successorsOf, testsForZero } from '../../program/flow.js';
import type { Frame } from './frame.js';

/** Whether the call `at` runs unseen code, as the last answer to a null before the code goes on as if there were none. */
export function mayBeLastWord({ body, world }: Frame, at: Value): boolean {
  const { callees } = world.targetsOf(at);
  if (callees.length > 0 && callees.every(({ routine, isLibrary }) => routine !== undefined || isLibrary)) return false;
  const { blocks, instructions } = body;
  const block = blocks.holding(at);
  const exit = blocks.exitOf(block);
  if (exit.op !== 'jump' || blocks.valuesIn(block).at(-1) !== at) return false;
  const tests = blocks.predecessorsOf(block).map((earlier) => blocks.exitOf(earlier));
  return (
    tests.some((test) => successorsOf(test).includes(exit.target)) &&
    tests.some(
      (test) =>
        test.op === 'branch' &&
        instructions.kindOf(subjectOf(body, test.condition)) === 'pointer' &&
        block === (testsForZero(body, test.condition) ? test.then : test.otherwise),
    )
  );
}
