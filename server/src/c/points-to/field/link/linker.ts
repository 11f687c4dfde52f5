/** Keeps the solver's links those of the program: a system for each file, and small ones for types, symbols and calls. */
import { Universe } from '../../../../../../solver/src/index.js';
import { areEqual } from '../../../../analysis/collections.js';
import type { LinkSettings, Pause } from '../../../../analysis/language.js';
import type { CallInstruction } from '../../../ir/instructions.js';
import { isSameBody } from '../../../ir/same-code.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { CSymbol } from '../../../ir/unit.js';
import type { ProgramLinker, Relinked } from '../../../link/linker.js';
import { bodyKey, type Entity, type LinkedUnit } from '../../../link/program.js';
import { sectionsOf, systemOf } from '../file/system.js';
import { addHandover, handoversAt, keyOfHandover } from './handovers.js';
import { LinkedFile } from './linked-file.js';
import { addAddress, addBodiless, addEntry, addExposed, addLibrary, addMisdeclared, addUnpaired } from './outside.js';
import { Parts, type Need } from './parts.js';
import { namedCallee, Sites } from './sites.js';
import { needType, typesIn, TypeTable } from './type-table.js';
import { World } from './world.js';

const MOST_GROWTH = 3;
const LITTLE_GROWTH = 200_000;

export class FieldLinker {
  readonly world: World;
  readonly sites: Sites;
  readonly types: TypeTable;
  readonly files = new Map<LinkedUnit, readonly LinkedFile[]>();
  readonly #parts: Parts;
  #freshSize: number | undefined;
  /** The models' own types are the same in every program, so their rules stay. */
  readonly #modelTypes = new Set<string>();

  constructor(
    private readonly program: ProgramLinker,
    private readonly settings: LinkSettings,
    universe = new Universe(),
  ) {
    const world = (this.world = new World(program.pointerSize, universe));
    this.#parts = new Parts(world);
    this.types = new TypeTable(world.layouts, this.#parts);
    this.sites = new Sites(
      world,
      (key) => program.entity(key),
      (types) => this.#addModelTypes(types),
    );
  }

  /** Changes the links, and does not solve. Returns how many sections' systems are new. */
  relink({ units, users, removed, entities }: Relinked, pause?: Pause): number {
    let added = 0;
    for (const home of units) added += this.#replace(home, this.#sectionsOf(home, pause));
    for (const home of users) {
      pause?.();
      for (const file of this.files.get(home) ?? [])
        this.#parts.setNeeds(file, (need) => this.#needsOfFile(file, need));
    }
    for (const home of new Set([...units, ...users])) this.#parts.setNeeds(home, (need) => needsOfSymbols(home, need));
    for (const home of removed) {
      this.#replace(home, []);
      this.files.delete(home);
      this.#parts.setNeeds(home);
    }
    for (const entity of entities)
      this.#parts.setNeeds(entity, this.program.has(entity) ? (need) => this.#needsOfEntity(entity, need) : undefined);
    return added;
  }

  solve(pause?: Pause): void {
    this.world.root.solve(pause);
    this.#freshSize ??= this.#size;
  }

  /** A universe never frees an expression, so edits leave theirs behind. */
  get isWornOut(): boolean {
    return this.#size > MOST_GROWTH * (this.#freshSize ?? 0) + LITTLE_GROWTH;
  }

  get #size(): number {
    return this.world.table.size + this.world.origins.size / 16;
  }

  /** Those whose code is as it was are kept. */
  #sectionsOf(home: LinkedUnit, pause: Pause | undefined): LinkedFile[] {
    const [sections, earlier] = [sectionsOf(home.unit), this.files.get(home) ?? []];
    const isWhole = sections.length === 1;
    const candidates = isWhole || earlier.length === 1 ? [] : earlier.filter(({ version }) => version === home.version);
    return sections.map((bodies, index) => {
      pause?.();
      const kept = candidates.find((file) => areEqual(file.bodies, bodies, isSameBody));
      if (!kept)
        return new LinkedFile(this.world, home, bodies, home.unit.systems?.[index] ?? systemOf(home, bodies, isWhole));
      kept.bodies = bodies;
      return kept;
    });
  }

  #replace(home: LinkedUnit, files: readonly LinkedFile[]): number {
    const [{ root }, earlier] = [this.world, this.files.get(home) ?? []];
    this.files.set(home, files);
    const added = files.filter((each) => !earlier.includes(each));
    for (const file of added) {
      root.link(file.system);
      this.types.count(file.summary, 1);
      this.#parts.setNeeds(file, (need) => this.#needsOfFile(file, need));
    }
    for (const file of earlier.filter((each) => !files.includes(each))) {
      root.unlink(file.system);
      this.types.count(file.summary, -1);
      this.#parts.setNeeds(file);
    }
    return added.length;
  }

  #needsOfFile({ home, bodies, summary: { sites, handovers }, addresses }: LinkedFile, need: Need): void {
    const { unit, entities } = home;
    for (const id of addresses) needAddress(entities.get(id), need);
    for (let at = 0; at < sites.length; at += 2) {
      const [body, value] = [bodies[sites[at]], sites[at + 1]];
      const call = body.instructions.at(value) as CallInstruction;
      const site = this.sites.at(bodyKey(unit, body.symbol), value, call);
      const callee = namedCallee({ body, entities }, call);
      const called = callee ? `${callee.key} ${callee.provider} ${callee.symbol.layout.key}` : '';
      need(`call ${site.body} ${site.tag} ${site.signature.key} ${site.count} ${called}`, (emit) =>
        this.sites.add(emit, site, callee),
      );
    }
    for (let at = 0; at < handovers.length; at += 2) {
      const [body, value] = [bodies[handovers[at]], handovers[at + 1]];
      const site = this.sites.at(bodyKey(unit, body.symbol), value, body.instructions.at(value) as CallInstruction);
      for (const handover of handoversAt(home, body, value, this.world.layouts))
        need(`handover ${site.body} ${site.tag} ${keyOfHandover(handover)}`, (emit) =>
          addHandover(emit, this.sites, site, handover),
        );
    }
  }

  #needsOfEntity(entity: Entity, need: Need): void {
    const { key, name, provider, symbol, isFunction } = entity;
    const keyOf = (role: string): string =>
      `${role} ${key} ${symbol.layout.key} ${symbol.readOnly} ${symbol.defined} ${symbol.constParameters.join()}`;
    const isMissing = provider === 'unknown' && !name.startsWith('__whither_');
    if (provider === 'library') need(keyOf('library'), (emit) => addLibrary(emit, entity));
    if (isMissing && isFunction) {
      const isAllocator = (this.settings.functions?.get(name)?.allocator ?? symbol.attributes.malloc) === true;
      need(keyOf(`bodiless ${isAllocator}`), (emit) => addBodiless(emit, entity, isAllocator));
    }
    if (entity.isExposed) needAddress(entity, need);
    if (entity.isExposed || (isMissing && !isFunction)) need(keyOf('exposed'), (emit) => addExposed(emit, entity));
    if (entity.isEntry) need(`entry ${key}`, (emit) => addEntry(emit, entity));
  }

  #addModelTypes(types: ReadonlyMap<string, LayoutType>): void {
    const { world } = this;
    const need: Need = (key, add) => {
      if (this.#modelTypes.size < this.#modelTypes.add(key).size) add(world.emitter(world.root));
    };
    for (const type of types.values()) for (const part of typesIn(world.layouts, type)) needType(part, false, need);
  }
}

function isDeclaredAlike(a: CSymbol, b: CSymbol): boolean {
  return a.layout.id === b.layout.id && areEqual(a.constParameters, b.constParameters);
}

function needsOfSymbols({ unit, entities }: LinkedUnit, need: Need): void {
  for (const symbol of unit.symbols) {
    const entity = entities.get(symbol.id);
    if (entity?.provider === 'unknown' && entity.isFunction && !isDeclaredAlike(entity.symbol, symbol))
      need(`unpaired ${entity.key} ${entity.symbol.layout.key}`, (emit) => addUnpaired(emit, entity));
    if (entity?.provider !== 'source' || entity.symbol.layout.id === symbol.layout.id) continue;
    const key = `declared ${entity.key} ${entity.symbol.layout.key} ${symbol.layout.key}`;
    need(key, (emit) => addMisdeclared(emit, entity, symbol));
  }
}

function needAddress(entity: Entity | undefined, need: Need): void {
  if (!entity?.isFunction) return;
  // A definition with no prototype knows its parameters all the same, and files may define one name differently.
  const definitions = entity.routines.flatMap(({ body }) => body.signature ?? []);
  for (const layout of definitions.length > 0 ? definitions : [entity.symbol.layout])
    need(`address ${entity.key} ${entity.provider} ${layout.key}`, (emit) => addAddress(emit, entity, layout));
}
