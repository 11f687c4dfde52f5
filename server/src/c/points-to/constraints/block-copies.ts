/** Copies of memory whose type the code does not show. They copy each type that is found on either side while solving. */
import type { Selector, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { RecordShape, Shape } from '../../ir/shape.js';
import type { Extent } from '../flow/graph.js';
import { ANY_POINTER, elementOf, isUntyped, leavesOf, partsAt, pointerOffsets, typesAt } from '../memory/layout.js';
import { TAIL } from '../memory/kinship.js';
import { holderOf } from '../memory/navigator.js';
import { ANYWHERE, type Location } from '../memory/objects.js';
import { PairCache } from '../memory/pair-cache.js';
import type { Emitter } from './emitter.js';
import type { World } from './world.js';

type Copy = (emit: Emitter, to: SetExpr, from: SetExpr) => void;

export class BlockCopies {
  readonly #world: World;
  readonly #constants = new Map<string, SetExpr>();
  readonly #typeSets = new PairCache<string, boolean, SetVariable>();
  readonly #types = new Map<SetExpr, RecordShape>();
  /** In a large program one copy stands for all those of text, and one for all those of each type. */
  readonly #merged = new Map<string, { to: SetVariable; from: SetVariable }>();

  constructor(world: World) {
    this.#world = world;
  }

  copy(emit: Emitter, to: SetExpr, from: SetExpr, extent: Extent): void {
    const copy: Copy = (...sides) => this.#copy(...sides, extent === 'members');
    if (extent === 'text') this.#merge(emit, to, from, extent, copy);
    else copy(emit, to, from);
  }

  #merge(emit: Emitter, to: SetExpr, from: SetExpr, key: string, copy: Copy): void {
    const { universe, plan, facts } = this.#world;
    if (!plan.kinship.isStrict) return copy(emit, to, from);
    let merged = this.#merged.get(key);
    if (!merged) {
      this.#merged.set(key, (merged = { to: universe.variable('set'), from: universe.variable('set') }));
      copy(facts, merged.to, merged.from);
    }
    emit.flow(to, merged.to);
    emit.flow(from, merged.from);
  }

  #copy(emit: Emitter, to: SetExpr, from: SetExpr, runsOn: boolean): void {
    const { universe, selectors, plan } = this.#world;
    // In a large program all untyped memory has the same cells, so there is nothing to copy within it.
    if (!plan.kinship.isStrict) {
      const untyped = selectors.keep('untyped', isUntypedAt);
      const loose = emit.selected(emit.selected(from, untyped), selectors.read(ANY_POINTER));
      emit.select(emit.selected(to, untyped), selectors.write(ANY_POINTER), loose);
    }

    const types = this.#typeSets.get(`${to} ${from}`, runsOn, () => universe.variable('set'));
    for (const side of [to, from]) {
      emit.select(emit.selected(side, selectors.views()), this.#typeAt(false), types);
      emit.select(side, this.#typeAt(runsOn), types);
    }
    emit.onSource(types, (source, emit) => {
      const type = this.#types.get(source);
      if (!type) return;
      this.#merge(emit, to, from, type.key, (...sides) => this.#copyRecord(...sides, type));
    });
  }

  #copyRecord(emit: Emitter, to: SetExpr, from: SetExpr, record: RecordShape): void {
    const { selectors, memory, navigator } = this.#world;
    const cast = selectors.named(`copied as ${record.key}`, 'covariant', (location) =>
      navigator.copiedAs(location, record).map((start) => memory.constantOf(start)),
    );
    const [typedTo, typedFrom] = [emit.selected(to, cast), emit.selected(from, cast)];
    for (const offset of pointerOffsets(record, memory.pointerSize)) {
      const field = { kind: 'field', record, offset } as const;
      for (const shape of typesAt(record, offset, memory.pointerSize)) {
        emit.select(typedTo, selectors.write(shape, field), emit.selected(typedFrom, selectors.read(shape, field)));
      }
    }
  }

  #typeAt(runsOn: boolean): Selector {
    const { selectors, memory } = this.#world;
    return selectors.named(`type at ${runsOn}`, 'covariant', (location) => {
      const type = copiedType(location, runsOn);
      const isWorthIt = type && pointerOffsets(type, memory.pointerSize).length > 0;
      return isWorthIt ? [this.#constantOf(type.kind === 'record' ? type : holderOf(type))] : [];
    });
  }

  #constantOf(type: RecordShape): SetExpr {
    let constant = this.#constants.get(type.key);
    if (constant === undefined) {
      this.#constants.set(type.key, (constant = this.#world.universe.constant(type.name)));
      this.#types.set(constant, type);
    }
    return constant;
  }
}

function isUntypedAt({ object: { shape }, offset }: Location): boolean {
  return !shape || isUntyped(shape) || (offset !== ANYWHERE && isUntyped(partsAt(shape, offset).at(-1)));
}

function copiedType({ object, offset }: Location, runsOn: boolean): Shape | undefined {
  if (!object.hasCells || !object.shape) return undefined;
  const whole = elementOf(object.shape);
  const part = offset === ANYWHERE ? whole : runsOn && offset > 0 ? tailOf(whole, offset) : partsAt(whole, offset)[0];
  return part && elementOf(part);
}

/** The scalars of `shape` from `start` on, as a record of their own. */
function tailOf(shape: Shape, start: number): RecordShape {
  const leaves = leavesOf(shape).filter((leaf) => leaf.offset >= start);
  const members = leaves.map((leaf) => ({ name: '', offset: leaf.offset - start, shape: leaf.shape, bitField: false }));
  const key = `${shape.key}>${start}`;
  return { kind: 'record', id: TAIL, key, name: TAIL, size: shape.size - start, union: true, members };
}
