/** From the sources of a refined pointer to the objects and functions that the user is shown. */
import type { SetExpr } from '../../../../../solver/src/index.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { contains } from '../field/memory/containment.js';
import { elementOf, type Layouts } from '../field/memory/parts.js';
import { Kind, type Name } from '../field/name-table.js';
import { isShownAs, usedAs, usedAsRaw } from '../refine/moves.js';
import type { ProgramIndex } from '../refine/program/index.js';
import { fitsScalar, keyOf, type Referent } from '../refine/referents.js';
import { NO_FILTER, type Source, type TypeFilter, type Unrefined } from '../refine/sources.js';
import type { Subobject } from '../refine/subobjects.js';
import { searchObjects, type Way } from './object-search.js';

export interface Pointed {
  readonly referent: Referent;
  readonly at?: Subobject;
  /** What brought it. If that is unrefined, `constant` is the field solution's source in it. */
  readonly source: Source;
  readonly constant?: SetExpr;
  readonly way?: Way;
}

export interface AllPointed {
  readonly pointed: readonly Pointed[];
  /** A search has run out of steps, so there may be more. */
  readonly isCut: boolean;
}

export function pointedBy(
  index: ProgramIndex,
  sources: readonly Source[],
  pointee: LayoutType | undefined,
): AllPointed {
  const fit = gather(index, sources, pointee, true);
  // A pointer that holds nothing of its type is a handle, and its type says nothing.
  const { pointed, isCut } = fit.pointed.length > 0 || fit.isCut ? fit : gather(index, sources, pointee, false);
  return { pointed: withoutRepeats(index, pointed), isCut };
}

function gather(
  index: ProgramIndex,
  sources: readonly Source[],
  pointee: LayoutType | undefined,
  isFiltered: boolean,
): AllPointed {
  const { solution, world } = index;
  const type = pointee && index.types.layoutOf(elementOf(pointee));
  const record = isFiltered && type?.kind === 'record' ? type : undefined;
  const takesFunctions = !type || type.kind === 'function' || (type.kind === 'opaque' && !type.isRecord);
  const found: Pointed[] = [];
  const starts = new Map<Unrefined, Source>();
  for (const source of sources) {
    if (source.kind === 'function' && (takesFunctions || !isFiltered)) found.push({ referent: source, source });
    if (source.kind === 'location' && (type?.kind !== 'function' || !isFiltered)) {
      const isShown = record ? isShownAs(world.layouts, source, record) : source.standing !== 'hidden' || !isFiltered;
      if (isShown) found.push({ referent: source.object.referent, at: source.at, source });
    }
    if (source.kind === 'uncalled' && record && source.type?.id === record.id) {
      // No argument is seen, so it is taken to be any object of its type.
      const variable = world.names.variable(Kind.Viewed, record.id);
      starts.set(
        {
          kind: 'unrefined',
          variable,
          filter: { ...NO_FILTER, type: record, typing: 'cast' },
          isAddress: true,
          isHidden: false,
        },
        source,
      );
      for (const entity of solution.program.entities)
        if (entity.symbol.defined && contains(world.layouts, entity.symbol.layout, record))
          found.push({ referent: { kind: 'variable', entity }, source });
    }
    if (source.kind !== 'unrefined' || source.isHidden) continue;
    const filter = isFiltered ? filterOf(world.layouts, source, type) : NO_FILTER;
    if (type?.kind !== 'function') starts.set({ ...source, filter }, source);
    for (const constant of solution.sourcesOf(source.variable) ?? []) {
      const referent = solvedReferent(index, world.table.nameOf(constant) as Name);
      const isFit =
        referent?.kind === 'library'
          ? !filter.type || isOfLibrary(index, filter.type)
          : takesFunctions && !filter.type && !filter.isData;
      if (referent && isFit) found.push({ referent, source, constant });
    }
  }
  const searched = searchObjects(index, solution.isInterim ? [] : [...starts.keys()]);
  const scalar = isFiltered && [...starts.keys()].every(({ filter }) => !filter.isFinal) ? type : undefined;
  for (const { referent, way } of searched.found) {
    if (!scalar || fitsScalar(referent, scalar))
      found.push({ referent, constant: way.variable, way, source: starts.get(way.start) as Source });
  }
  return { pointed: found, isCut: searched.isCut };
}

/** What a search asks of the objects in `source`, for a pointer to `type`. */
export function filterOf(layouts: Layouts, { filter }: Unrefined, type: LayoutType | undefined): TypeFilter {
  if (type?.kind === 'record') return usedAs(layouts, filter, type);
  return type && layouts.isRaw(type) ? usedAsRaw(filter) : filter;
}

/** Whether the library is seen to make records of the type. One with no pointers leaves no sign. */
function isOfLibrary({ solution, world }: ProgramIndex, record: LayoutType): boolean {
  return !world.layouts.carries(record) || solution.holds(world.names.variable(Kind.Filled, record.id), Kind.Library);
}

function solvedReferent({ solution }: ProgramIndex, { kind, id }: Name): Referent | undefined {
  if (kind === Kind.Library) return { kind: 'library' };
  const entity = kind === Kind.Function || kind === Kind.ArgumentList ? solution.program.entity(id) : undefined;
  if (entity && kind === Kind.Function) return { kind: 'function', entity };
  return entity?.routines[0] && { kind: 'arguments', routine: entity.routines[0] };
}

/** An object that is listed whole, or by its constructor's own allocation, needs no rows for its parts or its callers. */
function withoutRepeats(index: ProgramIndex, all: readonly Pointed[]): Pointed[] {
  const [wholes, covered] = [new Set<string>(), new Set<string>()];
  const keys = all.map(({ referent }) => keyOf(referent));
  for (const [position, { referent, at }] of all.entries()) {
    if (at || wholes.size === wholes.add(keys[position]).size) continue;
    if (referent.kind !== 'heap' || !index.allocators.handsOn(referent)) continue;
    for (const call of index.allocators.wrappersOf(referent))
      if (call.routine !== referent.routine) covered.add(keyOf({ ...referent, ...call }));
  }
  const hasPlace = all.some(({ referent }) => referent.kind === 'library' && referent.from);
  const kept = new Map<string, Pointed>();
  for (const [position, pointed] of all.entries()) {
    const { referent, at } = pointed;
    const key = keys[position];
    if (covered.has(key) || (hasPlace && referent.kind === 'library' && !referent.from)) continue;
    const isWhole = wholes.has(key);
    const row = isWhole ? key : `${key} ${at?.path}`;
    if (!kept.has(row)) kept.set(row, isWhole && at ? { ...pointed, at: undefined } : pointed);
  }
  return [...kept.values()];
}
