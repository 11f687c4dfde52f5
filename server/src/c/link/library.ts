/** What a program uses and does not define. */
import { symbolsOf, type CSymbol, type CUnit } from '../ir/unit.js';
import { LIBRARY_VARIABLES, libraryName } from '../library/models.js';
import { modelUnit } from './models.js';
import { Entity, Routine, type LinkedUnit } from './program.js';

export class Library {
  /** What the models name, each with their declaration of it. */
  readonly usedByModels = new Map<Entity, CSymbol>();
  readonly #declared = new Map<string, Entity>();
  readonly #units = new Map<CUnit, LinkedUnit>();

  constructor(
    private readonly onRoutine: (routine: Routine) => void,
    private readonly onUsedByModel: (entity: Entity) => void,
  ) {}

  /** The entity that the models mean by a name. */
  usedAs(name: string): Entity | undefined {
    const entities = [true, false].flatMap((isFunction) => this.#declared.get(`${isFunction} ${name}`) ?? []);
    return entities.find((entity) => this.usedByModels.has(entity));
  }

  entityFor(symbol: CSymbol): Entity {
    const isFunction = symbol.shape.kind === 'function';
    let entity = this.#declared.get(`${isFunction} ${symbol.name}`);
    if (entity) return entity;
    const name = isFunction ? libraryName(symbol.name) : undefined;
    const unit = name === undefined ? undefined : modelUnit(name);
    const isKnown = isFunction ? name !== undefined : LIBRARY_VARIABLES.has(symbol.name);
    entity = new Entity(symbol.name, unit ? 'model' : isKnown ? 'library' : 'unknown', symbol);
    this.#declared.set(`${isFunction} ${symbol.name}`, entity);
    if (unit && name !== undefined) this.#addRoutine(entity, this.#linked(unit), name);
    return entity;
  }

  #addRoutine(entity: Entity, home: LinkedUnit, id: string): void {
    const body = home.unit.bodies.find(({ symbol }) => symbol === id);
    entity.linkage.routines = body ? [new Routine(entity.key, entity, home, body)] : [];
    entity.linkage.routines.forEach(this.onRoutine);
  }

  #linked(unit: CUnit): LinkedUnit {
    const known = this.#units.get(unit);
    if (known) return known;
    const home = { unit, entities: new Map<string, Entity>(), symbols: symbolsOf(unit), version: 0 };
    this.#units.set(unit, home);
    for (const symbol of unit.symbols) {
      const hasBody = unit.bodies.some((body) => body.symbol === symbol.id);
      const entity = hasBody ? new Entity(`${symbol.id} ${unit.path}`, 'model', symbol) : this.entityFor(symbol);
      home.entities.set(symbol.id, entity);
      if (hasBody) this.#addRoutine(entity, home, symbol.id);
      else if (!this.usedByModels.has(entity)) {
        this.usedByModels.set(entity, symbol);
        this.onUsedByModel(entity);
      }
    }
    return home;
  }
}
