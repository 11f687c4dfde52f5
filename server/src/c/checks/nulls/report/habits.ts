/** How a program treats each function's results: what its authors do elsewhere shows what they know. */
import type { Pause } from '../../../../analysis/language.js';
import type { Value } from '../../../ir/instructions.js';
import type { Body } from '../../../ir/unit.js';
import type { Entity } from '../../../link/program.js';
import type { CallGraph } from '../../program/call-graph.js';
import { components } from '../../program/components.js';
import { quotedObject } from '../../program/describe.js';
import { successorsOf } from '../../program/flow.js';
import { perBody } from '../../program/per-body.js';
import { seeksKnownKey } from './keys.js';
import { isUnchecked, type Source, type Story } from './story.js';

/** From this many untested calls on, a null result is taken to be one that the authors know cannot occur there. */
const HABIT = 6;
const HABIT_WITH_DATA = 3;
/** Unless the result is tested this many times as often. */
const RULE = 4;

/**
 * Many functions return null in a case that most callers have ruled out, as an accessor does for the wrong type. An
 * untested result is reported where it is an exception: the function has few such calls, or is nearly always tested.
 */
export function findHabits(graph: CallGraph, stories: readonly Story[], pause?: Pause): Set<Story> {
  const fromCallees = stories.filter(({ sources, birth }) => sources.length > 0 && !isUnchecked(birth));
  const tested = countTestedCalls(graph, new Set(fromCallees.map(({ sources }) => sources[0].routine.entity)));
  const testsOf = ({ routine }: Source): number => tested.get(routine.entity) ?? 0;
  const knownKeys = new Set(
    fromCallees.filter((story) => {
      pause?.();
      return hasKnownKey(graph, story);
    }),
  );
  const untested = new Map<Entity, Set<string>>();
  for (const story of fromCallees.filter((each) => !knownKeys.has(each))) {
    const call = callOf(graph, story);
    for (const { routine } of story.sources)
      untested.set(routine.entity, (untested.get(routine.entity) ?? new Set()).add(call));
  }
  const untestedCalls = ({ routine }: Source): number => untested.get(routine.entity)?.size ?? 0;
  function isHabit(story: Story): boolean {
    const { sources, meeting, origin, birth } = story;
    const [callee] = sources;
    if (knownKeys.has(story)) return true;
    // Nobody knows what the input will ask for.
    if (origin.kind === 'callee' && origin.takesInput && isSearch(story)) return false;
    if (restsOnData(story)) {
      // The test that leads to the call may well be what makes sure that it succeeds.
      if (meeting.use.isGuardedByData) return true;
      // An accessor searches for nothing: its null marks a misuse, which no caller expects.
      if (testsOf(callee) === 0 && sources.length === 1 && birth.kind === 'constant' && !isSearch(story)) return true;
    }
    if (callee.exit.isResult && testsOf(callee) >= RULE * untestedCalls(callee)) return false;
    return sources.some((source) => untestedCalls(source) >= (restsOnData(story) ? HABIT_WITH_DATA : HABIT));
  }
  return new Set(fromCallees.filter(isHabit));
}

/** Names the call that a story's null comes out of. */
export function callOf(graph: CallGraph, { meeting, origin }: Story): string {
  return `${graph.keyOf(meeting.routine)} ${origin.kind === 'callee' ? origin.at : ''}`;
}

function restsOnData({ legs, sources }: Story): boolean {
  return legs.some(({ use }) => use.restsOnData) || sources.some(({ exit }) => exit.restsOnData);
}

function isSearch({ sources }: Story): boolean {
  return sources.some(({ routine }) => hasLoop(routine.body));
}

function hasKnownKey(graph: CallGraph, story: Story): boolean {
  const { origin, meeting, sources } = story;
  if (origin.kind !== 'callee' || !(restsOnData(story) || isSearch(story))) return false;
  return seeksKnownKey(graph, meeting.routine, origin.at, sources[0].routine.entity);
}

const hasLoop = perBody(({ blocks }) =>
  components([0], (block) => successorsOf(blocks[block].exit)).some((cycle) => cycle.length > 1),
);

/** For each of `callees`, the number of its calls whose result is compared with null. */
function countTestedCalls(graph: CallGraph, callees: ReadonlySet<Entity>): Map<Entity, number> {
  const counts = new Map<Entity, number>();
  const callers = [...callees].flatMap(({ routines }) => routines.flatMap((routine) => graph.callersOf(routine)));
  for (const routine of new Set(callers)) {
    let tested: Set<Value> | undefined;
    for (const site of graph.callsIn(routine).values()) {
      const [callee] = site.callees;
      if (site.callees.length !== 1 || !callees.has(callee)) continue;
      if ((tested ??= testedValues(routine.body)).has(site.value)) counts.set(callee, (counts.get(callee) ?? 0) + 1);
    }
  }
  return counts;
}

/** The pointers that are compared with null, themselves or after a trip through a cast, a phi or a variable. */
export const testedValues = perBody(findTestedValues);

function findTestedValues(body: Body): Set<Value> {
  const { instructions, blocks } = body;
  const tested = new Set<Value>();
  const stored = new Map<string | undefined, Value[]>();
  for (const { exit } of blocks) if (exit.op === 'branch') tested.add(exit.condition);
  for (const instruction of instructions) {
    if (instruction.op === 'binary' && (instruction.operator === '==' || instruction.operator === '!=')) {
      const other = instructions[instruction.right];
      if (other.op === 'constant' && other.value === 0) tested.add(instruction.left);
      else if (instructions[instruction.left].op === 'constant') tested.add(instruction.right);
    } else if (instruction.op === 'store' && instruction.shape.kind === 'pointer') {
      const place = quotedObject(body, instruction.address);
      if (place) stored.set(place, [...(stored.get(place) ?? []), instruction.value]);
    }
  }
  for (const value of tested) {
    const instruction = instructions[value];
    if (instruction.kind !== 'pointer') continue;
    if (instruction.op === 'convert') tested.add(instruction.operand);
    else if (instruction.op === 'phi') instruction.operands.forEach((operand) => tested.add(operand));
    else if (instruction.op === 'load')
      stored.get(quotedObject(body, instruction.address))?.forEach((v) => tested.add(v));
  }
  return tested;
}
