/** Where the exceptions in a set come from, and which handlers they pass. */
import type { Span } from '../../analysis/findings.js';
import { compareSpans, contains } from '../core/terms.js';
import type { Guard, Site } from './inferred.js';
import type { Solution, Source } from './solution.js';

/** Whether the exception gets past the handlers around a site, as far as `within` or the end of the function. */
export function getsOut({ guard: innermost, span }: Site, key: string, within?: Span): boolean {
  for (
    let guard: Guard | undefined = innermost;
    guard && (!within || contains(within, guard.span));
    guard = guard.outer
  )
    if (guard.catcher.catches(key)) return false;
  return !within || contains(within, span);
}

export function isUnder(site: Site, guard: Guard, key: string): boolean {
  let inner = site.guard;
  while (inner && inner !== guard && !inner.catcher.catches(key)) inner = inner.outer;
  return inner === guard;
}

const KINDS: readonly Site['kind'][] = ['raise', 'match', 'bind', 'value', 'library'];

/** What the program itself raises first, and then the nearest to `near`. */
export function bestFirst(near: Span): (a: Source, b: Source) => number {
  const distance = ({ file, start }: Span): number => (file === near.file ? Math.abs(start - near.start) : Infinity);
  return ({ origin: a, rank: first }, { origin: b, rank: second }) =>
    KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
    distance(a.span) - distance(b.span) ||
    compareSpans(a.span, b.span) ||
    first - second;
}

export function sourcesIn(solution: Solution, sets: readonly Site['raises'][], key: string, near: Span): Source[] {
  const all = new Set(sets.flatMap((set) => solution.contentsOf(set).get(key) ?? []));
  return [...all].flatMap((made) => solution.sourceOf(key, made) ?? []).sort(bestFirst(near));
}
