/**
 * Code that is not analysed. What it can reach is `escaped`: its cells may hold anything, which makes answers incomplete.
 * It also hands back, under the same type, the pointers that it was given, so that a handle or a callback's argument
 * still leads to what the program stored there.
 */
import type { Selector, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { PointerShape, Shape } from '../../ir/shape.js';
import type { Entity } from '../../link/program.js';
import { ANY_POINTER, carriesPointer, isUntyped } from '../memory/layout.js';
import { MemoryObject } from '../memory/objects.js';
import type { Emitter } from './emitter.js';
import type { World } from './world.js';

/** Calls `entity` from outside. Only a function that was handed over by name is given what was handed over. */
type CallBack = (emit: Emitter, entity: Entity, isHandedOver: boolean) => void;

export class Outside {
  readonly #world: World;
  readonly #unknown: SetExpr;
  /** What outside code can read but not write: the targets of pointers to `const`. */
  readonly #shown: SetVariable;
  readonly #handedOver: SetVariable;
  /** By the id of a pointer type: what outside code has of that type. */
  readonly #held = new Map<string, SetVariable>();

  constructor(world: World, callBack: CallBack) {
    const { universe, memory, selectors, escaped, facts } = world;
    this.#world = world;
    this.#unknown = memory.constantOf(memory.unknown);
    this.#shown = universe.variable('set');
    this.#handedOver = universe.variable('set');

    const readAll = selectors.named('read all', 'covariant', (location) => memory.cellsWithin(location));
    const overwrite = selectors.named('overwrite', 'contravariant', (location) => {
      const { birth } = location.object;
      return birth.kind === 'static' && birth.entity.symbol.readOnly ? [] : memory.cellsWithin(location);
    });
    facts.flow(escaped, this.#shown);
    facts.select(this.#shown, readAll, escaped);
    facts.select(escaped, selectors.views(), escaped);
    facts.select(this.#shown, selectors.views(), this.#shown);
    facts.select(escaped, overwrite, this.#unknown);
    for (const [set, isHandedOver] of [
      [this.#shown, false],
      [this.#handedOver, true],
    ] as const) {
      facts.onSource(facts.selected(set, functionsOnly(world)), (source, emit) => {
        const { birth } = memory.locationOf(source).object;
        if (birth.kind === 'function' && !world.isReplaced(birth.entity)) callBack(emit, birth.entity, isHandedOver);
      });
    }
  }

  /** What outside code can see: all that it can write, and more. */
  get visible(): SetVariable {
    return this.#shown;
  }

  /**
   * Outside code gets `value`, of type `shape`. `pointee` is what it pointed to before any cast. Text is not followed:
   * a `char *` that was not cast from something else is taken to be what it says.
   */
  lose(emit: Emitter, value: SetExpr, shape: Shape | undefined, pointee?: Shape, isConst = false): void {
    if (shape?.kind === 'pointer' && shape.to === 'bytes' && isUntyped(pointee)) return;
    emit.flow(value, isConst || shape?.kind === 'record' ? this.#shown : this.#world.escaped);
  }

  /** As `lose`, for a value that is passed or returned to outside code on purpose, and may come back. */
  handOver(emit: Emitter, value: SetExpr, shape: Shape | undefined, pointee?: Shape, isConst = false): void {
    this.lose(emit, value, shape, pointee, isConst);
    if (!shape || shape.kind === 'opaque') return this.#handOverUndeclared(emit, value);
    if (shape.kind !== 'pointer' || shape.to === 'bytes') return;
    emit.flow(value, this.#heldAs(shape));
    if (shape.to === 'function') emit.flow(value, this.#handedOver);
  }

  /** Any value of that type, with nothing known about it. */
  unknown(shape: Shape): SetExpr {
    const { universe, memory } = this.#world;
    // An opaque type is one that a missing header declares, or the result of a function that it does.
    const mayHold = shape.kind === 'record' || shape.kind === 'opaque' || carriesPointer(shape, memory.pointerSize);
    return mayHold ? this.#unknown : universe.zero;
  }

  /** As `unknown`, with the values that outside code is known to have. */
  supplied(shape: Shape): SetExpr {
    return shape.kind === 'pointer' && shape.to !== 'bytes' ? this.#heldAs(shape) : this.unknown(shape);
  }

  /** Where no prototype says as what a value is taken, a function may be a callback, and an object its `void *`. */
  #handOverUndeclared(emit: Emitter, value: SetExpr): void {
    const objects = this.#world.selectors.keep(
      'typed data',
      ({ object }) => object.birth.kind !== 'function' && !isUntyped(object.shape),
    );
    emit.flow(value, this.#handedOver);
    emit.select(value, objects, this.#heldAs(ANY_POINTER));
  }

  #heldAs(shape: PointerShape): SetVariable {
    let held = this.#held.get(shape.id);
    if (held !== undefined) return held;
    const { universe, memory, facts, plan } = this.#world;
    this.#held.set(shape.id, (held = universe.variable('set')));
    facts.flow(this.#unknown, held);
    const { pointee } = shape;
    if (shape.to !== 'function' && !plan.allocatedTypes.has(pointee.id)) {
      facts.flow(memory.constantOf(this.#foreignObject(pointee).start), held);
    }
    return held;
  }

  /** Outside code's own objects of one type. */
  #foreignObject(type: Shape): MemoryObject {
    const { facts, escaped } = this.#world;
    const object = new MemoryObject({ kind: 'foreign', type: type.id });
    object.onCell = (cell, holds): void => {
      facts.flow(cell, escaped);
      facts.flow(holds ? this.supplied(holds) : this.#unknown, cell);
      if (holds || type.kind !== 'pointer' || type.to === 'function') return;
      // The place of an out-parameter, through which a handle is handed over.
      const held = this.#heldAs(type);
      facts.flow(cell, held);
      facts.flow(held, cell);
    };
    return object;
  }
}

export function functionsOnly({ selectors, memory }: World): Selector {
  return selectors.keep('code', (location) => location.object.birth.kind === 'function' || location === memory.unknown);
}
