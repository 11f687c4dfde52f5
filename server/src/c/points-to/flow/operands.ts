/** Questions about where an instruction's operands come from, answered by looking a few instructions back. */
import type { Instruction, Value } from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import { isUntyped } from '../memory/layout.js';

type Code = readonly Instruction[];

/** Keeps each question cheap. The idioms that are looked for are shorter than this. */
const LOOK_BACK = 24;

export function constantAt(code: Code, value: Value | undefined): number | undefined {
  let instruction = value === undefined ? undefined : code[value];
  if (instruction?.op === 'convert') instruction = code[instruction.operand];
  return instruction?.op === 'constant' ? instruction.value : undefined;
}

/** What a `void *` or `char *` pointed to before the casts that made it. */
export function pointeeBeforeCasts(code: Code, value: Value): Shape | undefined {
  let pointee: Shape | undefined;
  let instruction = code[value];
  for (let step = 0; step < LOOK_BACK && instruction.op === 'convert'; step++) {
    if (!isUntyped(instruction.pointee)) return instruction.pointee;
    pointee = instruction.fromPointee;
    if (!isUntyped(pointee)) return pointee;
    instruction = code[instruction.operand];
  }
  return pointee;
}

export function withoutCasts(code: Code, value: Value): Instruction {
  let instruction = code[value];
  for (let step = 0; step < LOOK_BACK && instruction.op === 'convert'; step++) instruction = code[instruction.operand];
  return instruction;
}

/** Searches back from `start` along the operands that `next` gives. */
function derives(code: Code, start: Value, next: (from: Instruction) => readonly Value[] | true): boolean {
  const seen = new Set([start]);
  for (const value of seen) {
    const operands = next(code[value]);
    if (operands === true) return true;
    if (seen.size < LOOK_BACK) for (const operand of operands) seen.add(operand);
  }
  return false;
}

/** Whether a byte pointer was made from a pointer to something else, and so walks over an object, not over text. */
export function isViewOfObject(code: Code, address: Value): boolean {
  return derives(code, address, (from) => {
    if (from.op === 'element') return [from.base];
    if (from.op === 'phi') return from.operands;
    if (from.op !== 'convert' || !from.fromPointee) return [];
    if (from.fromPointee.kind === 'integer' && from.fromPointee.size === 1) return [from.operand];
    return code[from.operand].op !== 'call' || [];
  });
}

/** Whether `value` is something that was in memory, plus or minus an amount that comes from an integer parameter. */
export function isAdvancedByParameter(code: Code, value: Value): boolean {
  const sum = withoutCasts(code, value);
  const isSum = sum.op === 'element' || (sum.op === 'binary' && ['+', '-', '&'].includes(sum.operator));
  if (!isSum) return false;
  const operands = (from: Instruction): readonly Value[] => {
    if (from.op === 'binary') return [from.left, from.right];
    if (from.op === 'element') return [from.base, from.index];
    if (from.op === 'call') return from.arguments;
    return from.op === 'phi' ? from.operands : from.op === 'convert' ? [from.operand] : [];
  };
  return (
    derives(code, value, (from) => (from.op === 'parameter' && from.kind !== 'pointer') || operands(from)) &&
    derives(code, value, (from) => from.op === 'load' || operands(from))
  );
}
