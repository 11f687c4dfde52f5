/** A search cannot fail for a key that the program is known to have put in. */
import type { BlockId, Value } from '../../../ir/instructions.js';
import type { Body } from '../../../ir/unit.js';
import type { Entity, Routine } from '../../../link/program.js';
import { type CallGraph, sourceOf } from '../../program/call-graph.js';
import { quoted } from '../../program/describe.js';
import { subjectOf, successorsOf, testsForZero } from '../../program/flow.js';
import { perBody } from '../../program/per-body.js';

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
  return [...(spellingsIn(graph).get(name) ?? [])].some(([routine, count]) => {
    const searches = [...graph.callsIn(routine).values()].filter(
      ({ callees, value }) => callees.includes(search) && literalsPassed(routine.body, value).includes(name),
    );
    return count > searches.length;
  });
}

/** For each string, how often each routine spells it. */
type Spellings = Map<string, Map<Routine, number>>;

const spellingsByGraph = new WeakMap<CallGraph, Spellings>();

function spellingsIn(graph: CallGraph): Spellings {
  let spellings = spellingsByGraph.get(graph);
  if (spellings) return spellings;
  spellingsByGraph.set(graph, (spellings = new Map()));
  for (const routine of graph.solution.program.routines) {
    for (const text of literalsIn(routine.body)) {
      const counts = spellings.get(text) ?? new Map<Routine, number>();
      spellings.set(text, counts.set(routine, (counts.get(routine) ?? 0) + 1));
    }
  }
  return spellings;
}

const literalsIn = perBody(({ instructions }) =>
  instructions.filter((step) => step.op === 'string').map(({ text }) => text),
);

/** The calls of a function, by how each of their arguments is spelled. */
const callsByArgument = perBody((body) => {
  const calls = new Map<string | undefined, { at: Value; passed: (string | undefined)[] }[]>();
  body.instructions.forEach((step, at) => {
    const passed = step.op === 'call' ? spellArguments(body, at) : [];
    for (const argument of new Set(passed))
      if (argument && !calls.get(argument)?.push({ at, passed })) calls.set(argument, [{ at, passed }]);
  });
  return calls;
});

function spellArguments(body: Body, call: Value): (string | undefined)[] {
  const step = body.instructions[call];
  return step.op === 'call' ? step.arguments.map((argument) => quoted(body, argument)) : [];
}

/** As in `add(table, key, value); find(table, key)`: on every way, a call with these arguments has stored one, or said yes. */
function followsInsertion(graph: CallGraph, routine: Routine, search: Value): boolean {
  const { body } = routine;
  const sought = spellArguments(body, search);
  if (sought.includes(undefined)) return false;
  const key = sought.at(-1);
  const inserts = new Map<Value, boolean>();
  const questions = new Set<Value>();
  for (const { at, passed } of callsByArgument(body).get(key) ?? []) {
    const callee = sought.every((argument) => passed.includes(argument)) ? soleCallee(graph, routine, at) : undefined;
    if (!callee) continue;
    const isInsertion = stores(graph, callee, passed.indexOf(key), DEEPEST_CALL);
    if (isInsertion || usesOf(callee.body).hasStores || body.instructions[at].kind === 'none')
      inserts.set(at, isInsertion);
    else if (at !== search) questions.add(at);
  }
  return (questions.size > 0 || [...inserts.values()].includes(true)) && isAlwaysIn(body, search, inserts, questions);
}

/** `inserts` tells of each call that changes the table whether the key is in it afterwards. */
function isAlwaysIn(
  body: Body,
  search: Value,
  inserts: ReadonlyMap<Value, boolean>,
  questions: ReadonlySet<Value>,
): boolean {
  const seen = { in: new Set<BlockId>(), out: new Set<BlockId>() };
  const pending: [BlockId, boolean][] = [[0, false]];
  for (const [block, wasIn] of pending) {
    const visited = wasIn ? seen.in : seen.out;
    if (visited.has(block)) continue;
    visited.add(block);
    const { instructions, exit } = body.blocks[block];
    let isIn = wasIn;
    for (const value of instructions) {
      if (value === search && !isIn) return false;
      isIn = inserts.get(value) ?? isIn;
    }
    const isAsked = exit.op === 'branch' && questions.has(subjectOf(body, exit.condition));
    const yes = !isAsked ? undefined : testsForZero(body, exit.condition) ? exit.otherwise : exit.then;
    for (const next of successorsOf(exit)) pending.push([next, isIn || next === yes]);
  }
  return true;
}

function soleCallee(graph: CallGraph, routine: Routine, call: Value): Routine | undefined {
  const callees = graph.callsIn(routine).get(call)?.callees.flatMap(sourceOf);
  return callees?.length === 1 ? callees[0] : undefined;
}

/** Whether a function, or one that it calls, puts a parameter into a member. */
function stores(graph: CallGraph, routine: Routine, parameter: number, depth: number): boolean {
  const { stored, passed } = usesOf(routine.body);
  if (stored.has(parameter)) return true;
  return passed.some((use) => {
    const callee = use.parameter === parameter && depth > 1 ? soleCallee(graph, routine, use.call) : undefined;
    return callee !== undefined && stores(graph, callee, use.position, depth - 1);
  });
}

/** The parameters that a function stores in members, themselves or as copies, and those that it hands on. */
const usesOf = perBody(({ instructions }) => {
  const parameterAt = (value: Value): number | undefined => {
    let step = instructions[value];
    while (step.op === 'convert') step = instructions[step.operand];
    return step.op === 'parameter' ? step.index : undefined;
  };
  const stored = new Set<number | undefined>();
  const passed: { parameter: number; call: Value; position: number }[] = [];
  instructions.forEach((step, call) => {
    if (step.op === 'store' && instructions[step.address].op === 'member') {
      const copy = instructions[step.value];
      stored.add(parameterAt(copy.op === 'call' && copy.arguments.length === 1 ? copy.arguments[0] : step.value));
    } else if (step.op === 'call') {
      for (const [position, parameter] of step.arguments.map(parameterAt).entries())
        if (parameter !== undefined) passed.push({ parameter, call, position });
    }
  });
  return { stored, passed, hasStores: instructions.some(({ op }) => op === 'store') };
});
