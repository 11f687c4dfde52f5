/**
 * The writes that the loads of one cell may find. The field solution names the candidates, and one is kept for a load
 * only if their addresses may be in the same place of the same object. Its value is not followed until then.
 */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { elementOf, type Part } from '../field/memory/parts.js';
import { Kind } from '../field/name-table.js';
import { once, variesByCaller } from './calls.js';
import type { Demand } from './demand.js';
import type { Frame } from './frames.js';
import type { Overlap } from './program/overlaps.js';
import type { Effect } from './program/body-writes.js';
import { Escape, type Write } from './program/writes.js';
import type { Location, MemoryObject } from './sources.js';
import type { Subobject } from './subobjects.js';
import type { Values } from './values.js';

/** Where writes and loads meet. The writes wait until there is a load. */
interface Meeting {
  set?: SetVariable;
  readonly waiting: ((set: SetVariable) => void)[];
}

/** Keys of meetings: what every load finds; what those of any object that a pointer can reach do; and a pool's two sides. */
const [EVERYWHERE, REACHABLE, IN_BLOCKS_OF_POOLS, IN_POOLS] = ['everywhere', 'reachable', 'pooled', 'pool'];
/** A copied record that has the cell in more places is not followed. */
const MOST_PLACES = 8;
/** The least that it takes to follow a write's address. */
const STEPS_FOR_A_WRITE = 4;

export class CellStores {
  readonly #demand: Demand;
  readonly #overlap: Overlap;
  readonly #meetings = new Map<string, Meeting>();
  readonly #rooted = new Set<MemoryObject>();
  /** What no write is seen to put there: zeros, and the values of outside code. */
  readonly #unseen: { readonly isNull: boolean; readonly outside: SetExpr[] };
  readonly #giveUp = once(() => this.#write([EVERYWHERE], (set) => this.#demand.include(this.#unrefined, set)));
  readonly #addUnrooted = once(() => {
    const writes = this.#unrootedWrites();
    if (!this.#demand.affords(writes.length * STEPS_FOR_A_WRITE)) return this.#giveUp();
    for (const write of writes) this.#addThroughPointer(write);
  });

  constructor(
    private readonly values: Values,
    private readonly part: Part,
  ) {
    const { index, sources } = (this.#demand = values.demand);
    this.#overlap = index.overlaps.of(index.world.names.cell(part).read);
    const filled = [...this.#overlap.types].map((id) => index.types.filledOf(id));
    const outside = filled.filter(
      (set) => index.solution.holds(set, Kind.Mark) || index.solution.holds(set, Kind.Library),
    );
    this.#unseen = {
      isNull: filled.some((set) => index.solution.holds(set, Kind.Null)),
      outside: outside.map((set) => (part.layout.kind === 'pointer' ? sources.unrefined(set) : sources.number)),
    };
  }

  /** The sets that a load finds at `scalar`, or anywhere in the object. */
  read(object: MemoryObject, scalar: Subobject | undefined): SetExpr[] {
    const { memory } = this.values;
    if (this.#rooted.size < this.#rooted.add(object).size) {
      for (const [{ effect }, frames] of memory.rootedWrites(object)) {
        const isApart = effect.kind === 'store' && effect.cell !== undefined && !this.#overlap.cells.has(effect.cell);
        if (!isApart) for (const frame of frames) this.#add(frame, effect);
      }
    }
    const sets =
      memory.escapeOf(object) === Escape.None
        ? this.#readOwn(object, scalar)
        : this.readThroughPointers(object, scalar);
    return memory.startsAsZero(object) ? [...sets, this.#demand.sources.null] : sets;
  }

  readThroughPointers(object: MemoryObject, scalar: Subobject | undefined): SetExpr[] {
    this.#addUnrooted();
    const { isNull, outside } = this.#unseen;
    const sets = [...this.#readOwn(object, scalar), this.#read(REACHABLE)];
    if (isPooled(object)) sets.push(this.#read(IN_POOLS));
    else if (mayBePool(object, scalar)) sets.push(this.#read(IN_BLOCKS_OF_POOLS));
    if (isNull) sets.push(this.#demand.sources.null);
    return this.values.memory.escapeOf(object) === Escape.Open ? [...sets, ...outside] : sets;
  }

  get #unrefined(): SetExpr {
    return this.values.memory.unrefined(this.part);
  }

  #readOwn({ id }: MemoryObject, scalar: Subobject | undefined): SetExpr[] {
    const keys = scalar ? [`${id} ${scalar.start}`, `${id} anywhere`] : [`${id} all`];
    return [EVERYWHERE, ...keys].map((key) => this.#read(key));
  }

  #unrootedWrites(): Write[] {
    const { writes, overlaps } = this.#demand.index;
    const { cells, types } = this.#overlap;
    const isCopiedInto = [...types].some((type) => overlaps.isCopiedInto(type));
    const ids = [...new Set([...cells, ...types])].sort();
    return [...new Set([...ids.flatMap((id) => writes.through(id)), ...(isCopiedInto ? writes.untyped : [])])];
  }

  /** It is first read for all the callers at once. Only if it matters is it read for each. */
  #addThroughPointer({ routine, effect }: Write): void {
    const { frames } = this.#demand;
    const source = effect.kind === 'store' ? effect.stored : effect.kind === 'copy' ? effect.from : undefined;
    for (const frame of frames.covering(routine)) {
      const varies = source !== undefined && variesByCaller(frame, effect.address) && variesByCaller(frame, source);
      const contexts = varies && !this.#demand.isExhausted ? frames.contextsOf(frame) : [frame];
      this.#add(
        frame,
        effect,
        contexts.length > 1 ? once(() => contexts.forEach((context) => this.#add(context, effect))) : undefined,
      );
    }
  }

  #add(frame: Frame, effect: Effect, instead?: () => void): void {
    const demand = this.#demand;
    if (demand.isExhausted) return this.#giveUp();
    const written = new Set<SetVariable>();
    const put = (set: SetVariable): void => {
      if (written.size === written.add(set).size) return;
      if (effect.kind === 'store')
        demand.include(this.values.of(frame, effect.stored), set, { act: 'stores', frame, value: effect.value });
      else demand.include(effect.kind === 'zero' ? demand.sources.null : this.#unrefined, set);
    };
    demand.each(
      () => this.values.of(frame, effect.address),
      (source) => {
        if (source.kind === 'null' || source.kind === 'function' || source.kind === 'number') return;
        if (source.kind !== 'location' || source.object.isSummary) return this.#write([REACHABLE], instead ?? put);
        const { object, at } = source;
        const copied = effect.kind === 'copy' ? at?.as(elementOf(effect.layout)) : undefined;
        if (effect.kind === 'copy' && copied) return this.#copy(frame, effect, source, copied, instead);
        const isCarrier = (type: LayoutType): boolean => demand.index.world.layouts.isCarrier(type);
        // Bytes that are copied to an array of bytes stay there.
        if (
          effect.kind === 'bytes' &&
          at?.isArray &&
          at.parent &&
          !at.union &&
          !demand.index.world.layouts.carries(at.type)
        )
          return this.#write([`${object.id} all`], put);
        this.#write(keysOf(object, effect.kind === 'store' ? at?.find(isCarrier) : undefined), instead ?? put);
      },
    );
  }

  /** `*to = *from`: each place of the cell in the record gets what a load finds at that place of the source. */
  #copy(
    frame: Frame,
    effect: Effect & { kind: 'copy' },
    { object }: Location,
    copied: Subobject,
    instead?: () => void,
  ): void {
    const demand = this.#demand;
    const { moves, memory } = this.values;
    const unknown = (set: SetVariable): void => demand.include(this.#unrefined, set);
    const paths = this.#pathsIn(copied.type);
    if (paths.length > MOST_PLACES) return this.#write(keysOf(object, undefined), unknown);
    this.#write([`${object.id} all`], unknown);
    if (paths.length === 0 && copied.union) this.#write(keysOf(object, copied), unknown);
    for (const path of paths) {
      const transfer = (set: SetVariable): void => {
        const addresses = (): SetExpr =>
          demand.variable((own) =>
            demand.move(this.values.of(frame, effect.from), moves.inside(copied.type, path), own),
          );
        memory.read(addresses, this.part, this.#unrefined, set, { act: 'copies', frame, value: effect.value });
      };
      this.#write(
        keysOf(
          object,
          path.reduce((at, index) => at.member(index), copied),
        ),
        instead ?? transfer,
      );
    }
  }

  /** The ways from a type to the cell, as indexes of members. It stops soon after `MOST_PLACES`. */
  #pathsIn(type: LayoutType): number[][] {
    const { owner, member, layout } = this.part;
    if (type.kind !== 'record') return !owner && type.id === layout.id ? [[]] : [];
    if (!owner) return [];
    if (type.id === owner.id) return [[type.members.findIndex(({ name }) => name === member)]];
    const { layouts } = this.#demand.index.world;
    const paths: number[][] = [];
    type.members.forEach((inner, index) => {
      const hasOwner = paths.length <= MOST_PLACES && layouts.recordsIn(inner.layout).some(({ id }) => id === owner.id);
      if (hasOwner) for (const rest of this.#pathsIn(elementOf(inner.layout))) paths.push([index, ...rest]);
    });
    return paths;
  }

  #write(keys: readonly string[], put: (set: SetVariable) => void): void {
    for (const key of keys) {
      const { set, waiting } = this.#meeting(key);
      if (set === undefined) waiting.push(put);
      else put(set);
    }
  }

  #read(key: string): SetVariable {
    const meeting = this.#meeting(key);
    if (meeting.set !== undefined) return meeting.set;
    const set = (meeting.set = this.#demand.variable());
    for (const put of meeting.waiting.splice(0)) put(set);
    return set;
  }

  #meeting(key: string): Meeting {
    let meeting = this.#meetings.get(key);
    if (!meeting) this.#meetings.set(key, (meeting = { waiting: [] }));
    return meeting;
  }
}

function isPooled({ referent }: MemoryObject): boolean {
  return referent.kind === 'heap' && referent.block.isPooled;
}

function mayBePool({ whole }: MemoryObject, scalar: Subobject | undefined): boolean {
  return !scalar || !whole || whole.isArray;
}

/** The meetings of a write to `scalar`, or to anywhere in the object. */
function keysOf(object: MemoryObject, scalar: Subobject | undefined): string[] {
  const keys = [`${object.id} ${scalar?.start ?? 'anywhere'}`, `${object.id} all`];
  if (isPooled(object)) return [...keys, IN_BLOCKS_OF_POOLS];
  return mayBePool(object, scalar) ? [...keys, IN_POOLS] : keys;
}
