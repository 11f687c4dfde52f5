/** Units joined by name into one program. */
import type { Body, CSymbol, CUnit } from '../ir/unit.js';

/**
 * Where an entity's behaviour comes from: the user's code, the library model, the library's list of functions that
 * move no pointers and of variables that it owns, or nowhere.
 */
export type Provider = 'source' | 'model' | 'library' | 'unknown';

/** A function, or a variable with static storage. */
export interface Entity {
  /** Tells it from the program's other entities, and is the same after an edit. */
  readonly key: string;
  readonly name: string;
  /** Its definition if the program has one, else its first declaration. */
  readonly symbol: CSymbol;
  readonly provider: Provider;
  /** Its body or initialiser. There are several only if units define it differently. */
  readonly routines: readonly Routine[];
}

/** A body, with the means to tell what its names stand for. */
export interface Routine {
  /** As `Entity.key`. */
  readonly key: string;
  readonly entity: Entity;
  readonly body: Body;
  readonly unit: CUnit;
  /** By `CSymbol.id`, for every symbol of the unit. */
  readonly entities: ReadonlyMap<string, Entity>;
}

export interface LinkedProgram {
  readonly units: readonly CUnit[];
  /** In a stable order. Models are not among them. */
  readonly routines: readonly Routine[];
  /** All that the units define or name. */
  readonly entities: readonly Entity[];
  /** `main`, and what runs though nothing calls it. */
  readonly entries: readonly Entity[];
  /** What unseen code can name: a library's exports, and whatever an unreadable declaration mentions. */
  readonly exposed: ReadonlySet<Entity>;
}

/** Whether code that is not analysed can name the variable. */
export function isSharedWithOutside({ exposed }: LinkedProgram, entity: Entity): boolean {
  return !entity.symbol.defined || exposed.has(entity);
}

/** A copy that keeps no program alive, as any entity or routine does through the names that its body uses. */
export function detachedEntity(entity: Entity): Entity {
  return { ...entity, routines: [] };
}

export function detachedRoutine(routine: Routine): Routine {
  const unit = { ...routine.unit, symbols: [], bodies: [] };
  return { ...routine, entity: detachedEntity(routine.entity), unit, entities: new Map() };
}

/** A program goes by the file of its `main`. */
export function nameOf({ entries }: LinkedProgram): string {
  return entries.find(({ name }) => name === 'main')?.routines.at(0)?.unit.path ?? '';
}
