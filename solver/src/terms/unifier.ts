import { PagedMap } from '../collections/paged-map.js';
import { Kind } from '../expressions/kinds.js';
import type { Store } from '../expressions/store.js';
import type { Resolver } from '../resolver.js';
import { Trail } from '../trail.js';

const NONE = 0;

/** A unification that waits for `lower` to be constructed. */
export interface Waiting {
  readonly lower: number;
  readonly upper: number;
  readonly reason: number;
}

/** Whether `first <= second` says the same as `second <= first`. */
export function isEquation(store: Store, first: number, second: number): boolean {
  return store.sort(first) === 'term' && store.kind(first) > Kind.One && store.kind(second) > Kind.One;
}

/**
 * Union-find over terms, with recursive solutions. For flow terms it unifies the shape alone: their constructors, and
 * the arguments that inclusion forces to be equal.
 */
export class Unifier {
  /** The unifications that succeeded. */
  readonly trail = new Trail();
  /** By the root of a class that has no value yet. */
  readonly waiting = new Map<number, Waiting[]>();
  /** A class that has a constructed member has one as its root. */
  private readonly parents = new PagedMap();
  private readonly store: Store;
  private readonly pending: number[] = [];
  private unchecked: [expr: number, reason: number][] = [];
  private readonly knownCycles = new Set<number>();

  constructor(private readonly resolver: Resolver) {
    this.store = resolver.universe.store;
  }

  /** The constructed member that stands for the class of `expr` if there is one, else a variable. */
  find(expr: number): number {
    const { parents } = this;
    for (let at = expr; ;) {
      const parent = parents.get(at);
      if (parent === NONE) return at;
      const grandparent = parents.get(parent);
      if (grandparent === NONE) return parent;
      parents.set(at, grandparent);
      at = grandparent;
    }
  }

  resolve(lower: number, upper: number, reason: number): void {
    if (this.store.kind(lower) !== Kind.Zero && this.store.kind(upper) !== Kind.One) this.unify(lower, upper, reason);
  }

  /** False if the outermost constructors differ. */
  unify(lower: number, upper: number, reason: number): boolean {
    const { pending } = this;
    const agreed = this.join(lower, upper, reason);
    for (let at = 0; at < pending.length; at += 3) this.join(pending[at], pending[at + 1], pending[at + 2]);
    pending.length = 0;
    return agreed;
  }

  unifyIfConstructed(lower: number, upper: number, reason: number): void {
    const root = this.find(lower);
    if (this.store.kind(upper) === Kind.One) return;
    if (this.store.kind(root) !== Kind.Variable) this.resolve(lower, upper, reason);
    else this.wait(root, [{ lower, upper, reason }]);
  }

  /** Reports the terms that have come to contain themselves since the last call. */
  checkOccurrences(): void {
    if (this.unchecked.length === 0) return;
    const finished = new Set<number>();
    const open = new Set<number>();
    for (const [start, reason] of this.unchecked.reverse()) {
      const tasks = [start];
      for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
        if (task < 0) {
          open.delete(~task);
          finished.add(~task);
          continue;
        }
        const root = this.find(task);
        if (finished.has(root) || this.knownCycles.has(root)) continue;
        if (open.has(root)) {
          this.knownCycles.add(root);
          this.resolver.clashes.push({ kind: 'cycle', lower: task, upper: root, reason });
          continue;
        }
        open.add(root);
        tasks.push(~root, ...this.store.operands(root).filter((operand) => this.isTerm(operand)));
      }
    }
    this.unchecked = [];
  }

  get bytes(): number {
    return this.trail.fields.bytes;
  }

  private isTerm(expr: number): boolean {
    return !this.store.isSet(expr) && this.store.sort(expr) !== 'row';
  }

  private join(lower: number, upper: number, reason: number): boolean {
    const { store, resolver } = this;
    const first = this.find(lower);
    const second = this.find(upper);
    resolver.sets.graph.steps++;
    if (first === second) return true;
    if (store.kind(first) <= Kind.One || store.kind(second) <= Kind.One) return this.joinExtreme(lower, upper, reason);
    const firstIsOpen = store.kind(first) === Kind.Variable;
    const secondIsOpen = store.kind(second) === Kind.Variable;
    if (!firstIsOpen && !secondIsOpen && store.head(first) !== store.head(second)) {
      resolver.clashes.push({ kind: 'mismatch', lower: first, upper: second, reason, sides: [lower, upper] });
      return false;
    }
    this.trail.add(lower, upper, reason);
    // An expansion only spells out a shape that has been checked.
    if (resolver.settings.occursCheck && !resolver.reasons.isSilent(reason)) this.unchecked.push([lower, reason]);
    // Of two of a kind the older stays the root, so that a value prints with the client's own variables.
    const keepFirst = firstIsOpen === secondIsOpen ? first < second : secondIsOpen;
    const root = keepFirst ? first : second;
    const child = keepFirst ? second : first;
    this.parents.set(child, root);
    if (firstIsOpen || secondIsOpen) this.moveWaiting(child, root);
    else {
      if (this.knownCycles.has(child)) this.knownCycles.add(root);
      this.joinArguments(first, second, resolver.reasons.derived(reason, first, second));
    }
    return true;
  }

  /**
   * No class ever holds 0 or 1 (section 7.3 of Fähndrich's thesis). A variable is 0 until it is constructed, so one that
   * must be 0 waits for that. Solutions in which one is 1 are given up.
   */
  private joinExtreme(first: number, second: number, reason: number): boolean {
    const { store } = this;
    const isOrdered = store.kind(first) === Kind.One || store.kind(second) === Kind.Zero;
    const [lower, upper] = isOrdered ? [first, second] : [second, first];
    const root = this.find(lower);
    const waits = store.kind(root) === Kind.Variable;
    if (waits) this.wait(root, [{ lower, upper, reason }]);
    else
      this.resolver.clashes.push({
        kind: 'mismatch',
        lower: root,
        upper: this.find(upper),
        reason,
        sides: [lower, upper],
      });
    return waits;
  }

  private joinArguments(first: number, second: number, reason: number): void {
    const { store, resolver } = this;
    const constructor = store.constructorOf(first);
    constructor.parameters.forEach(({ sort, variance }, index) => {
      const lower = store.operand(first, index);
      const upper = store.operand(second, index);
      const equal = constructor.sort === 'term' || variance === 'invariant';
      if (sort === 'term' || (sort === 'flow' && !equal)) this.pending.push(lower, upper, reason);
      else if (equal) resolver.relate(lower, upper, 'invariant', reason);
      else if (sort === 'row') resolver.push(lower, store.intern(Kind.SameShape, 'row', 0, [upper]), reason);
    });
  }

  private moveWaiting(from: number, to: number): void {
    const waiting = this.waiting.size === 0 ? undefined : this.waiting.get(from);
    if (waiting === undefined) return;
    this.waiting.delete(from);
    if (this.store.kind(to) === Kind.Variable) this.wait(to, waiting);
    else for (const { lower, upper, reason } of waiting) this.pending.push(lower, upper, reason);
  }

  private wait(root: number, more: Waiting[]): void {
    const known = this.waiting.get(root) ?? [];
    const [shorter, longer] = known.length < more.length ? [known, more] : [more, known];
    for (const waiting of shorter) longer.push(waiting);
    this.waiting.set(root, longer);
  }
}
