import { groupBy } from '../../analysis/collections.js';
import type { Call, Callee, Span } from '../../analysis/findings.js';
import { spanOf, spineOf, type Application, type Binding, type Term, type Variable } from '../core/terms.js';
import { childrenOf, termsOf } from '../core/walk.js';
import { arrowsIn } from '../types/type.js';
import type { ValueAnalysis } from './analysis.js';

/** A call as it is written. A functor's body gives one for each expansion. */
export interface WrittenCall {
  readonly span: Span;
  readonly caller?: Variable;
  /** Present if the callee is a function's own name. */
  readonly named?: Callee;
  readonly applications: readonly Application[];
}

/** How many applications of the term are known without any analysis. */
function knownApplications(head: Term): number {
  if (head.kind === 'variable') return head.variable.arity;
  if (head.kind === 'primitive') return arrowsIn(head.primitive.type);
  return head.kind === 'constructor' || head.kind === 'exception' || head.kind === 'selector' ? 1 : 0;
}

/** `f a b` is one call if `f` takes both arguments. What is applied beyond that is a second, indirect call. */
function callsOfSpine(head: Term, applications: readonly Application[], caller: Variable | undefined): WrittenCall[] {
  const known = knownApplications(head);
  const rest = applications.slice(known);
  const calls: WrittenCall[] = rest.length > 0 ? [{ span: spanOf(rest[0].callee), caller, applications: rest }] : [];
  const target = head.kind === 'variable' ? head.variable : head.kind === 'primitive' ? head.primitive : undefined;
  if (target && known > 0)
    calls.push({ span: spanOf(head), caller, named: target, applications: applications.slice(0, known) });
  return calls;
}

export function writtenCalls(bindings: readonly Binding[]): WrittenCall[] {
  const calls: WrittenCall[] = [];
  const pending = bindings.flatMap(termsOf).map((term): [Term, Variable | undefined] => [term, undefined]);
  for (const [term, outer] of pending) {
    const caller = (term.kind === 'fn' && term.name) || outer;
    if (term.kind !== 'apply') {
      for (const child of childrenOf(term)) pending.push([child, caller]);
      continue;
    }
    const { head, applications } = spineOf(term);
    calls.push(...callsOfSpine(head, applications, caller));
    for (const child of [head, ...applications.map(({ argument }) => argument)]) pending.push([child, caller]);
  }
  return calls;
}

function placeOf(span: Span | undefined): string {
  return span ? `${span.start} ${span.end} ${span.file}` : '';
}

/** One call for each place. Calls by name need no `analysis`. `current` finds a function's declaration in the text as it now is. */
export function resolveCalls(
  written: readonly WrittenCall[],
  analysis: ValueAnalysis | undefined,
  current: (callee: Callee) => Callee,
): Call[] {
  const byFile = [...groupBy(written, ({ span }) => span.file).values()].flat();
  return [...groupBy(byFile, ({ span }) => placeOf(span)).values()].map((copies): Call => {
    const [{ span, caller }] = copies;
    const unnamed = copies
      .filter(({ named }) => !named)
      .flatMap(({ applications }) => applications.map(({ callee }) => callee));
    const values = analysis?.valuesOf(unnamed) ?? [];
    const found = [
      ...copies.flatMap(({ named }) => (named ? current(named) : [])),
      ...values.flatMap((value) => (value.kind === 'function' ? value.callee : [])),
    ];
    const callees = [
      ...new Map(found.map(({ name, span }) => [name + placeOf(span), span ? { name, span } : { name }])).values(),
    ];
    // Nothing reaches it in this program, so whatever does is code that was not analysed.
    const isKnown =
      values.length > 0 && values.every(({ kind }) => kind !== 'unknown') && analysis?.isComplete === true;
    const indirect = unnamed.length > 0 || callees.length > 1;
    return {
      span,
      caller: caller?.name ?? '(top level)',
      callerSpan: caller?.span,
      indirect,
      complete: unnamed.length === 0 || isKnown,
      callees,
    };
  });
}
