/** Which entity each name stands for, as the units that define and declare it come and go. */
import { isSameSymbol } from '../ir/same-code.js';
import type { CSymbol, CUnit } from '../ir/unit.js';
import { libraryName } from '../library/models.js';
import type { Library } from './library.js';
import { Entity, type LinkedUnit, type Routine } from './program.js';
import { isStrong } from './link-sets.js';

/** A unit, while it is part of a program. */
export class Home implements LinkedUnit {
  readonly mentions = new Map<string, Mention>();
  readonly entities = new Map<string, Entity>();
  readonly symbols = { get: (id: string): CSymbol | undefined => this.mentions.get(id)?.symbol };
  /** By the id of their symbols. */
  readonly routines = new Map<string, Routine>();
  version = 0;

  constructor(public unit: CUnit) {}
}

/** One symbol of one unit. */
export interface Mention {
  readonly home: Home;
  symbol: CSymbol;
  /** The entity of a definition that no other unit can name, or that another one overrides. */
  own?: Entity;
}

export function isPrivate({ external, defined }: CSymbol): boolean {
  return !external && defined;
}

/** The system's inline wrappers of library functions say less than the model does. */
function isDefinition(symbol: CSymbol): boolean {
  return symbol.external && symbol.defined && !(symbol.system && libraryName(symbol.name));
}

function isEarlier(a: Mention, b: Mention): boolean {
  return a.home.unit.path === b.home.unit.path ? a.symbol.id < b.symbol.id : a.home.unit.path < b.home.unit.path;
}

function earliest(mentions: Iterable<Mention>): Mention | undefined {
  let first: Mention | undefined;
  for (const mention of mentions) if (!first || isEarlier(mention, first)) first = mention;
  return first;
}

interface SharedName {
  definitions: readonly Mention[];
  /** With the definitions. */
  readonly mentions: Set<Mention>;
  /** That of its definition. */
  source: Entity | undefined;
  entity: Entity | undefined;
}

export interface Listener {
  /** Its symbol has changed, or it has come or gone. */
  changed(entity: Entity): void;
  /** Some name of the unit may stand for something else. */
  rebind(home: Home): void;
}

export class SymbolTable {
  /** The mentions that have an `alias` attribute. They are few, and all are resolved again each time. */
  readonly aliases = new Set<Mention>();
  readonly #names = new Map<string, SharedName>();
  readonly #unresolved = new Set<SharedName>();

  constructor(
    private readonly library: Library,
    private readonly listener: Listener,
  ) {}

  add(mention: Mention): void {
    const { symbol } = mention;
    if (symbol.attributes.alias !== undefined) this.aliases.add(mention);
    if (isPrivate(symbol)) return;
    let name = this.#names.get(symbol.name);
    name ??= { definitions: [], mentions: new Set(), source: undefined, entity: undefined };
    this.#names.set(symbol.name, name);
    name.mentions.add(mention);
    if (isDefinition(symbol)) this.#define(name, [...name.definitions, mention]);
    this.#unresolved.add(name);
  }

  remove(mention: Mention): void {
    this.aliases.delete(mention);
    const name = this.#names.get(mention.symbol.name);
    if (!name?.mentions.delete(mention)) return;
    const others = name.definitions.filter((other) => other !== mention);
    if (others.length < name.definitions.length) this.#define(name, others);
    this.#unresolved.add(name);
  }

  /** After the mentions have changed. */
  resolve(): void {
    for (const name of this.#unresolved) this.#chooseDefinition(name);
    const aliased = new Map<SharedName | undefined, Entity | undefined>();
    for (const mention of [...this.aliases].sort((a, b) => (isEarlier(a, b) ? -1 : 1))) {
      const [target, name] = [this.#targetOf(mention), this.#names.get(mention.symbol.name)];
      if (target && mention.symbol.external) aliased.set(name, target);
      if (name && !isPrivate(mention.symbol)) this.#unresolved.add(name);
    }
    for (const name of this.#unresolved) this.#chooseEntity(name, aliased.get(name));
    this.#unresolved.clear();
    for (const mention of this.aliases)
      if (mention.home.entities.get(mention.symbol.id) !== this.entityOf(mention)) this.listener.rebind(mention.home);
  }

  entityOf(mention: Mention): Entity {
    const name = this.#names.get(mention.symbol.name);
    return this.#definedBy(mention) ?? this.#targetOf(mention) ?? (name?.entity as Entity);
  }

  /** What another unit would get for that name. */
  external(name: string): Entity | undefined {
    return this.#names.get(name)?.entity;
  }

  /** The units that can name it, unless it is private. */
  usersOf({ name }: Entity): Home[] {
    return [...(this.#names.get(name)?.mentions ?? []), ...this.aliases].map(({ home }) => home);
  }

  /** Which of them overrides which may have changed. */
  #define(name: SharedName, definitions: readonly Mention[]): void {
    name.definitions = definitions;
    for (const { home } of definitions) this.listener.rebind(home);
  }

  #definedBy({ symbol, own }: Mention): Entity | undefined {
    return isPrivate(symbol) ? own : this.#names.get(symbol.name)?.source;
  }

  #targetOf(alias: Mention): Entity | undefined {
    const chain = new Set([alias]);
    for (const { home, symbol } of chain) {
      const next = symbol.attributes.alias === undefined ? undefined : home.mentions.get(symbol.attributes.alias);
      if (!next) break;
      const target = this.#definedBy(next);
      if (target) return target;
      chain.add(next);
    }
    return undefined;
  }

  #chooseDefinition(name: SharedName): void {
    const { definitions, source } = name;
    const symbol = (earliest(definitions.filter((each) => isStrong(each.symbol))) ?? earliest(definitions))?.symbol;
    if (symbol && source?.isFunction === (symbol.layout.kind === 'function')) this.#declare(source, symbol);
    else name.source = symbol && new Entity(symbol.name, 'source', symbol);
  }

  #chooseEntity(name: SharedName, aliased: Entity | undefined): void {
    const old = name.entity;
    const declaration = (name.source ?? aliased) ? undefined : earliest(name.mentions)?.symbol;
    const entity = (name.entity = name.source ?? aliased ?? (declaration && this.library.entityFor(declaration)));
    if (entity && declaration) this.#declare(entity, declaration);
    if (entity === old) return;
    const ofModels = old && this.library.usedByModels.get(old);
    if (ofModels) this.#declare(old, ofModels);
    for (const each of [old, entity]) if (each) this.listener.changed(each);
    for (const { home } of name.mentions) this.listener.rebind(home);
  }

  #declare(entity: Entity, symbol: CSymbol): void {
    const old = entity.linkage.symbol;
    entity.linkage.symbol = symbol;
    if (old !== symbol && !isSameSymbol(old, symbol)) this.listener.changed(entity);
  }
}
