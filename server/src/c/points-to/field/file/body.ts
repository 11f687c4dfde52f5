/** The constraints of one body: all that it does to memory and to other functions. */
import type { SetExpr } from '../../../../../../solver/src/index.js';
import type * as ir from '../../../ir/instructions.js';
import type { Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import { isRecord } from '../emitter.js';
import { Carrier, elementOf, memberOf } from '../memory/parts.js';
import { Kind } from '../name-table.js';
import { Role } from '../names.js';
import { readCall, readEscape } from './calls.js';
import type { BodyContext } from './context.js';
import { readCast } from './conversions.js';
import { readPiecewiseCopy } from './copies.js';
import { Values } from './values.js';

export class BodyConstraints {
  private readonly values: Values;
  /** The calls that the linker must join to their callees. */
  readonly sites: Value[] = [];
  /** The loads whose results have no named cell to be found in. Their variables stay visible, for questions. */
  readonly unnamedLoads: Value[] = [];
  readonly #setOf = (value: Value): SetExpr => this.values.of(value);
  readonly #use = (value: Value): SetExpr => {
    this.#takeAddress(value);
    return this.values.of(value);
  };
  readonly #addressTaken = new Set<SetExpr>();

  constructor(readonly cx: BodyContext) {
    this.values = new Values(cx);
    const { code, body } = cx;
    for (let value = 0; value < code.length; value++) this.#read(value, code.at(value));
    for (const { record, member } of body.offsetsTaken) this.#takeOffset(record, member);
    if (body.signature) this.#readReturns(body.signature.result);
    else if ((['store', 'zero', 'copy'] as const).every((op) => code.find(op) < 0)) this.#zeroVariable();
  }

  #read(value: Value, step: ir.Instruction): void {
    const { cx } = this;
    switch (step.op) {
      case 'member':
        return cx.emit.mention(step.record);
      case 'load':
        return this.#readLoad(value, step);
      case 'store':
        return this.#readStore(value, step);
      case 'zero':
        return this.#zero(value, step.address, step.layout);
      case 'convert':
        this.#takeAddress(step.operand);
        return readCast(cx, value, step, this.#setOf);
      case 'phi':
        if (step.kind === 'pointer') for (const operand of step.operands) this.#takeAddress(operand);
        return;
      case 'call':
        if (readCall(cx, value, step, this.#use)) this.sites.push(value);
        return;
      case 'va-arg':
        return this.#reinterpret(value, step.layout);
      case 'constant':
      case 'unknown':
        if (step.pointee)
          cx.emit.expose(cx.mark(value, step.op === 'constant' ? 'address' : 'unread', Role.Step), step.pointee);
        return;
      case 'escape':
        return readEscape(cx, value, step.operand, this.#use(step.operand));
    }
  }

  /** Rule *address*: once a scalar's address leaves the code that names it, any pointer of its type may lead there. */
  #takeAddress(address: Value): void {
    const { cx } = this;
    const named = cx.code.kindOf(address) === 'pointer' ? cx.addresses.startOf(address) : undefined;
    const cell = named && cx.cellOf(named);
    if (!named || cell === undefined || this.#addressTaken.has(cell.read)) return;
    this.#addressTaken.add(cell.read);
    const unnamed = cx.names.cell({ layout: elementOf(named.layout) });
    cx.at(address).include(cell.written, unnamed.written);
    cx.emit.include(unnamed.read, cell.read);
    cx.emit.mention(named.layout);
    if (named.root.op === 'member') cx.emit.reachByOffset(memberOf(named.root.record, named.root.member));
  }

  #takeOffset(record: ir.MemberAddress['record'], member: number): void {
    const emit = this.cx.at(0);
    emit.mention(record);
    emit.reachByOffset(memberOf(record, member));
    for (const inner of emit.layouts.recordsIn(record.members[member].layout)) emit.mention(inner);
  }

  /** What is read through a pointer of another type than its cell's is cast. */
  #readLoad(value: Value, { address, layout, kind }: ir.Load): void {
    const { cx } = this;
    if ((kind !== 'pointer' && kind !== 'word') || cx.addresses.named(address)) return;
    this.#takeAddress(address);
    this.values.of(value);
    this.unnamedLoads.push(value);
    if (layout.kind === 'pointer' && layout.to === 'record') cx.at(value).guess(cx.local(value, Role.Punned), layout);
  }

  #reinterpret(value: Value, layout: LayoutType): void {
    const set = this.values.of(value);
    this.unnamedLoads.push(value);
    this.cx.at(value).reinterpret(set, undefined, layout);
  }

  #readStore(value: Value, store: ir.Store): void {
    const { cx } = this;
    const { address, layout } = store;
    readPiecewiseCopy(cx, value, store, this.#setOf);
    const carrier = cx.emit.layouts.carrierOf(layout);
    const given = carrier === undefined ? cx.emit.nothing : this.#use(store.value);
    if (given === cx.emit.nothing) return;
    const named = cx.addresses.named(address);
    const isKept = carrier === Carrier.Void && (named?.root.op ?? 'member') === 'member';
    const stored = isKept ? cx.selected(value, Role.Kept, given, 'kept') : given;
    const cell = named && cx.cellOf(named);
    if (cell !== undefined) return cx.at(value).include(stored, cell.written);
    const regions = cx.asVariable(value, this.#use(address));
    const held = cx.asVariable(value, stored, Role.Value);
    cx.at(value).include(held, cx.names.cell({ layout }).written);
    cx.emit.store(regions, layout, held);
    cx.emit.include(regions, cx.names.variable(Kind.StoredThrough, layout.id));
  }

  #zero(value: Value, address: Value, layout: LayoutType): void {
    const { cx } = this;
    const named = cx.addresses.named(address);
    const cell = named && elementOf(layout).kind === 'pointer' ? cx.cellOf(named) : undefined;
    if (cell === undefined) cx.at(value).fill(cx.names.source(Kind.Null), layout);
    else cx.at(value).include(cx.names.source(Kind.Null), cell.written);
  }

  /** A variable with static storage and no initialiser. */
  #zeroVariable(): void {
    const { code, symbols, body } = this.cx;
    const address = code.find('symbol', ({ symbol }) => symbol === body.symbol);
    const layout = symbols.get(body.symbol)?.layout;
    if (address >= 0 && layout) this.#zero(address, address, layout);
  }

  #readReturns(type: LayoutType): void {
    const { cx } = this;
    if (isRecord(type)) return;
    cx.body.blocks.forEach(({ exit }, block) => {
      if (exit.op !== 'return' || exit.value === undefined) return;
      const set = this.#use(exit.value);
      if (set !== cx.emit.nothing)
        cx.at(cx.code.length + block).include(set, cx.names.variable(Kind.Result, cx.body.symbol));
    });
  }
}
