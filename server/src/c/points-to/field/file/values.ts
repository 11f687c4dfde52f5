/** The set of each value of a body. It is made when first needed, and making it changes no other set. */
import type { SetExpr } from '../../../../../../solver/src/index.js';
import type * as ir from '../../../ir/instructions.js';
import type { Value } from '../../../ir/instructions.js';
import { ANYWHERE, elementOf, ROOM, WHOLE } from '../memory/parts.js';
import { Kind } from '../name-table.js';
import { Role } from '../names.js';
import { constantAt } from './addresses.js';
import { calledFunction, resultOf } from './calls.js';
import { castOf, sumOf } from './conversions.js';
import type { BodyContext } from './context.js';

/** A deeper operand gets a variable, and its turn later. */
const MAX_DEPTH = 64;

export class Values {
  readonly #sets: (SetExpr | undefined)[];
  /** Variables that have been handed out, each with a value that is yet to flow into it and the origin of that. */
  readonly #owed: [SetExpr, Value, Value][] = [];
  #depth = 0;

  constructor(private readonly cx: BodyContext) {
    this.#sets = new Array<SetExpr | undefined>(cx.code.length).fill(undefined);
  }

  of(value: Value): SetExpr {
    const known = this.#sets[value];
    if (known !== undefined) return known;
    const { cx } = this;
    const { kind } = cx.code.at(value);
    if (kind !== 'pointer' && kind !== 'word') return cx.emit.nothing;
    if (this.#depth === MAX_DEPTH) {
      this.#owed.push([cx.local(value, Role.Deferred), value, value]);
      return cx.local(value, Role.Deferred);
    }
    this.#depth++;
    const set = (this.#sets[value] = this.#make(value, cx.code.at(value)));
    for (let owed; this.#depth === 1 && (owed = this.#owed.pop());) {
      const operand = this.of(owed[1]);
      cx.at(owed[2]).include(operand, owed[0]);
    }
    this.#depth--;
    return set;
  }

  #make(value: Value, step: ir.Instruction): SetExpr {
    const { cx } = this;
    const { names, emit, body } = cx;
    switch (step.op) {
      case 'constant':
        if (step.pointee) return cx.mark(value, 'address', Role.Value, step.pointee);
        if (step.value === 0) return names.source(Kind.Null);
        // `&&label` is an address that no rule follows.
        return step.kind === 'word' || step.value === undefined ? names.source(Kind.Number) : emit.nothing;
      case 'unknown':
        return cx.mark(value, 'unread');
      case 'parameter':
        return names.variable(Kind.Parameter, body.symbol, step.index);
      case 'symbol': {
        const layout = cx.symbols.get(step.symbol)?.layout;
        if (!layout || layout.kind === 'function') return names.variable(Kind.Address, step.symbol);
        return emit.union(names.source(Kind.Variable, step.symbol), emit.region(layout));
      }
      case 'slot':
        return emit.union(names.source(Kind.Slot, body.symbol, step.slot), emit.region(body.slots[step.slot].layout));
      case 'string':
        return names.source(Kind.String, body.symbol, value);
      case 'member':
        return this.#member(value, step);
      case 'element':
        return this.#element(value, step);
      case 'load':
        return this.#load(value, step);
      case 'convert':
        return castOf(cx, value, step, this.of(step.operand));
      case 'unary':
        return this.of(step.operand);
      case 'binary':
        return sumOf(cx, value, step, (operand) => this.of(operand));
      case 'phi':
        for (const operand of step.operands) this.#owed.push([cx.local(value), operand, value]);
        return cx.local(value);
      case 'call':
        return resultOf(cx, value, step, calledFunction(cx, step), (operand) => this.of(operand));
      case 'va-start':
        return names.source(Kind.ArgumentList, body.symbol);
      case 'va-arg':
        return cx.selected(value, Role.Value, this.of(step.list), 'extras');
      default:
        return emit.nothing;
    }
  }

  /** It points into the same objects as its base, and knows their layout better. */
  #member(value: Value, step: ir.MemberAddress): SetExpr {
    const { cx } = this;
    const { emit } = cx;
    const { base, layout, offset } = cx.addresses.outermost(step);
    const own = step.record.members[step.member].layout;
    const isScalar = emit.layouts.isCarrier(elementOf(own));
    const outer = emit.region(layout, isScalar ? offset : offset === 0 && own.kind === 'record' ? WHOLE : ANYWHERE);
    const isRoom = own.kind === 'array' && emit.layouts.isRaw(own);
    const inner = isRoom ? emit.region(step.record, ROOM) : emit.layouts.isRaw(own) ? emit.nothing : emit.region(own);
    const regions = emit.union(outer, inner);
    const root = cx.addresses.named(base)?.root;
    if (root?.op === 'symbol') return emit.union(cx.names.source(Kind.Variable, root.symbol), regions);
    if (root?.op === 'slot') return emit.union(cx.names.source(Kind.Slot, cx.body.symbol, root.slot), regions);
    if (isRoom) cx.selected(value, Role.Value, this.of(base), 'room', cx.addresses.variantOf(step) ?? step.record);
    else cx.selected(value, Role.Value, this.of(base), 'inside', cx.addresses.variantOf(step));
    return cx.hold(value, Role.Value, regions);
  }

  /** A pointer to raw memory is anywhere in its regions already, and one to a record stays with its kind. */
  #element(value: Value, step: ir.ElementAddress): SetExpr {
    const { cx } = this;
    // `(char *) 0 + bits`
    if (constantAt(cx.code, step.base) === 0 && cx.code.kindOf(step.index) === 'word')
      return cx.asAddress(value, Role.Value, this.of(step.index));
    const base = this.of(step.base);
    const element = elementOf(step.element);
    const staysPut = cx.addresses.named(value) || constantAt(cx.code, step.index) === 0;
    const walks = element.kind === 'opaque' || cx.emit.layouts.isCarrier(element);
    return staysPut || !walks ? base : cx.selected(value, Role.Value, base, 'displaced', undefined, 1);
  }

  #load(value: Value, { address, layout }: ir.Load): SetExpr {
    const { cx } = this;
    const named = cx.addresses.named(address);
    const cell = named && cx.cellOf(named)?.read;
    if (cell !== undefined) {
      const isPunned = layout.kind === 'pointer' && cx.addresses.isPunned(address);
      return isPunned ? cx.asAddress(value, Role.Value, cell) : cx.hold(value, Role.Value, cell);
    }
    const regions = cx.asVariable(value, this.of(address));
    const [result, fitting] = [cx.local(value), cx.names.fitting(layout)];
    const punned = fitting ? cx.local(value, Role.Punned) : result;
    cx.at(value).load(regions, layout, punned, result);
    if (fitting) cx.emit.select(punned, fitting, result);
    return cx.hold(value, Role.Value, cx.names.cell({ layout }).read);
  }
}
