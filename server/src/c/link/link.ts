/** Resolves the names of a program's units to definitions, the library model, or nothing. */
import type { Body, CSymbol, CUnit } from '../ir/unit.js';
import { LIBRARY_VARIABLES, libraryName } from '../library/models.js';
import { modelUnit } from './models.js';
import type { Entity, LinkedProgram, Provider, Routine } from './program.js';
import { isMain, isStrong } from './split.js';

interface OpenEntity extends Entity {
  readonly routines: Routine[];
}

type Names = Map<string, OpenEntity>;

/** `owner` is the unit of an entity that no other unit can name. */
function entityOf(symbol: CSymbol, provider: Provider, owner?: CUnit): OpenEntity {
  return { key: owner ? `${symbol.id} ${owner.path}` : symbol.name, name: symbol.name, symbol, provider, routines: [] };
}

function addRoutine(entity: OpenEntity, body: Body, unit: CUnit, entities: Names): Routine {
  const key = entity.routines.length === 0 ? entity.key : `${entity.key} #${entity.routines.length}`;
  const routine = { key, entity, body, unit, entities };
  entity.routines.push(routine);
  return routine;
}

/** `partial`: some of the program's files are missing, so unseen code may use whatever these export. */
export function linkProgram(units: readonly CUnit[], partial: boolean): LinkedProgram {
  const externals = definedExternals(units);
  const library = new Library();
  const owned: Entity[] = [];
  const tables = units.map((unit) => {
    const names: Names = new Map();
    for (const symbol of unit.symbols) {
      const isOwn = !symbol.external && symbol.defined;
      const entity = isOwn ? entityOf(symbol, 'source', unit) : externals.get(symbol.name);
      if (entity) names.set(symbol.id, entity);
      if (entity && isOwn) owned.push(entity);
    }
    return names;
  });
  resolveAliases(units, tables, externals);

  const routines: Routine[] = [];
  for (const [index, unit] of units.entries()) {
    const entities = tables[index];
    const symbols = new Map(unit.symbols.map((symbol) => [symbol.id, symbol]));
    for (const symbol of unit.symbols) {
      if (!entities.has(symbol.id)) entities.set(symbol.id, externals.get(symbol.name) ?? library.entityFor(symbol));
    }
    for (const body of unit.bodies) {
      const symbol = symbols.get(body.symbol);
      const named = entities.get(body.symbol);
      if (!symbol || !named || named.provider !== 'source') continue;
      const entity = isOverridden(symbol, named) ? entityOf(symbol, 'source', unit) : named;
      routines.push(addRoutine(entity, body, unit, entities));
    }
  }

  const defined = [...new Set(routines.map((routine) => routine.entity))];
  const entries = defined.filter(({ symbol }) => isMain(symbol) || symbol.attributes.runsUncalled);
  const isLibrary = partial || !entries.some(({ symbol }) => isMain(symbol));
  const exposed = new Set<Entity>(isLibrary ? [...externals.values()].filter(({ symbol }) => !isMain(symbol)) : []);
  for (const [index, unit] of units.entries()) {
    for (const id of unit.exposed) {
      const entity = tables[index].get(id) ?? externals.get(id);
      if (entity) exposed.add(entity);
    }
  }
  const entities = [...new Set([...defined, ...externals.values(), ...owned, ...library.declared.values()])];
  return { units, routines, entities, entries, exposed };
}

/** A weak function that another replaces, or a second copy of an inline one, is analysed but never called. */
function isOverridden(symbol: CSymbol, entity: Entity): boolean {
  return symbol.shape.kind === 'function' && entity.symbol !== symbol && !isStrong(symbol);
}

function definedExternals(units: readonly CUnit[]): Names {
  const chosen = new Map<string, CSymbol>();
  for (const unit of units) {
    for (const symbol of unit.symbols) {
      // The system's inline wrappers of library functions say less than the model does.
      if (!symbol.external || !symbol.defined || (symbol.system && libraryName(symbol.name))) continue;
      const rival = chosen.get(symbol.name);
      if (!rival || (isStrong(symbol) && !isStrong(rival))) chosen.set(symbol.name, symbol);
    }
  }
  return new Map([...chosen].map(([name, symbol]) => [name, entityOf(symbol, 'source')]));
}

function resolveAliases(units: readonly CUnit[], tables: readonly Names[], externals: Names): void {
  for (const [index, unit] of units.entries()) {
    for (const { id, name, external, attributes } of unit.symbols) {
      const target = attributes.alias === undefined ? undefined : tables[index].get(attributes.alias);
      if (!target || tables[index].has(id)) continue;
      tables[index].set(id, target);
      if (external) externals.set(name, target);
    }
  }
}

/** What the program uses and does not define. */
class Library {
  readonly declared: Names = new Map();
  readonly #models = new Map<CUnit, Names>();

  entityFor(symbol: CSymbol): OpenEntity {
    let entity = this.declared.get(symbol.name);
    if (entity) return entity;
    const isFunction = symbol.shape.kind === 'function';
    const name = isFunction ? libraryName(symbol.name) : undefined;
    const unit = name === undefined ? undefined : modelUnit(name);
    const isKnown = isFunction ? name !== undefined : LIBRARY_VARIABLES.has(symbol.name);
    this.declared.set(symbol.name, (entity = entityOf(symbol, unit ? 'model' : isKnown ? 'library' : 'unknown')));
    const body = unit?.bodies.find((candidate) => candidate.symbol === name);
    if (unit && body) addRoutine(entity, body, unit, this.#namesIn(unit));
    return entity;
  }

  #namesIn(unit: CUnit): Names {
    let entities = this.#models.get(unit);
    if (entities) return entities;
    this.#models.set(unit, (entities = new Map()));
    for (const symbol of unit.symbols) {
      const body = unit.bodies.find((candidate) => candidate.symbol === symbol.id);
      const entity = body ? entityOf(symbol, 'model', unit) : this.entityFor(symbol);
      if (body) addRoutine(entity, body, unit, entities);
      entities.set(symbol.id, entity);
    }
    return entities;
  }
}
