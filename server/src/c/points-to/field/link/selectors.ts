/** What each selector makes of a source. The answer depends on names and types alone, so no edit outdates it. */
import type { SetExpr, SetVariable } from '../../../../../../solver/src/index.js';
import type { FunctionLayout, RecordLayout, LayoutType, TypeId } from '../../../ir/layout-type.js';
import type { Emitter } from '../emitter.js';
import { accepts, afterCast, fits, isMeantFor, isModelFunction } from '../functions.js';
import { cellsByType, cellsOfKind, COPY, type Access } from '../memory/access.js';
import { ANYWHERE, Carrier, ROOM, WHOLE, type Part } from '../memory/parts.js';
import { areRelated } from '../memory/containment.js';
import { Positions } from '../memory/prefixes.js';
import { isMark, isMarkOfCode, Kind, USER_DATA, type Mark, type Name } from '../name-table.js';
import { callOfSelector } from '../names.js';
import { parametersTaking, Wanted, wantedBy } from '../paired-parameters.js';
import type { SelectorName } from '../selector-names.js';

type Select = (source: Name, itself: SetExpr, selector: Name) => SetExpr | undefined;

export class Selectors {
  readonly #given = new Set<SetExpr>();
  readonly #cellsByType = new Map<Name, ReadonlyMap<TypeId, readonly Part[]>>();
  readonly #positions = new Map<Name, Positions>();

  /** `facts` takes what holds whichever files are linked. */
  constructor(private readonly facts: Emitter) {}

  readonly byName: Readonly<Record<SelectorName, Select>> = {
    inside: unknownMemory,
    room: unknownMemory,
    past: (_, itself) => itself,
    displaced: (source, itself) => {
      if (source.kind === Kind.Number) return undefined;
      if (isMark(source)) return itself;
      return source.type?.kind === 'record' && source.index !== ROOM
        ? this.facts.names.region(source.type, ANYWHERE)
        : itself;
    },
    cast: (source, itself, { index }) => (source.kind === Kind.Function ? this.#cast(source, index) : itself),
    // Its own type says how a record is laid out, so one guess is not built on another.
    fitsRecord: (source, itself) => (source.kind === Kind.Function || isRegion(source) ? undefined : itself),
    fitsData: ({ kind }, itself) => (kind === Kind.Function ? undefined : itself),
    fitsFunction: (source, itself, { type }) => {
      if (source.kind !== Kind.Function) return isRegion(source) || source.type ? undefined : itself;
      return fits(type as FunctionLayout, source) ? itself : undefined;
    },
    meantFor: (source, itself, { type }) =>
      source.kind !== Kind.Function || isMeantFor(type as FunctionLayout, source) ? itself : undefined,
    address: ({ kind }, itself) => (kind === Kind.Number ? this.facts.names.mark('number') : itself),
    noNumber: ({ kind }, itself) => (kind === Kind.Number || kind === Kind.Null ? undefined : itself),
    placed: (source, itself) => (isRegion(source) || source.kind === Kind.Function ? undefined : itself),
    extends: (...given) => this.#extending(...given),
    punned: (source, itself, selector) =>
      isMark(source) ? this.#untyped(source, itself) : this.#extending(source, itself, selector),
    kept: (source, itself) =>
      isMark(source) && source.id === 'number' ? this.facts.names.source(Kind.Mark, source.id, USER_DATA) : itself,
    unlessOutside: (source, itself) => (isMarkOfCode(source) && source.id !== 'unread' ? undefined : itself),
    marks: (source, itself) => (isMark(source) ? itself : undefined),
    marksOf: (source, itself, { type }) => {
      const isOther = source.type && !areRelated(this.facts.layouts, source.type as RecordLayout, type as RecordLayout);
      return isOther || source.index === USER_DATA ? undefined : this.#untyped(source, itself);
    },
    regions: (source, itself) => (isRegion(source) || isMark(source) ? itself : undefined),
    number: (source) => (isMark(source) ? this.facts.names.source(Kind.Number) : undefined),
    stored: (source) => this.#storedIn(source),
    store: (source) => this.#storedIn(source),
    copy: (source) => this.#union([this.#storedIn(source), this.#viewed(source)]),
    fill: ({ kind, type }) => {
      const { names } = this.facts;
      if (kind !== Kind.Region || !type) return undefined;
      return type.kind === 'record' || type.kind === 'pointer' ? names.variable(Kind.Filled, type.id) : undefined;
    },
    read: (source, itself, { index }) => {
      if (!isMark(source) && source.kind !== Kind.Library) return this.#access('read', source, index as Access);
      // What a record at a fixed address holds is in its own cells.
      if (source.type) return undefined;
      return index === Carrier.Word ? this.facts.names.source(Kind.Number) : itself;
    },
    write: (source, _, { index }) => {
      if (isMark(source) && source.type) return undefined;
      // `*(handler *) 0x18 = on_interrupt` gives a function to the hardware.
      if (!isMarkOfCode(source) && !(isMark(source) && source.id === 'address'))
        return this.#access('write', source, index as Access);
      return index === Carrier.Function || index === Carrier.Void ? this.#givenTo(source, 0) : undefined;
    },
    readOwnType: (source, _, { type }) =>
      this.#union(this.#cellsOfType(source, type)?.map((part) => this.facts.names.cell(part).written)),
    writeOwnType: (source, _, { type }) =>
      this.#union(this.#cellsOfType(source, type)?.map((part) => this.facts.names.cell(part).read)),
    beginsAlike: (source, itself, { index }) => (this.#positionsOf(source)?.has(index) ? itself : undefined),
    readAlike: (source, _, { index }) =>
      this.#union(
        this.#positionsOf(source)
          ?.alike(index)
          ?.map((part) => this.facts.names.cell(part).written),
      ),
    writeAlike: (source, _, { index }) =>
      this.#union(
        this.#positionsOf(source)
          ?.alike(index)
          ?.map((part) => this.facts.names.inlet(part)),
      ),
    argument: (source, _, selector) => this.#parameter(source, selector),
    result: (source, _, selector) => this.#result(source, selector),
    punnedResult: (source, _, selector) =>
      (source.type as FunctionLayout | undefined)?.result?.id === (selector.type as FunctionLayout).result.id
        ? undefined
        : this.#result(source, selector),
    models: (source, itself) => (source.kind === Kind.Function && isModelFunction(source) ? itself : undefined),
    extras: (source, itself) => {
      if (source.kind === Kind.ArgumentList) return this.facts.names.variable(Kind.Extras, source.id);
      return isMark(source) ? itself : undefined;
    },
    paired: (source, _, selector) => (source.kind === Kind.Function ? this.#paired(source, selector) : undefined),
    userData: (source) => (isMark(source) ? this.facts.names.source(Kind.Mark, source.id, USER_DATA) : undefined),
    give: (source, _, { index }) => (isMarkOfCode(source) ? this.#givenTo(source, index) : undefined),
    callers: ({ kind, id }) => (kind === Kind.Function ? this.facts.names.variable(Kind.Callers, id) : undefined),
    functions: ({ kind }, itself) => (kind === Kind.Function ? itself : undefined),
  };

  #extending(source: Name, itself: SetExpr, { index }: Name): SetExpr | undefined {
    if (!isRegion(source) || isStorage(source)) return source.kind === Kind.Number ? undefined : itself;
    const { type } = source;
    return type?.kind === 'record' && source.index < 0 && this.#positionsOf(source)?.continues(index)
      ? this.facts.names.region(type, WHOLE)
      : undefined;
  }

  #untyped(source: Name, itself: SetExpr): SetExpr {
    return isMark(source) && source.type ? this.facts.names.mark(source.id as Mark) : itself;
  }

  #cast(source: Name, flags: number): SetExpr {
    return this.facts.names.translate({ ...source, index: afterCast(source, flags) }) as SetExpr;
  }

  #union(members: readonly (SetExpr | undefined)[] | undefined): SetExpr | undefined {
    if (!members) return undefined;
    const present = members.filter((member) => member !== undefined);
    return present.length <= 1 ? present[0] : this.facts.system.universe.union(...present);
  }

  #storedIn(source: Name): SetVariable | undefined {
    if (!isStorage(source)) return undefined;
    return this.facts.names.variable(Kind.Stored, source.type?.id ?? source.id, source.type ? 0 : source.index);
  }

  #viewed({ kind, type, index }: Name): SetVariable | undefined {
    const isWhole = kind === Kind.Region && (index === WHOLE || index === ANYWHERE);
    return isWhole && type && this.facts.layouts.carries(type)
      ? this.facts.names.variable(Kind.Viewed, type.id)
      : undefined;
  }

  #access(way: 'read' | 'write', { kind, type, index }: Name, access: Access): SetExpr | undefined {
    if (kind !== Kind.Region || !type || index === ROOM) return undefined;
    const { names, layouts } = this.facts;
    const cells = cellsOfKind(layouts, type, index, access);
    const isFirstMember = access === Carrier.Void && index < 0;
    const inletOf = (part: Part): SetVariable => (isFirstMember ? names.inletAsVoid(part) : names.inlet(part));
    const sets = cells.map((part) => (way === 'read' ? names.cell(part).written : inletOf(part)));
    if (index === ANYWHERE && access !== COPY) sets.push(names.byOffset(way, type, access));
    // `get((void **) &p)` casts what it writes to the type of `p`.
    for (const { layout } of way === 'write' && access === Carrier.Void && (type.kind !== 'record' || index >= 0)
      ? cells
      : []) {
      if (layout.kind === 'pointer' && layout.to === 'record')
        sets.push(names.variable(Kind.Viewed, layout.pointee.id));
    }
    return this.#union(sets);
  }

  #cellsOfType(source: Name, scalar: LayoutType | undefined): readonly Part[] | undefined {
    const { kind, type, index } = source;
    if (kind !== Kind.Region || !type || !scalar || index === ROOM) return undefined;
    let cells = this.#cellsByType.get(source);
    if (!cells) this.#cellsByType.set(source, (cells = cellsByType(this.facts.layouts, type, index)));
    return cells.get(scalar.id);
  }

  #positionsOf(source: Name): Positions | undefined {
    const { kind, type, index } = source;
    if (kind !== Kind.Region || !type || index === ROOM) return undefined;
    let positions = this.#positions.get(source);
    if (!positions) this.#positions.set(source, (positions = new Positions(this.facts.layouts, type, index)));
    return positions;
  }

  #parameter(source: Name, selector: Name): SetExpr | undefined {
    const { signature, count, argument } = callOfSelector(selector);
    if (!isCalled(source, signature, count)) return undefined;
    const { names } = this.facts;
    const { parameters, variadic, prototyped } = source.type as FunctionLayout;
    const taken = parameters.at(argument);
    if (!taken) return variadic || !prototyped ? names.variable(Kind.Extras, source.id) : undefined;
    const isPunned =
      taken.kind === 'pointer' && taken.to === 'record' && taken.id !== signature.parameters[argument]?.id;
    const viewed = isPunned ? names.variable(Kind.Viewed, taken.pointee.id) : undefined;
    return this.#union([names.variable(Kind.Parameter, source.id, argument), viewed]);
  }

  #result(source: Name, selector: Name): SetExpr | undefined {
    const { signature, count } = callOfSelector(selector);
    return isCalled(source, signature, count) ? this.facts.names.variable(Kind.Result, source.id) : undefined;
  }

  #paired({ id, type }: Name, { index, type: data }: Name): SetExpr | undefined {
    const side = Number(wantedBy(index) === Wanted.Others);
    const parameters = parametersTaking(type as FunctionLayout, index, data);
    return this.#union(parameters.map((at) => this.facts.names.variable(Kind.Paired, id, 2 * at + side)));
  }

  /** Outside code may call each function that it is given. */
  #givenTo(mark: Name, way: number): SetVariable {
    const { facts } = this;
    const { names } = facts;
    const given = names.variable(Kind.Given, mark.id, way);
    if (this.#given.size < this.#given.add(given).size) {
      facts.select(given, names.selector('callers'), names.mark(mark.id as Mark));
      facts.select(given, names.selector('functions'), names.variable(Kind.Callbacks, '', way));
    }
    return given;
  }
}

function unknownMemory(source: Name, itself: SetExpr): SetExpr | undefined {
  return isMark(source) || source.kind === Kind.Library ? itself : undefined;
}

function isRegion({ kind }: Name): boolean {
  return kind === Kind.Region || kind === Kind.BlockRegion;
}

/** Whether other objects can be laid in it. */
function isStorage({ kind, index }: Name): boolean {
  return kind === Kind.BlockRegion || (kind === Kind.Region && index === ROOM);
}

/** A model is not called this way: it gets an instance for each call. */
function isCalled(source: Name, signature: FunctionLayout, count: number): boolean {
  return source.kind === Kind.Function && !isModelFunction(source) && accepts(signature, count, source);
}
