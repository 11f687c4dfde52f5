/** Names the places where the marks of an incomplete answer come in. */
import type { BackwardSearch, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Boundary } from '../../../analysis/findings.js';
import { namedCallee } from '../field/link/sites.js';
import { isReadCell, Kind, type Mark, type Name } from '../field/name-table.js';
import type { Point } from '../refine/program/callers.js';
import type { ProgramIndex } from '../refine/program/index.js';
import type { Source } from '../refine/sources.js';
import { compareSpans, keyOfSpan } from './order.js';
import { spanOfValue } from './wording.js';

export function boundaryAt(point: Point, mark: Mark): Boundary {
  const { routine, value } = point;
  const step = routine.body.instructions.at(value);
  const span = spanOfValue(routine, value);
  if (mark === 'bodiless')
    return { kind: 'dlsym', name: (step.op === 'call' && namedCallee(routine, step)?.name) || 'dlsym', span };
  const isAssembly = (step.op === 'unknown' || step.op === 'escape') && step.isAssembly;
  return { kind: isAssembly ? 'assembly' : mark, name: routine.entity.name, span };
}

/** The boundary that a name of the field solution stands for, if it is one of `mark`'s. */
export function boundaryNamed(index: ProgramIndex, { kind, id, index: tag }: Name, mark: Mark): Boundary | undefined {
  const { solution } = index;
  if (kind === Kind.Boundary) {
    const point = index.pointOf(id, tag);
    if (!point) return undefined;
    const { op } = point.routine.body.instructions.at(point.value);
    const own = op === 'constant' ? 'address' : op === 'unknown' || op === 'escape' ? 'unread' : 'number';
    const isOwn = solution.linker.sites.instances.has(id) ? mark !== 'export' : own === mark;
    return isOwn ? boundaryAt(point, mark) : undefined;
  }
  const entity = kind === Kind.Bodiless || kind === Kind.Callers ? solution.program.entity(id) : undefined;
  if (!entity) return undefined;
  const { name, symbol } = entity;
  if (kind === Kind.Bodiless) return { kind: 'function', name, span: symbol.span };
  if (mark === 'export') return entity.isExposed ? { kind: 'export', name, span: symbol.span } : undefined;
  return symbol.layout.kind === 'function' ? undefined : { kind: 'variable', name, span: symbol.span };
}

export function marksIn({ solution, world }: ProgramIndex, variable: SetVariable): SetExpr[] {
  if (!solution.holds(variable, Kind.Mark)) return [];
  const marks = (solution.sourcesOf(variable) ?? []).filter((source) => world.table.nameOf(source)?.kind === Kind.Mark);
  return marks.sort((a, b) => ((world.table.nameOf(a) as Name).id < (world.table.nameOf(b) as Name).id ? -1 : 1));
}

/** Of an incomplete answer about the value at a point. Never empty. */
export function boundariesOf(index: ProgramIndex, sources: readonly Source[], { routine, value }: Point): Boundary[] {
  const own = sources.flatMap((source) => (source.kind === 'mark' ? boundaryAt(source, source.mark) : []));
  const variables = sources.flatMap((source) =>
    source.kind === 'unrefined' && !source.isHidden ? source.variable : [],
  );
  const all = [...own, ...(index.solution.isInterim ? [] : searchBoundaries(index, variables))];
  return all.length > 0 ? all : [{ kind: 'unfollowed', name: routine.entity.name, span: spanOfValue(routine, value) }];
}

/** Those that are nearest, and equally near. */
export function searchBoundaries(index: ProgramIndex, variables: readonly SetVariable[]): Boundary[] {
  const found = new BoundarySearch(index, true).run(variables);
  return found.length > 0 ? found : new BoundarySearch(index, false).run(variables);
}

/** A variable, and a mark in it. */
type Lead = readonly [SetVariable, SetExpr];

/** Breadth first. Each distance is far wider than the one before, so it is looked through before it is stepped from. */
class BoundarySearch {
  readonly #seen = new Map<SetExpr, Set<SetVariable>>();
  readonly #takers = new Set<readonly SetVariable[]>();
  readonly #found = new Map<string, Boundary>();
  readonly #stepBack: BackwardSearch;
  readonly #objectsOf: BackwardSearch;
  #next: Lead[] = [];

  /** If it `isStrict`, it takes only the overlaps that a search for objects would. */
  constructor(
    private readonly index: ProgramIndex,
    private readonly isStrict: boolean,
  ) {
    this.#stepBack = index.world.root.searchBackwards();
    this.#objectsOf = index.world.root.searchBackwards();
  }

  run(variables: readonly SetVariable[]): Boundary[] {
    for (const variable of variables) for (const mark of marksIn(this.index, variable)) this.#reach(variable, mark);
    while (this.#next.length > 0 && this.#found.size === 0) {
      const level = this.#next;
      this.#next = [];
      for (const [variable, mark] of level) this.#add(variable, mark);
      if (this.#found.size === 0) for (const lead of level) this.#step(lead);
    }
    return [...this.#found.values()].sort((a, b) => compareSpans(a.span, b.span) || (a.name < b.name ? -1 : 1));
  }

  #reach(variable: SetVariable, mark: SetExpr): void {
    let seen = this.#seen.get(mark);
    if (!seen) this.#seen.set(mark, (seen = new Set()));
    if (seen.size < seen.add(variable).size) this.#next.push([variable, mark]);
  }

  #add(expr: SetExpr, mark: SetExpr): void {
    const { table } = this.index.world;
    const name = table.nameOf(expr);
    const boundary = name && boundaryNamed(this.index, name, (table.nameOf(mark) as Name).id as Mark);
    if (boundary) this.#found.set(`${boundary.name} ${keyOfSpan(boundary.span)}`, boundary);
  }

  #step([variable, mark]: Lead): void {
    const { overlaps, world } = this.index;
    const { root, table, universe } = world;
    const name = table.nameOf(variable);
    if (this.isStrict && name && isReadCell(name)) {
      const seen = this.#seen.get(mark);
      for (const written of overlaps.of(variable).written)
        if (!seen?.has(written) && root.reaches(mark, written)) this.#reach(written, mark);
      return;
    }
    let isOrigin = false;
    this.#stepBack(variable, mark, (from, carried) => {
      const isMark = carried !== undefined && table.nameOf(carried)?.kind === Kind.Mark;
      if (isMark && universe.isVariable(from)) this.#reach(from as SetVariable, carried);
      else isOrigin = true;
    });
    if (isOrigin) this.#objectsOf(variable, undefined, (from) => universe.isVariable(from) || this.#add(from, mark));
    if (name?.kind !== Kind.Callers) return;
    // Outside code calls what it has been given, so the way goes on from where it got that.
    for (const takers of this.index.takers.of(name.id, (table.nameOf(mark) as Name).id as Mark)) {
      if (this.#takers.size < this.#takers.add(takers).size) for (const taker of takers) this.#reach(taker, mark);
    }
  }
}
