/**
 * Asks the solution for the cells at an address. Large programs take the same few steps from the same large sets over
 * and over, so each such step is asked about once.
 */
import type { Instruction, Value } from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import type { Body } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';
import type { Cell, Possible, Solution } from '../../points-to/solution.js';

type Cells = Possible<Cell>;

/** A set this large identifies the objects that it was made from. */
const LARGE = 8;
const LONGEST_CHAIN = 12;

export class Targets {
  private readonly byValue = new Map<Routine, (Cells | undefined)[]>();
  private readonly byStep = new Map<Cells, Map<string, Cells>>();

  constructor(private readonly solution: Solution) {}

  cells(routine: Routine, address: Value, depth = 0): Cells {
    let known = this.byValue.get(routine);
    if (!known) this.byValue.set(routine, (known = []));
    const ask = (): Cells => this.solution.cells(routine, address);
    if (known[address]) return known[address];
    const step = depth < LONGEST_CHAIN ? stepOf(routine.body.instructions, address) : undefined;
    return (known[address] = step ? this.after(this.cells(routine, step.from, depth + 1), step.name, ask) : ask());
  }

  objectCells(routine: Routine, address: Value): Cells {
    const ask = (): Cells => this.solution.objectCells(routine, address);
    const instruction = routine.body.instructions[address];
    const isTyped = instruction.op === 'convert' && instruction.fromPointee?.kind === 'record';
    return isTyped ? this.after(this.cells(routine, instruction.operand), 'object', ask) : ask();
  }

  private after(from: Cells, step: string, ask: () => Cells): Cells {
    if (from.items.length < LARGE) return ask();
    let known = this.byStep.get(from);
    if (!known) this.byStep.set(from, (known = new Map()));
    let cells = known.get(step);
    if (!cells) known.set(step, (cells = ask()));
    return cells;
  }
}

/** The address that a value is worked out from, and a name for how. */
function stepOf(instructions: readonly Instruction[], value: Value): { from: Value; name: string } | undefined {
  const instruction = instructions[value];
  switch (instruction.op) {
    case 'member':
      return { from: instruction.base, name: `${instruction.record.key}.${instruction.member}` };
    case 'element': {
      if (instruction.element.size <= 1) return undefined;
      const index = instructions[instruction.index];
      const amount = index.op === 'constant' ? index.value : '';
      return {
        from: instruction.base,
        name: `${instruction.element.key}${instruction.backwards ? '-' : '+'}${amount}`,
      };
    }
    case 'load':
      return { from: instruction.address, name: `*${instruction.shape.key} ${instruction.pointee?.key}` };
    default:
      return undefined;
  }
}

/**
 * Whether an address is that of text or raw data: a `char *` that is loaded, returned or passed in, or moved along from
 * one. Such pointers have very many targets, and are taken to change no pointer and no wider number.
 */
export function isText({ instructions, signature }: Body, address: Value): boolean {
  const seen = new Set([address]);
  for (const value of seen) {
    const step = instructions[value];
    if (step.op === 'phi') step.operands.forEach((operand) => seen.add(operand));
    else if (step.op === 'element' && step.element.size === 1) seen.add(step.base);
    else if (step.op === 'convert' && step.from.kind === 'pointer' && step.from.to === 'bytes') seen.add(step.operand);
    else if (step.op !== 'constant' && step.op !== 'string') {
      const shape =
        step.op === 'load'
          ? step.shape
          : step.op === 'call'
            ? step.signature.result
            : step.op === 'parameter'
              ? signature?.parameters[step.index]
              : undefined;
      if (shape?.kind !== 'pointer' || shape.to !== 'bytes') return false;
    }
  }
  return true;
}

/** Whether what is at an address may be a `char`, or an array of them. */
export function holdsBytes({ body, entities }: Routine, address: Value): boolean {
  const step = body.instructions[address];
  let shape: Shape | undefined;
  if (step.op === 'member') shape = step.record.members[step.member].shape;
  else if (step.op === 'element') shape = step.element;
  else if (step.op === 'slot') shape = body.slots[step.slot].shape;
  else if (step.op === 'symbol') shape = entities.get(step.symbol)?.symbol.shape;
  else if (step.op === 'convert' || step.op === 'load' || step.op === 'call') shape = step.pointee;
  while (shape?.kind === 'array') shape = shape.element;
  return shape?.size === 1 && shape.name !== '_Bool';
}
