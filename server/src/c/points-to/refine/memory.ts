/** Loads. A refined cell is an object and one of the field solution's cells. */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Load, Value } from '../../ir/instructions.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { isSharedWithOutside } from '../../link/program.js';
import { addressesOf } from '../field/access-cells.js';
import { cellIdOf, elementOf, memberOf, scalarOf, type Part } from '../field/memory/parts.js';
import { Kind } from '../field/name-table.js';
import { once } from './calls.js';
import { CellStores } from './cell-stores.js';
import type { Demand, Reason } from './demand.js';
import type { Frame } from './frames.js';
import { lastStores } from './last-stores.js';
import { storesThroughSlot, type Store } from './out-parameters.js';
import { writesIn } from './program/body-writes.js';
import { Escape, type Write } from './program/writes.js';
import { hasRoom } from './referents.js';
import type { Location, MemoryObject } from './sources.js';
import type { Values } from './values.js';

export class Memory {
  readonly #demand: Demand;
  readonly #stores = new Map<string, CellStores>();
  readonly #variables = new Map<MemoryObject, SetVariable>();

  constructor(private readonly values: Values) {
    this.#demand = values.demand;
  }

  load(frame: Frame, value: Value, { address, layout, volatile }: Load, set: SetVariable): void {
    const demand = this.#demand;
    const reason: Reason = { act: 'loads', frame, value };
    const addresses = addressesOf(frame.routine);
    let result = set;
    if (layout.kind === 'pointer' && addresses.isPunned(address))
      demand.move((result = demand.variable()), this.values.moves.address(frame.userPoint(value)), set);

    const stores = demand.isExhausted || volatile ? undefined : lastStores(this.values, frame, value);
    for (const store of stores ?? []) {
      const stored = demand.variable();
      demand.include(this.values.of(store.frame, store.stored), stored, { ...store, act: 'stores' });
      demand.include(stored, result, reason);
    }
    if (stores) return;
    const root = addresses.named(address)?.root;
    const part = root?.op === 'member' ? scalarOf(memberOf(root.record, root.member)) : undefined;
    const fallback = part ? this.unrefined(part) : root ? undefined : this.values.unrefined(frame, value);
    this.read(() => this.values.of(frame, address), part ?? { layout }, fallback, result, reason);
  }

  /** What the variable or member at `address` ever holds. */
  contentsAt(frame: Frame, address: Value, set: SetVariable): void {
    const addresses = addressesOf(frame.routine);
    const named = addresses.named(address);
    const layout = named?.layout ?? addresses.pointeeOf(address);
    if (!layout) return;
    const part = scalarOf(named?.root.op === 'member' ? memberOf(named.root.record, named.root.member) : { layout });
    this.read(() => this.values.of(frame, address), part, part.owner || !named ? this.unrefined(part) : undefined, set);
  }

  /** What a load of `part` finds at each of `addresses`. With no `fallback`, those are all of one variable. */
  read(addresses: () => SetExpr, part: Part, fallback: SetExpr | undefined, set: SetVariable, reason?: Reason): void {
    const demand = this.#demand;
    const giveUp = once(() => demand.include(fallback ?? this.unrefined(part), set, reason));
    if (demand.isExhausted && fallback !== undefined) return giveUp();
    const included = new Set<SetExpr>();
    demand.each(addresses, (source, itself) => {
      if (source.kind === 'null' || source.kind === 'function') return;
      if (source.kind === 'mark')
        demand.include(part.layout.kind === 'pointer' ? itself : demand.sources.number, set, reason);
      const sets = source.kind === 'location' ? this.#setsAt(source, part) : undefined;
      if (!sets) return giveUp();
      for (const held of sets) if (included.size < included.add(held).size) demand.include(held, set, reason);
    });
  }

  unrefined(part: Part): SetExpr {
    return this.#demand.sources.unrefined(this.#demand.index.world.names.cell(part).read);
  }

  escapeOf({ referent }: MemoryObject): Escape {
    const { writes } = this.#demand.index;
    if (referent.kind === 'slot') return writes.escapeIn(referent.routine, referent.slot);
    if (referent.kind !== 'variable') return Escape.Open;
    const { entity } = referent;
    if (entity.symbol.readOnly && entity.symbol.defined) return Escape.None;
    return isSharedWithOutside(entity) ? Escape.Open : writes.escapeOf(entity);
  }

  /** The writes that are seen to be in a variable, each with the frames to read it in. */
  rootedWrites({ referent, context }: MemoryObject): [Write, readonly Frame[]][] {
    const { index, frames } = this.#demand;
    if (referent.kind === 'variable')
      return index.writes.toVariable(referent.entity).map((write) => [write, frames.covering(write.routine)]);
    if (referent.kind !== 'slot') return [];
    const own = context ? [context] : frames.covering(referent.routine);
    return index.writes.toSlot(referent.routine, referent.slot).map((write) => [write, own]);
  }

  /** A variable with static storage starts as zero, but for what its initialiser writes. */
  startsAsZero({ referent }: MemoryObject): boolean {
    if (referent.kind !== 'variable') return false;
    return referent.entity.routines.some((routine) => writesIn(routine).rooted.size === 0);
  }

  /** Undefined if the field solution must answer. */
  #setsAt({ object, at }: Location, part: Part): SetExpr[] | undefined {
    const { referent, whole } = object;
    const { isExhausted, index } = this.#demand;
    const isCarrier = (type: LayoutType): boolean => index.world.layouts.isCarrier(type);
    if (referent.kind === 'string') return [];
    if (!whole || (referent.kind === 'heap' && referent.block.isFilled)) return undefined;
    if (referent.kind !== 'heap' && isCarrier(whole.type) && !part.owner) return [this.#variable(object, whole.type)];
    // A linker script may have made a variable that is defined nowhere out of others.
    if (isExhausted || (referent.kind === 'variable' && referent.entity.provider === 'unknown')) return undefined;
    const scalar = at && (isCarrier(at.type) ? at : (at.as(part.layout) ?? at.find(isCarrier)));
    if (scalar) return this.#storesOf(scalar.part).read(object, scalar);
    // What is laid in raw memory gets there in ways that only the field solution follows.
    const isOne = referent.kind === 'heap' ? referent.block.size === 'one' : !whole.isArray;
    return part.owner && isOne && !hasRoom(referent) ? this.#storesOf(part).read(object, undefined) : undefined;
  }

  #storesOf(part: Part): CellStores {
    const id = cellIdOf(part);
    let stores = this.#stores.get(id);
    if (!stores) this.#stores.set(id, (stores = new CellStores(this.values, part)));
    return stores;
  }

  /** A scalar variable, or an array of scalars. Its file may have simplified its cell away, so it is always followed. */
  #variable(object: MemoryObject, type: LayoutType): SetVariable {
    let set = this.#variables.get(object);
    if (set === undefined)
      this.#variables.set(object, (set = this.#demand.variable((own) => this.#fill(object, type, own))));
    return set;
  }

  #storesThrough({ referent, context }: MemoryObject, type: LayoutType): Store[] | undefined {
    const demand = this.#demand;
    // An integer may be written by a library function that is said to move no pointers.
    if (referent.kind !== 'slot' || elementOf(type).kind !== 'pointer') return undefined;
    const frames = context ? [context] : demand.frames.covering(referent.routine);
    const lists = frames.map((frame) => storesThroughSlot(demand, frame, referent.slot));
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }

  #fill(object: MemoryObject, type: LayoutType, set: SetVariable): void {
    const demand = this.#demand;
    const { sources, index } = demand;
    const { referent } = object;
    const entity = referent.kind === 'variable' ? referent.entity : undefined;
    const isShared = entity && isSharedWithOutside(entity);
    if (entity && (isShared || (demand.isExhausted && entity.symbol.external && !index.solution.isInterim)))
      return demand.include(sources.unrefined(index.world.names.cellOf(Kind.VariableCell, entity.key).read), set);

    const unnamed = { layout: elementOf(type) };
    if (this.startsAsZero(object)) demand.include(sources.null, set);
    for (const [{ effect }, frames] of this.rootedWrites(object)) {
      if (effect.kind !== 'store') demand.include(effect.kind === 'zero' ? sources.null : this.unrefined(unnamed), set);
      else
        for (const frame of frames)
          demand.include(this.values.of(frame, effect.stored), set, { act: 'stores', frame, value: effect.value });
    }
    if (this.escapeOf(object) === Escape.None) return;
    const stores = this.#storesThrough(object, type);
    for (const store of stores ?? [])
      demand.include(this.values.of(store.frame, store.stored), set, { ...store, act: 'stores' });
    if (stores) return;
    const others = demand.isExhausted
      ? [this.unrefined(unnamed)]
      : this.#storesOf(unnamed).readThroughPointers(object, object.whole);
    for (const held of others) demand.include(held, set);
  }
}
