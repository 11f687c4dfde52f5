/** Names the places where the marks of an incomplete answer come in. */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Boundary } from '../../../analysis/findings.js';
import { namedCallee } from '../field/link/sites.js';
import { Kind, type Mark, type Name } from '../field/name-table.js';
import type { Point } from '../refine/program/callers.js';
import type { ProgramIndex } from '../refine/program/index.js';
import { compareSpans, keyOfSpan } from './order.js';
import { spanOfValue } from './wording.js';

export function boundaryAt(point: Point, mark: Mark): Boundary {
  const { routine, value } = point;
  const step = routine.body.instructions[value];
  const span = spanOfValue(routine, value);
  if (mark === 'bodiless')
    return { kind: 'dlsym', name: (step.op === 'call' && namedCallee(routine, step)?.name) || 'dlsym', span };
  const isAssembly = (step.op === 'unknown' || step.op === 'escape') && step.isAssembly;
  return { kind: isAssembly ? 'assembly' : mark, name: routine.entity.name, span };
}

/** The boundary that a name of the field solution stands for, if it is one of `mark`'s. */
export function boundaryNamed(index: ProgramIndex, { kind, id, index: value }: Name, mark: Mark): Boundary | undefined {
  const { solution } = index;
  if (kind === Kind.Boundary) {
    const served = solution.linker.sites.instances.get(id)?.served;
    const routine = index.routineAt(served?.body ?? id);
    if (!routine) return undefined;
    const { op } = routine.body.instructions[served?.value ?? value];
    const own = op === 'constant' ? 'address' : op === 'unknown' || op === 'escape' ? 'unread' : 'number';
    const isOwn = served ? mark !== 'export' : own === mark;
    return isOwn ? boundaryAt({ routine, value: served?.value ?? value }, mark) : undefined;
  }
  const entity = kind === Kind.Bodiless || kind === Kind.Callers ? solution.links.entities.get(id) : undefined;
  if (!entity) return undefined;
  const { name, symbol } = entity;
  if (kind === Kind.Bodiless) return { kind: 'function', name, span: symbol.span };
  if (mark === 'export')
    return solution.program.exposed.has(entity) ? { kind: 'export', name, span: symbol.span } : undefined;
  return symbol.shape.kind === 'function' ? undefined : { kind: 'variable', name, span: symbol.span };
}

export function marksIn({ solution, world }: ProgramIndex, variable: SetVariable): SetExpr[] {
  if (!solution.holds(variable, Kind.Mark)) return [];
  const marks = (solution.sourcesOf(variable) ?? []).filter((source) => world.table.nameOf(source)?.kind === Kind.Mark);
  return marks.sort((a, b) => ((world.table.nameOf(a) as Name).id < (world.table.nameOf(b) as Name).id ? -1 : 1));
}

/** Those that are nearest, and equally near. */
export function searchBoundaries(index: ProgramIndex, variables: readonly SetVariable[]): Boundary[] {
  const found = search(index, variables, true);
  return found.length > 0 ? found : search(index, variables, false);
}

/** If it `isStrict`, it takes only the overlaps that a search for objects would. */
function search(index: ProgramIndex, variables: readonly SetVariable[], isStrict: boolean): Boundary[] {
  const { root, table, universe, names } = index.world;
  const [stepBack, objectsOf] = [root.searchBackwards(), root.searchBackwards()];
  const found = new Map<string, Boundary>();
  const seen = new Map<SetExpr, Set<SetVariable>>();
  let next: [SetVariable, SetExpr][] = variables.flatMap((variable) =>
    marksIn(index, variable).map((mark): [SetVariable, SetExpr] => [variable, mark]),
  );
  while (next.length > 0 && found.size === 0) {
    const [level, near] = [next, [] as Boundary[]];
    next = [];
    for (const [variable, source] of level) {
      const visited = seen.get(source) ?? new Set<SetVariable>();
      if (visited.has(variable)) continue;
      seen.set(source, visited.add(variable));
      const mark = (table.nameOf(source) as Name).id as Mark;
      const add = (name: Name | undefined): boolean => {
        const boundary = name && boundaryNamed(index, name, mark);
        return boundary !== undefined && near.push(boundary) > 0;
      };
      const name = table.nameOf(variable);
      if (add(name)) continue;
      if (isStrict && (name?.kind === Kind.MemberCell || name?.kind === Kind.UnnamedCell) && name.index === 1) {
        for (const written of index.overlaps.of(variable).written)
          if (!visited.has(written) && root.reaches(source, written)) next.push([written, source]);
        continue;
      }
      let isOrigin = false;
      stepBack(variable, source, (from, carried) => {
        const isMark = carried !== undefined && table.nameOf(carried)?.kind === Kind.Mark;
        if (!isMark || !universe.isVariable(from)) isOrigin = true;
        else if (!seen.get(carried)?.has(from as SetVariable)) next.push([from as SetVariable, carried]);
      });
      if (isOrigin) objectsOf(variable, undefined, (from) => universe.isVariable(from) || add(table.nameOf(from)));
      if (name?.kind !== Kind.Callers) continue;
      // Outside code calls what it has been given, so go on from where it got that.
      const given = names.variable(Kind.Given, mark);
      for (const callback of index.solution.sourcesOf(given) ?? []) {
        if (table.nameOf(callback)?.id !== name.id) continue;
        stepBack(given, callback, (...[, , , marks]) => marks !== undefined && next.push([marks, source]));
      }
    }
    near.sort((a, b) => compareSpans(a.span, b.span) || (a.name < b.name ? -1 : 1));
    for (const boundary of near) found.set(`${boundary.name} ${keyOfSpan(boundary.span)}`, boundary);
  }
  return [...found.values()];
}
