/** Who calls a function, and by which chain of calls it is reached. */
import type { CallGraph, IncomingCall } from '../../analysis/call-graph.js';
import type { Callee } from '../../analysis/findings.js';
import type { Pause } from '../../analysis/language.js';
import { compareText } from '../files/paths.js';
import type { CallersReport, PathReport, PathStep, PlacedFunction } from '../search-results.js';
import { placeBoundaries } from './boundaries.js';
import type { Located } from './call-graphs.js';
import { stepsOf } from './diagnostics.js';
import type { Locator } from './locator.js';
import { compareSpans, keyOfFunction, sortedSet } from './order.js';

function placed({ name, span }: Callee, locator: Locator): PlacedFunction {
  return { name, extent: span && locator.extentOf(span) };
}

function compareCalls(a: IncomingCall, b: IncomingCall): number {
  return (
    compareSpans(a.span, b.span) || compareText(a.caller.name, b.caller.name) || Number(a.indirect) - Number(b.indirect)
  );
}

/** Depth first, since any chain will do. */
function isReachable({ graph, callee }: Located): boolean {
  const [seen, stack] = [new Set([keyOfFunction(callee)]), [callee]];
  for (let next; (next = stack.pop());) {
    if (graph.standingOf(next) !== 'inner') return true;
    for (const { caller } of graph.callsOf(next))
      if (seen.size < seen.add(keyOfFunction(caller)).size) stack.push(caller);
  }
  return false;
}

/** `found` is one function, in each program that has it. */
export function callersReport(found: readonly Located[], locator: Locator): CallersReport {
  const calls = found.flatMap(({ graph, callee }) => graph.callsOf(callee));
  const registrations = found.flatMap(({ graph, callee }) => graph.registrationsOf(callee));
  const standings = found.map(({ graph, callee }) => graph.standingOf(callee));
  return {
    function: placed(found[0].callee, locator),
    callers: sortedSet(calls, compareCalls).map(({ span, caller, indirect, handedTo }) => ({
      ...locator.quote(span),
      name: caller.name,
      indirect,
      handedTo,
    })),
    registrations: stepsOf(
      sortedSet(registrations, (a, b) => compareSpans(a.span, b.span) || compareText(a.message, b.message)),
      locator,
    ),
    standing: standings.includes('open') ? 'open' : standings.includes('entry') ? 'entry' : 'inner',
    isReachable: found.some(isReachable),
    boundaries: placeBoundaries(
      found.flatMap(({ graph, callee }) => graph.boundariesOf(callee)),
      locator,
    ),
  };
}

/** A function, and the chain of calls from it to the one that is asked about. */
interface Link {
  readonly from: Callee;
  readonly onward?: { readonly call: IncomingCall; readonly next: Link };
  readonly length: number;
  readonly indirectCalls: number;
}

/** Breadth first and backwards. Of equally short chains, it takes one with the fewest indirect calls. */
function nearest(
  { graph, callee }: Located,
  tests: readonly ((from: Callee) => boolean)[],
  pause?: Pause,
): (Link | undefined)[] {
  const found: (Link | undefined)[] = tests.map(() => undefined);
  const seen = new Set([keyOfFunction(callee)]);
  for (let level: Link[] = [{ from: callee, length: 0, indirectCalls: 0 }]; level.length > 0;) {
    level.sort((a, b) => a.indirectCalls - b.indirectCalls);
    tests.forEach((isStart, at) => (found[at] ??= level.find(({ from }) => isStart(from))));
    if (found[0]) break;
    const further = new Map<string, Link>();
    for (const next of level) {
      pause?.();
      for (const call of graph.callsOf(next.from).toSorted(compareCalls)) {
        const [key, indirectCalls] = [keyOfFunction(call.caller), next.indirectCalls + Number(call.indirect)];
        if (!seen.has(key) && indirectCalls < (further.get(key)?.indirectCalls ?? Infinity))
          further.set(key, { from: call.caller, onward: { call, next }, length: next.length + 1, indirectCalls });
      }
    }
    for (const key of further.keys()) seen.add(key);
    level = [...further.values()];
  }
  return found;
}

function stepsAlong(first: Link, locator: Locator): PathStep[] {
  const steps: PathStep[] = [];
  for (let link = first; link.onward; link = link.onward.next) {
    const { span, indirect, handedTo } = link.onward.call;
    const [caller, callee] = [`\`${link.from.name}\``, `\`${link.onward.next.from.name}\``];
    const message = handedTo
      ? `${caller} hands ${callee} to \`${handedTo}\`, for an indirect call`
      : `${caller} ${indirect ? `may call ${callee}, by an indirect call` : `calls ${callee}`}`;
    steps.push({ ...locator.extentOf(span), message, indirect });
  }
  return steps;
}

/** With no start given, it is an entry if one leads there, and else a function that unseen code may call. */
export function pathReport(
  found: readonly Located[],
  start: Callee | undefined,
  locator: Locator,
  pause?: Pause,
): PathReport {
  const testsIn = (graph: CallGraph): ((from: Callee) => boolean)[] => [
    (from): boolean => (start ? keyOfFunction(from) === keyOfFunction(start) : graph.standingOf(from) === 'entry'),
    (from): boolean => graph.standingOf(from) === 'open',
  ];
  const results = found.map((each) => nearest(each, testsIn(each.graph), pause));
  const [asked, open] = [0, 1].map((at) =>
    results
      .flatMap((links) => links[at] ?? [])
      .sort((a, b) => a.length - b.length)
      .at(0),
  );
  const chain = asked ?? (start ? undefined : open);
  const subject = placed(found[0].callee, locator);
  if (!chain) return { function: subject, from: start?.name, trace: [], mayBeOutside: open !== undefined };
  const { name, span } = chain.from;
  const opening = !asked
    ? 'may be called by code that was not analysed'
    : start
      ? 'is where the chain starts'
      : 'is an entry';
  // An empty trace means that there is no chain, so one with no calls says why it needs none.
  const needsOpening = span && (!asked || !chain.onward);
  const first = needsOpening ? [{ ...locator.extentOf(span), message: `\`${name}\` ${opening}`, indirect: false }] : [];
  return { function: subject, from: name, trace: [...first, ...stepsAlong(chain, locator)], mayBeOutside: false };
}
