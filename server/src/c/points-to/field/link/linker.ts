/** Keeps the solver's links those of the program: a system for each file, and small ones for types, symbols and calls. */
import { Universe, type ConstraintSystem } from '../../../../../../solver/src/index.js';
import type { LinkSettings, Pause } from '../../../../analysis/language.js';
import type { CallInstruction } from '../../../ir/instructions.js';
import { isSameUnit } from '../../../ir/same-code.js';
import type { RecordShape, Shape } from '../../../ir/shape.js';
import type { CUnit } from '../../../ir/unit.js';
import type { Entity, LinkedProgram, Routine } from '../../../link/program.js';
import type { Emitter } from '../emitter.js';
import { elementOf } from '../memory/parts.js';
import { LinkedFile, bodyKey } from './linked-file.js';
import { addAddress, addBodiless, addEntry, addExposed, addLibrary, addMisdeclared } from './outside.js';
import { namedCallee, siteOf, Sites } from './sites.js';
import { addTypeRules, addUnionRules } from './type-rules.js';
import { World } from './world.js';

/** What a program needs. Parts with equal keys have equal constraints. */
export interface Links {
  readonly files: ReadonlyMap<string, LinkedFile>;
  readonly parts: ReadonlyMap<string, ConstraintSystem>;
  readonly entities: ReadonlyMap<string, Entity>;
}

const NO_LINKS: Links = { files: new Map(), parts: new Map(), entities: new Map() };

const MOST_GROWTH = 3;
const LITTLE_GROWTH = 200_000;

export class FieldLinker {
  readonly world: World;
  readonly sites: Sites;
  #links = NO_LINKS;
  #freshSize: number | undefined;
  /** The models' own types are the same in every program, so their rules stay. */
  readonly #modelTypes = new Set<string>();

  constructor(pointerSize: number, universe = new Universe()) {
    const world = (this.world = new World(pointerSize, universe));
    this.sites = new Sites(
      world,
      (key) => this.#links.entities.get(key),
      (types) => this.#addModelTypes(types),
    );
  }

  /** Makes the systems that are new, and leaves the solution as it is. */
  prepare(program: LinkedProgram, settings: LinkSettings, pause?: Pause): Links {
    const [files, parts] = [new Map<string, LinkedFile>(), new Map<string, ConstraintSystem>()];
    const need = (key: string, add: (emit: Emitter) => void): void => {
      if (parts.has(key)) return;
      let system = this.#links.parts.get(key);
      if (!system) {
        const emit = this.world.emitter();
        add(emit);
        ({ system } = emit);
      }
      parts.set(key, system);
    };
    const routinesByUnit = new Map<CUnit, Routine[]>();
    for (const routine of program.routines) {
      const routines = routinesByUnit.get(routine.unit);
      if (routines) routines.push(routine);
      else routinesByUnit.set(routine.unit, [routine]);
    }
    for (const [unit, routines] of routinesByUnit) {
      pause?.();
      const file = this.#fileFor(unit, routines[0].entities);
      files.set(unit.path, file);
      this.#needsOfFile(file, routines, need);
    }
    needsOfUnions(this.world, [...files.values()], need);
    needsOfSymbols(program, settings, need);
    return { files, parts, entities: new Map(program.entities.map((entity) => [entity.key, entity])) };
  }

  /** Returns how many files' systems it has replaced or added. */
  commit(links: Links): number {
    const { root } = this.world;
    const systemsOf = ({ files, parts }: Links): Set<ConstraintSystem> =>
      new Set([...[...files.values()].map(({ system }) => system), ...parts.values()]);
    const [before, after] = [systemsOf(this.#links), systemsOf(links)];
    for (const system of before) if (!after.has(system)) root.unlink(system);
    for (const system of after) if (!before.has(system)) root.link(system);
    this.#links = links;
    return [...links.files.values()].filter(({ system }) => !before.has(system)).length;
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

  #fileFor(unit: CUnit, entities: Routine['entities']): LinkedFile {
    const known = this.#links.files.get(unit.path);
    if (known && (known.unit === unit || isSameUnit(known.unit, unit)) && known.resolvesAs(entities)) {
      known.unit = unit;
      return known;
    }
    return new LinkedFile(this.world, unit, new Map([...entities].map(([id, { key }]) => [id, key])));
  }

  #needsOfFile({ unit, summary, addresses }: LinkedFile, routines: readonly Routine[], need: Need): void {
    const { entities } = routines[0];
    for (const type of summary.types) needType(this.world, type, need);
    for (const id of addresses) needAddress(entities.get(id), need);
    for (const symbol of unit.symbols) {
      const entity = entities.get(symbol.id);
      if (entity?.provider !== 'source' || entity.symbol.shape.id === symbol.shape.id) continue;
      const key = `declared ${entity.key} ${entity.symbol.shape.key} ${symbol.shape.key}`;
      need(key, (emit) => addMisdeclared(emit, entity, symbol));
    }
    const { sites } = summary;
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

  #addModelTypes(types: ReadonlyMap<string, Shape>): void {
    const { world } = this;
    const need: Need = (key, add) => {
      if (this.#modelTypes.size < this.#modelTypes.add(key).size) add(world.emitter(world.root));
    };
    for (const type of types.values()) {
      needType(world, type, need);
      for (const record of world.layouts.recordsIn(type))
        if (record.union) need(`union ${record.key}`, (emit) => addUnionRules(emit, record, false));
    }
  }
}

type Need = (key: string, add: (emit: Emitter) => void) => void;

function needType({ layouts }: World, type: Shape, need: Need): void {
  for (const part of type.kind === 'record' ? layouts.recordsIn(type) : [type])
    need(part.key, (emit) => addTypeRules(emit, part));
}

/** A union that no variable, member or allocation has is only a view of objects that are made as its variants. */
function needsOfUnions({ layouts }: World, files: readonly LinkedFile[], need: Need): void {
  const made = new Set(files.flatMap(({ summary }) => summary.unions));
  const records = new Map<string, RecordShape>();
  for (const { summary } of files) {
    for (const type of summary.types)
      if (!records.has(type.key)) for (const record of layouts.recordsIn(type)) records.set(record.key, record);
  }
  for (const { members } of records.values()) for (const { shape } of members) made.add(elementOf(shape).id);
  for (const record of records.values()) {
    const isView = !made.has(record.id);
    if (record.union) need(`union ${isView} ${record.key}`, (emit) => addUnionRules(emit, record, isView));
  }
}

function needAddress(entity: Entity | undefined, need: Need): void {
  if (entity?.symbol.shape.kind !== 'function') return;
  // A definition with no prototype knows its parameters all the same, and files may define one name differently.
  const definitions = entity.routines.flatMap(({ body }) => body.signature ?? []);
  for (const shape of definitions.length > 0 ? definitions : [entity.symbol.shape])
    need(`address ${entity.key} ${entity.provider} ${shape.key}`, (emit) => addAddress(emit, entity, shape));
}

function needsOfSymbols(program: LinkedProgram, { functions }: LinkSettings, need: Need): void {
  const keyOf = (role: string, { key, symbol }: Entity): string =>
    `${role} ${key} ${symbol.shape.key} ${symbol.readOnly} ${symbol.defined} ${symbol.constParameters.join()}`;
  for (const entity of program.entities) {
    const { name, provider, symbol } = entity;
    if (provider === 'library') need(keyOf('library', entity), (emit) => addLibrary(emit, entity));
    else if (provider !== 'unknown' || name.startsWith('__whither_')) continue;
    else if (symbol.shape.kind !== 'function') need(keyOf('exposed', entity), (emit) => addExposed(emit, entity));
    else {
      const isAllocator = (functions?.get(name)?.allocator ?? symbol.attributes.malloc) === true;
      need(keyOf(`bodiless ${isAllocator}`, entity), (emit) => addBodiless(emit, entity, isAllocator));
    }
  }
  for (const entity of program.exposed) {
    needAddress(entity, need);
    need(keyOf('exposed', entity), (emit) => addExposed(emit, entity));
  }
  for (const entity of program.entries) need(`entry ${entity.key}`, (emit) => addEntry(emit, entity));
}
