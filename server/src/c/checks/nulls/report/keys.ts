/** A search cannot fail for a key that the program is known to have put in. */
import type { Value } from '../../../ir/instructions.js';
import type { Body } from '../../../ir/unit.js';
import type { Entity, Routine } from '../../../link/program.js';
import { type CallGraph, sourceOf } from '../../program/call-graph.js';
import { quoted } from '../../program/describe.js';
import { subjectOf, successorsOf, testsForZero } from '../../program/flow.js';

const DEEPEST_CALL = 3;

/** Whether the call `at` looks for a name that the program also spells out elsewhere, or a key that it has just stored. */
export function seeksKnownKey(graph: CallGraph, routine: Routine, at: Value, search: Entity): boolean {
  const names = literalsPassed(routine.body, at);
  if (names.length > 0) return names.every((name) => isSpelledElsewhere(graph, name, search));
  return followsInsertion(graph, routine, at);
}

function literalsPassed({ instructions }: Body, at: Value): string[] {
  const call = instructions[at];
  return (call.op === 'call' ? call.arguments : []).flatMap((value) => {
    const argument = instructions[value];
    const literal = argument.op === 'convert' ? instructions[argument.operand] : argument;
    return literal.op === 'string' ? literal.text : [];
  });
}

/** Whether a name also stands in a table, or in a call that may register it. */
function isSpelledElsewhere(graph: CallGraph, name: string, search: Entity): boolean {
  return graph.solution.program.routines.some((routine) => {
    const count = literalsIn(routine.body).filter((text) => text === name).length;
    if (count === 0) return false;
    const searches = [...graph.callsIn(routine).values()].filter(
      ({ callees, value }) => callees.includes(search) && literalsPassed(routine.body, value).includes(name),
    );
    return count > searches.length;
  });
}

const literalsByCode = new WeakMap<Body['instructions'], readonly string[]>();

function literalsIn({ instructions }: Body): readonly string[] {
  let literals = literalsByCode.get(instructions);
  if (!literals) {
    literals = instructions.filter((step) => step.op === 'string').map(({ text }) => text);
    literalsByCode.set(instructions, literals);
  }
  return literals;
}

/** As in `add(table, key, value); find(table, key)`: on every way, a call with these arguments has stored one, or said yes. */
function followsInsertion(graph: CallGraph, routine: Routine, at: Value): boolean {
  const { body } = routine;
  const spellings = (call: Value): (string | undefined)[] => {
    const step = body.instructions[call];
    return step.op === 'call' ? step.arguments.map((argument) => quoted(body, argument)) : [];
  };
  const sought = spellings(at);
  if (sought.length === 0 || sought.includes(undefined)) return false;
  const inserts = new Map<Value, boolean>();
  const questions = new Set<Value>();
  for (const { value, callees } of graph.callsIn(routine).values()) {
    const passed = spellings(value);
    const bodies = callees.flatMap(sourceOf);
    if (bodies.length !== 1 || !sought.every((argument) => passed.includes(argument))) continue;
    const isQuestion = bodies[0].body.instructions.every(({ op }) => op !== 'store');
    const isInsertion = stores(graph, bodies[0], passed.indexOf(sought.at(-1)), DEEPEST_CALL);
    if (isQuestion && !isInsertion && body.instructions[value].kind !== 'none') questions.add(value);
    else inserts.set(value, isInsertion);
  }
  if (questions.size < 2 && ![...inserts.values()].includes(true)) return false;
  const entering = new Set([0]);
  // A block is entered as an even number while the key is not known to be in, and as an odd one while it is.
  for (const state of entering) {
    const { instructions, exit } = body.blocks[state >> 1];
    let isIn = state % 2 === 1;
    for (const value of instructions) {
      if (value === at && !isIn) return false;
      isIn = inserts.get(value) ?? isIn;
    }
    const isAsked = exit.op === 'branch' && questions.has(subjectOf(body, exit.condition));
    const yes = !isAsked ? undefined : testsForZero(body, exit.condition) ? exit.otherwise : exit.then;
    for (const next of successorsOf(exit)) entering.add(2 * next + Number(isIn || next === yes));
  }
  return true;
}

/** Whether a function puts a parameter, or a copy that a call makes of it, into a member. */
function stores(graph: CallGraph, routine: Routine, parameter: number, depth: number): boolean {
  const { instructions } = routine.body;
  const isKey = (value: Value): boolean => {
    const step = instructions[value];
    return step.op === 'convert' ? isKey(step.operand) : step.op === 'parameter' && step.index === parameter;
  };
  const isCopy = (value: Value): boolean => {
    const step = instructions[value];
    return step.op === 'call' && step.arguments.length === 1 && isKey(step.arguments[0]);
  };
  return instructions.some((step, at) => {
    if (step.op === 'store')
      return instructions[step.address].op === 'member' && (isKey(step.value) || isCopy(step.value));
    const passed = step.op === 'call' && depth > 1 ? step.arguments.findIndex(isKey) : -1;
    const callees = passed < 0 ? [] : (graph.callsIn(routine).get(at)?.callees.flatMap(sourceOf) ?? []);
    return callees.length === 1 && stores(graph, callees[0], passed, depth - 1);
  });
}
