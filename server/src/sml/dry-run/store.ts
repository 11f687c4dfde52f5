/** What outlives a declaration in a dry run. It notes what each reads and writes, so that the next run can skip it. */
import { Dependence, NOT_KNOWN, OPAQUE, type Cell, type Datum } from './data.js';

/** A top-level name. */
interface Global {
  value: Datum;
  dependence: Dependence;
  /** It is bound only while this is the store's run. */
  run: number;
  /** The last that has noted it. */
  footprint?: Footprint;
}

/** What one declaration did with a cell. */
interface Touch {
  /** As the declaration found it. Undefined if it made the cell. */
  readonly before?: { readonly state: unknown; readonly dependence: Dependence };
  /** The items of a new cell, as the declaration left them. */
  items?: readonly Datum[];
  /** Its items were forgotten before the `writes`. */
  wasCleared: boolean;
  writes?: Map<number, Datum>;
  isWritten: boolean;
  isKnown: boolean;
  version: unknown;
}

/** All that a declaration has read and written. */
export class Footprint {
  dependence = Dependence.Constants;
  forgetsAll = false;
  reads?: { readonly global: Global; readonly value: Datum; readonly dependence: Dependence }[];
  /** One that the declaration names and has not got to is opaque. */
  readonly bound: { readonly global: Global; value: Datum }[] = [];
  cells?: Map<Cell, Touch>;
}

/** Equal states mean equal items. */
function stateOf(cell: Cell, epoch: number): unknown {
  return cell.epoch !== epoch ? OPAQUE : cell.items.length === 1 ? cell.items[0] : cell.version;
}

/** One serves all the runs of a program, over its edits. */
export class Store {
  /** By key. */
  readonly #globals = new Map<string, Global>();
  #footprint = new Footprint();
  #run = 0;
  #epoch = 0;
  #epochAtStart = 0;

  beginRun(): void {
    this.#run++;
  }

  /** `keys` are those of the names that it binds. */
  beginDeclaration(keys: readonly string[]): Footprint {
    this.#epochAtStart = this.#epoch;
    this.#footprint = new Footprint();
    for (const key of keys) this.define(key, OPAQUE);
    return this.#footprint;
  }

  endDeclaration(): void {
    const footprint = this.#footprint;
    for (const entry of footprint.bound) entry.value = entry.global.value;
    footprint.cells?.forEach((touch, cell) => {
      if (!touch.before) touch.items = [...cell.items];
      [touch.isKnown, touch.version] = [cell.epoch === this.#epoch, cell.version];
    });
    this.#commit(footprint);
  }

  /** Whether all that a declaration once read is now the same. */
  isAsRead({ reads, cells }: Footprint): boolean {
    for (const { global, value, dependence } of reads ?? []) {
      this.#refresh(global);
      if (!Object.is(global.value, value) || global.dependence !== dependence) return false;
    }
    for (const [cell, { before }] of cells ?? [])
      if (before && (!Object.is(stateOf(cell, this.#epoch), before.state) || cell.dependence !== before.dependence))
        return false;
    return true;
  }

  /** Writes again what a declaration once wrote. */
  replay(footprint: Footprint): void {
    if (footprint.forgetsAll) this.#epoch++;
    footprint.cells?.forEach(({ items, wasCleared, writes, isKnown, version }, cell) => {
      if (items) [cell.items, cell.dependence] = [[...items], Dependence.Constants];
      else {
        if (wasCleared) cell.items.fill(OPAQUE);
        writes?.forEach((value, index) => (cell.items[index] = value));
      }
      [cell.epoch, cell.version] = [isKnown ? this.#epoch : -1, version];
    });
    this.#commit(footprint);
  }

  dependOn(dependence: Dependence): void {
    if (dependence > this.#footprint.dependence) this.#footprint.dependence = dependence;
  }

  define(key: string, value: Datum): void {
    const global = this.#globalOf(key);
    if (global.footprint !== this.#footprint) this.#footprint.bound.push({ global, value });
    [global.value, global.dependence, global.footprint] = [value, Dependence.Constants, this.#footprint];
  }

  lookUp(key: string): Datum {
    const global = this.#globalOf(key);
    const { value, dependence } = global;
    if (global.footprint !== this.#footprint) (this.#footprint.reads ??= []).push({ global, value, dependence });
    global.footprint = this.#footprint;
    this.dependOn(dependence);
    return value;
  }

  allocate(items: Datum[]): Cell {
    const cell = { kind: 'cell', items, epoch: this.#epoch, version: {}, dependence: Dependence.Constants } as const;
    this.#note(cell, undefined).isWritten = true;
    return cell;
  }

  read(cell: Cell): Datum[] {
    const touch = this.#touch(cell);
    this.dependOn(cell.dependence);
    if (cell.epoch !== this.#epoch) {
      cell.items.fill(OPAQUE);
      [cell.epoch, cell.version, touch.wasCleared, touch.writes] = [this.#epoch, OPAQUE, true, undefined];
    }
    return cell.items;
  }

  write(cell: Cell, index: number, value: Datum): void {
    if (index >= cell.items.length) throw NOT_KNOWN;
    this.read(cell)[index] = value;
    const touch = this.#touch(cell);
    if (touch.before) (touch.writes ??= new Map()).set(index, value);
    touch.isWritten = true;
    cell.version = touch;
  }

  forget(cell: Cell): void {
    this.#touch(cell).isWritten = true;
    cell.epoch = -1;
  }

  /** Code that was passed over may have written to any cell. */
  forgetAll(): void {
    this.#footprint.forgetsAll = true;
    this.#epoch++;
  }

  #commit({ bound, cells, dependence }: Footprint): void {
    for (const { global, value } of bound) {
      global.value = value;
      global.dependence = dependence;
      global.run = this.#run;
    }
    cells?.forEach(({ isWritten }, cell) => {
      if (isWritten) cell.dependence = Math.max(cell.dependence, dependence);
    });
  }

  #globalOf(key: string): Global {
    let global = this.#globals.get(key);
    if (!global) this.#globals.set(key, (global = { value: OPAQUE, dependence: Dependence.Constants, run: 0 }));
    this.#refresh(global);
    return global;
  }

  #refresh(global: Global): void {
    if (global.run !== this.#run)
      [global.value, global.dependence, global.run] = [OPAQUE, Dependence.Constants, this.#run];
  }

  #touch(cell: Cell): Touch {
    return (
      this.#footprint.cells?.get(cell) ??
      this.#note(cell, { state: stateOf(cell, this.#epochAtStart), dependence: cell.dependence })
    );
  }

  #note(cell: Cell, before: Touch['before']): Touch {
    const touch = { before, wasCleared: false, isWritten: false, isKnown: true, version: undefined };
    (this.#footprint.cells ??= new Map()).set(cell, touch);
    return touch;
  }
}
