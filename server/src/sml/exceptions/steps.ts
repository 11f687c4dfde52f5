/** A trace in words. */
import type { Span, TraceStep } from '../../analysis/findings.js';
import { spanOf, spineOf, type Term } from '../core/terms.js';
import { arrowsIn } from '../types/type.js';
import type { Site } from './inferred.js';
import type { Link } from './ways.js';

/** Only the keyword or the name: a `raise` or a `case` may run over many lines. */
export function placeOf({ kind, span, term }: Site): Span {
  if (kind === 'match')
    return term.kind === 'fn' && term.name
      ? term.name.span
      : { ...spanOf(span), end: span.start + (term.kind === 'fn' ? 2 : 4) };
  return spanOf(span);
}

function nameOfCallee(term: Term): string {
  const { head, applications } = term.kind === 'apply' ? spineOf(term) : { head: term, applications: [] };
  if (head.kind === 'primitive' && applications.length > arrowsIn(head.primitive.type)) return 'this call';
  if (head.kind === 'variable' && head.variable.arity > 0 && applications.length > head.variable.arity)
    return `the call of \`${head.variable.name}\`, or of the function that it gives`;
  const name =
    head.kind === 'variable' ? head.variable.name : head.kind === 'primitive' ? head.primitive.name : undefined;
  return name ? `the call of \`${name}\`` : 'this call';
}

function wayFrom({ value, given, isHeld }: Link): string {
  const name = given?.term?.kind === 'primitive' ? given.term.primitive.name : given?.name?.name;
  if (given) return `, which is given ${name ? `\`${name}\`` : 'that function'}`;
  return value ? ', which runs that value' : isHeld ? ', having been caught and kept' : '';
}

function describe({ kind, term, body }: Site, name: string, before: Link | undefined): string {
  const where = body.name ? `, in \`${body.name.name}\`` : '';
  if (kind === 'call') return `it comes out of ${nameOfCallee(term)}${where}${before ? wayFrom(before) : ''}`;
  if (kind === 'value')
    return term.kind === 'unknown' ? `the cause of this \`Io\` may be \`${name}\`` : `\`${name}\` is made here${where}`;
  if (kind === 'raise') {
    const what = !before
      ? `\`${name}\` is raised`
      : before.site.kind === 'value'
        ? 'it is raised'
        : 'it is caught and raised again';
    return `${what} here${where}`;
  }
  if (term.kind === 'primitive' && kind === 'library')
    return `\`${term.primitive.name}\` may raise \`${name}\`${where}`;
  if (kind === 'bind') return `this pattern does not match every value, so it may raise \`Bind\`${where}`;
  return term.kind === 'fn' && term.name
    ? `the clauses of \`${term.name.name}\` do not cover every argument, so it may raise \`Match\``
    : `this match does not cover every value, so it may raise \`Match\`${where}`;
}

function stepAtValue(value: Term): TraceStep {
  return value.kind === 'variable'
    ? { span: spanOf(value), message: `\`${value.variable.name}\` is passed on as a value here` }
    : { span: { ...spanOf(value), end: value.start + 2 }, message: 'this function is passed on as a value' };
}

/** From where the exception begins, outwards. */
export function stepsOf(origin: Link, name: string): TraceStep[] {
  const steps: TraceStep[] = [];
  let before: Link | undefined;
  for (let link: Link | undefined = origin; link; link = link.next) {
    const { site, value } = link;
    // A Basis function and the call of it are one step.
    if (site.span !== before?.site.span) steps.push({ span: placeOf(site), message: describe(site, name, before) });
    if (value && value !== site.span) steps.push(stepAtValue(value));
    before = link;
  }
  return steps;
}
