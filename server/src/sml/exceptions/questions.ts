/** What a function, or an expression, may raise. */
import type { Raised, Raises, Span, TraceStep } from '../../analysis/findings.js';
import type { Term } from '../core/terms.js';
import { isTerm, type Subject, type Subjects } from '../locate.js';
import { printType } from '../types/print.js';
import { arrowsIn } from '../types/type.js';
import type { Body, Site } from './inferred.js';
import type { Solution, Source } from './solution.js';
import { placeOf, stepsOf } from './steps.js';
import { getsOut, sourcesIn } from './sources.js';
import { traceOf } from './traces.js';
import { PASSED_IN, UNKNOWN } from './vocabulary.js';

const MAX_SITES = 20;

function nameOf(subject: Subject): string {
  if (!isTerm(subject)) return subject.name;
  if (subject.kind === 'variable') return subject.variable.name;
  if (subject.kind === 'primitive') return subject.primitive.name;
  if (subject.kind === 'constructor') return subject.constructor.name;
  if (subject.kind === 'exception') return subject.exception.name;
  return subject.kind === 'literal' ? subject.text : 'it';
}

/** The innermost bodies around the place: one for each expansion. */
function bodiesAround(solution: Solution, { file, start, end }: Span): Body[] {
  const around = solution.bodiesIn(file).filter(([term]) => term.start <= start && end <= term.end);
  const least = around.reduce((length, [term]) => Math.min(length, term.end - term.start), Infinity);
  return around.flatMap(([term, body]) => (term.end - term.start === least ? body : []));
}

interface Effect {
  readonly keys: ReadonlySet<string>;
  /** It is that of evaluating the subject, not of applying it. */
  readonly isImmediate: boolean;
  sourcesOf(key: string): Source[];
  /** Where the exception leaves the subject, if that has a body. */
  sitesOf(key: string): Site[];
}

function effectOf(solution: Solution, { span, copies, boundTo }: Subjects): Effect {
  const isName = (subject: Subject): boolean =>
    !isTerm(subject) || ['variable', 'primitive', 'fn', 'unknown'].includes(subject.kind);
  const functions = copies.filter((subject) => arrowsIn(subject.type) > 0 && isName(subject));
  const latent = functions.flatMap((subject) => solution.latentEffect(subject) ?? []);
  const within: Term | undefined = functions.length > 0 ? undefined : [...copies.filter(isTerm), ...boundTo].at(0);
  const bodies = within
    ? bodiesAround(solution, within)
    : functions.flatMap((subject) => solution.bodyOf(subject) ?? []);
  const sitesOf = (key: string): Site[] =>
    bodies.flatMap(({ sites }) => sites.filter((site) => getsOut(site, key, within)));
  // A Basis function in a plain call has no type of its own.
  const called = functions.flatMap((subject) =>
    isTerm(subject) && subject.kind === 'primitive'
      ? bodiesAround(solution, subject).flatMap(({ sites }) => sites.filter(({ term }) => term === subject))
      : [],
  );
  const setsOf = (key: string): Site['raises'][] => [
    ...latent,
    ...(within ? sitesOf(key) : called).map(({ raises }) => raises),
  ];
  const candidates = [
    ...latent,
    ...(within ? bodies.flatMap(({ sites }) => sites) : called).map(({ raises }) => raises),
  ];
  const all = new Set(candidates.flatMap((set) => [...solution.keysIn(set)]));
  const keys = new Set([...all].filter((key) => setsOf(key).some((set) => solution.contentsOf(set).has(key))));
  return {
    keys,
    isImmediate: within !== undefined,
    sitesOf,
    sourcesOf: (key) => sourcesIn(solution, setsOf(key), key, span),
  };
}

export function raisesOf(solution: Solution, subjects: Subjects): Raises {
  const { keys, sourcesOf } = effectOf(solution, subjects);
  const raises = [...keys].flatMap((key): Raised[] => {
    const name = solution.exception(key)?.name;
    const sites = new Map(
      sourcesOf(key).map(({ origin }) => [`${origin.span.start} ${origin.span.file}`, placeOf(origin)]),
    );
    return name ? [{ name, sites: [...sites.values()].slice(0, MAX_SITES) }] : [];
  });
  const [first] = subjects.copies;
  const isClosed =
    !isTerm(first) && first.key !== undefined && solution.topLevel.denotations.get(first.key)?.kind === 'plain';
  return {
    span: subjects.span,
    name: nameOf(first),
    type: printType(subjects.type),
    complete: !keys.has(UNKNOWN),
    passesOn: keys.has(PASSED_IN) && !isClosed,
    raises: raises.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))),
  };
}

/** `target` may leave out the exception's qualifiers. */
export function explain(solution: Solution, subjects: Subjects, target: string): TraceStep[] | undefined {
  const { keys, isImmediate, sourcesOf, sitesOf } = effectOf(solution, subjects);
  const named = [...keys].flatMap((key) => solution.exception(key) ?? []);
  const exception =
    named.find(({ name }) => name === target) ??
    named.find(({ name }) => name.endsWith(`.${target}`) || target.endsWith(`.${name}`));
  if (!exception) return undefined;
  const source = sourcesOf(exception.key).at(0);
  const last = {
    span: subjects.span,
    message: `so ${isImmediate ? 'evaluating this' : `\`${nameOf(subjects.copies[0])}\``} may raise it`,
  };
  return [
    ...(source ? stepsOf(traceOf(solution, source, sitesOf(exception.key), 'question'), exception.name) : []),
    last,
  ];
}
