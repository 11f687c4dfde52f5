/** One body's instructions as statements about pointers, and about integers that are wide enough to hold one. */
import type { FactId, ObjectFact, Statement } from '../../analysis/facts.js';
import type { Span } from '../../analysis/findings.js';
import type { CallInstruction, Instruction, Value } from '../ir/instructions.js';
import type { LayoutType } from '../ir/layout-type.js';
import { spanOf, type Body } from '../ir/unit.js';
import type { Entity, Routine } from '../link/program.js';
import type { FactWriter, Owner } from './writer.js';

/** Addresses are stated where they are first used, so a function that is only called has none. */
const ADDRESSES: readonly Instruction['op'][] = ['symbol', 'slot', 'string'];

export class BodyFacts {
  readonly #body: Body;
  readonly #ids = new Map<Value, FactId>();
  readonly #slots = new Map<number, FactId>();
  #extras: FactId | undefined;

  constructor(
    private readonly writer: FactWriter,
    private readonly routine: Routine,
    private readonly owner: Owner,
  ) {
    this.#body = routine.body;
  }

  write(): void {
    const { instructions, blocks, signature } = this.#body;
    for (let value = 0; value < instructions.length; value++) this.#read(value, instructions.at(value));
    for (let block = 0; block < blocks.length; block++) {
      const exit = blocks.exitOf(block);
      const from = exit.op === 'return' && exit.value !== undefined ? this.#idOf(exit.value) : undefined;
      if (from === undefined) continue;
      this.writer.state({ kind: 'return', from, type: signature?.result.name }, this.owner.id, this.#spanOf(exit));
      if (this.owner.entity.isExposed) this.writer.state({ kind: 'escape', from }, this.owner.id, this.#spanOf(exit));
    }
  }

  #read(value: Value, step: Instruction): void {
    if (step.op === 'call') return this.#readCall(value, step);
    if (step.op === 'store') return this.#move('store', value, step.address, step.value, step.layout);
    if (step.op === 'copy') return this.#move('block', value, step.to, step.from, step.layout);
    if (step.op === 'escape') return this.#escape(value, step.operand);
    const to = ADDRESSES.includes(step.op) ? undefined : this.#idOf(value);
    if (to === undefined) return;
    const derive = (kind: 'copy' | 'offset' | 'load', operand: Value, layout?: LayoutType): void => {
      const from = this.#idOf(operand);
      if (from !== undefined) this.#state(value, { kind, to, from, type: layout?.name });
    };
    switch (step.op) {
      case 'constant':
      case 'unknown':
        return this.#state(value, { kind: 'unknown', to });
      case 'parameter': {
        const type = this.#body.signature?.parameters.at(step.index)?.name;
        this.#state(value, { kind: 'parameter', to, index: step.index, type });
        // Unseen code calls it too.
        const { isExposed, isEntry } = this.owner.entity;
        return (isExposed || isEntry) && step.kind === 'pointer'
          ? this.#state(value, { kind: 'unknown', to })
          : undefined;
      }
      case 'member': {
        const { name: member, offset, layout } = step.record.members[step.member];
        const [from, record] = [this.#idOf(step.base), step.record.name];
        if (from !== undefined)
          this.#state(value, { kind: 'member', to, from, record, member, offset, type: layout.name });
        return;
      }
      case 'element':
        derive('offset', step.base, step.element);
        // `(char *)0 + word` is a conversion.
        return this.#idOf(step.base) === undefined ? derive('offset', step.index, step.element) : undefined;
      case 'load':
        return derive('load', step.address, step.layout);
      case 'va-arg':
        return derive('load', step.list, step.layout);
      case 'va-start':
        return this.#state(value, { kind: 'copy', to, from: (this.#extras ??= this.#gatherExtras(value)) });
      case 'convert': {
        const isMadeUp = step.kind === 'pointer' && this.#body.instructions.kindOf(step.operand) === 'integer';
        return isMadeUp ? this.#state(value, { kind: 'unknown', to }) : derive('copy', step.operand, step.to);
      }
      case 'unary':
        return derive('offset', step.operand);
      case 'binary': {
        // The distance between two pointers leads to neither.
        const words = [step.left, step.right].filter((operand) => this.#body.instructions.kindOf(operand) === 'word');
        return words.forEach((operand) => derive('offset', operand));
      }
      case 'phi':
        return new Set(step.operands).forEach((operand) => operand !== value && derive('copy', operand));
    }
  }

  /** Undefined for a value that cannot lead to an object, such as null or an `int`. */
  #idOf(value: Value): FactId | undefined {
    const { instructions } = this.#body;
    const known = this.#ids.get(value);
    const kind = instructions.kindOf(value);
    if (known !== undefined || (kind !== 'pointer' && kind !== 'word')) return known;
    const step = instructions.at(value);
    if (step.op === 'undefined' || (step.op === 'constant' && !step.pointee)) return undefined;
    const to = this.writer.freshId();
    this.#ids.set(value, to);
    const object = this.#objectAt(step);
    if (object !== undefined) this.#state(value, { kind: 'address', to, object });
    else if (step.op === 'symbol') this.#state(value, { kind: 'unknown', to });
    return to;
  }

  #objectAt(step: Instruction): FactId | undefined {
    const entity = this.#entityAt(step);
    if (entity) return this.writer.objectOf(entity);
    if (step.op === 'string') return this.writer.declare({ class: 'string', name: step.text }, this.#spanOf(step));
    if (step.op !== 'slot') return undefined;
    const slot = this.#body.slots[step.slot];
    const id =
      this.#slots.get(step.slot) ?? this.#own({ class: 'local', name: slot.name, type: slot.layout.name }, slot);
    this.#slots.set(step.slot, id);
    return id;
  }

  #entityAt(step: Instruction): Entity | undefined {
    return step.op === 'symbol' ? this.routine.entities.get(step.symbol) : undefined;
  }

  /** A pointer to an object that holds all the `...` arguments. */
  #gatherExtras(value: Value): FactId {
    const object = this.#own({ class: 'arguments', name: '...' }, this.#body.instructions.at(value));
    const [list, extras] = [this.writer.freshId(), this.writer.freshId()];
    this.#state(value, {
      kind: 'parameter',
      to: extras,
      index: this.#body.signature?.parameters.length ?? 0,
      rest: true,
    });
    this.#state(value, { kind: 'address', to: list, object });
    this.#state(value, { kind: 'store', to: list, from: extras });
    return list;
  }

  #move(kind: 'store' | 'block', value: Value, target: Value, source: Value, layout?: LayoutType): void {
    const from = this.#idOf(source);
    const to = from === undefined ? undefined : this.#idOf(target);
    if (from !== undefined && to !== undefined) this.#state(value, { kind, to, from, type: layout?.name });
  }

  #escape(value: Value, operand: Value): void {
    const from = this.#idOf(operand);
    if (from !== undefined) this.#state(value, { kind: 'escape', from });
  }

  #readCall(value: Value, call: CallInstruction): void {
    const named = this.#entityAt(this.#body.instructions.at(call.callee));
    if (named?.name.startsWith('__whither_')) return this.#readIntrinsic(value, call, named.name);
    const direct = named?.isFunction
      ? this.writer.calleeOf(named, this.#spanOf(call), this.owner, call.measured)
      : undefined;
    this.#state(value, {
      kind: 'call',
      to: this.#idOf(value),
      // A call through null is a call all the same.
      callee: direct ?? this.#idOf(call.callee) ?? this.writer.freshId(),
      indirect: direct === undefined,
      arguments: call.arguments.map((argument) => this.#idOf(argument) ?? null),
      type: call.signature.name,
    });
  }

  /** What library models are written with: see `<whither/model.h>`. */
  #readIntrinsic(value: Value, call: CallInstruction, name: string): void {
    const [first, second] = call.arguments;
    if (name === '__whither_copy') return this.#move('block', value, first, second);
    if (name === '__whither_escape') return this.#escape(value, first);
    const to = this.#idOf(value);
    if (to === undefined) return;
    if (name === '__whither_owned') return this.#state(value, { kind: 'address', to, object: this.writer.library() });
    if (!name.startsWith('__whither_allocate')) return this.#state(value, { kind: 'unknown', to });
    const { served } = this.owner;
    const block = {
      class: 'heap',
      name: `${served?.name ?? this.routine.entity.name}()`,
      type: served?.measured?.name,
    } as const;
    this.#state(value, { kind: 'allocation', to, object: this.#own(block, call) });
  }

  #own(object: Omit<ObjectFact, 'kind' | 'id'>, at: { readonly place: number }): FactId {
    return this.writer.declare({ ...object, in: this.owner.id }, this.#spanOf(at));
  }

  #state(value: Value, statement: Statement): void {
    const { instructions, localNames } = this.#body;
    const isOwn = !this.owner.isModel && 'to' in statement && statement.to === this.#ids.get(value);
    const span = this.#spanOf(instructions.at(value));
    this.writer.state(statement, this.owner.id, span, isOwn ? localNames.get(value) : undefined);
  }

  #spanOf({ place }: { readonly place: number }): Span | undefined {
    if (this.owner.isModel) return this.owner.served?.span;
    return this.#body.system ? undefined : spanOf(this.#body.places, place);
  }
}
