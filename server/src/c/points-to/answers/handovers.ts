/** The functions that a call hands to a library, which calls them at once or later. */
import type { Value } from '../../ir/instructions.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { pairingsOf } from '../../library/callbacks.js';
import type { Entity, Routine } from '../../link/program.js';
import type { PointsToAnalysis } from '../analysis.js';
import { addressesOf } from '../field/access-cells.js';
import { elementOf } from '../field/memory/parts.js';
import { callAt, type Point } from '../refine/program/callers.js';
import { Refinement } from '../refine/refinement.js';
import type { Source } from '../refine/sources.js';
import { pointersIn } from './pointers-in.js';

/** Whether a call of it may be a handover that no model shows. */
export function takesCallbacks({ provider, symbol, isFunction }: Entity): boolean {
  return isFunction && (provider === 'unknown' || pairingsOf(symbol).some(({ isBesideBody }) => isBesideBody));
}

/** Those that a model calls; and for a function with no model, those in its arguments and in the tables that they point to. */
export function handedOverAt(analysis: PointsToAnalysis, call: Point, callee: Entity): readonly Entity[] {
  if (callee.provider === 'model') return analysis.callbacks(call.routine, call.value);
  if (!takesCallbacks(callee)) return [];
  const given = callAt(call).arguments;
  if (callee.provider !== 'unknown')
    return pairingsOf(callee.symbol).flatMap(({ callback }) =>
      callback < given.length ? functionsIn(analysis, call.routine, given[callback]) : [],
    );
  const handed = given.flatMap((argument) => functionsIn(analysis, call.routine, argument));
  return handed.filter((entity) => analysis.isCalledFromOutside(entity));
}

function isFunctionPointer(type: LayoutType): boolean {
  return type.kind === 'pointer' && type.to === 'function';
}

function functionsIn({ index, budget }: PointsToAnalysis, routine: Routine, argument: Value): Entity[] {
  const { instructions } = routine.body;
  let value = argument;
  for (let step = instructions.at(value); step.op === 'convert'; step = instructions.at(value)) value = step.operand;
  const step = instructions.at(value);
  const named = step.op === 'symbol' ? routine.entities.get(step.symbol) : undefined;
  if (named?.isFunction) return [named];
  const pointee = step.kind === 'pointer' ? addressesOf(routine).pointeeOf(value) : undefined;
  const type = pointee && index.types.layoutOf(elementOf(pointee));
  if (!type) return [];
  const members = pointersIn(index.wholeOf(type, false)).filter((member) => isFunctionPointer(member.type));
  if (type.kind !== 'function' && members.length === 0) return [];

  const { solution, world } = index;
  const functionsOf = (source: Source): Entity[] => {
    if (source.kind !== 'unrefined') return source.kind === 'function' ? [source.entity] : [];
    return solution.functionsIn(source.variable).flatMap((key) => solution.program.entity(key) ?? []);
  };
  const refinement = new Refinement(index, budget);
  const sources = refinement.sourcesOf(refinement.valueOf(routine, value));
  if (type.kind === 'function') return sources.flatMap(functionsOf);
  return sources.flatMap((source) => {
    const table = source.kind === 'location' ? source.at?.as(type) : undefined;
    if (source.kind === 'location' && table)
      return pointersIn(table)
        .filter((member) => isFunctionPointer(member.type))
        .flatMap((member) => refinement.sourcesOf(refinement.contentsOf(source.object.referent, member)))
        .flatMap(functionsOf);
    if (source.kind === 'null') return [];
    const keys = members.flatMap(({ part }) => solution.functionsIn(world.names.cell(part).read));
    return keys.flatMap((key) => solution.program.entity(key) ?? []);
  });
}
