import { Kind, ONE, ZERO } from './kinds.js';
import type { Store } from './store.js';

/** The values whose constructor is among `heads` (see `Store.headOf`), or, if negated, is not. */
export interface HeadSet {
  readonly negated: boolean;
  readonly heads: ReadonlySet<number>;
}

const NOTHING: HeadSet = { negated: false, heads: new Set() };

export function complement({ negated, heads }: HeadSet): HeadSet {
  return { negated: !negated, heads };
}

export function admits({ negated, heads }: HeadSet, head: number): boolean {
  return heads.has(head) !== negated;
}

export function intersect(first: HeadSet, second: HeadSet): HeadSet {
  if (first.negated && second.negated) return { negated: true, heads: new Set([...first.heads, ...second.heads]) };
  const [finite, other] = first.negated ? [second, first] : [first, second];
  return { negated: false, heads: new Set([...finite.heads].filter((head) => admits(other, head))) };
}

function isEmpty({ negated, heads }: HeadSet): boolean {
  return !negated && heads.size === 0;
}

/** The constructors of the values in a pattern or a source. */
export function headSetOf(store: Store, expr: number): HeadSet {
  if (store.kind(expr) === Kind.Heads) return store.headSets.values[store.head(expr)];
  const heads = new Set<number>();
  let outside = complement(NOTHING);
  const parts = new Set([expr]);
  for (const part of parts) {
    const kind = store.kind(part);
    if (kind === Kind.One) return complement(NOTHING);
    if (kind === Kind.Union) for (const member of store.operands(part)) parts.add(member);
    else if (kind === Kind.Heads) outside = intersect(outside, complement(headSetOf(store, part)));
    else if (kind !== Kind.Zero) heads.add(store.headOf(part));
  }
  return complement(intersect(outside, { negated: true, heads }));
}

/** The expression for a head set. A finite one is a union with a member for each constructor. */
export function patternOf(store: Store, { negated, heads }: HeadSet): number {
  const sorted = [...heads].sort((a, b) => a - b);
  const intern = (members: number[]): number => {
    const head = store.headSets.intern(`${negated} ${members.join()}`, { negated, heads: new Set(members) });
    return store.intern(Kind.Heads, 'set', head, []);
  };
  if (negated) return sorted.length === 0 ? ONE : intern(sorted);
  return unionOf(
    store,
    sorted.map((head) => {
      if (head < 0) return ~head;
      const { parameters } = store.constructors[head];
      if (parameters.some(({ sort, variance }) => sort !== 'set' || variance === 'invariant')) return intern([head]);
      const widest = parameters.map(({ variance }) => (variance === 'covariant' ? ONE : ZERO));
      return store.intern(Kind.Apply, 'set', head, widest);
    }),
  );
}

export function unionOf(store: Store, members: readonly number[]): number {
  const distinct = members
    .toSorted((a, b) => a - b)
    .filter((member, at, all) => member !== (at === 0 ? ZERO : all[at - 1]));
  return distinct.length <= 1 ? (distinct[0] ?? ZERO) : store.intern(Kind.Union, 'set', 0, distinct);
}

/** Whether `source` stands for all the values of its constructors, whatever their arguments. */
export function isWildcard(store: Store, source: number): boolean {
  return source === ONE || store.kind(source) === Kind.Heads;
}

/** The part of `source` that lies in `pattern`. */
export function restrict(store: Store, source: number, pattern: HeadSet): number | undefined {
  if (!isWildcard(store, source)) return admits(pattern, store.headOf(source)) ? source : undefined;
  const common = intersect(headSetOf(store, source), pattern);
  return isEmpty(common) ? undefined : patternOf(store, common);
}
