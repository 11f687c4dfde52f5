/** Finds where an exception begins. The constraints do not say: this searches the calls whose solutions hold it. */
import type { Span, TraceStep } from '../../analysis/findings.js';
import { identityOf, spanOf, spineOf, type Identity, type Term, type Variable } from '../core/terms.js';
import { arrowsIn } from '../types/type.js';
import { carries } from './carriers.js';
import { raisedBy } from './calls.js';
import type { Body, Guard, Site } from './inferred.js';
import { leadsIn } from './leads.js';
import type { Solution } from './solution.js';
import { PASSED_IN } from './vocabulary.js';

/** A site, and the one that the exception goes on to from there. */
interface Link {
  readonly site: Site;
  readonly body: Body;
  readonly next?: Link;
  /** The search lost the way from this site to the next. */
  readonly isGuess?: boolean;
}

/** Where a search begins. */
export interface Start {
  /** Terms that are applied. */
  readonly functions?: readonly Term[];
  /** Sites that are evaluated, and the guard outside them all. */
  readonly evaluated?: readonly { body: Body; within?: Span }[];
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

type Visited = Set<Identity | Term | Site>;

class Search {
  readonly #queue: Link[] = [];
  /** Terms whose values may be, or hold, a function that some site calls. */
  readonly #leads: [Term, Link | undefined][] = [];
  readonly #seen: Visited = new Set();

  constructor(
    readonly solution: Solution,
    readonly key: string,
    /** Also follows sites that raise whatever their function is given. */
    readonly isLenient: boolean,
    /** What earlier searches have shown to lead to no origin that is wanted. */
    readonly barren?: Visited,
  ) {}

  first(start: Start, isWanted: (link: Link) => boolean): Link | undefined {
    for (const link of this.origins(start)) if (isWanted(link)) return link;
    for (const thing of this.#seen) this.barren?.add(thing);
    return undefined;
  }

  *origins({ functions = [], evaluated = [] }: Start): Generator<Link> {
    for (const { body, within } of evaluated) this.#enter(body, undefined, (site) => getsOut(site, this.key, within));
    for (const term of functions) this.#leads.push([term, undefined]);
    // Sites come first, since a lead may be a function that is only passed along.
    for (let site = 0, lead = 0; site < this.#queue.length || lead < this.#leads.length;) {
      if (site === this.#queue.length) this.#follow(...this.#leads[lead++]);
      else if (this.#isOrigin(this.#queue[site++])) yield this.#queue[site - 1];
    }
  }

  /** If it is not, the search goes on from it. */
  #isOrigin(link: Link): boolean {
    const { kind, term, handling, raises } = link.site;
    if (kind === 'call') {
      for (const called of calledTerms(term)) this.#follow(called, link);
      return false;
    }
    const isCaught = (site: Site): boolean => handling !== undefined && isUnder(site, handling, this.key);
    if (typeof raises !== 'number' || !link.body.sites.some((site) => isCaught(site) && this.#holds(site))) return true;
    this.#enter(link.body, link, isCaught);
    return false;
  }

  #isNew(thing: Identity | Term | Site): boolean {
    return !this.#seen.has(thing) && !this.barren?.has(thing) && Boolean(this.#seen.add(thing));
  }

  #holds({ raises }: Site): boolean {
    if (typeof raises !== 'number') return raises.includes(this.key);
    const keys = this.solution.keysIn(raises);
    return keys.has(this.key) || (this.isLenient && keys.has(PASSED_IN));
  }

  #enter(body: Body, next: Link | undefined, test: (site: Site) => boolean): void {
    for (const site of body.sites)
      if (this.#holds(site) && test(site) && this.#isNew(site)) this.#queue.push({ site, body, next });
  }

  #follow(term: Term, next: Link | undefined): void {
    if (term.kind === 'variable') return this.#followVariable(term.variable, next);
    if (!this.#isNew(term)) return;
    if (term.kind === 'primitive') return this.#followPrimitive(term, next);
    const body = term.kind === 'fn' && this.solution.bodyOf(term);
    if (body) this.#enter(body, next, (site) => getsOut(site, this.key));
    for (const lead of leadsIn(term)) this.#leads.push([lead, next]);
  }

  #followVariable(variable: Variable, next: Link | undefined): void {
    if (!this.#isNew(identityOf(variable))) return;
    for (const definition of this.solution.definitionsOf(variable)) {
      if (definition.kind === 'fn') this.#follow(definition, next);
      else this.#leads.push([definition, next]);
    }
  }

  #followPrimitive(term: Term & { kind: 'primitive' }, next: Link | undefined): void {
    if (next?.site.span === term || !raisedBy(term).some(({ key }) => key === this.key)) return;
    const site: Site = { kind: 'library', span: term, term, raises: [this.key], guard: undefined, handling: undefined };
    this.#queue.push({ site, body: { sites: [] }, next });
  }
}

function calledTerms(term: Term): Term[] {
  if (term.kind !== 'apply') return [];
  const { head, applications } = spineOf(term);
  return [head, ...applications.map(({ argument }) => argument)].filter(({ type }) => carries(type));
}

function* guesses(solution: Solution, key: string): Generator<Link> {
  for (const { bodies } of solution.inferred)
    for (const body of bodies.values())
      for (const site of body.sites)
        if (site.kind !== 'call' && solution.keysIn(site.raises).has(key) && getsOut(site, key))
          yield { site, body, isGuess: true };
}

/** The places where the exception may begin, nearest first. */
export function* originsOf(solution: Solution, key: string, start: Start): Generator<Link> {
  for (const isLenient of [false, true]) {
    let found = false;
    for (const link of new Search(solution, key, isLenient).origins(start)) {
      found = true;
      yield link;
    }
    if (found) return;
  }
  yield* guesses(solution, key);
}

export function isRare({ site: { term, argument } }: Link): boolean {
  const stream = argument?.kind === 'record' ? argument.fields.at(0)?.value : argument;
  return [term, stream].some((each) => each?.kind === 'primitive' && each.primitive.failsRarely);
}

/** Finds one origin for each of many starts. A search that fails covers much of the program, so none is repeated. */
export class Tracer {
  readonly #barren = new Map<string, Visited>();
  readonly #guesses = new Map<string, Link | undefined>();

  constructor(readonly solution: Solution) {}

  /** The nearest that is not rare, or else the nearest. */
  originOf(key: string, start: Start): Link | undefined {
    for (const isLenient of [false, true]) {
      const nearest = this.#search(key, isLenient, 'any').first(start, () => true);
      if (nearest && !isRare(nearest)) return nearest;
      if (nearest) return this.#search(key, isLenient, 'common').first(start, (link) => !isRare(link)) ?? nearest;
    }
    if (!this.#guesses.has(key)) {
      const all = [...guesses(this.solution, key)];
      this.#guesses.set(key, all.find((link) => !isRare(link)) ?? all.at(0));
    }
    return this.#guesses.get(key);
  }

  #search(key: string, isLenient: boolean, goal: 'any' | 'common'): Search {
    const purpose = `${goal} ${isLenient} ${key}`;
    if (!this.#barren.has(purpose)) this.#barren.set(purpose, new Set());
    return new Search(this.solution, key, isLenient, this.#barren.get(purpose));
  }
}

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

function describe({ site: { kind, term }, body, isGuess }: Link, name: string, isFirst: boolean): string {
  const where =
    (body.name ? `, in \`${body.name.name}\`` : '') + (isGuess ? ', which is passed around as a value' : '');
  if (kind === 'call') return `it comes out of ${nameOfCallee(term)}${where}`;
  if (kind === 'raise') return `${isFirst ? `\`${name}\` is raised` : 'it is caught and raised again'} here${where}`;
  if (term.kind === 'primitive' && kind === 'library')
    return `\`${term.primitive.name}\` may raise \`${name}\`${where}`;
  if (kind === 'bind') return `this pattern does not match every value, so it may raise \`Bind\`${where}`;
  return term.kind === 'fn' && term.name
    ? `the clauses of \`${term.name.name}\` do not cover every argument, so it may raise \`Match\``
    : `this match does not cover every value, so it may raise \`Match\`${where}`;
}

/** From where the exception begins, outwards. */
export function stepsOf(origin: Link, name: string): TraceStep[] {
  const steps: TraceStep[] = [];
  for (let link: Link | undefined = origin; link; link = link.next)
    steps.push({ span: placeOf(link.site), message: describe(link, name, link === origin) });
  return steps;
}
