/** C's operations on pointers, as projections that the solver applies to each location. */
import type { Selector, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import { keyOfMove, type Move } from '../flow/graph.js';
import { ANY_POINTER, carriesPointer, partsAt } from '../memory/layout.js';
import { NO_ORIGIN, type Memory } from '../memory/memory.js';
import { isLooseScalar, isStorage, type Navigator } from '../memory/navigator.js';
import type { Location, MemoryObject } from '../memory/objects.js';
import { Emitter } from './emitter.js';
import { Puns } from './puns.js';

export class Selectors {
  readonly #known = new Map<string, Selector>();
  /** In reused memory, what is stored as a `void *` can be read as any pointer, and the other way round. */
  readonly #looseVoid: SetVariable;
  readonly #looseTyped: SetVariable;
  readonly #puns: Puns | undefined;
  readonly #sharedLoose = new Set<SetVariable>();

  constructor(
    readonly memory: Memory,
    readonly navigator: Navigator,
    /** Receives what is stored through an unknown pointer. */
    readonly escaped: SetVariable,
    readonly hasPools: boolean,
  ) {
    if (navigator.isStrict) this.#puns = new Puns(memory, (to) => this.move({ kind: 'narrow', to }));
    this.#looseVoid = memory.universe.variable('set');
    this.#looseTyped = memory.universe.variable('set');
  }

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

  /** `*pointer`, or with a move `pointer->member`, where what is read has that shape. */
  read(shape: Shape, move?: Move): Selector {
    return this.named(`read ${keyOfAccess(shape, move)}`, 'covariant', (location) =>
      this.contents(location, shape, move),
    );
  }

  write(shape: Shape, move?: Move): Selector {
    return this.named(`write ${keyOfAccess(shape, move)}`, 'contravariant', (location) =>
      location === this.memory.unknown ? [this.escaped] : this.cells(location, shape, move),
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

  /** What a store through `location` writes to. */
  cells(location: Location, shape: Shape, move?: Move): SetVariable[] {
    return this.#places(location, shape, move).flatMap((place) => {
      const cells = this.memory.cellsAt(place, 'write');
      if (isLooseScalar(place) && (!this.#isOfMember(move) || shape.id === ANY_POINTER.id))
        this.#shareLoose(cells[0], shape);
      return cells.map((cell) => this.#puns?.writing(cell, shape) ?? cell);
    });
  }

  /** What a load through `location` gives. */
  contents(location: Location, shape: Shape, move?: Move): SetExpr[] {
    const { memory } = this;
    const { birth, shape: whole } = location.object;
    const contents: SetExpr[] = [];
    if (birth.kind === 'unknown' || (birth.kind === 'library' && !whole && shape.kind === 'pointer')) {
      contents.push(memory.constantOf(location));
    }
    for (const place of this.#places(location, shape, move)) {
      const cells = memory.cellsAt(place, 'read');
      if (isLooseScalar(place) && shape.kind === 'pointer' && !this.#isOfMember(move))
        cells.push(shape.to === 'void' ? this.#looseTyped : this.#looseVoid);
      for (const cell of cells) contents.push(this.#puns?.reading(cell, shape) ?? cell);
    }
    return contents;
  }

  #places(location: Location, shape: Shape, move: Move | undefined): Location[] {
    const { navigator } = this;
    const moved = move ? navigator.move(location, move) : [location];
    return this.#isOfMember(move) ? moved : moved.flatMap((target) => navigator.dereference(target, shape));
  }

  /** Whether an access is of a member that keeps a pointer, and not of one that is only room, such as an array of bytes. */
  #isOfMember(move: Move | undefined): boolean {
    const { pointerSize } = this.memory;
    return (
      move?.kind === 'field' && partsAt(move.record, move.offset).some((part) => carriesPointer(part, pointerSize))
    );
  }

  #shareLoose(cell: SetVariable, shape: Shape): void {
    if (shape.kind !== 'pointer' || this.#sharedLoose.has(cell)) return;
    this.#sharedLoose.add(cell);
    this.memory.facts.include(cell, shape.to === 'void' ? this.#looseVoid : this.#looseTyped, NO_ORIGIN);
  }
}

function keyOfAccess(shape: Shape, move: Move | undefined): string {
  return `${shape.key} ${move ? keyOfMove(move) : ''}`;
}
