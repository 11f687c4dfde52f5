/** The call graph: as a list, and by function and by file. */
import { groupBy } from '../../analysis/collections.js';
import type { Call, Callee, Span } from '../../analysis/findings.js';
import { compareText } from '../files/paths.js';
import type { CallHint, CallSite, Named, RelatedFunction } from '../results.js';
import type { Locator } from './locator.js';
import { compareNamed, compareSpans, sortedSet } from './order.js';

function compareCalls(a: Call, b: Call): number {
  return compareSpans(a.span, b.span) || a.span.end - b.span.end || compareText(a.caller, b.caller);
}

export function callSitesOf(calls: readonly Call[], locator: Locator): CallSite[] {
  // One object a callee: a large program names each many times, and shared objects cross threads once.
  const known = new Map<Span | string, Named>();
  const named = ({ name, span }: Callee): Named => {
    let result = known.get(span ?? name);
    if (result?.name !== name) {
      result = span ? { name, file: span.file, line: locator.positionOf(span.file, span.start).line } : { name };
      known.set(span ?? name, result);
    }
    return result;
  };
  const lists = new Map<readonly Callee[], readonly Named[]>();
  return calls.toSorted(compareCalls).map(({ span, caller, indirect, complete, callees }) => {
    const { file, line, column } = locator.positionOf(span.file, span.start);
    const list = lists.get(callees) ?? sortedSet(callees, compareNamed).map(named);
    lists.set(callees, list);
    return { file, line, column, caller, indirect, complete, callees: list };
  });
}

function keyOf({ file, start }: Span): string {
  return `${start} ${file}`;
}

/** The callee of `(*f)(x)` is `*f`, but a hint reads better after the bracket. */
function withBrackets(span: Span, locator: Locator): Span {
  const wider = { file: span.file, start: span.start - 1, end: span.end + 1 };
  return /^\(.*\)$/s.test(locator.textOf(wider)) ? wider : span;
}

/** One hint a place: the calls that a macro hides, or that several units make of one header line, are taken together. */
export function hintsOf(calls: readonly Call[], file: string, locator: Locator): CallHint[] {
  const own = calls.filter(({ indirect, span }) => indirect && span.file === file && locator.isIntact(span));
  return [...groupBy(own.sort(compareCalls), ({ span }) => span.end).values()].map((group) => ({
    extent: locator.extentOf(withBrackets(group[0].span, locator)),
    complete: group.every(({ complete }) => complete),
    callees: sortedSet(
      group.flatMap(({ callees }) => callees),
      compareNamed,
    ).map(({ name, span }) => ({ kind: 'function', name, extent: span && locator.extentOf(span) })),
  }));
}

/** A call, or the handing of a function to the library function `handedTo`. */
type Use = Call & { readonly handedTo?: string };

interface Edge {
  readonly call: Use;
  /** The function at the far end. One with no place of its own stands at the call. */
  readonly other: Callee;
}

function relatedOf(edges: readonly Edge[], locator: Locator): RelatedFunction[] {
  const sorted = sortedSet(edges, (a, b) => compareCalls(a.call, b.call) || compareNamed(a.other, b.other));
  const key = ({ call, other }: Edge): string =>
    `${call.indirect} ${call.handedTo} ${other.name} ${other.span && keyOf(other.span)}`;
  return [...groupBy(sorted, key).values()].map((group) => {
    const [{ call, other }] = group;
    return {
      name: other.name,
      extent: locator.extentOf(other.span ?? call.span),
      indirect: call.indirect,
      handedTo: call.handedTo,
      sites: group.map((edge) => locator.extentOf(edge.call.span)),
    };
  });
}

function holds(span: Span | undefined, file: string, offset: number): boolean {
  return span !== undefined && span.start <= offset && offset <= span.end && span.file === file;
}

/** A call that hands a function to a library counts as an indirect call of it. */
function withCallbacks(calls: readonly Call[]): Use[] {
  return calls.flatMap((call): Use | Use[] =>
    call.callbacks
      ? [call, { ...call, indirect: true, callees: call.callbacks, handedTo: call.callees[0].name }]
      : call,
  );
}

/** The function whose name, in its definition, is at `offset`. */
export function functionNamedAt(calls: readonly Call[], file: string, offset: number): Callee | undefined {
  for (const { caller, callerSpan, callees } of withCallbacks(calls)) {
    if (holds(callerSpan, file, offset)) return { name: caller, span: callerSpan };
    const callee = callees.find(({ span }) => holds(span, file, offset));
    if (callee) return callee;
  }
  return undefined;
}

/** `name` tells apart functions that one use of a macro defines. */
export function callersOf(calls: readonly Call[], name: string, at: Span, locator: Locator): RelatedFunction[] {
  const edges = withCallbacks(calls)
    .filter(({ callees }) => callees.some((callee) => callee.name === name && holds(callee.span, at.file, at.start)))
    .map((call) => ({ call, other: { name: call.caller, span: call.callerSpan } }));
  return relatedOf(edges, locator);
}

export function calleesOf(calls: readonly Call[], name: string, at: Span, locator: Locator): RelatedFunction[] {
  const edges = withCallbacks(calls)
    .filter(({ caller, callerSpan }) => caller === name && holds(callerSpan, at.file, at.start))
    .flatMap((call) => call.callees.map((other) => ({ call, other })));
  return relatedOf(edges, locator);
}
