/** Units joined by name. An entity or routine is one object through all edits, and reading it is a query's dependency. */
import type { Engine } from '../../analysis/queries/engine.js';
import type { Roster } from '../../analysis/queries/roster.js';
import { Signal } from '../../analysis/queries/signal.js';
import type { Body, CSymbol, CUnit } from '../ir/unit.js';

/**
 * Where an entity's behaviour comes from: the user's code, the library model, the library's list of functions that
 * move no pointers and of variables that it owns, or nowhere.
 */
export type Provider = 'source' | 'model' | 'library' | 'unknown';

/** What the linker says of an entity. */
export interface Linkage {
  symbol: CSymbol;
  routines: readonly Routine[];
  isExposed: boolean;
  isEntry: boolean;
}

/** A function, or a variable with static storage. It has not changed if only its place has. */
export class Entity extends Signal {
  readonly name: string;
  readonly isFunction: boolean;
  /** For the linker alone. */
  readonly linkage: Linkage;

  /** `key` tells it from the program's other entities. One that `isThirdParty` is modelled, but not of C's own library. */
  constructor(
    readonly key: string,
    readonly provider: Provider,
    symbol: CSymbol,
    readonly isThirdParty = false,
  ) {
    super();
    this.name = symbol.name;
    this.isFunction = symbol.layout.kind === 'function';
    this.linkage = { symbol, routines: [], isExposed: false, isEntry: false };
  }

  /** Its definition if the program has one, else its first declaration. */
  get symbol(): CSymbol {
    this.read();
    return this.linkage.symbol;
  }

  /** Its body or initialiser. There are several only if units define it differently. */
  get routines(): readonly Routine[] {
    this.read();
    return this.linkage.routines;
  }

  /** Unseen code can name it: it is a library's export, or a declaration that could not be read mentions it. */
  get isExposed(): boolean {
    this.read();
    return this.linkage.isExposed;
  }

  /** It is `main`, or runs though nothing calls it. */
  get isEntry(): boolean {
    this.read();
    return this.linkage.isEntry;
  }
}

/** A unit, and what its names stand for. */
export interface LinkedUnit {
  readonly unit: CUnit;
  /** Both by `CSymbol.id`. */
  readonly entities: ReadonlyMap<string, Entity>;
  readonly symbols: Pick<ReadonlyMap<string, CSymbol>, 'get'>;
  /** Grows when one of its symbols changes, or comes to stand for another key. */
  readonly version: number;
}

/** One version of a routine's instructions, and of what its names stand for. */
export interface Code {
  readonly routine: Routine;
  readonly derived: unknown[];
}

/** A body, with the means to tell what its names stand for. It has not changed if only its places have. */
export class Routine extends Signal {
  #body: Body;
  #code: Code = { routine: this, derived: [] };

  /** In the user's code, `key` is a `bodyKey`. */
  constructor(
    readonly key: string,
    readonly entity: Entity,
    readonly home: LinkedUnit,
    body: Body,
  ) {
    super();
    this.#body = body;
  }

  get body(): Body {
    this.read();
    return this.#body;
  }

  get code(): Code {
    this.read();
    return this.#code;
  }

  get unit(): CUnit {
    return this.home.unit;
  }

  get entities(): LinkedUnit['entities'] {
    this.read();
    return this.home.entities;
  }

  /** For the linker alone. */
  replace(body: Body, isSameCode: boolean): void {
    this.#body = body;
    if (isSameCode) return;
    this.#code = { routine: this, derived: [] };
    this.touch();
  }
}

let derivations = 0;

/** Remembers what `compute` says of a routine's own code, for as long as edits only move it. */
export function perCode<Answer, Given extends unknown[]>(
  compute: (routine: Routine, ...given: Given) => Answer,
): (routine: Routine, ...given: Given) => Answer {
  const slot = derivations++;
  return (routine, ...given) => (routine.code.derived[slot] ??= compute(routine, ...given)) as Answer;
}

export interface LinkedProgram {
  readonly engine: Engine;
  readonly pointerSize: number;
  /** In the order of their files. Models are not among them. No query may read these two. */
  readonly routines: readonly Routine[];
  /** All that the units define or name. */
  readonly entities: readonly Entity[];
  /** All the routines, with those of each library model that has ever been named. */
  readonly roster: Roster<Routine>;
  readonly entries: readonly Entity[];
  /** How many instructions its functions have. */
  readonly size: number;
  entity(key: string): Entity | undefined;
  routine(key: string): Routine | undefined;
  /** For a cache of what `entity` has given. */
  readLookups(): void;
}

export function bodyKey(unit: CUnit, symbol: string): string {
  return `${symbol} ${unit.path}`;
}

export function isModel({ entity }: Routine): boolean {
  return entity.provider === 'model';
}

/** Those of a roster that pass a test which no edit changes. */
export function routinesThat(program: LinkedProgram, isWanted: (routine: Routine) => boolean): Roster<Routine> {
  return { follow: (visit) => program.roster.follow((routine) => void (isWanted(routine) && visit(routine))) };
}

/** Whether code that is not analysed can name the variable. */
export function isSharedWithOutside(entity: Entity): boolean {
  return !entity.symbol.defined || entity.isExposed;
}
