/**
 * Finds the value that each read of a local sees, after Braun et al., "Simple and Efficient Construction of Static
 * Single Assignment Form". The graph is complete by now, so every block is sealed, and one variable is done at a time.
 */
import type { Phi, Value, ValueKind } from '../../ir/instructions.js';
import { NO_VALUE } from './draft.js';
import type { Access, Draft, DraftBlock, Variable } from './draft.js';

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
  private readonly walked: DraftBlock[] = [];

  constructor(
    private readonly draft: Draft,
    blocks: readonly DraftBlock[],
  ) {
    this.firstAdded = draft.steps.length;
    this.replacements = new Array<Value>(draft.steps.length).fill(NO_VALUE);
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
    let writes = 0;
    let exposed = false;
    for (const access of accesses) {
      const { block } = access;
      if (access.op === 'write') {
        writes++;
        block.endVariable = variable;
        block.endValue = access.value;
      } else if (block.endVariable === variable) this.replacements[access.id] = this.valueAtEnd(block, variable);
      else exposed = true;
    }
    if (!exposed) return;
    const entry = this.draft.blocks[0];
    const settledAtEntry = writes === 1 && entry.endVariable === variable;
    for (const access of accesses) {
      if (!this.isUnresolved(access)) continue;
      this.replacements[access.id] =
        settledAtEntry && access.block !== entry
          ? this.valueAtEnd(entry, variable)
          : this.valueOnEntry(access.block, variable);
    }
    for (let phi = this.openPhis.pop(); phi; phi = this.openPhis.pop()) {
      for (const predecessor of phi.block.predecessors) phi.operands.push(this.valueAtEnd(predecessor, variable));
    }
  }

  private isUnresolved(access: Access): boolean {
    return access.op === 'read' && this.replacements[access.id] === NO_VALUE;
  }

  private valueAtEnd(block: DraftBlock, variable: Variable): Value {
    if (block.endVariable !== variable) return this.valueOnEntry(block, variable);
    return block.endValue === NO_VALUE ? this.unsetValue(variable) : block.endValue;
  }

  private valueOnEntry(start: DraftBlock, variable: Variable): Value {
    const { walked } = this;
    let value = NO_VALUE;
    for (let block = start; value === NO_VALUE;) {
      if (block.entryVariable === variable) {
        value = block.entryValue;
        break;
      }
      walked.push(block);
      const { predecessors } = block;
      const source = predecessors.length > 0 ? predecessors[0] : block.textualPredecessor;
      if (source && predecessors.length <= 1 && source.order < block.order) {
        if (source.endVariable === variable) value = this.valueAtEnd(source, variable);
        block = source;
      } else value = predecessors.length > 0 ? this.addPhi(block, variable) : this.unsetValue(variable);
    }
    for (let block = walked.pop(); block; block = walked.pop()) {
      block.entryVariable = variable;
      block.entryValue = value;
    }
    return value;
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
