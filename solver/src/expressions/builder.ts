import { append } from '../collections/interner.js';
import { Kind, ONE, Trait, ZERO } from './kinds.js';
import { admits, headSetOf, intersect, isWildcard, patternOf, restrict, unionOf } from './patterns.js';
import type { CallSite, Store } from './store.js';
import type { Constructor } from './types.js';

/** Builds compound expressions in normal form. It trusts its arguments: `Universe` checks the client's. */
export class Builder {
  private readonly projectors = new Map<Constructor, number[]>();
  private readonly filters = new Map<number, number>();

  constructor(private readonly store: Store) {}

  intersection(members: readonly number[]): number {
    const { store } = this;
    const flat = members.flatMap((member) =>
      store.kind(member) === Kind.Intersection ? store.operands(member) : member,
    );
    const patterns = flat.filter((member) => store.is(member, Trait.Pattern));
    const parts = [...new Set(flat)].filter((member) => !store.is(member, Trait.Pattern)).sort((a, b) => a - b);
    const common = patterns.map((member) => headSetOf(store, member)).reduce(intersect, headSetOf(store, ONE));
    const pattern = patternOf(store, common);
    if (pattern === ZERO) return ZERO;
    if (pattern !== ONE) parts.push(pattern);
    return parts.length <= 1 ? (parts[0] ?? ONE) : store.intern(Kind.Intersection, 'set', 0, parts);
  }

  /** `Pat(target, mask)`, as a selection whose selector lets the mask through. */
  filter(target: number, mask: number): number {
    const { store } = this;
    let selector = this.filters.get(mask);
    if (selector === undefined) {
      selector =
        store.selectors.push({ name: 'pat', variance: 'covariant', select: this.masking(mask), pattern: mask }) - 1;
      this.filters.set(mask, selector);
    }
    return store.intern(Kind.Select, 'set', selector, [target]);
  }

  projection(constructor: Constructor, index: number, target: number): number {
    const { store } = this;
    const { sort, variance } = constructor.parameters[index];
    const projectors = this.projectors.get(constructor) ?? [];
    this.projectors.set(constructor, projectors);
    if (projectors[index] === undefined) {
      const select = (source: number): number | undefined => this.argument(source, constructor, index);
      const projects = { constructor, index };
      projectors[index] = store.selectors.push({ name: 'proj', variance, select, projects }) - 1;
    }
    const shared = variance !== 'invariant' && (sort === 'set' || (sort === 'flow' && constructor.sort === 'flow'));
    return store.intern(shared ? Kind.Select : Kind.Projection, 'set', projectors[index], [target]);
  }

  /** The projections that do the work of a constructed upper bound of a flow variable, beyond fixing its shape. */
  projectionsOf(flowTerm: number): number[] {
    const constructor = this.store.constructorOf(flowTerm);
    const projections: number[] = [];
    constructor.parameters.forEach(({ sort, variance }, index) => {
      if (sort !== 'term' && variance !== 'invariant')
        projections.push(this.projection(constructor, index, this.store.operand(flowTerm, index)));
    });
    return projections;
  }

  call(call: CallSite, upper: number): number {
    const head = this.store.calls.intern(`${call.site} ${call.splits} ${call.context.join()}`, call);
    return this.store.intern(Kind.Call, 'set', head, [upper]);
  }

  /** `expr` with other operands. */
  rebuild(expr: number, operands: readonly number[]): number {
    const { store } = this;
    if (operands.every((operand, index) => operand === store.operand(expr, index))) return expr;
    const kind = store.kind(expr);
    if (kind === Kind.Union) return unionOf(store, operands);
    if (kind === Kind.Intersection) return this.intersection(operands);
    return store.intern(kind, store.sort(expr), store.head(expr), operands);
  }

  /** `sources`, with those of each Cartesian-closed constructor joined into one. */
  joinCartesian(sources: number[]): number[] {
    const { store } = this;
    const groups = new Map<Constructor, number[]>();
    const joined = sources.filter((source) => {
      if (store.kind(source) !== Kind.Apply || !store.constructorOf(source).cartesian) return true;
      append(groups, store.constructorOf(source), source);
      return false;
    });
    for (const [{ parameters }, group] of groups) {
      const args = parameters.map(({ variance }, index) => {
        const parts = group.map((source) => store.operand(source, index));
        return variance === 'covariant' ? unionOf(store, parts) : this.intersection(parts);
      });
      joined.push(this.rebuild(group[0], args));
    }
    return joined;
  }

  /** The argument at `index` of a source, if `constructor` built it. A wildcard has the widest argument. */
  argument(source: number, constructor: Constructor, index: number): number | undefined {
    const { store } = this;
    if (store.headOf(source) === constructor.id) return store.operand(source, index);
    if (!isWildcard(store, source) || !admits(headSetOf(store, source), constructor.id)) return undefined;
    const { sort, variance } = constructor.parameters[index];
    if (sort !== 'set') return undefined;
    return variance === 'contravariant' ? ZERO : ONE;
  }

  /** What is left of a source in `mask`. `c(E) & c(M)` is `c(E & M)`: Axiom 5.8 of Fähndrich's thesis. */
  private masking(mask: number): (source: number) => number | undefined {
    const { store } = this;
    const members = new Set([mask]);
    for (const member of members) {
      if (store.kind(member) !== Kind.Union || store.is(member, Trait.Pattern)) continue;
      members.delete(member);
      for (const inner of store.operands(member)) members.add(inner);
    }
    const deep = [...members].filter((member) => !store.is(member, Trait.Pattern));
    const heads = headSetOf(
      store,
      unionOf(
        store,
        [...members].filter((member) => store.is(member, Trait.Pattern)),
      ),
    );
    if (deep.length === 0) return (source) => restrict(store, source, heads);
    const mixed = (source: number): number | undefined => {
      const parts = deep.flatMap((member) => {
        const head = store.head(member);
        if (admits(heads, head) || !admits(headSetOf(store, source), head)) return [];
        if (isWildcard(store, source)) return member;
        const args = store.operands(source).map((argument, index) => {
          const isCovariant = store.constructors[head].parameters[index].variance === 'covariant';
          return isCovariant ? this.intersection([argument, store.operand(member, index)]) : argument;
        });
        return store.hasOperands(source, args) ? source : this.rebuild(source, args);
      });
      return unionOf(store, [restrict(store, source, heads) ?? ZERO, ...parts]) || undefined;
    };
    return (source) => store.sharing(() => mixed(source));
  }
}
