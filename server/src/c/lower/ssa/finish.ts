/** Turns a draft into SSA form, numbered in the order of its blocks. */
import type { BlockId, Exit, Instruction, Place, Value } from '../../ir/instructions.js';
import type { BlockDraft } from '../../ir/packed/blocks.js';
import type { Slot } from '../../ir/unit.js';
import { NO_VALUE, slotOf } from './draft.js';
import type { Access, Draft, DraftBlock, Variable } from './draft.js';
import { orderBlocks } from './order.js';
import { Resolver } from './resolve.js';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

export class FinishedCode {
  readonly instructions: Instruction[] = [];
  readonly blocks: BlockDraft[] = [];
  readonly slots: Slot[];
  readonly localNames = new Map<Value, string>();
  private readonly resolver: Resolver;
  /** The final number of each step. */
  private readonly numbers: Value[];
  /** The final number of each block, by its order. */
  private readonly blockIds: BlockId[] = [];

  constructor(private readonly draft: Draft) {
    const ordered = orderBlocks(draft.blocks);
    this.resolver = new Resolver(draft, ordered);
    this.numbers = new Array<Value>(draft.steps.length).fill(NO_VALUE);
    const runs = this.straightRuns(ordered);
    const ends = runs.map((run) => this.placeRun(run));
    for (const instruction of this.instructions) this.renumber(instruction);
    runs.forEach((run, id) => {
      const predecessors = run[0].predecessors.map((block) => this.blockIds[block.order]);
      this.blocks.push({ end: ends[id], predecessors, exit: this.exitOf(run[run.length - 1]) });
    });
    this.nameLocals();
    this.slots = draft.slots.map(({ name, layout, place }) => ({ name, layout, place }));
  }

  /** What a value of the draft has become. */
  valueOf(drafted: Value): Value {
    return this.numbers[this.resolver.find(drafted)];
  }

  /** Groups each block with those that it always, and alone, jumps to. */
  private straightRuns(ordered: readonly DraftBlock[]): DraftBlock[][] {
    const runs: DraftBlock[][] = [];
    let previous: DraftBlock | undefined;
    for (const block of ordered) {
      const follows = previous?.exit === 'jump' && previous.targets[0] === block && block.predecessors.length === 1;
      if (follows) runs[runs.length - 1].push(block);
      else runs.push([block]);
      this.blockIds.push(runs.length - 1);
      previous = block;
    }
    return runs;
  }

  /** Returns the value after its last. */
  private placeRun(run: readonly DraftBlock[]): Value {
    if (run[0].order === 0) for (const value of this.resolver.unset.values()) this.place(value);
    if (run[0].phis) for (const value of run[0].phis) this.place(value);
    for (const block of run) for (const value of block.steps) this.place(value);
    return this.instructions.length;
  }

  private place(value: Value): void {
    const step = this.draft.steps[value];
    let instruction: Instruction | undefined;
    switch (step.op) {
      case 'read':
      case 'write':
        if (!step.variable.inMemory || (step.op === 'write' && step.value === NO_VALUE)) return;
        instruction = this.memoryAccess(step);
        break;
      case 'slot':
        instruction = this.draft.slots[step.slot].sharedAs
          ? this.address(this.draft.slots[step.slot], step.place)
          : step;
        break;
      default:
        instruction = step;
    }
    this.numbers[value] = this.instructions.push(instruction) - 1;
  }

  private address(variable: Variable, place: Place): Instruction {
    if (variable.sharedAs) return { op: 'symbol', kind: 'pointer', place, symbol: variable.sharedAs };
    return { op: 'slot', kind: 'pointer', place, slot: slotOf(this.draft, variable) };
  }

  private memoryAccess({ op, variable, value, place }: Access): Instruction {
    const address = this.numbers.push(this.instructions.push(this.address(variable, place)) - 1) - 1;
    const { kind, layout, pointee, volatile } = variable;
    if (op === 'read') return { op: 'load', kind, place, address, layout, pointee, volatile };
    return { op: 'store', kind: 'none', place, address, value, layout };
  }

  private renumber(instruction: Writable<Instruction>): void {
    switch (instruction.op) {
      case 'member':
        instruction.base = this.valueOf(instruction.base);
        break;
      case 'element':
        instruction.base = this.valueOf(instruction.base);
        instruction.index = this.valueOf(instruction.index);
        break;
      case 'load':
      case 'zero':
        instruction.address = this.valueOf(instruction.address);
        break;
      case 'store':
        instruction.address = this.valueOf(instruction.address);
        instruction.value = this.valueOf(instruction.value);
        break;
      case 'copy':
        instruction.to = this.valueOf(instruction.to);
        instruction.from = this.valueOf(instruction.from);
        break;
      case 'convert':
      case 'unary':
      case 'escape':
        instruction.operand = this.valueOf(instruction.operand);
        break;
      case 'binary':
        instruction.left = this.valueOf(instruction.left);
        instruction.right = this.valueOf(instruction.right);
        break;
      case 'phi':
        instruction.operands = instruction.operands.map((value) => this.valueOf(value));
        break;
      case 'call':
        instruction.callee = this.valueOf(instruction.callee);
        instruction.arguments = instruction.arguments.map((value) => this.valueOf(value));
        break;
      case 'va-arg':
        instruction.list = this.valueOf(instruction.list);
        break;
    }
  }

  private exitOf({ exit: op, exitPlace: place, exitValue, targets: blocks, cases = [] }: DraftBlock): Exit {
    const value = exitValue === NO_VALUE ? NO_VALUE : this.valueOf(exitValue);
    const target = (index: number): BlockId => this.blockIds[blocks[index].order];
    switch (op) {
      case 'jump':
        return { op, place, target: target(0) };
      case 'branch':
        if (blocks[0] === blocks[1]) return { op: 'jump', place, target: target(0) };
        return { op, place, condition: value, then: target(0), otherwise: target(1) };
      case 'switch': {
        const targeted = cases.map(({ low, high }, index) => ({ low, high, target: target(index) }));
        return { op, place, value, cases: targeted, otherwise: target(cases.length) };
      }
      case 'any':
        return { op, place, targets: [...new Set(blocks.map((_, index) => target(index)))] };
      case 'return':
        return { op, place, value: value === NO_VALUE ? undefined : value };
      case 'unreachable':
        return { op, place };
    }
  }

  private nameLocals(): void {
    const { localNames, resolver } = this;
    resolver.addedFor.forEach(({ name }, index) => {
      const value = this.numbers[resolver.firstAdded + index];
      if (name !== '' && value !== NO_VALUE && this.instructions[value].op === 'phi') localNames.set(value, name);
    });
    for (const { name, accesses } of this.draft.variables) {
      if (name === '') continue;
      for (const access of accesses) {
        if (access.value === NO_VALUE) continue;
        const value = this.valueOf(access.value);
        if (!localNames.has(value)) localNames.set(value, name);
      }
    }
  }
}
