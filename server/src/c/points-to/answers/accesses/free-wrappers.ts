/** The calls that free an argument by way of the program's own functions. */
import type { BlockId, Value } from '../../../ir/instructions.js';
import type { Body } from '../../../ir/unit.js';
import { isModel } from '../../../link/program.js';
import { callAt } from '../../refine/program/callers.js';
import type { ProgramIndex } from '../../refine/program/index.js';
import { originsOf } from '../../refine/program/origins.js';
import { provenBy } from '../guards.js';
import { BLOCK } from './extents.js';
import type { Accessing } from './uses.js';

/**
 * A function that gives a parameter to `free` is a wrapper, and so is one that gives it to a wrapper that takes any
 * memory. Above a destructor of one type, it must do so on every path, or half of a program would free each object.
 */
export function callsOfWrappers(index: ProgramIndex, frees: readonly Accessing[]): Accessing[] {
  const found = [...frees];
  const seen = new Set<string>();
  for (const inner of found) {
    const { routine, address, call, callee } = inner;
    const { body } = routine;
    const taken = call === undefined ? undefined : callAt({ routine, value: call });
    const declared = taken?.signature.parameters.at(taken.arguments.indexOf(address));
    const isDestructor = callee?.provider === 'source' && declared?.kind === 'pointer' && declared.to === 'record';
    for (const { value } of originsOf(body.instructions, [address])) {
      const parameter = body.instructions.at(value);
      if (parameter.op !== 'parameter' || (isDestructor && !isOnEveryPath(body, call as Value, value))) continue;
      if (seen.size === seen.add(`${parameter.index} ${routine.key}`).size) continue;
      for (const site of index.callers.of(routine.entity)) {
        const { arguments: given, place } = callAt(site);
        if (isModel(site.routine) || parameter.index >= given.length) continue;
        const where = { routine: site.routine, address: given[parameter.index], place, call: site.value };
        found.push({ ...where, kind: 'free', extent: BLOCK, callee: routine.entity, inner });
      }
    }
  }
  return found.slice(frees.length);
}

/** But for those on which the pointer is null. */
function isOnEveryPath(body: Body, call: Value, pointer: Value): boolean {
  const { blocks } = body;
  const home = blocks.holding(call);
  const reached = new Set<BlockId>(blocks.keys().filter((block) => blocks.exitOf(block).op === 'return'));
  for (const block of reached) {
    if (block === home) continue;
    if (block === 0) return false;
    for (const earlier of blocks.predecessorsOf(block))
      if ((provenBy(body, earlier, pointer) ?? block) === block) reached.add(earlier);
  }
  return true;
}
