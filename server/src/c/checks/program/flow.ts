/** Reading the structure of a body. */
import type { BlockId, Exit, Value } from '../../ir/instructions.js';
import type { BareBody } from '../../ir/unit.js';

export function successorsOf(exit: Exit): readonly BlockId[] {
  switch (exit.op) {
    case 'jump':
      return [exit.target];
    case 'branch':
      return [exit.then, exit.otherwise];
    case 'switch':
      return [...new Set([...exit.cases.map(({ target }) => target), exit.otherwise])];
    case 'any':
      return exit.targets;
    default:
      return [];
  }
}

export function operandOf(exit: Exit): Value | undefined {
  if (exit.op === 'branch') return exit.condition;
  return exit.op === 'switch' || exit.op === 'return' ? exit.value : undefined;
}

/** A null that no variable holds: `(char *)0 + n` turns a number into an address. */
export function isBareNull({ instructions, localNames }: BareBody, value: Value): boolean {
  for (let step = instructions.at(value); !localNames.has(value); step = instructions.at(value)) {
    if (step.op !== 'convert') return step.op === 'constant';
    value = step.operand;
  }
  return false;
}

/** What a condition compares with zero: `p` for `!(p == NULL)`. */
export function subjectOf(body: BareBody, condition: Value): Value {
  return comparisonWithZero(body, condition).subject;
}

/** Whether a condition holds when its subject is zero. */
export function testsForZero(body: BareBody, condition: Value): boolean {
  return comparisonWithZero(body, condition).holdsAtZero;
}

function comparisonWithZero({ instructions }: BareBody, subject: Value): { subject: Value; holdsAtZero: boolean } {
  const isZero = (value: Value): boolean => instructions.numberOf(value) === 0;
  for (let holdsAtZero = false; ;) {
    const test = instructions.at(subject);
    const isEquality = test.op === 'binary' && (test.operator === '==' || test.operator === '!=');
    if (test.op === 'convert') subject = test.operand;
    else if (isEquality && (isZero(test.right) || isZero(test.left))) {
      subject = isZero(test.right) ? test.left : test.right;
      holdsAtZero = holdsAtZero !== (test.operator === '==');
    } else return { subject, holdsAtZero };
  }
}
