/** Whether a test has ruled out null where a pointer is mentioned. */
import type { BlockId, Place, Value } from '../../ir/instructions.js';
import { forEachOperand } from '../../ir/operands.js';
import { spanOf, type Body } from '../../ir/unit.js';
import type { Mention } from './mentions.js';

/** The block that a branch goes to only if `value` is not null. */
export function provenBy({ instructions, blocks }: Body, block: BlockId, value: Value): BlockId | undefined {
  const { exit } = blocks.at(block);
  if (exit.op !== 'branch' || exit.then === exit.otherwise) return undefined;
  const isZero = (operand: Value): boolean => instructions.numberOf(operand) === 0;
  let holds = true;
  for (let condition = exit.condition; condition !== value;) {
    const test = instructions.at(condition);
    if (test.op !== 'binary' || !['==', '!='].includes(test.operator) || !(isZero(test.left) || isZero(test.right)))
      return undefined;
    if (test.operator === '==') holds = !holds;
    condition = isZero(test.right) ? test.left : test.right;
  }
  return holds ? exit.then : exit.otherwise;
}

/** Every way from the value's definition to `start` passes a test of it. */
export function isTestedBefore(body: Body, start: BlockId, value: Value): boolean {
  const [reached, home] = [new Set([start]), body.blocks.holding(value)];
  for (const block of reached) {
    const predecessors = body.blocks.predecessorsOf(block);
    if (predecessors.length === 0 || block === home) return false;
    for (const earlier of predecessors) if (provenBy(body, earlier, value) !== block) reached.add(earlier);
  }
  return true;
}

/** A mention has no block of its own. It is placed by the code around it that uses its value, if there is any. */
export function isGuarded({ routine: { body }, span, value, inMemory }: Mention): boolean {
  const surrounds = (place: Place): boolean => {
    const { file, start, end } = spanOf(body.places, place);
    return start <= span.start && span.end <= end && file === span.file;
  };
  const users = body.blocks.keys().filter((block) => {
    const { instructions, exit } = body.blocks.at(block);
    const leaving = exit.op === 'branch' ? exit.condition : exit.op === 'return' ? exit.value : undefined;
    const uses = (user: Value): boolean => {
      let isOperand = false;
      forEachOperand(body.instructions.at(user), (operand) => (isOperand ||= operand === value));
      return isOperand && surrounds(body.instructions.at(user).place);
    };
    return (leaving === value && surrounds(exit.place)) || instructions.some(uses);
  });
  return !inMemory && users.length > 0 && users.every((block) => isTestedBefore(body, block, value));
}
