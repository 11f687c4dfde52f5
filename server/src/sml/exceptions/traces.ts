/** The way of an exception from where it is made. Each effect says which positions pass it, and which functions it called. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Span } from '../../analysis/findings.js';
import { compareSpans, spineOf, type Term } from '../core/terms.js';
import { childrenOf } from '../core/walk.js';
import type { Body, Guard, Origin, Site } from './inferred.js';
import type { Solution } from './solution.js';
import { PASSED_IN } from './vocabulary.js';

/** One exception from one place. */
export interface Source {
  readonly key: string;
  readonly position: SetExpr;
  readonly origin: Origin;
}

/** A site, and the one that the exception goes on to from there. */
export interface Link {
  readonly site: Site;
  readonly next?: Link;
}

function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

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

function isUnder(site: Site, guard: Guard, key: string): boolean {
  let inner = site.guard;
  while (inner && inner !== guard && !inner.catcher.catches(key)) inner = inner.outer;
  return inner === guard;
}

const KINDS: readonly Site['kind'][] = ['raise', 'match', 'bind', 'value', 'library'];

/** What the program itself raises first, and then the nearest to `near`. */
export function sourcesIn(solution: Solution, sets: readonly Site['raises'][], key: string, near: Span): Source[] {
  const positions = new Set(sets.flatMap((set) => [...(solution.contentsOf(set).exceptions.get(key) ?? [])]));
  const sources = [...positions].flatMap((position) => {
    const origin = solution.originAt(position);
    return origin ? { key, position, origin } : [];
  });
  const distance = ({ file, start }: Span): number => (file === near.file ? Math.abs(start - near.start) : Infinity);
  return sources.sort(
    ({ origin: a }, { origin: b }) =>
      KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
      distance(a.span) - distance(b.span) ||
      compareSpans(a.span, b.span),
  );
}

class Search {
  readonly #queue: Link[] = [];
  readonly #seen = new Set<Site>();
  readonly #followed = new Set<SetExpr | readonly SetExpr[]>();
  readonly #escaping = new Map<Body, Site[]>();

  constructor(
    readonly solution: Solution,
    readonly source: Source,
  ) {}

  /** Breadth first, so the way is a shortest one. Every site on it has this very source in its solution. */
  from(starts: readonly Site[]): Link {
    const { origin } = this.source;
    this.#add(starts.filter((site) => this.#holds(site)));
    let end: Link | undefined;
    for (const link of this.#queue) {
      if (link.site === origin) return link;
      const inCallees = this.#inCallees(link.site);
      const next = inCallees.length > 0 ? link : this.#through(link);
      const inner = [...inCallees, ...this.#caughtAround(link.site)];
      if (inner.length === 0) end ??= next;
      if (inner.includes(origin)) return { site: origin, next };
      this.#add(inner, next);
    }
    // It came here as a value, or from a Basis function, which has no sites.
    return { site: origin, next: end ?? this.#queue.at(0) };
  }

  #add(sites: readonly Site[], next?: Link): void {
    for (const site of sites) if (!this.#seen.has(site) && this.#seen.add(site)) this.#queue.push({ site, next });
  }

  #holds({ raises }: Site): boolean {
    const { key, position } = this.source;
    return this.solution.contentsOf(raises).exceptions.get(key)?.has(position) === true;
  }

  #escapingFrom(body: Body): Site[] {
    const sites =
      this.#escaping.get(body) ?? body.sites.filter((site) => this.#holds(site) && getsOut(site, this.source.key));
    this.#escaping.set(body, sites);
    return sites;
  }

  #named({ kind, term }: Site): Body | undefined {
    return kind === 'call' && term.kind === 'apply' ? this.solution.bodyOf(spineOf(term).head) : undefined;
  }

  /** Those that an earlier site has called are left out. */
  #calledAt({ raises }: Site): Site[] {
    const { calls } = this.solution.contentsOf(raises);
    if (this.#followed.has(calls)) return [];
    this.#followed.add(calls);
    const sites: Site[] = [];
    for (const position of calls) {
      if (this.#followed.has(position)) continue;
      this.#followed.add(position);
      const body = this.solution.bodyCalledAt(position);
      if (body) for (const site of this.#escapingFrom(body)) sites.push(site);
    }
    // The order of a solution depends on the edits that led to it.
    return sites.sort((a, b) => compareSpans(a.span, b.span));
  }

  /** An effect also names the functions that its callees call in turn, so those that the text shows come first. */
  #inCallees(site: Site): Site[] {
    if (site.kind !== 'call' || site.term.kind !== 'apply') return [];
    const { head, applications } = spineOf(site.term);
    const inBodies = (terms: readonly Term[]): Site[] =>
      terms.flatMap((term) => {
        const body = this.solution.bodyOf(term);
        return body && body !== site.body ? this.#escapingFrom(body) : [];
      });
    const direct = inBodies([head]);
    if (direct.length > 0) return direct;
    const given = inBodies(
      applications.flatMap(({ argument }) => (argument.kind === 'record' ? childrenOf(argument) : argument)),
    );
    if (given.length > 0) return given;
    return this.#named(site) === site.body
      ? [...this.#calledAt(site), ...this.#escapingFrom(site.body)]
      : this.#calledAt(site);
  }

  /** In the arm of a handler, what is raised may be what that has caught. */
  #caughtAround({ handling, body }: Site): Site[] {
    const caught: Site[] = [];
    for (let guard = handling; guard; guard = guard.handling)
      for (const site of body.sites) if (isUnder(site, guard, this.source.key) && this.#holds(site)) caught.push(site);
    return caught;
  }

  /** Adds the `raise` by which a callee raises the exception that it is given. Its solution has only a marker for that. */
  #through(link: Link): Link {
    const site = this.#named(link.site)?.sites.find(
      ({ kind, raises }) => kind === 'raise' && this.solution.contentsOf(raises).exceptions.has(PASSED_IN),
    );
    return site ? { site, next: link } : link;
  }
}

/** The origin, linked outwards to one of `starts`. */
export function traceOf(solution: Solution, source: Source, starts: readonly Site[]): Link {
  return new Search(solution, source).from(starts);
}
