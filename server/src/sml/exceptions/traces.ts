/** The way of an exception from where it is made. The solution says which positions pass each site. */
import type { Span } from '../../analysis/findings.js';
import { compareSpans, contains, type Term } from '../core/terms.js';
import { isIndirect, isMonomorphic, mayApply } from './callees.js';
import type { Body, Guard, Site } from './inferred.js';
import type { FunctionValue, Solution, Source } from './solution.js';
import { PASSED_IN } from './vocabulary.js';

/** How many calls a trace tries for the very call of a value. Past them it names only one in which that happens. */
const EFFORTS = { brief: 40, thorough: 1000 };
/** To test whether a function value fits a call is so much of a try. */
const TRY_OF_A_VALUE = 0.1;
const MAX_PASSING = 8;

/** A site, and the one that the exception goes on to from there. */
export interface Link {
  readonly site: Site;
  readonly next?: Link;
  /** Where the function that has the site is made a value, if the next site calls it as one. */
  readonly value?: Term;
  /** That function is an argument of the next site. */
  readonly isGiven?: boolean;
  /** The exception is held as a value on the way to the next site. */
  readonly isHeld?: boolean;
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
export function bestFirst(near: Span): (a: Source, b: Source) => number {
  const distance = ({ file, start }: Span): number => (file === near.file ? Math.abs(start - near.start) : Infinity);
  return ({ origin: a, rank: first }, { origin: b, rank: second }) =>
    KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
    distance(a.span) - distance(b.span) ||
    compareSpans(a.span, b.span) ||
    first - second;
}

export function sourcesIn(solution: Solution, sets: readonly Site['raises'][], key: string, near: Span): Source[] {
  const positions = new Set(sets.flatMap((set) => [...(solution.contentsOf(set).get(key) ?? [])]));
  return [...positions].flatMap((position) => solution.sourceAt(key, position) ?? []).sort(bestFirst(near));
}

/** Tells of a set whether the exception is in it, from that very place. */
export function holding(solution: Solution, { key, position, origin }: Source): (set: Site['raises']) => boolean {
  const { words } = solution;
  const made = origin.raises.find((each) => words.positionOf(each) === position) ?? position;
  // Only an argument that carries makes the instances of a scheme differ, and then the solver has a source for each.
  // The Basis's `Io` has one argument for the whole program.
  if (words.universe.inspect(made)?.args.length === 1 || (origin.kind === 'library' && key === 'Io'))
    return (set) => solution.has(set, made);
  return (set) => solution.contentsOf(set).get(key)?.has(position) === true;
}

class Search {
  readonly #escaping = new Map<Body, Site[]>();
  readonly #holds: (set: Site['raises']) => boolean;

  constructor(
    readonly solution: Solution,
    readonly source: Source,
    readonly starts: readonly Site[],
    readonly maxTried: number,
  ) {
    this.#holds = holding(solution, source);
  }

  /** Every call on the way has this very source in its solution, or is given it. */
  run(): Link {
    const { solution, source } = this;
    const links: Link[] = this.starts.map((site) => ({ site }));
    const seen = new Set<Site | Body>(this.starts);
    let found = links.find(({ site }) => site === source.origin);
    const add = (link: Link): void => {
      if (seen.size === seen.add(link.site).size) return;
      links.push(link);
      if (link.site === source.origin) found = link;
    };
    const enter = (body: Body, next: Link, value?: Term, isGiven?: boolean): void => {
      if (found || seen.size === seen.add(body).size) return;
      for (const site of this.#escapingFrom(body)) add({ site, next, value, isGiven });
    };
    let followed = 0;
    const followNames = (): void => {
      while (!found && followed < links.length) {
        const next = links[followed++];
        for (const { body, value } of solution.namedAt(next.site))
          enter(body, next, undefined, value !== next.site.span);
        const caught = this.#caughtAround(next.site);
        const raising = caught.length > 0 && this.#passingOn(next).find(({ site }) => site.kind === 'raise');
        for (const site of caught) add({ site, next: raising || next });
      }
    };
    // Breadth first, by names as far as they lead. Only then by values, of which the nearest are likely to be enough.
    followNames();
    for (const isNear of [true, false]) {
      for (const next of found ? [] : links.slice(0, this.starts.length)) {
        for (const { body, value } of solution.valuesRunIn(next.site.raises))
          if (!isNear || body.sites.at(0)?.span.file === source.origin.span.file) enter(body, next, value);
      }
      followNames();
    }
    return found ? this.#completed(found) : this.#join(links);
  }

  /** The exception, or a Basis function that raises it, has travelled as a value. It comes out where no callee has it. */
  #join(links: readonly Link[]): Link {
    const { origin } = this.source;
    const isHeld = origin.body.sites.includes(origin);
    const hasIt = ({ body }: FunctionValue): boolean => this.#escapingFrom(body).length > 0;
    const fits = ({ site }: Link): boolean =>
      origin.kind === 'library' && !isHeld ? this.#mayCall(site, origin.term) : site.kind === 'raise';
    const ends = links.filter(({ site }) => !this.solution.namedAt(site).some(hasIt));
    const next =
      ends.find(fits) ??
      ends
        .slice(0, this.maxTried)
        .flatMap((end) => this.#passingOn(end))
        .find(fits);
    return this.#completed({ site: origin, next: next ?? ends.at(0) ?? links.at(0), isHeld });
  }

  /** A label tells that a value runs somewhere in a call. This adds the calls that lead from that one to its own. */
  #completed(first: Link): Link {
    const way: Link[] = [];
    for (let link: Link | undefined = first; link; link = link.next) way.push(link);
    return way.reduceRight((next, link) => ({ ...link, next: link.value ? this.#callOf(link.value, next) : next }));
  }

  /** The innermost of the calls that fit the value: the one in which the fewest of its other callers run. */
  #callOf(value: Term, outermost: Link): Link {
    const { solution } = this;
    const all = solution.valuesRunIn(outermost.site.raises);
    const wanted = all.find((each) => each.value === value);
    const runs = (site: Site): boolean => wanted !== undefined && solution.has(site.raises, wanted.label);
    const callers = all.filter(({ body }) => body !== wanted?.body && body.sites.some(runs));
    const links = [outermost];
    const seen = new Set([wanted?.body, outermost.site.body]);
    const enter = (body: Body, way: Omit<Link, 'site'>): void => {
      if (seen.size === seen.add(body).size) return;
      for (const site of this.#escapingFrom(body)) if (runs(site)) links.push({ site, ...way });
    };
    let [best, fewest, left] = [outermost, Infinity, this.maxTried];
    for (const link of links) {
      if (--left < 0 || fewest === 0) break;
      for (const { body, value: name } of solution.namedAt(link.site))
        enter(body, { next: link, isGiven: name !== link.site.span });
      const calls = [link, ...this.#passingOn(link)].filter(({ site }) => isIndirect(solution, site));
      const others = calls.length > 0 ? callers.filter(({ label }) => solution.has(link.site.raises, label)) : [];
      // A polymorphic call fits anything, and may have the value only because its function's uses share a set.
      const fits = ({ site }: Link): boolean => mayApply(site, value) && (fewest === Infinity || isMonomorphic(site));
      const own = others.length < fewest && calls.find(fits);
      if (own) [best, fewest, left] = [own, others.length, Math.min(left, EFFORTS.brief)];
      for (const other of others) {
        if (seen.has(other.body)) continue;
        if ((left -= TRY_OF_A_VALUE) < 0) break;
        const next = calls.find(({ site }) => mayApply(site, other.value));
        if (next) enter(other.body, { next, value: other.value });
      }
    }
    return best;
  }

  #mayCall(site: Site, value: Term): boolean {
    return isIndirect(this.solution, site) && mayApply(site, value);
  }

  #escapingFrom(body: Body): Site[] {
    let sites = this.#escaping.get(body);
    if (!sites)
      this.#escaping.set(
        body,
        (sites = body.sites.filter((site) => this.#holds(site.raises) && getsOut(site, this.source.key))),
      );
    return sites;
  }

  /** In the arm of a handler, what is raised may be what that has caught. */
  #caughtAround({ handling, body }: Site): Site[] {
    const caught: Site[] = [];
    for (let guard = handling; guard; guard = guard.handling)
      for (const site of body.sites)
        if (isUnder(site, guard, this.source.key) && this.#holds(site.raises)) caught.push(site);
    return caught;
  }

  /** The sites by which callees raise, or call, what they are given. Their solutions have only a marker for that. */
  #passingOn(link: Link): Link[] {
    const links = [link];
    const seen = new Set<Body>();
    for (const next of links) {
      for (const { body, value } of this.solution.namedAt(next.site)) {
        if (seen.has(body) || seen.size >= MAX_PASSING) continue;
        seen.add(body);
        for (const site of body.sites)
          if (this.solution.has(site.raises, this.solution.words.marker(PASSED_IN)) && getsOut(site, this.source.key))
            links.push({ site, next, isGiven: value !== next.site.span });
      }
    }
    return links.slice(1);
  }
}

/** The origin, linked outwards to one of `starts`. */
export function traceOf(
  solution: Solution,
  source: Source,
  starts: readonly Site[],
  effort: keyof typeof EFFORTS,
): Link {
  const holds = holding(solution, source);
  return new Search(
    solution,
    source,
    starts.filter(({ raises }) => holds(raises)),
    EFFORTS[effort],
  ).run();
}
