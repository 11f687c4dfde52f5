/** What a program uses and does not define. */
import { addTo } from '../../analysis/collections.js';
import { symbolsOf, type CSymbol, type CUnit } from '../ir/unit.js';
import { isThirdParty, LIBRARY_VARIABLES, libraryNameOf } from '../library/models.js';
import type { Models } from './models.js';
import { Entity, Routine, type LinkedUnit } from './program.js';

export class Library {
  /** What the models name, each with their declaration of it. */
  readonly usedByModels = new Map<Entity, CSymbol>();
  readonly #declared = new Map<string, Entity[]>();
  readonly #units = new Map<CUnit, LinkedUnit>();

  constructor(
    private readonly models: Models,
    private readonly onRoutine: (routine: Routine) => void,
    private readonly onUsedByModel: (entity: Entity) => void,
  ) {}

  /** The entity that the models mean by a name. */
  usedAs(name: string): Entity | undefined {
    return this.#declared.get(name)?.find((entity) => this.usedByModels.has(entity));
  }

  entityFor(symbol: CSymbol): Entity {
    const isFunction = symbol.layout.kind === 'function';
    const own = symbol.attributes.isModelled ? this.models.ownUnitOf(symbol.name) : undefined;
    const name = own ? symbol.name : libraryNameOf(symbol);
    const unit = own ?? (name === undefined ? undefined : this.models.builtInUnitOf(name));
    const isKnown = isFunction ? name !== undefined : LIBRARY_VARIABLES.has(symbol.name);
    const provider = unit ? 'model' : isKnown ? 'library' : 'unknown';
    let entity = this.#declared
      .get(symbol.name)
      ?.find((each) => each.isFunction === isFunction && each.provider === provider);
    if (entity) return entity;
    entity = new Entity(symbol.name, provider, symbol, name !== undefined && (own !== undefined || isThirdParty(name)));
    addTo(this.#declared, symbol.name, entity);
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
