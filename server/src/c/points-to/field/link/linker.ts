/** Keeps the solver's links those of the program: a system for each file, and small ones for types, symbols and calls. */
import { Universe } from '../../../../../../solver/src/index.js';
import type { LinkSettings, Pause } from '../../../../analysis/language.js';
import type { CallInstruction } from '../../../ir/instructions.js';
import type { Shape } from '../../../ir/shape.js';
import type { ProgramLinker, Relinked } from '../../../link/linker.js';
import { bodyKey, type Entity, type LinkedUnit } from '../../../link/program.js';
import { LinkedFile } from './linked-file.js';
import { addAddress, addBodiless, addEntry, addExposed, addLibrary, addMisdeclared } from './outside.js';
import { Parts, type Need } from './parts.js';
import { namedCallee, siteOf, Sites } from './sites.js';
import { needType, typesIn, TypeTable } from './type-table.js';
import { World } from './world.js';

const MOST_GROWTH = 3;
const LITTLE_GROWTH = 200_000;

export class FieldLinker {
  readonly world: World;
  readonly sites: Sites;
  readonly types: TypeTable;
  readonly files = new Map<LinkedUnit, LinkedFile>();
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

  /** Changes the links, and does not solve. Returns how many files' systems it has replaced or added. */
  relink({ units, removed, entities }: Relinked, pause?: Pause): number {
    let replaced = 0;
    for (const home of units) {
      pause?.();
      const old = this.files.get(home);
      const file = old?.version === home.version ? old : new LinkedFile(this.world, home);
      if (file !== old) this.#replace(home, file);
      replaced += Number(file !== old);
      this.#parts.setNeeds(home, (need) => this.#needsOfFile(file, need));
    }
    for (const home of removed) {
      this.#replace(home, undefined);
      this.#parts.setNeeds(home);
    }
    for (const entity of entities)
      this.#parts.setNeeds(entity, this.program.has(entity) ? (need) => this.#needsOfEntity(entity, need) : undefined);
    return replaced;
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

  #replace(home: LinkedUnit, file: LinkedFile | undefined): void {
    const [{ root }, old] = [this.world, this.files.get(home)];
    if (old) root.unlink(old.system);
    if (file) root.link(file.system);
    this.types.replace(old?.summary, file?.summary);
    if (file) this.files.set(home, file);
    else this.files.delete(home);
  }

  #needsOfFile({ home: { unit, entities }, summary: { sites }, addresses }: LinkedFile, need: Need): void {
    for (const id of addresses) needAddress(entities.get(id), need);
    for (const symbol of unit.symbols) {
      const entity = entities.get(symbol.id);
      if (entity?.provider !== 'source' || entity.symbol.shape.id === symbol.shape.id) continue;
      const key = `declared ${entity.key} ${entity.symbol.shape.key} ${symbol.shape.key}`;
      need(key, (emit) => addMisdeclared(emit, entity, symbol));
    }
    for (let at = 0; at < sites.length; at += 2) {
      const [body, value] = [unit.bodies[sites[at]], sites[at + 1]];
      const call = body.instructions[value] as CallInstruction;
      const [site, callee] = [siteOf(bodyKey(unit, body.symbol), value, call), namedCallee({ body, entities }, call)];
      const called = callee ? `${callee.key} ${callee.provider} ${callee.symbol.shape.key}` : '';
      need(`call ${site.body} ${value} ${site.signature.key} ${site.count} ${called}`, (emit) =>
        this.sites.add(emit, site, callee),
      );
    }
  }

  #needsOfEntity(entity: Entity, need: Need): void {
    const { key, name, provider, symbol, isFunction } = entity;
    const keyOf = (role: string): string =>
      `${role} ${key} ${symbol.shape.key} ${symbol.readOnly} ${symbol.defined} ${symbol.constParameters.join()}`;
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

  #addModelTypes(types: ReadonlyMap<string, Shape>): void {
    const { world } = this;
    const need: Need = (key, add) => {
      if (this.#modelTypes.size < this.#modelTypes.add(key).size) add(world.emitter(world.root));
    };
    for (const type of types.values()) for (const part of typesIn(world.layouts, type)) needType(part, false, need);
  }
}

function needAddress(entity: Entity | undefined, need: Need): void {
  if (!entity?.isFunction) return;
  // A definition with no prototype knows its parameters all the same, and files may define one name differently.
  const definitions = entity.routines.flatMap(({ body }) => body.signature ?? []);
  for (const shape of definitions.length > 0 ? definitions : [entity.symbol.shape])
    need(`address ${entity.key} ${entity.provider} ${shape.key}`, (emit) => addAddress(emit, entity, shape));
}
