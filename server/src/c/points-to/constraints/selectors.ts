/** C's operations on pointers, as projections that the solver applies to each location. */
import type { Selector, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import { keyOfMove, type Move } from '../flow/graph.js';
import { NO_ORIGIN, type Memory } from '../memory/memory.js';
import { isStorage, type Navigator } from '../memory/navigator.js';
import type { Location, MemoryObject } from '../memory/objects.js';
import { Emitter } from './emitter.js';

export class Selectors {
  readonly #known = new Map<string, Selector>();

  constructor(
    readonly memory: Memory,
    readonly navigator: Navigator,
    /** Receives what is stored through an unknown pointer. */
    readonly escaped: SetVariable,
    readonly hasPools: boolean,
  ) {}

  /** The selector of that name, which is made from `select` the first time. */
  named(name: string, variance: Selector['variance'], select: (location: Location) => readonly SetExpr[]): Selector {
    let selector = this.#known.get(name);
    if (!selector) {
      const { memory } = this;
      selector = memory.universe.selector(name, variance, (source) => {
        const selected = select(memory.locationOf(source));
        return selected.length <= 1 ? selected[0] : memory.universe.union(...selected);
      });
      this.#known.set(name, selector);
    }
    return selector;
  }

  keep(name: string, isKept: (location: Location) => boolean): Selector {
    return this.named(name, 'covariant', (location) => (isKept(location) ? [this.memory.constantOf(location)] : []));
  }

  move(move: Move): Selector {
    return this.named(keyOfMove(move), 'covariant', (location) => {
      const moved: SetExpr[] = [];
      for (const target of this.navigator.move(location, move)) {
        const blocks = this.blocksFor(location, move, target);
        moved.push(this.memory.constantOf(target));
        if (blocks !== undefined) moved.push(blocks);
      }
      return moved;
    });
  }

  /** `*pointer`, or with a move `pointer->member`. */
  read(move?: Move): Selector {
    return this.named(`read ${move ? keyOfMove(move) : ''}`, 'covariant', (location) =>
      location === this.memory.unknown ? [this.memory.constantOf(location)] : this.#cells(location, move),
    );
  }

  write(move?: Move): Selector {
    return this.named(`write ${move ? keyOfMove(move) : ''}`, 'contravariant', (location) =>
      location === this.memory.unknown ? [this.escaped] : this.#cells(location, move),
    );
  }

  /** Writes to every pointer of a shape; without one, of whatever is pointed to. */
  writeAll(shape: Shape | undefined): Selector {
    const { memory } = this;
    return this.named(`write all ${shape?.key}`, 'contravariant', (location) => {
      if (shape?.kind !== 'record') return memory.cellsWithin(location);
      const starts = this.navigator.move(location, { kind: 'cast', record: shape });
      return starts.flatMap((start) => memory.cellsOf(start, shape));
    });
  }

  /** The views that the program has made of the memory pointed into. */
  views(): Selector {
    return this.named('views', 'covariant', ({ object }) =>
      object.hasCells && object.birth.kind !== 'reused' ? [this.memory.viewSetOf(object)] : [],
    );
  }

  /** Adds to the blocks that have been handed out of the storage pointed into. */
  carve(): Selector {
    return this.named('carve', 'contravariant', (location) =>
      isStorage(location) ? [this.#carvedFrom(this.navigator.ownerOfViews(location))] : [],
    );
  }

  /** A cast of a pool's storage gives, beside its `target`, the blocks of that type that the pool has handed out. */
  blocksFor(location: Location, move: Move, target: Location): SetVariable | undefined {
    const isOfStorage = this.hasPools && move.kind === 'cast' && target !== location && isStorage(location);
    return isOfStorage && target.object.view ? this.#carvedAs(target.object, move) : undefined;
  }

  #carvedFrom(owner: MemoryObject): SetVariable {
    return (owner.carved ??= this.memory.universe.variable('set'));
  }

  #carvedAs(view: MemoryObject, cast: Move): SetVariable {
    if (view.carved === undefined) {
      const fitting = this.named(`fitting ${keyOfMove(cast)}`, 'covariant', (block) =>
        this.navigator.move(block, cast).includes(block) ? [this.memory.constantOf(block)] : [],
      );
      view.carved = new Emitter(this.memory.facts, NO_ORIGIN).selected(this.#carvedFrom(view.root), fitting);
    }
    return view.carved;
  }

  #cells(location: Location, move: Move | undefined): SetVariable[] {
    if (!move) return this.memory.cellsAt(location);
    const targets = this.navigator.move(location, move);
    return targets.length === 1 ? this.memory.cellsAt(targets[0]) : targets.flatMap((at) => this.memory.cellsAt(at));
  }
}
