/** A label tells that a function value runs somewhere in a call. This finds the calls that lead to the value's own. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { spineOf, type Term } from '../core/terms.js';
import { isMonomorphic, mayBe } from './callees.js';
import type { Body, Site } from './inferred.js';
import type { Labelled } from './solution.js';
import { getsOut } from './sources.js';
import { PASSED_IN } from './vocabulary.js';
import type { Link, Ways } from './ways.js';

/** Once a call fits the value, so many more are looked at for one that lies further in. */
const MAX_FURTHER = 20;
/** After a polymorphic one, so many for one that is not. */
const MAX_FOR_MONOMORPHIC = { hint: 20, warning: 200, question: 5000 };
/** Until any fits. */
const MAX_CALLS = 50_000;
/** To hold another value against a call is so much of a look. */
const LOOK_AT_A_VALUE = 0.02;

/** A site, with the calls of values that it is or that it passes functions to. */
interface Indirect {
  readonly site: Site;
  readonly calls: readonly { readonly link: Link; readonly callee: Term }[];
  /** How many other values have been held against them. */
  tried: number;
}

/** Goes inwards, breadth first: by names as far as they lead, and only then by the other values that run there. */
class Descent {
  readonly #links: Link[];
  readonly #seen: Set<Body | Site | undefined>;
  readonly #indirect: Indirect[] = [];
  readonly #others: Labelled[] = [];
  #all?: readonly Labelled[];
  #sifted = 0;

  /** The way has only sites whose solutions hold one of the `signs`. */
  constructor(
    readonly ways: Ways,
    readonly value: Term,
    readonly signs: readonly SetExpr[],
    readonly outermost: Link,
  ) {
    this.#links = [outermost];
    this.#seen = new Set([ways.solution.bodyOf(value), outermost.site.body]);
  }

  run(): Link | undefined {
    const { ways, value } = this;
    const { solution } = ways;
    let best: Link | undefined;
    // A polymorphic call fits anything, so it counts only if no other does.
    let polymorphic: { readonly link: Link; readonly count: number } | undefined;
    let [fewest, left, entered] = [Infinity, MAX_CALLS, 0];
    for (let at = 0; left > 0; left--) {
      if (at === this.#links.length) {
        if (entered === this.#indirect.length) break;
        const indirect = this.#indirect[entered];
        const { tried } = indirect;
        if (!this.#enterValue(indirect)) entered++;
        left -= (indirect.tried - tried) * LOOK_AT_A_VALUE;
        continue;
      }
      const link = this.#links[at++];
      const named = solution.namedAt(link.site);
      if (named.some((each) => each.value === value && each.value !== link.site.span) && this.#isOfBasis(link.site))
        return link;
      for (const { body, value: name } of named)
        this.#enter(body, { next: link, given: name === link.site.span ? undefined : body });
      for (const caught of ways.caughtAround(link))
        if (solution.has(caught.site.raises, this.signs[0]) && this.#seen.size < this.#seen.add(caught.site).size)
          this.#links.push(caught);
      const calls = this.#callsAt(link);
      if (calls.length === 0) continue;
      const fitting = calls.filter(({ callee }) => mayBe(callee, value));
      const own = fitting.find(({ callee }) => isMonomorphic(callee))?.link;
      // The further in a call is, the fewer values run in it.
      const count = fitting.length > 0 ? solution.valuesRunIn(link.site.raises).length : Infinity;
      if (own && count < fewest)
        [best, fewest, left, entered] = [own, count, Math.min(left, MAX_FURTHER), this.#indirect.length];
      if (!own && count < (polymorphic?.count ?? Infinity)) polymorphic = { link: fitting[0].link, count };
      if (polymorphic) left = Math.min(left, MAX_FOR_MONOMORPHIC[ways.purpose]);
      if (!best || best === own) this.#indirect.push({ site: link.site, calls, tried: 0 });
    }
    return best ?? polymorphic?.link;
  }

  #callsAt(outer: Link): Indirect['calls'] {
    const calls: { link: Link; callee: Term }[] = [];
    for (const link of [outer, ...this.ways.passingOn(outer)])
      for (const callee of this.ways.solution.calledAt(link.site)) calls.push({ link, callee });
    return calls;
  }

  #isOfBasis({ term }: Site): boolean {
    return term.kind === 'apply' && this.ways.solution.resolve(spineOf(term).head).kind === 'primitive';
  }

  /** The innermost call that was seen, for want of one that fits. */
  innermost(): Link {
    const { solution } = this.ways;
    const countIn = ({ site }: Link): number => solution.valuesRunIn(site.raises).length;
    return this.#links.reduce((best, link) => (countIn(link) <= countIn(best) ? link : best));
  }

  #enter(body: Body, { next, value, given }: Omit<Link, 'site'>): void {
    const { solution, source } = this.ways;
    if (this.#seen.size === this.#seen.add(body).size) return;
    for (const sign of this.signs)
      for (const site of solution.sitesWith(sign, body))
        if (getsOut(site, source.key)) this.#links.push({ site, next, value, given });
  }

  /** Enters the next value that may run at one of the calls, and that leads on. False if none is left. */
  #enterValue(indirect: Indirect): boolean {
    const { site, calls } = indirect;
    for (let other; (other = this.#otherAt(indirect.tried++));) {
      const { body, label, value } = other;
      if (this.#seen.has(body) || !this.ways.solution.has(site.raises, label)) continue;
      const next = calls.find(({ callee }) => mayBe(callee, value))?.link;
      if (!next) continue;
      this.#enter(body, { next, value });
      return true;
    }
    return false;
  }

  /** Of the values in the outermost call that lead on. As a rule, few are needed. */
  #otherAt(index: number): Labelled | undefined {
    const { solution } = this.ways;
    const sign = this.signs[this.signs.length - 1];
    const all = (this.#all ??= solution.valuesRunIn(this.outermost.site.raises));
    while (this.#others.length <= index && this.#sifted < all.length) {
      const other = all[this.#sifted++];
      if (solution.sitesWith(sign, other.body).length > 0) this.#others.push(other);
    }
    return this.#others.at(index);
  }
}

/** The program may have no call that fits, as when the Basis has composed the value with another. */
export function callOf(ways: Ways, value: Term, label: SetExpr, outermost: Link): Link {
  const descent = new Descent(ways, value, [label], outermost);
  // A closure that a polymorphic function makes has only a marker for the functions that were given to that one.
  const passed = ways.solution.words.marker(PASSED_IN);
  return descent.run() ?? new Descent(ways, value, [label, passed], outermost).run() ?? descent.innermost();
}
