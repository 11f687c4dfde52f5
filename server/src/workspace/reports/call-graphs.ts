/** Finds the function that a question means, in each program that has it. */
import { sep } from 'node:path';
import type { CallGraph, IncomingCall } from '../../analysis/call-graph.js';
import { addTo, groupBy } from '../../analysis/collections.js';
import type { Call, Callee } from '../../analysis/findings.js';
import type { SolvedProgram } from '../program.js';
import type { FunctionName, Unresolved } from '../search-results.js';
import { callsOf } from '../snapshot.js';
import { functionNamedAt } from './calls.js';
import type { Focus } from './inspection.js';
import type { Locator } from './locator.js';
import { compareNamed, keyOfFunction } from './order.js';

export interface Located {
  readonly graph: CallGraph;
  readonly callee: Callee;
}

/** For a language that only lists its calls. What runs outside any function is its entry. */
function graphOfCalls(calls: readonly Call[]): CallGraph {
  const incoming = new Map<string, IncomingCall[]>();
  const functions = new Map<string, Callee>();
  for (const { span, caller: name, callerSpan, indirect, callees } of calls) {
    const caller = { name, span: callerSpan };
    for (const each of [...callees, ...(callerSpan ? [caller] : [])]) functions.set(keyOfFunction(each), each);
    for (const callee of callees) addTo(incoming, keyOfFunction(callee), { span, caller, indirect });
  }
  const isWhole = calls.every(({ complete }) => complete);
  return {
    named: (name) => [...functions.values()].filter((each) => each.name === name),
    namedAt({ file, offset }): ReturnType<CallGraph['namedAt']> {
      const callee = functionNamedAt(calls, file, offset);
      return callee?.span && { span: callee.span, callee, hasBody: true };
    },
    callsOf: (callee) => incoming.get(keyOfFunction(callee)) ?? [],
    registrationsOf: () => [],
    standingOf: (callee) => (!functions.has(keyOfFunction(callee)) ? 'entry' : isWhole ? 'inner' : 'open'),
    boundariesOf: () => [],
  };
}

export function graphsOf(programs: readonly SolvedProgram[]): CallGraph[] {
  return programs.flatMap((program) => program.answers?.callGraphs?.() ?? graphOfCalls(callsOf(program)));
}

/** The function that is named there, or else those that a call or a pointer there may reach. */
function functionsAt(graphs: readonly CallGraph[], { programs, file, offset, locator }: Focus): readonly Callee[] {
  const named = graphs.flatMap((graph) => graph.namedAt(locator.cursorAt(file, offset))?.callee ?? []);
  if (named.length > 0) return named;
  const called = programs.flatMap((program) => program.callsAt?.(file, offset) ?? []).flatMap(({ callees }) => callees);
  if (called.length > 0) return called;
  const targets = programs.flatMap((program) => program.pointsTo?.(file, offset)?.targets ?? []);
  return targets.filter(({ kind }) => kind === 'function');
}

/** `place` is that of a `wanted` which is a position. */
export function locate(
  graphs: readonly CallGraph[],
  wanted: FunctionName,
  place: Focus | undefined,
  locator: Locator,
): Located[] | Unresolved {
  const isMeant = ({ span }: Callee): boolean =>
    wanted.file === undefined ||
    (span !== undefined &&
      (span.file === wanted.file || span.file.endsWith(sep + wanted.file)) &&
      (wanted.line === undefined || locator.extentOf(span).line === wanted.line));
  const namesakes = 'name' in wanted ? graphs.flatMap((graph) => graph.named(wanted.name)) : [];
  const found = 'name' in wanted ? namesakes.filter(isMeant) : place ? functionsAt(graphs, place) : [];
  const distinct = (all: readonly Callee[]): Callee[] =>
    [...groupBy(all, keyOfFunction).values()].map(([first]) => first).sort(compareNamed);
  const [callee, ...others] = distinct(found);
  if (!callee || others.length > 0) {
    const candidates = distinct(callee ? found : namesakes);
    return {
      wanted,
      candidates: candidates.map(({ name, span }) => ({ name, extent: span && locator.extentOf(span) })),
    };
  }
  const key = keyOfFunction(callee);
  const homes = graphs.filter((graph) => graph.named(callee.name).some((each) => keyOfFunction(each) === key));
  return homes.length > 0 ? homes.map((graph) => ({ graph, callee })) : { wanted, candidates: [] };
}
