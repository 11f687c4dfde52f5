/** Copies of memory whose type the code does not show. They copy each type that is found on either side while solving. */
import type { Selector, SetExpr } from '../../../../../solver/src/index.js';
import type { RecordShape, Shape } from '../../ir/shape.js';
import { elementOf, hasPointers, leavesOf, partsAt, pointerOffsets } from '../memory/layout.js';
import { ANYWHERE, type Location } from '../memory/objects.js';
import type { Emitter } from './emitter.js';
import type { World } from './world.js';

export class BlockCopies {
  readonly #world: World;
  readonly #constants = new Map<string, SetExpr>();
  readonly #records = new Map<SetExpr, RecordShape>();

  constructor(world: World) {
    this.#world = world;
  }

  copy(emit: Emitter, to: SetExpr, from: SetExpr, runsOn: boolean): void {
    const { universe, selectors, memory } = this.#world;
    emit.select(to, selectors.write(), emit.selected(from, selectors.read()));

    const types = universe.variable('set');
    const views = universe.variable('set');
    for (const side of [to, from]) {
      emit.select(side, selectors.views(), views);
      emit.select(side, this.#typeAt(runsOn), types);
    }
    emit.select(views, this.#typeAt(false), types);
    emit.onSource(types, (type, emit) => {
      const record = this.#records.get(type);
      if (!record) return;
      const cast = selectors.move({ kind: 'cast', record });
      const [typedTo, typedFrom] = [emit.selected(to, cast), emit.selected(from, cast)];
      for (const offset of pointerOffsets(record, memory.pointerSize)) {
        const field = { kind: 'field', record, offset } as const;
        emit.select(typedTo, selectors.write(field), emit.selected(typedFrom, selectors.read(field)));
      }
    });
  }

  #typeAt(runsOn: boolean): Selector {
    return this.#world.selectors.named(`type at ${runsOn}`, 'covariant', (location) =>
      recordsAt(location, runsOn).map((record) => this.#constantOf(record)),
    );
  }

  #constantOf(record: RecordShape): SetExpr {
    let constant = this.#constants.get(record.key);
    if (constant === undefined) {
      this.#constants.set(record.key, (constant = this.#world.universe.constant(record.name)));
      this.#records.set(constant, record);
    }
    return constant;
  }
}

function recordsAt({ object, offset }: Location, runsOn: boolean): RecordShape[] {
  if (!object.hasCells || !object.shape) return [];
  const whole = elementOf(object.shape);
  const part = offset === ANYWHERE ? whole : runsOn && offset > 0 ? tailOf(whole, offset) : partsAt(whole, offset)[0];
  const record = part && elementOf(part);
  return record?.kind === 'record' && hasPointers(record) ? [record] : [];
}

/** The scalars of `shape` from `start` on, as a record of their own. */
function tailOf(shape: Shape, start: number): RecordShape {
  const leaves = leavesOf(shape).filter((leaf) => leaf.offset >= start);
  const members = leaves.map((leaf) => ({ name: '', offset: leaf.offset - start, shape: leaf.shape, bitField: false }));
  const name = `the end of ${shape.name}`;
  return { kind: 'record', key: `${shape.key}>${start}`, name, size: shape.size - start, union: true, members };
}
