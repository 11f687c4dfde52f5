import { Kind, ONE, Trait, ZERO } from './kinds.js';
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

/** The constructors of the values that the upper bound `expr` admits: the outermost layer of its upward closure. */
export function closureOf(store: Store, expr: number): HeadSet {
  const closures = new Map<number, HeadSet>();
  const parts = new Set([expr]);
  const isCompound = (part: number): boolean =>
    !store.is(part, Trait.Pattern) && (store.kind(part) === Kind.Union || store.kind(part) === Kind.Intersection);
  for (const part of parts) if (isCompound(part)) for (const member of store.operands(part)) parts.add(member);
  // Operands are older than what they are part of.
  for (const part of [...parts].sort((a, b) => a - b)) {
    const members = isCompound(part) ? store.operands(part).map((member) => closures.get(member) as HeadSet) : [];
    const isKnown = store.is(part, Trait.Pattern) || store.kind(part) === Kind.Apply;
    if (members.length === 0) closures.set(part, isKnown ? headSetOf(store, part) : complement(NOTHING));
    else closures.set(part, store.kind(part) === Kind.Union ? unite(members) : members.reduce(intersect));
  }
  return closures.get(expr) as HeadSet;
}

/** Whether a source's constructor tells which member of `union` it must be in. Patterns may overlap each other. */
export function areDisjoint(store: Store, union: number): boolean {
  for (let index = 0; index < store.arity(union); index++) {
    if (store.kind(store.operand(union, index)) === Kind.Variable) return false;
  }
  const members = store.operands(union);
  const isPattern = (member: number): boolean => store.is(member, Trait.Pattern);
  const closures = [
    unite(members.filter(isPattern).map((member) => headSetOf(store, member))),
    ...members.filter((member) => !isPattern(member)).map((member) => closureOf(store, member)),
  ];
  const [open, another] = closures.filter(({ negated }) => negated);
  const heads = closures.flatMap((closure) => (closure.negated ? [] : [...closure.heads]));
  return !another && new Set(heads).size === heads.length && !heads.some((head) => open && admits(open, head));
}

function unite(sets: readonly HeadSet[]): HeadSet {
  const heads = new Set(sets.flatMap((set) => (set.negated ? [] : [...set.heads])));
  const outside = sets.filter(({ negated }) => negated).map(complement);
  return complement(outside.reduce(intersect, { negated: true, heads }));
}
