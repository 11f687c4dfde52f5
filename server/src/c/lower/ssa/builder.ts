import type { Exit, Instruction, Place, Value } from '../../ir/instructions.js';
import { DraftBlock, NO_VALUE, slotOf } from './draft.js';
import type { Access, Draft, DraftCase, Step, Variable } from './draft.js';

/** Stands for every value computed while muted. */
const MUTED_VALUE: Value = 0;

/** Writes a draft, one block at a time. Code that follows an exit goes into a block that nothing reaches. */
export class Builder implements Draft {
  readonly steps: Step[] = [];
  readonly blocks: DraftBlock[] = [];
  readonly variables: Variable[] = [];
  readonly slots: Variable[] = [];
  /** While above 0 nothing is written: expressions are only typed and folded. */
  muted = 0;
  private current: DraftBlock | undefined = undefined;
  private previous: DraftBlock | undefined = undefined;

  constructor() {
    this.start(new DraftBlock());
  }

  emit(instruction: Instruction): Value {
    return this.muted ? MUTED_VALUE : this.append(this.open(), instruction);
  }

  declare(variable: Variable): Variable {
    if (!this.muted) this.variables.push(variable);
    return variable;
  }

  read(variable: Variable, place: Place): Value {
    return this.access('read', variable, NO_VALUE, place);
  }

  write(variable: Variable, value: Value, place: Place): Value {
    return this.access('write', variable, value, place);
  }

  addressOf(variable: Variable, place: Place): Value {
    if (this.muted) return MUTED_VALUE;
    variable.inMemory = true;
    return this.emit({ op: 'slot', kind: 'pointer', place, slot: slotOf(this, variable) });
  }

  /** Falls into a block that later code may still jump to. */
  start(block: DraftBlock): void {
    if (this.muted) return;
    this.jump(block, this.current?.exitPlace ?? 0);
    block.textualPredecessor ??= this.previous;
    this.blocks.push(block);
    this.current = block;
  }

  /** Falls into a block whose jumps have all been written. If there are none, no block is needed. */
  join(block: DraftBlock): void {
    if (block.targeted) this.start(block);
    else if (!this.muted && !this.current) this.previous = block.textualPredecessor ?? this.previous;
  }

  isAtStartOf(block: DraftBlock): boolean {
    return this.current === block && block.steps.length === 0;
  }

  /** Leaves the current block unfinished, for `resume`. */
  suspend(): DraftBlock | undefined {
    if (this.muted) return undefined;
    const block = this.current;
    this.previous = block ?? this.previous;
    this.current = undefined;
    return block;
  }

  resume(block: DraftBlock | undefined): void {
    if (!this.muted) this.current = block;
  }

  jump(target: DraftBlock, place: Place): void {
    if (this.current) this.end('jump', NO_VALUE, [target], place);
  }

  /** A branch on a constant. */
  jumpPast(target: DraftBlock, untaken: DraftBlock, place: Place): void {
    if (this.muted) return;
    untaken.textualPredecessor = this.current ?? this.previous;
    target.textualPredecessor = untaken.textualPredecessor;
    this.jump(target, place);
  }

  branch(condition: Value, then: DraftBlock, otherwise: DraftBlock, place: Place): void {
    this.end('branch', condition, [then, otherwise], place);
  }

  switch(value: Value, cases: readonly DraftCase[], targets: DraftBlock[], place: Place): void {
    if (!this.muted) this.open().cases = cases;
    this.end('switch', value, targets, place);
  }

  jumpToAny(targets: DraftBlock[], place: Place): void {
    this.end('any', NO_VALUE, targets, place);
  }

  return(value: Value, place: Place): void {
    if (this.current || value !== NO_VALUE) this.end('return', value, [], place);
  }

  unreachable(place: Place): void {
    if (this.current) this.end('unreachable', NO_VALUE, [], place);
  }

  private end(exit: Exit['op'], value: Value, targets: DraftBlock[], place: Place): void {
    if (this.muted) return;
    const block = this.open();
    block.exit = exit;
    block.exitValue = value;
    block.exitPlace = place;
    block.targets = targets;
    for (const target of targets) target.targeted = true;
    this.previous = block;
    this.current = undefined;
  }

  private open(): DraftBlock {
    if (this.current) return this.current;
    const block = new DraftBlock();
    this.start(block);
    return block;
  }

  private access(op: Access['op'], variable: Variable, value: Value, place: Place): Value {
    if (this.muted) return MUTED_VALUE;
    const access: Access = { op, place, id: this.steps.length, variable, block: this.open(), value };
    variable.accesses.push(access);
    return this.append(access.block, access);
  }

  private append(block: DraftBlock, step: Step): Value {
    const value = this.steps.push(step) - 1;
    block.steps.push(value);
    return value;
  }
}
