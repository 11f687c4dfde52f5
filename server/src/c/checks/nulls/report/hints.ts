/** A test for null suggests that the author expects one. Some tests suggest nothing of the kind. */
import type { Value } from '../../../ir/instructions.js';
import { spanOf } from '../../../ir/unit.js';
import { spanAt } from '../../program/describe.js';
import { subjectOf, successorsOf } from '../../program/flow.js';
import type { Story } from './story.js';

export function isWeakHint({ origin, meeting: { routine, use } }: Story): boolean {
  if (origin.kind !== 'tested') return false;
  const { body } = routine;
  const { exit } = body.blocks[origin.block];
  if (exit.op !== 'branch') return true;

  // A macro's body is placed at the macro's name, before its arguments. Its test is written for all uses, not this one.
  const test = spanOf(body.places, exit.place);
  const comesEarlier = (value: Value): boolean => {
    const { file, start } = spanAt(body, value);
    return file === test.file && start <= test.start;
  };
  const sides = successorsOf(exit).map((block) => body.blocks[block]);
  if (sides.some(({ predecessors, instructions }) => predecessors.length === 1 && instructions.some(comesEarlier)))
    return true;

  // A cursor is tested because it reaches the end of a list, not because the list may be empty.
  const subject = body.instructions[subjectOf(body, exit.condition)];
  if (subject.op === 'phi' && use.pointer !== undefined && subject.operands.includes(use.pointer)) return true;

  // Two pointers are compared, one of which happens to be null on this path.
  return subject.op === 'binary';
}
