/** Keeps a program's entities and routines those of its units. An edit relinks the symbols of the files that it changes. */
import { areEqual } from '../../analysis/collections.js';
import { Engine } from '../../analysis/queries/engine.js';
import { byKey, type Roster } from '../../analysis/queries/roster.js';
import { Signal } from '../../analysis/queries/signal.js';
import { isSameBody, isSameSymbol } from '../ir/same-code.js';
import { isOfSection, sectionEnd, type Body, type CSymbol, type CUnit } from '../ir/unit.js';
import { Library } from './library.js';
import { Models } from './models.js';
import { bodyKey, Entity, Routine, type LinkedProgram, type LinkedUnit } from './program.js';
import { isMain, isStrong } from './link-sets.js';
import { Home, isPrivate, SymbolTable, type Mention } from './symbol-table.js';

/** A routine's code has been replaced, or removed. */
interface Edit {
  readonly key: string;
  readonly before: Body['instructions'];
  readonly after?: Body['instructions'];
}

/** What one call of `relink` has changed, besides places. */
export interface Relinked {
  /** Their code has changed. */
  readonly units: ReadonlySet<LinkedUnit>;
  /** They name an entity that has. */
  readonly users: ReadonlySet<LinkedUnit>;
  readonly edits: readonly Edit[];
  readonly removed: readonly LinkedUnit[];
  /** With those that have gone. */
  readonly entities: ReadonlySet<Entity>;
}

export class ProgramLinker implements LinkedProgram {
  readonly engine = new Engine();
  readonly roster: Roster<Routine> = {
    follow: (visit) => {
      this.#followers.push(visit);
      for (const routine of [...this.#routines.values(), ...this.#models]) visit(routine);
    },
  };
  readonly #followers: ((routine: Routine) => void)[] = [];
  readonly #homes = new Map<string, Home>();
  readonly #routines = new Map<string, Routine>();
  readonly #models: Routine[] = [];
  readonly #entities = new Map<string, Entity>();
  readonly #library: Library;
  readonly #table: SymbolTable;
  /** The private and overridden entities that some unit has. */
  readonly #owned = new Map<Entity, Home>();
  /** The units that have a declaration which could not be read. */
  readonly #exposers = new Set<Home>();
  #exposedByName = new Set<Entity>();
  #entries: readonly Entity[] = [];
  #size = 0;
  #ordered: readonly Routine[] | undefined;
  readonly #signals = { lookups: new Signal(), entries: new Signal(), size: new Signal() };
  readonly #lookedUp = new Set<string>();

  /** What the relinking under way has yet to do. */
  #changed = new Set<Entity>();
  #recoded = new Set<Home>();
  #edits: Edit[] = [];
  readonly #unbound = new Map<Home, Set<string>>();

  /** If it `isLibrary`, unseen code may use whatever its units export. Else only what is `namedOutside`. */
  constructor(
    readonly pointerSize: number,
    readonly isLibrary: boolean,
    readonly models = new Models(pointerSize),
    private readonly namedOutside: ReadonlySet<string> = new Set(),
  ) {
    const changed = (entity: Entity): void => void this.#changed.add(entity);
    const addModel = (routine: Routine): void => {
      this.#models.push(routine);
      this.#admit(routine);
    };
    this.#library = new Library(models, addModel, changed);
    this.#table = new SymbolTable(this.#library, { changed, rebind: (home) => void this.#changedIdsOf(home) });
  }

  get routines(): readonly Routine[] {
    const homes = (): Home[] => [...this.#homes.values()].sort((a, b) => (a.unit.path < b.unit.path ? -1 : 1));
    const routinesOf = ({ unit, routines }: Home): Routine[] =>
      unit.bodies.flatMap(({ symbol }) => routines.get(symbol) ?? []);
    return (this.#ordered ??= homes().flatMap(routinesOf));
  }

  get entities(): readonly Entity[] {
    return [...this.#entities.values()];
  }

  get entries(): readonly Entity[] {
    this.#signals.entries.read();
    return this.#entries;
  }

  get size(): number {
    this.#signals.size.read();
    return this.#size;
  }

  entity(key: string): Entity | undefined {
    this.readLookups();
    this.#lookedUp.add(key);
    return this.#entities.get(key);
  }

  readLookups(): void {
    this.#signals.lookups.read();
  }

  routine(key: string): Routine | undefined {
    return this.#routines.get(key);
  }

  /** Whether the entity is part of the program now. */
  has(entity: Entity): boolean {
    return this.#entities.get(entity.key) === entity;
  }

  relink(units: readonly CUnit[]): Relinked {
    const [changed, recoded, edits] = ([this.#changed, this.#recoded, this.#edits] = [
      new Set<Entity>(),
      new Set<Home>(),
      [] as Edit[],
    ]);
    const [paths, size] = [new Set(units.map(({ path }) => path)), this.#size];
    const removed = [...this.#homes.values()].filter(({ unit }) => !paths.has(unit.path));
    for (const home of removed) this.#replace(home, { ...home.unit, symbols: [], bodies: [], exposed: [] });
    const added = new Set<Home>();
    for (const unit of units) {
      let home = this.#homes.get(unit.path);
      if (home?.unit === unit) continue;
      if (!home) added.add((home = new Home({ ...unit, symbols: [], bodies: [] })));
      this.#homes.set(unit.path, home);
      this.#replace(home, unit);
    }
    this.#table.resolve();
    for (const [home, ids] of this.#unbound) this.#bind(home, ids);
    this.#unbound.clear();
    this.#expose();
    const users = new Set<Home>();
    for (const entity of changed) {
      const owner = this.#owned.get(entity);
      if (added.size < this.#homes.size)
        for (const home of owner ? [owner] : this.#table.usersOf(entity)) users.add(home);
      this.#update(entity);
    }
    for (const home of added) {
      recoded.add(home);
      users.delete(home);
    }
    for (const home of removed) {
      this.#homes.delete(home.unit.path);
      for (const homes of [recoded, users]) homes.delete(home);
    }
    if (size !== this.#size) this.#signals.size.touch();
    this.#ordered = undefined;
    this.engine.revise();
    return { units: recoded, users, edits, removed, entities: changed };
  }

  #admit(routine: Routine): void {
    for (const visit of this.#followers) visit(routine);
  }

  /** The ids of the unit's symbols that no longer mean what they did. */
  #changedIdsOf(home: Home): Set<string> {
    let ids = this.#unbound.get(home);
    if (!ids) this.#unbound.set(home, (ids = new Set()));
    return ids;
  }

  #replace(home: Home, unit: CUnit): void {
    const [changedIds, earlier] = [this.#changedIdsOf(home), home.unit];
    const isSameId = (a: CSymbol, b: CSymbol): boolean => a.id === b.id;
    const isSameList = areEqual(earlier.symbols, unit.symbols, isSameId);
    if (!isSameList || !areEqual(earlier.bodies, unit.bodies, isSameBody)) this.#recoded.add(home);
    if (!areEqual(earlier.exposed, unit.exposed)) this.#outdate(home);
    const ids = isSameList ? undefined : new Set(unit.symbols.map(({ id }) => id));
    for (const mention of ids ? home.mentions.values() : []) if (!ids?.has(mention.symbol.id)) this.#withdraw(mention);
    home.unit = unit;
    for (const symbol of unit.symbols) {
      const old = home.mentions.get(symbol.id);
      if (old && (old.symbol === symbol || isSameSymbol(old.symbol, symbol))) {
        for (const entity of [old.own, home.entities.get(symbol.id)])
          if (entity?.linkage.symbol === old.symbol) entity.linkage.symbol = symbol;
        old.symbol = symbol;
        continue;
      }
      if (old) {
        this.#withdraw(old);
        changedIds.add(symbol.id);
        this.#outdate(home);
      }
      const mention: Mention = { home, symbol };
      home.mentions.set(symbol.id, mention);
      if (isPrivate(symbol)) this.#own(mention, old?.own);
      this.#table.add(mention);
    }
    if (unit.exposed.length > 0) this.#exposers.add(home);
    else this.#exposers.delete(home);
  }

  #outdate(home: Home): void {
    home.version++;
    this.#recoded.add(home);
  }

  #withdraw(mention: Mention): void {
    const { home, symbol } = mention;
    home.mentions.delete(symbol.id);
    this.#table.remove(mention);
    this.#disown(mention);
  }

  #own(mention: Mention, earlier?: Entity): Entity {
    const { home, symbol } = mention;
    const isKept = earlier?.isFunction === (symbol.layout.kind === 'function') && earlier.name === symbol.name;
    const entity = (mention.own = isKept ? earlier : new Entity(bodyKey(home.unit, symbol.id), 'source', symbol));
    entity.linkage.symbol = symbol;
    this.#owned.set(entity, home);
    this.#changed.add(entity);
    return entity;
  }

  #disown({ own }: Mention): void {
    if (own && this.#owned.delete(own)) this.#changed.add(own);
  }

  #bind(home: Home, changedIds: Set<string>): void {
    const { entities, mentions, routines } = home;
    for (const id of entities.keys()) if (!mentions.has(id)) entities.delete(id);
    for (const [id, mention] of mentions) {
      const [old, entity] = [entities.get(id), this.#table.entityOf(mention)];
      if (old === entity) continue;
      entities.set(id, entity);
      if (old) changedIds.add(id);
      if (old && old.key !== entity.key) this.#outdate(home);
    }
    const defined = new Set<string>();
    for (const body of home.unit.bodies) {
      const entity = this.#ownerOf(mentions.get(body.symbol));
      if (!entity || defined.size === defined.add(body.symbol).size) continue;
      const routine = routines.get(body.symbol);
      if (routine?.entity === entity) this.#replaceBody(routine, body, changedIds);
      else {
        if (routine) this.#remove(routine);
        if (routine) this.#outdate(home);
        this.#add(new Routine(bodyKey(home.unit, body.symbol), entity, home, body), home);
      }
    }
    for (const [id, routine] of routines) if (!defined.has(id)) this.#remove(routine);
  }

  /** A weak function that another replaces, or a second copy of an inline one, is analysed but never called. */
  #ownerOf(mention: Mention | undefined): Entity | undefined {
    const named = mention?.home.entities.get(mention.symbol.id);
    if (!mention || isPrivate(mention.symbol)) return named;
    const { symbol } = mention;
    const isSource = named?.provider === 'source';
    const isFunction = symbol.layout.kind === 'function';
    const isOverridden = isFunction && named?.linkage.symbol !== symbol && !isStrong(symbol);
    if (isSource && (isOverridden || isFunction !== named.isFunction)) return mention.own ?? this.#own(mention);
    this.#disown(mention);
    mention.own = undefined;
    return isSource ? named : undefined;
  }

  #replaceBody(routine: Routine, body: Body, changedIds: ReadonlySet<string>): void {
    const { body: old, code } = routine;
    const isRenamed =
      changedIds.size > 0 && body.instructions.find('symbol', ({ symbol }) => changedIds.has(symbol)) >= 0;
    const isSame = !isRenamed && (old === body || isSameBody(old, body));
    routine.replace(body, isSame);
    if (isSame) return;
    this.engine.forget(code);
    this.#edits.push({ key: routine.key, before: old.instructions, after: body.instructions });
    this.#size += sizeOf(body) - sizeOf(old);
    // A definition with no prototype has a signature that its symbol lacks.
    if (old.signature?.key !== body.signature?.key) this.#changed.add(routine.entity);
  }

  #add(routine: Routine, home: Home): void {
    const { entity, body } = routine;
    const routines = [...entity.linkage.routines, routine];
    entity.linkage.routines = routines.sort((a, b) => (a.unit.path < b.unit.path ? -1 : 1));
    home.routines.set(body.symbol, routine);
    this.#routines.set(routine.key, routine);
    this.#size += sizeOf(body);
    this.#changed.add(entity);
    this.#admit(routine);
  }

  #remove(routine: Routine): void {
    const { entity, body, home, code } = routine;
    entity.linkage.routines = entity.linkage.routines.filter((other) => other !== routine);
    (home as Home).routines.delete(body.symbol);
    this.#routines.delete(routine.key);
    this.#size -= sizeOf(body);
    this.#changed.add(entity);
    routine.replace(body, false);
    this.#edits.push({ key: routine.key, before: body.instructions });
    for (const key of [routine, code]) this.engine.forget(key);
  }

  /** What unread declarations name, and what a library exports under another name. */
  #expose(): void {
    const table = this.#table;
    const named = [...this.#exposers].flatMap(({ unit, entities }) =>
      unit.exposed.map((id) => entities.get(id) ?? table.external(id)),
    );
    // What is `used` in a section is there for the code that walks the section, if the program has that.
    const isWalked = (entity: Entity | undefined): boolean => {
      const section = entity?.linkage.symbol.attributes.section;
      return section !== undefined && table.external(sectionEnd(section)) !== undefined;
    };
    const aliases = [...table.aliases].filter(({ symbol }) => symbol.external && this.#isOpen(symbol.name));
    const all = [...named.filter((one) => !isWalked(one)), ...aliases.map((mention) => table.entityOf(mention))];
    const [before, after] = [
      this.#exposedByName,
      new Set(all.flatMap((one) => (one?.provider === 'source' ? one : []))),
    ];
    for (const entity of [...before, ...after]) if (before.has(entity) !== after.has(entity)) this.#changed.add(entity);
    this.#exposedByName = after;
  }

  #isOpen(name: string): boolean {
    return this.isLibrary || this.namedOutside.has(name);
  }

  #update(entity: Entity): void {
    const { key, name, provider, linkage } = entity;
    const { symbol, routines, isEntry: wasEntry } = linkage;
    const isExternal = this.#table.external(name) === entity && key === name;
    const isExported =
      this.#isOpen(name) && isExternal && provider === 'source' && !isMain(symbol) && !isOfSection(name);
    linkage.isExposed = isExported || this.#exposedByName.has(entity);
    linkage.isEntry =
      provider === 'source' && routines.length > 0 && (isMain(symbol) || !!symbol.attributes.runsUncalled);
    entity.touch();
    if (linkage.isEntry !== wasEntry) {
      const others = this.#entries.filter((other) => other !== entity);
      this.#entries = linkage.isEntry ? [...others, entity].sort(byKey) : others;
      this.#signals.entries.touch();
    }
    const holder = this.#entities.get(key);
    const isLive = isExternal || this.#owned.has(entity);
    // The user's definition of a name comes before the library's.
    const next = isLive ? entity : holder === entity || !holder ? this.#library.usedAs(key) : holder;
    if (!isLive && !this.#library.usedByModels.has(entity)) this.engine.forget(entity);
    if (next === holder) return;
    if (next) this.#entities.set(key, next);
    else this.#entities.delete(key);
    if (this.#lookedUp.delete(key)) this.#signals.lookups.touch();
    for (const other of [holder, next]) if (other) this.#changed.add(other);
  }
}

function sizeOf({ signature, instructions }: Body): number {
  return signature ? instructions.length : 0;
}
