/** What a function, or an expression, may raise. */
import type { Raised, Raises, Span, TraceStep } from '../../analysis/findings.js';
import type { Term } from '../core/terms.js';
import { isTerm, type Subject, type Subjects } from '../locate.js';
import { printType } from '../types/print.js';
import { arrowsIn } from '../types/type.js';
import { raisedBy } from './calls.js';
import type { Body } from './inferred.js';
import type { Solution } from './solution.js';
import { getsOut, originsOf, placeOf, stepsOf, type Start } from './traces.js';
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

function effectOf(solution: Solution, { copies, boundTo }: Subjects): { keys: Set<string>; start: Start } {
  const isName = (subject: Subject): boolean =>
    !isTerm(subject) || ['variable', 'primitive', 'fn', 'unknown'].includes(subject.kind);
  const functions = copies.filter((subject) => arrowsIn(subject.type) > 0 && isName(subject));
  const latent = functions.flatMap((subject) => {
    const known = solution.latentEffect(subject);
    return known ? [...known] : subject.kind === 'primitive' ? raisedBy(subject).map(({ key }) => key) : [];
  });

  const terms: Term[] = functions.length > 0 ? [] : [...copies.filter(isTerm), ...boundTo].slice(0, 1);
  const evaluated = terms.flatMap((within) => bodiesAround(solution, within).map((body) => ({ body, within })));
  const immediate = evaluated.flatMap(({ body, within }) =>
    body.sites.flatMap((site) => [...solution.keysIn(site.raises)].filter((key) => getsOut(site, key, within))),
  );
  const applied = functions.flatMap((subject) => (isTerm(subject) ? [subject] : solution.definitionsOf(subject)));
  return { keys: new Set([...latent, ...immediate]), start: { functions: applied, evaluated } };
}

export function raisesOf(solution: Solution, subjects: Subjects): Raises {
  const { keys, start } = effectOf(solution, subjects);
  const raises = [...keys].flatMap((key): Raised[] => {
    const sites = new Map<string, Span>();
    const name = solution.exception(key)?.name ?? (key === UNKNOWN || key === PASSED_IN ? undefined : key);
    for (const { site } of name ? originsOf(solution, key, start) : []) {
      if (sites.set(`${site.span.start} ${site.span.file}`, placeOf(site)).size === MAX_SITES) break;
    }
    return name ? [{ name, sites: [...sites.values()] }] : [];
  });
  const [first] = subjects.copies;
  const isClosed = !isTerm(first) && first.key !== undefined && solution.denotations.get(first.key)?.kind === 'plain';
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
  const { keys, start } = effectOf(solution, subjects);
  const named = [...keys].flatMap((key) => solution.exception(key) ?? []);
  const exception =
    named.find(({ name }) => name === target) ??
    named.find(({ name }) => name.endsWith(`.${target}`) || target.endsWith(`.${name}`));
  if (!exception) return undefined;
  const [origin] = originsOf(solution, exception.key, start);
  const last = {
    span: subjects.span,
    message: `so ${start.evaluated?.length ? 'evaluating this' : `\`${nameOf(subjects.copies[0])}\``} may raise it`,
  };
  return [...(origin ? stepsOf(origin, exception.name) : []), last];
}
