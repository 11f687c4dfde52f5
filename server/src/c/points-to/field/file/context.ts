import type { SetExpr, SetVariable } from '../../../../../../solver/src/index.js';
import type { Value } from '../../../ir/instructions.js';
import type { Instructions } from '../../../ir/packed/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Body, CSymbol } from '../../../ir/unit.js';
import type { Emitter } from '../emitter.js';
import { elementOf, memberOf, scalarOf } from '../memory/parts.js';
import { Kind, type CellSets, type Mark } from '../name-table.js';
import { Role, type Names } from '../names.js';
import type { SelectorName } from '../selector-names.js';
import { Addresses, type Named } from './addresses.js';

/** One body, and where its constraints go. */
export class BodyContext {
  readonly code: Instructions;
  readonly names: Names;
  readonly addresses: Addresses;
  /** The calls by name that pass a callback and its data. Only the linker knows whether to outside code. */
  readonly handovers: Value[] = [];

  /** The origin of a constraint is `firstOrigin` and its instruction. Those of the blocks' exits follow. */
  constructor(
    readonly emit: Emitter,
    readonly body: Body,
    readonly symbols: Pick<ReadonlyMap<string, CSymbol>, 'get'>,
    private readonly firstOrigin: number | undefined,
  ) {
    this.code = body.instructions;
    this.names = emit.names;
    this.addresses = new Addresses(body, symbols, emit.layouts);
  }

  /** Makes the instruction the origin of what is emitted next. */
  at(value: Value): Emitter {
    if (this.firstOrigin !== undefined) this.emit.origin = this.firstOrigin + value;
    return this.emit;
  }

  local(value: Value, role: number = Role.Value): SetVariable {
    return this.names.local(this.body.symbol, value, role);
  }

  /** A variable of the instruction that holds `set`. */
  hold(value: Value, role: number, set: SetExpr): SetVariable {
    const local = this.local(value, role);
    this.at(value).include(set, local);
    return local;
  }

  /** A mark that the instruction makes. */
  mark(value: Value, mark: Mark, role: number = Role.Value, pointee?: LayoutType): SetVariable {
    return this.hold(value, role, this.emit.union(this.names.mark(mark, pointee), this.#boundary(value)));
  }

  /** `set` as a pointer. A number in it becomes a mark. */
  asAddress(value: Value, role: number, set: SetExpr): SetExpr {
    const address = this.selected(value, role, set, 'address');
    return address === this.emit.nothing ? address : this.hold(value, role, this.#boundary(value));
  }

  #boundary(value: Value): SetExpr {
    return this.names.source(Kind.Boundary, this.body.symbol, value);
  }

  /** `set` if it is a variable. Only those can be selected from. */
  asVariable(value: Value, set: SetExpr, role: number = Role.Operand): SetVariable {
    return this.emit.system.universe.isVariable(set) ? set : this.hold(value, role, set);
  }

  /** What a selector makes of `set`, in the instruction's variable of that role. */
  selected(value: Value, role: number, set: SetExpr, selector: SelectorName, type?: LayoutType, index = 0): SetExpr {
    if (set === this.emit.nothing) return set;
    const [from, target] = [
      this.asVariable(value, set, role === Role.Value ? Role.Operand : Role.SecondOperand),
      this.local(value, role),
    ];
    this.at(value).select(from, this.names.selector(selector, type, index), target);
    return target;
  }

  /** Undefined if it is not a scalar that can keep a pointer, or an array of them. */
  cellOf({ root, layout }: Named): CellSets | undefined {
    const { names } = this;
    if (!this.emit.layouts.isCarrier(elementOf(layout))) return undefined;
    if (root.op === 'member') return names.cell(scalarOf(memberOf(root.record, root.member)));
    const cell =
      root.op === 'symbol'
        ? names.cellOf(Kind.VariableCell, root.symbol)
        : names.cellOf(Kind.SlotCell, this.body.symbol, root.slot);
    this.emit.connect(cell);
    return cell;
  }
}

export function originCount({ instructions, blocks }: Body): number {
  return instructions.length + blocks.length;
}
