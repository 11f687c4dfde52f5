/** Where a pointer's null comes into its own function. A hover asks for this, so it searches nothing else. */
import type { TraceStep } from '../../../analysis/findings.js';
import type { Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import type { Pointer } from './mentions.js';
import { baseOf, calleeOf, memoryAt, stepAt } from './wording.js';

function reasonAt(routine: Routine, value: Value): string | undefined {
  const instruction = routine.body.instructions[value];
  switch (instruction.op) {
    case 'constant':
      return 'it is set to null';
    case 'parameter':
      return `a caller of \`${routine.entity.name}\` may pass null`;
    case 'load':
      return `${memoryAt(routine, instruction.address)} may hold null`;
    case 'call':
      return `${calleeOf(routine, value)} may return null`;
    default:
      return undefined;
  }
}

export function nullReasonOf(pointer: Pointer, mayBeNull: (value: Value) => boolean): TraceStep | undefined {
  const { routine } = pointer;
  const values = new Set(pointer.inMemory ? [] : [pointer.value]);
  for (const value of values) {
    if (!mayBeNull(value)) continue;
    const reason = reasonAt(routine, value);
    if (reason) return stepAt(routine, value, reason);
    const instruction = routine.body.instructions[value];
    for (const operand of instruction.op === 'phi' ? instruction.operands : [baseOf(routine, value)])
      if (operand !== undefined) values.add(operand);
  }
  return undefined;
}
