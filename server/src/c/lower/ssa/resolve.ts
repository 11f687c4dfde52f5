/**
 * Finds the value that each read of a local sees, one variable at a time. Phis go where Cytron et al. put them, in
 * "Efficiently Computing Static Single Assignment Form", but only those that a read needs are made.
 */
import type { Phi, Value, ValueKind } from '../../ir/instructions.js';
import { dominates, findDominators } from './dominance.js';
import { NO_VALUE } from './draft.js';
import type { Draft, DraftBlock, Variable } from './draft.js';

interface OpenPhi {
  readonly block: DraftBlock;
  readonly operands: Value[];
}

export class Resolver {
  /** The `undefined` instructions that were needed, which belong in the entry block. */
  readonly unset = new Map<ValueKind, Value>();
  /** The variable that each step from `firstAdded` on was made for. */
  readonly addedFor: Variable[] = [];
  readonly firstAdded: Value;
  /** For a read or a trivial phi, the value that it stands for. */
  private readonly replacements: Value[];
  private readonly openPhis: OpenPhi[] = [];
  private definers: readonly DraftBlock[] | undefined = undefined;

  constructor(
    private readonly draft: Draft,
    blocks: readonly DraftBlock[],
  ) {
    this.firstAdded = draft.steps.length;
    this.replacements = new Array<Value>(draft.steps.length).fill(NO_VALUE);
    findDominators(blocks);
    for (const variable of draft.variables) if (!variable.inMemory) this.resolve(variable);
    this.removeTrivialPhis(blocks.filter((block) => block.phis));
  }

  find(value: Value): Value {
    const { replacements } = this;
    if (value >= replacements.length) return value;
    let found = value;
    while (replacements[found] !== NO_VALUE) found = replacements[found];
    for (let link = value; link !== found;) {
      const next = replacements[link];
      replacements[link] = found;
      link = next;
    }
    return found;
  }

  private resolve(variable: Variable): void {
    const { accesses } = variable;
    const writers: DraftBlock[] = [];
    let exposed = false;
    for (let i = 0; i < accesses.length; i++) {
      const { block, op, id, value } = accesses[i];
      if (op === 'write') {
        if (block.endVariable !== variable) writers.push(block);
        block.endVariable = variable;
        block.endValue = value;
      } else if (block.endVariable === variable) this.replacements[id] = this.valueAtEnd(block, variable);
      else exposed = true;
    }
    if (!exposed) return;
    this.definers = undefined;
    for (let i = 0; i < accesses.length; i++) {
      const { block, op, id } = accesses[i];
      if (op === 'write' || this.replacements[id] !== NO_VALUE) continue;
      const isSettled = writers.length === 1 && writers[0] !== block && dominates(writers[0], block);
      if (!isSettled) this.definers ??= findDefiners(variable, writers);
      this.replacements[id] = isSettled ? this.valueAtEnd(writers[0], variable) : this.valueOnEntry(block, variable);
    }
    for (let phi = this.openPhis.pop(); phi; phi = this.openPhis.pop()) {
      for (const predecessor of phi.block.predecessors) phi.operands.push(this.valueAtEnd(predecessor, variable));
    }
  }

  private valueAtEnd(block: DraftBlock, variable: Variable): Value {
    if (block.endVariable !== variable) return this.valueOnEntry(block, variable);
    return block.endValue === NO_VALUE ? this.unsetValue(variable) : block.endValue;
  }

  private valueOnEntry(block: DraftBlock, variable: Variable): Value {
    if (block.mergedVariable === variable) {
      if (block.mergedValue === NO_VALUE) block.mergedValue = this.addPhi(block, variable);
      return block.mergedValue;
    }
    const definer = definerAbove(this.definers ?? [], block);
    return definer ? this.valueAtEnd(definer, variable) : this.unsetValue(variable);
  }

  private addPhi(block: DraftBlock, variable: Variable): Value {
    const operands: Value[] = [];
    const value = this.add({ op: 'phi', kind: variable.kind, place: variable.place, operands }, variable);
    (block.phis ??= []).push(value);
    this.openPhis.push({ block, operands });
    return value;
  }

  private unsetValue(variable: Variable): Value {
    const { kind, place } = variable;
    const value = this.unset.get(kind) ?? this.add({ op: 'undefined', kind, place }, variable);
    this.unset.set(kind, value);
    return value;
  }

  private add(step: Draft['steps'][number], variable: Variable): Value {
    this.replacements.push(NO_VALUE);
    this.addedFor.push(variable);
    return this.draft.steps.push(step) - 1;
  }

  /** In reverse postorder, each sweep settles one more level of loops. */
  private removeTrivialPhis(blocks: readonly DraftBlock[]): void {
    for (let changed = true; changed;) {
      changed = false;
      for (const { phis = [] } of blocks) {
        let kept = 0;
        for (const phi of phis) {
          const only = this.onlyOperand(phi);
          if (only === phi) phis[kept++] = phi;
          else this.replacements[phi] = only;
        }
        if (kept === phis.length) continue;
        phis.length = kept;
        changed = true;
      }
    }
  }

  /** The one value, other than itself, that a phi merges; the phi if there are more. */
  private onlyOperand(phi: Value): Value {
    let only = NO_VALUE;
    for (const operand of (this.draft.steps[phi] as Phi).operands) {
      const value = this.find(operand);
      if (value === phi || value === only) continue;
      if (only !== NO_VALUE) return phi;
      only = value;
    }
    return only === NO_VALUE ? this.unsetValue(this.addedFor[phi - this.firstAdded]) : only;
  }
}

/** The blocks that write the variable or where its values merge, in the order of the dominator tree. */
function findDefiners(variable: Variable, writers: readonly DraftBlock[]): DraftBlock[] {
  const definers = writers.slice();
  for (let i = 0; i < definers.length; i++) {
    const { frontier } = definers[i];
    for (let j = 0; frontier && j < frontier.length; j++) {
      const join = frontier[j];
      if (join.mergedVariable === variable) continue;
      join.mergedVariable = variable;
      join.mergedValue = NO_VALUE;
      if (join.endVariable !== variable) definers.push(join);
    }
  }
  definers.sort((one, other) => one.treeStart - other.treeStart);
  for (let i = 0; i < definers.length; i++)
    definers[i].outerDefiner = climb(i > 0 ? definers[i - 1] : undefined, definers[i]);
  return definers;
}

/** The nearest of the definers that dominates a block, other than the block itself. */
function definerAbove(definers: readonly DraftBlock[], block: DraftBlock): DraftBlock | undefined {
  let low = 0;
  for (let high = definers.length; low < high;) {
    const middle = (low + high) >> 1;
    if (definers[middle].treeStart < block.treeStart) low = middle + 1;
    else high = middle;
  }
  return climb(low > 0 ? definers[low - 1] : undefined, block);
}

function climb(from: DraftBlock | undefined, block: DraftBlock): DraftBlock | undefined {
  let definer = from;
  while (definer && !dominates(definer, block)) definer = definer.outerDefiner;
  return definer;
}
