/** Follows a pointer within one body, through casts, arithmetic and branches. */
import type { Instruction, Value } from '../../../ir/instructions.js';
import { forEachInput } from '../../../ir/operands.js';
import type { Body } from '../../../ir/unit.js';

export interface Origin {
  readonly value: Value;
  /** Arithmetic lies between. */
  readonly isMoved: boolean;
}

/** The values that `step` is the same pointer as, but for a cast or a move. */
export function basesOf(step: Instruction): readonly Value[] {
  switch (step.op) {
    case 'convert':
    case 'unary':
      return [step.operand];
    case 'member':
    case 'element':
      return [step.base];
    case 'phi':
      return step.operands;
    case 'binary':
      return step.kind === 'word' && ['+', '-', '&', '|'].includes(step.operator) ? [step.left] : [];
    default:
      return [];
  }
}

export function moves(step: Instruction): boolean {
  return step.op === 'member'
    ? step.record.members[step.member].offset > 0
    : step.op === 'element' || step.op === 'binary';
}

/** The loads, calls, parameters, constants and addresses that the values are made from. */
export function originsOf(code: readonly Instruction[], values: readonly Value[]): Origin[] {
  const origins: Origin[] = [];
  const reached = new Set(values.map((value) => 2 * value));
  for (const state of reached) {
    const [value, isMoved] = [state >> 1, (state & 1) === 1];
    const bases = basesOf(code[value]);
    if (bases.length === 0) origins.push({ value, isMoved });
    for (const base of bases) reached.add(2 * base + Number(isMoved || moves(code[value])));
  }
  return origins;
}

/** Whether some operand, however far back in the body, passes the test. */
export function dependsOn(code: readonly Instruction[], start: Value, test: (step: Instruction) => boolean): boolean {
  const reached = new Set([start]);
  for (const value of reached) {
    if (test(code[value])) return true;
    forEachInput(code[value], (operand) => reached.add(operand));
  }
  return false;
}

const usersByCode = new WeakMap<Body['instructions'], Value[][]>();

export function usersOf(code: readonly Instruction[], value: Value): readonly Value[] {
  let users = usersByCode.get(code);
  if (!users) {
    const found: Value[][] = (users = []);
    code.forEach((step, user) => forEachInput(step, (operand) => (found[operand] ??= []).push(user)));
    usersByCode.set(code, users);
  }
  return users[value] ?? [];
}

const blocksByCode = new WeakMap<Body['instructions'], Int32Array>();

/** The block of each instruction, or -1. */
export function blocksOf({ instructions, blocks }: Body): Int32Array {
  let found = blocksByCode.get(instructions);
  if (found) return found;
  blocksByCode.set(instructions, (found = new Int32Array(instructions.length).fill(-1)));
  for (const [block, own] of blocks.entries()) for (const value of own.instructions) found[value] = block;
  return found;
}

export function returnsOf({ blocks }: Body): { readonly block: number; readonly value: Value }[] {
  return blocks.flatMap(({ exit }, block) =>
    exit.op === 'return' && exit.value !== undefined ? { block, value: exit.value } : [],
  );
}
