/** A label tells that a function value runs somewhere in a call. This finds the calls that lead to the value's own. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Term } from '../core/terms.js';
import { isIndirect, isMonomorphic, mayApply } from './callees.js';
import type { Body, Site } from './inferred.js';
import type { Labelled } from './solution.js';
import { getsOut } from './sources.js';
import { PASSED_IN } from './vocabulary.js';
import type { Link, Ways } from './ways.js';

/** Once a call fits the value, so many more are looked at for one that lies further in. */
const MAX_FURTHER = 20;

/** A site, with the calls of values that it is or that it passes functions to. */
interface Indirect {
  readonly site: Site;
  readonly calls: readonly Link[];
  /** How many other values have been held against them. */
  tried: number;
}

/** Goes inwards, breadth first: by names as far as they lead, and only then by the other values that run there. */
class Descent {
  readonly #links: Link[];
  readonly #seen: Set<Body | undefined>;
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

  /** It gives up only when no call that fits is left. */
  run(): Link | undefined {
    const { ways, value } = this;
    const { solution } = ways;
    let best: Link | undefined;
    let [fewest, left, entered] = [Infinity, Infinity, 0];
    for (let at = 0; left > 0; left--) {
      if (at === this.#links.length) {
        if (entered === this.#indirect.length) break;
        if (!this.#enterValue(this.#indirect[entered])) entered++;
        continue;
      }
      const link = this.#links[at++];
      for (const { body, value: name } of solution.namedAt(link.site))
        this.#enter(body, { next: link, given: name === link.site.span ? undefined : body });
      const calls = [link, ...ways.passingOn(link)].filter(({ site }) => isIndirect(solution, site));
      // A polymorphic call fits anything, and may have the value only because its function's uses share a set.
      const own = calls.find(({ site }) => mayApply(site, value) && (!best || isMonomorphic(site)));
      // The further in a call is, the fewer values run in it.
      const count = own ? solution.valuesRunIn(link.site.raises).length : Infinity;
      if (count < fewest)
        [best, fewest, left, entered] = [own, count, Math.min(left, MAX_FURTHER), this.#indirect.length];
      if (calls.length > 0 && (!best || best === own)) this.#indirect.push({ site: link.site, calls, tried: 0 });
    }
    return best;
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
      const next = calls.find((call) => mayApply(call.site, value));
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

/** Gives `outermost` if the program has no such call, as when the Basis has composed the value with another. */
export function callOf(ways: Ways, value: Term, label: SetExpr, outermost: Link): Link {
  // A closure that a polymorphic function makes has only a marker for the functions that were given to that one.
  const passed = ways.solution.words.marker(PASSED_IN);
  const descend = (...signs: SetExpr[]): Link | undefined => new Descent(ways, value, signs, outermost).run();
  return descend(label) ?? descend(label, passed) ?? outermost;
}
