/** What a loop may change. */
import type { BlockId, Value } from '../../../ir/instructions.js';
import type { Access } from '../../program/accesses.js';
import { successorsOf } from '../../program/flow.js';
import { MOST_KEPT } from '../budgets.js';
import type { Path } from '../symbolic/path.js';
import { between, type Range } from '../symbolic/ranges.js';
import type { Frame } from './frame.js';

const SMALL_LOOP = 80;
const LARGE_LOOP = 400;
const MOST_COUNTED_ROUNDS = 9;
/** While the function has cost next to nothing. */
const CHEAP_ROUNDS = 4;

export class Loop {
  private readonly values: readonly Value[];
  private accesses: readonly Access[] | undefined;

  /** The first block is the loop's head. */
  constructor(
    private readonly frame: Frame,
    readonly blocks: readonly BlockId[],
  ) {
    this.values = blocks.flatMap((block) => frame.body.blocks.valuesIn(block));
  }

  /** Two rounds show what one leaves for the next. A loop that counts by constants may be run to its end. */
  exactRounds(depth: number, isCounted: boolean, isCheap: boolean): number {
    if (depth > 1 || this.values.length > LARGE_LOOP) return 1;
    if (this.values.length > SMALL_LOOP) return 2;
    return isCounted ? MOST_COUNTED_ROUNDS : isCheap && depth === 0 ? CHEAP_ROUNDS : 2;
  }

  /** Makes paths at the head stand for any later round. `live` names their registers. */
  generalise(paths: readonly Path[], live: readonly Value[], hasGoneRound: boolean): void {
    const { body, terms, memory } = this.frame;
    const head = body.blocks.at(this.blocks[0]);
    live.forEach((value, register) => {
      const { op, kind } = body.instructions.at(value);
      if (op !== 'phi' || !head.instructions.includes(value)) return;
      const now = paths.flatMap((path) => (path.registers[register] ? [path.rangeOf(path.registers[register])] : []));
      const range = this.laterRange(value, now);
      const later = terms.opaque(kind === 'pointer', range);
      later.isFree = later.isCounter = range !== undefined && kind !== 'pointer';
      later.staysSet = hasGoneRound && kind === 'pointer' && now.every(({ low }) => low > 0);
      later.countsToEnd = later.isFree && !this.endsEarly;
      for (const path of paths) path.registers[register] = later;
    });
    for (const access of (this.accesses ??= this.findAccesses())) {
      const write = access === memory.everything.access ? memory.everything : { access, address: undefined, size: 0 };
      for (const path of paths) memory.change(path, write);
    }
  }

  private get endsEarly(): boolean {
    const inside = new Set(this.blocks);
    const leaves = (block: BlockId): boolean =>
      successorsOf(this.frame.body.blocks.exitOf(block)).some((next) => !inside.has(next));
    return this.blocks.slice(1).some(leaves);
  }

  /** A counter stays on one side of where it is now, and arithmetic makes no pointer null. */
  private laterRange(phi: Value, now: readonly Range[]): Range | undefined {
    const { instructions, blocks } = this.frame.body;
    const instruction = instructions.at(phi);
    if (instruction.op !== 'phi' || now.length === 0) return undefined;
    const { predecessors } = blocks.at(this.blocks[0]);
    const operands = instruction.operands.filter((_, index) => this.blocks.includes(predecessors[index]));
    if (instruction.kind === 'pointer') {
      const isMoved = (next: Value): boolean => next === phi || instructions.opOf(next) === 'element';
      return operands.every(isMoved) ? between(now.every(({ low }) => low > 0) ? 1 : 0, Infinity) : undefined;
    }
    const steps = operands.map((operand) => this.stepFrom(phi, operand));
    if (steps.every((step) => step >= 0)) return between(Math.min(...now.map(({ low }) => low)), Infinity);
    if (!steps.every((step) => step <= 0)) return undefined;
    return between(-Infinity, Math.max(...now.map(({ high }) => high)));
  }

  /** NaN unless `next` is `phi` plus a constant. */
  private stepFrom(phi: Value, next: Value): number {
    const { instructions } = this.frame.body;
    const constant = (value: Value): number => instructions.numberOf(value) ?? NaN;
    const step = instructions.at(next);
    if (next === phi) return 0;
    if (step.op !== 'binary' || step.left !== phi) return NaN;
    return step.operator === '+' ? constant(step.right) : step.operator === '-' ? -constant(step.right) : NaN;
  }

  private findAccesses(): Access[] {
    const accesses = new Set<Access>();
    for (const value of this.values) {
      for (const access of this.frame.writesOf(value)) accesses.add(access);
      if (accesses.size > MOST_KEPT) return [this.frame.memory.everything.access];
    }
    return [...accesses];
  }
}
