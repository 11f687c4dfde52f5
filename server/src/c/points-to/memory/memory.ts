/** Locations as the solver's constants, and the cells at them as its variables. */
import { ConstraintSystem, type SetExpr, type SetVariable, type Universe } from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import { carriesPointer, fold, isUntyped, leavesOf, partsAt, pointerOffsets } from './layout.js';
import { prefixKey, sharesPrefix } from './likeness.js';
import { ANYWHERE, MemoryObject, type Access, type Location } from './objects.js';

/** The origin of a constraint that no line of the program is the reason for. */
export const NO_ORIGIN = 0;
/** The `prefixKey` of a pointer at the start of memory. It also keeps pointers stored where a shape has none. */
const LOOSE_CELL = '0';
const NUMBER: Shape = { kind: 'integer', id: 'word', key: 'number', name: 'number', size: 1, signed: true };

export class Memory {
  readonly null = new MemoryObject({ kind: 'null' }).start;
  /** Any value that code which is not analysed may supply. */
  readonly unknown = new MemoryObject({ kind: 'unknown' }).start;
  /** What holds of cells and views whichever code uses them. */
  readonly facts: ConstraintSystem;
  readonly #locations = new Map<SetExpr, Location>();
  readonly #types = new Map<SetVariable, Shape>();

  constructor(
    readonly universe: Universe,
    readonly pointerSize: number,
  ) {
    this.facts = new ConstraintSystem(universe);
  }

  get size(): number {
    return this.#locations.size;
  }

  constantOf(location: Location): SetExpr {
    if (location.constant === undefined) {
      location.constant = this.universe.constant(location.object.birth.kind);
      this.#locations.set(location.constant, location);
    }
    return location.constant;
  }

  locationOf(constant: SetExpr): Location {
    const location = this.#locations.get(constant);
    if (!location) throw new Error('a pointer holds something that is not a location');
    return location;
  }

  /** The cells that a scalar at `location` may be. */
  cellsAt({ object, offset }: Location, access?: Access): SetVariable[] {
    if (!object.hasCells) return [];
    if (offset !== ANYWHERE) return [this.#cell(object, offset)];
    const cells = [...this.cellsOf(object.start, object.shape), this.#looseCell(object)];
    return access && isUntyped(object.shape) ? [...cells, this.#anywhere(object.root)[access]] : cells;
  }

  /** The cells of the `shape` that is at `location`. */
  cellsOf({ object, offset }: Location, shape: Shape | undefined): SetVariable[] {
    if (!object.hasCells) return [];
    if (!shape || isUntyped(shape)) return [this.#looseCell(object)];
    return pointerOffsets(shape, this.pointerSize).map((inner) => this.#cell(object, offset + inner));
  }

  /** The cells that code which is handed `location` can be expected to use: those of the largest part there. */
  cellsWithin(location: Location): SetVariable[] {
    const { object, offset } = location;
    if (offset === ANYWHERE || !object.shape) return this.cellsAt(location);
    return this.cellsOf(location, partsAt(object.shape, offset)[0]);
  }

  /**
   * Numbers for the scalars at `location`, pointers or not, such that two accesses overlap only if they share one. A
   * number in a view is known by its offset alone, which may join more than it has to.
   */
  scalarsAt(location: Location): readonly number[] {
    const { object, offset } = location;
    if (!object.hasCells) return [];
    return (location.scalars ??= offset === ANYWHERE ? this.#allScalars(object) : [this.#scalar(object, offset)]);
  }

  scalarsOf(object: MemoryObject): readonly number[] {
    return object.hasCells ? this.scalarsAt(object.at(ANYWHERE)) : [];
  }

  #allScalars(object: MemoryObject): number[] {
    const offsets = new Set([0, ...(object.shape ? leavesOf(object.shape) : []).map((leaf) => leaf.offset)]);
    return [...offsets].map((offset) => this.#scalar(object, offset));
  }

  /** Undefined for a cell that is meant for pointers of several types. */
  typeOf(cell: SetVariable): Shape | undefined {
    return this.#types.get(cell);
  }

  viewSetOf(object: MemoryObject): SetVariable {
    return (object.root.viewSet ??= this.universe.variable('set'));
  }

  /** Makes every cell of `object`, and of its views, start with `value`. */
  fill(object: MemoryObject, value: Location): void {
    object.onCell = (cell, holds): void => {
      if (holds?.kind !== 'integer') this.facts.include(this.constantOf(value), cell, NO_ORIGIN);
    };
  }

  #scalar(object: MemoryObject, offset: number): number {
    const { shape, view } = object;
    if (!shape || partsAt(shape, offset).some((part) => carriesPointer(part, this.pointerSize))) {
      return this.#cell(object, offset);
    }
    const isShared = object.birth.kind === 'reused';
    const owner = isShared ? object : object.root;
    const start = view && !isShared ? Math.max(view.base.offset, 0) : 0;
    return this.#keyedCell(owner, `number ${start + fold(shape, offset, this.pointerSize)}`, NUMBER);
  }

  #cell(object: MemoryObject, offset: number): SetVariable {
    let cell = object.cells.get(offset);
    if (cell === undefined) object.cells.set(offset, (cell = this.#findCell(object, offset)));
    return cell;
  }

  #findCell(object: MemoryObject, offset: number): SetVariable {
    const { shape, view, root } = object;
    if (!shape) return this.#looseCell(object);
    const folded = fold(shape, offset, this.pointerSize);
    if (folded !== offset) return this.#cell(object, folded);
    const [holds, ...others] = partsAt(shape, offset).filter((part) => carriesPointer(part, this.pointerSize));
    if (!holds) return this.#looseCell(object);
    const typed = (cell: SetVariable): SetVariable => {
      if (others.length === 0) this.#types.set(cell, holds);
      return cell;
    };
    if (!view) return typed(this.#newCell(root, holds));
    if (root.birth.kind === 'reused') return typed(this.#keyedCell(root, prefixKey(shape, offset, true), holds));

    const { object: under, offset: start } = view.base;
    if (under.shape && start !== ANYWHERE && sharesPrefix(under.shape, start, shape, offset, this.pointerSize)) {
      return this.#cell(under, start + offset);
    }
    return this.#keyedCell(root, prefixKey(shape, offset, false), holds);
  }

  #looseCell(object: MemoryObject): SetVariable {
    return this.#keyedCell(object.birth.kind === 'reused' ? object : object.root, LOOSE_CELL, undefined);
  }

  #keyedCell(owner: MemoryObject, key: string, holds: Shape | undefined): SetVariable {
    let cell = owner.cells.get(key);
    if (cell === undefined) {
      owner.cells.set(key, (cell = this.#newCell(owner.root, holds)));
      this.#joinAnywhere(owner, cell);
    }
    return cell;
  }

  #anywhere(root: MemoryObject): Record<Access, SetVariable> {
    if (!root.anywhere) {
      root.anywhere = { read: this.universe.variable('set'), write: this.universe.variable('set') };
      for (const cell of root.cells.values()) this.#joinAnywhere(root, cell);
    }
    return root.anywhere;
  }

  #joinAnywhere({ anywhere }: MemoryObject, cell: SetVariable): void {
    if (!anywhere) return;
    this.facts.include(cell, anywhere.read, NO_ORIGIN);
    this.facts.include(anywhere.write, cell, NO_ORIGIN);
  }

  #newCell(root: MemoryObject, holds: Shape | undefined): SetVariable {
    const cell = this.universe.variable('set');
    root.onCell?.(cell, holds);
    return cell;
  }
}
