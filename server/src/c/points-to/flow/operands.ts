/** Questions about where an instruction's operands come from, answered by looking a few instructions back. */
import type { Instruction, Value } from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import type { Body } from '../../ir/unit.js';
import { isByte, isUntyped } from '../memory/layout.js';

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

/** Whether the value is certainly a pointer to something other than bytes or `void`. */
export function isTypedPointer({ instructions, slots, signature }: Body, value: Value): boolean {
  const isTyped = (shape: Shape | undefined): boolean =>
    shape?.kind === 'pointer' && shape.to !== 'void' && shape.to !== 'bytes';
  const typeIsTyped = (from: Instruction): boolean => {
    switch (from.op) {
      case 'load':
      case 'va-arg':
        return isTyped(from.shape);
      case 'convert':
        return isTyped(from.to);
      case 'call':
        return isTyped(from.signature.result);
      case 'parameter':
        return isTyped(signature?.parameters[from.index]);
      case 'member':
        return !isUntyped(from.record.members[from.member].shape);
      case 'element':
        return !isUntyped(from.element);
      case 'slot':
        return !isUntyped(slots[from.slot].shape);
      default:
        return false;
    }
  };
  return derives(instructions, value, (from) => typeIsTyped(from) || (from.op === 'phi' ? from.operands : []));
}

/** As firmware names a table in ROM. Such a number may also be a mere marker, so it means something only where it is used. */
export function isFixedAddress(code: Code, address: Value): boolean {
  let start = code[address];
  while (start.op === 'member' || start.op === 'element') start = code[start.base];
  return start.op === 'constant' && start.value !== 0;
}

/** Whether a pointer is made from an integer that `holdsNoAddress`, or is read through one that is. */
export function isMadeFromNumber(code: Code, pointer: Value, holdsNoAddress: (integer: Value) => boolean): boolean {
  return derives(code, pointer, (from) => {
    if (from.op === 'member' || from.op === 'element') return [from.base];
    if (from.op === 'load') return [from.address];
    if (from.op !== 'convert') return from.op === 'phi' ? from.operands : [];
    if (from.from.kind !== 'integer') return [from.operand];
    return holdsNoAddress(from.operand) || [];
  });
}

export function isInUnion(code: Code, address: Value): boolean {
  let holder = code[address];
  while (holder.op === 'member' && !holder.record.union) holder = code[holder.base];
  return holder.op === 'member';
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

/** Whether a pointer to bytes or words was made from a pointer to something else, and so walks over an object, not over text. */
export function isViewOfObject(code: Code, address: Value): boolean {
  return derives(code, address, (from) => {
    if (from.op === 'element') return [from.base];
    if (from.op === 'phi') return from.operands;
    if (from.op !== 'convert' || !from.fromPointee) return [];
    if (isByte(from.fromPointee)) return from.pointee && !isByte(from.pointee) ? true : [from.operand];
    return code[from.operand].op !== 'call' || [];
  });
}

function termsOf(from: Instruction): readonly Value[] {
  if (from.op === 'binary') return [from.left, from.right];
  if (from.op === 'element') return [from.base, from.index];
  if (from.op === 'call') return from.arguments;
  return from.op === 'phi' ? from.operands : from.op === 'convert' ? [from.operand] : [];
}

/** Tells variables and members apart, but not the objects that the members are in. */
function nameOfPlace(code: Code, address: Value): string | undefined {
  const place = code[address];
  if (place.op === 'member') return `${place.record.key}.${place.member}`;
  return place.op === 'symbol' ? place.symbol : place.op === 'parameter' ? `#${place.index}` : undefined;
}

/**
 * Whether one of `outputs` is worked out from a variable or member that the code also moves on by an amount which
 * comes from an integer parameter, as a pool does with its count of used bytes.
 */
export function givesFromCursor(code: Code, outputs: readonly Value[]): boolean {
  if (outputs.length === 0) return false;
  return code.some((store) => {
    if (store.op !== 'store') return false;
    const sum = withoutCasts(code, store.value);
    const cursor = nameOfPlace(code, store.address);
    if (cursor === undefined || (sum.op !== 'element' && sum.op !== 'binary')) return false;
    const usesCursor = (value: Value): boolean =>
      derives(
        code,
        value,
        (from) => (from.op === 'load' && nameOfPlace(code, from.address) === cursor) || termsOf(from),
      );
    return (
      derives(code, store.value, (from) => (from.op === 'parameter' && from.kind !== 'pointer') || termsOf(from)) &&
      usesCursor(store.value) &&
      outputs.some(usesCursor)
    );
  });
}

/**
 * The integer loads that are meant to see pointers, where a union or a cast lays the two over each other: those that
 * the code turns into a pointer or copies to another union, and those from a local union.
 */
export function wordsUsedAsPointers(code: Code): Set<Value> {
  const words = new Set<Value>();
  for (const [value, instruction] of code.entries()) {
    if (instruction.op === 'convert' && instruction.kind === 'pointer' && instruction.from.kind === 'integer') {
      words.add(instruction.operand);
    } else if (instruction.op === 'store' && code[instruction.value].op === 'load') {
      if (instruction.shape.kind === 'integer' && isInUnion(code, instruction.address)) words.add(instruction.value);
    } else if (instruction.op === 'load' && instruction.kind === 'word') {
      const address = withoutCasts(code, instruction.address);
      if ((address.op === 'member' ? code[address.base] : address).op === 'slot') words.add(value);
    }
  }
  for (const word of words) if (code[word].kind === 'word') termsOf(code[word]).forEach((term) => words.add(term));
  return words;
}
