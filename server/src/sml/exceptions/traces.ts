/** The way of an exception from where it is made. Every call on it has that very source in its solution, or is given it. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Term } from '../core/terms.js';
import type { Body, Site } from './inferred.js';
import type { Solution, Source } from './solution.js';
import { callOf } from './value-calls.js';
import { Ways, type Purpose, type Link } from './ways.js';

/** Goes outwards from the origin by names, so that a search from the other end can keep to what it finds. */
class Callers {
  readonly bodies: Set<Body>;
  /** Where those bodies' functions are made values, the nearest first. */
  readonly values: { readonly body: Body; readonly label: SetExpr; readonly value: Term }[] = [];
  isComplete = false;
  readonly #pending: Iterator<Body, undefined>;

  constructor(readonly ways: Ways) {
    const { solution, source } = ways;
    const own = source.origin.kind === 'library' ? solution.bodyOf(source.origin.term) : undefined;
    this.bodies = new Set([own ?? source.origin.body]);
    this.#pending = this.bodies.values();
  }

  step(): void {
    const body = this.#pending.next().value;
    if (!body) return void (this.isComplete = true);
    for (const use of this.ways.solution.linked.index.usesOf(body)) {
      if (use.kind === 'value') this.values.push({ body, ...use });
      else if (!this.bodies.has(use.site.body) && this.ways.passes(use.site)) this.bodies.add(use.site.body);
    }
  }
}

/** Goes inwards, breadth first. */
class Search {
  readonly links: Link[] = [];
  found?: Link;
  readonly #seen = new Set<Site | Body>();
  #followed = 0;

  constructor(
    readonly ways: Ways,
    starts: readonly Link[],
  ) {
    for (const start of starts) this.#add(start);
  }

  enter(body: Body, way: Omit<Link, 'site'>): void {
    if (this.found || this.#seen.size === this.#seen.add(body).size) return;
    for (const site of this.ways.escapingFrom(body)) this.#add({ site, ...way });
  }

  /** Follows the names at one more site, into no bodies but those `within`. False if there was none, or no need. */
  step(within?: ReadonlySet<Body>): boolean {
    const { ways } = this;
    if (this.found || this.#followed === this.links.length) return false;
    const next = this.links[this.#followed++];
    if (within && !within.has(next.site.body)) return true;
    for (const { body, value } of ways.solution.namedAt(next.site))
      if (!within || within.has(body)) this.enter(body, { next, given: value === next.site.span ? undefined : body });
    for (const caught of ways.caughtAround(next)) this.#add(caught);
    return true;
  }

  #add(link: Link): void {
    if (this.#seen.size === this.#seen.add(link.site).size) return;
    this.links.push(link);
    if (link.site === this.ways.source.origin) this.found = link;
  }
}

/** The link with the calls that lead to each value on its way, which has only the call in which that runs. */
function completed(ways: Ways, first: Link, value: Term, label: SetExpr): Link {
  const way: Link[] = [];
  for (let link: Link | undefined = first; link; link = link.next) way.push(link);
  return way.reduceRight((next, link) => ({ ...link, next: link.value ? callOf(ways, value, label, next) : next }));
}

/** By names if they lead there, and else through the nearest function value that runs in one of the starts. */
function byCalls(ways: Ways, starts: readonly Link[]): Link | undefined {
  const [search, callers] = [new Search(ways, starts), new Callers(ways)];
  // The two take turns, since either side may be most of the program.
  while (search.step(callers.isComplete ? callers.bodies : undefined)) callers.step();
  if (search.found) return search.found;
  for (let index = 0; index < callers.values.length || !callers.isComplete;) {
    if (index === callers.values.length) {
      callers.step();
      continue;
    }
    const { body, label, value } = callers.values[index++];
    const next = starts.find(({ site }) => ways.solution.has(site.raises, label));
    if (!next) continue;
    const inner = new Search(ways, []);
    inner.enter(body, { next, value });
    while (inner.step(callers.bodies));
    if (inner.found) return completed(ways, inner.found, value, label);
  }
  return undefined;
}

/** The exception has travelled as a value. It comes out at a `raise`, or else where no callee has it. */
function asValue(ways: Ways, starts: readonly Link[]): Link {
  const { solution, source } = ways;
  const { origin } = source;
  const search = new Search(ways, starts);
  const values = new Map<Term | undefined, SetExpr>();
  let [firstEnd, looked]: [Link | undefined, number] = [undefined, 0];
  const raising = (): Link | undefined => {
    while (looked < search.links.length || search.step()) {
      const link = search.links.at(looked);
      if (!link) continue;
      looked++;
      if (solution.namedAt(link.site).some(({ body }) => ways.escapingFrom(body).length > 0)) continue;
      firstEnd ??= link;
      const found = [link, ...ways.passingOn(link)].find(({ site }) => site.kind === 'raise');
      if (found) return found;
    }
    return undefined;
  };
  let next = raising();
  for (const start of next ? [] : starts) {
    for (const { body, value, label } of solution.valuesRunIn(start.site.raises)) {
      values.set(value, label);
      search.enter(body, { next: start, value });
    }
  }
  next ??= raising() ?? firstEnd ?? starts.at(0);
  const first = { site: origin, next, isHeld: origin.body.sites.includes(origin) };
  for (let link = next; link; link = link.next) {
    const label = values.get(link.value);
    if (link.value && label !== undefined) return completed(ways, first, link.value, label);
  }
  return first;
}

/** The origin, linked outwards to one of `starts`. */
export function traceOf(solution: Solution, source: Source, starts: readonly Site[], purpose: Purpose): Link {
  const ways = new Ways(solution, source, purpose);
  const links = starts.flatMap((site) => (ways.passes(site) ? { site } : []));
  return (source.origin.kind === 'value' ? undefined : byCalls(ways, links)) ?? asValue(ways, links);
}
