import { PairMap } from '../collections/pair-map.js';
import { Kind, ZERO } from '../expressions/kinds.js';
import type { Store } from '../expressions/store.js';

/** A constraint is a lower bound, a variable, a selector or `PLAIN`, and an origin. */
const WIDTH = 4;
const PLAIN = -1;
/** What is known of a variable's lower bounds, or upper ones, in place of the only one. */
const [NONE, MANY] = [-1, -2];
/** Later rounds find little. */
const ROUNDS = 3;

/**
 * Simplifies a system that is only a graph: variables, constants and the client's selections. Nothing in it meets, so it
 * need not be solved, and a few linear passes do: dead variables go, and a variable with one lower or upper bound is
 * replaced by it. This is Rountev and Chandra's off-line variable substitution. Undefined for any other system.
 */
export function simplifyGraph(store: Store, log: readonly number[], visible: Iterable<number>): number[] | undefined {
  const graph = new Graph(store);
  for (let at = 0; at < log.length; at += 3) if (!graph.add(log[at], log[at + 1], log[at + 2])) return undefined;
  return graph.simplify(visible);
}

class Graph {
  /** Expressions are numbered from 0, in the order in which they are met. */
  private readonly exprs: number[] = [];
  private readonly numbers = new Map<number, number>();
  private rows: number[] = [];
  private isVisible = new Uint8Array(0);

  constructor(private readonly store: Store) {}

  add(lower: number, upper: number, origin: number): boolean {
    const { store } = this;
    const isSelection = store.kind(upper) === Kind.Select;
    const target = isSelection ? store.operand(upper, 0) : upper;
    if (!store.isSet(upper) || store.kind(lower) === Kind.Intersection) return false;
    if (isSelection) {
      const { pattern, projects, variance } = store.selectors[store.head(upper)];
      const isTarget =
        store.kind(target) === Kind.Variable || (variance !== 'covariant' && store.kind(target) === Kind.Constant);
      if (pattern !== undefined || projects !== undefined || !isTarget || store.kind(lower) !== Kind.Variable)
        return false;
    } else if (store.kind(upper) !== Kind.Variable) return false;
    const members = [lower];
    for (const member of members) {
      const kind = store.kind(member);
      if (kind === Kind.Union) for (let at = 0; at < store.arity(member); at++) members.push(store.operand(member, at));
      else if (kind === Kind.Variable || kind === Kind.Constant)
        this.rows.push(this.numberOf(member), this.numberOf(target), isSelection ? store.head(upper) : PLAIN, origin);
      else if (member !== ZERO) return false;
    }
    return true;
  }

  simplify(visible: Iterable<number>): number[] {
    const { store, exprs } = this;
    this.isVisible = new Uint8Array(exprs.length);
    for (const variable of visible) {
      const number = this.numbers.get(variable);
      if (number !== undefined) this.isVisible[number] = 1;
    }
    this.dropDead();
    for (let round = 0; round < ROUNDS; round++) {
      const [forwards, backwards] = [this.substitute(true), this.substitute(false)];
      if (!forwards && !backwards) break;
    }
    const { rows } = this;
    const log: number[] = [];
    for (let at = 0; at < rows.length; at += WIDTH) {
      const target = exprs[rows[at + 1]];
      const upper = rows[at + 2] === PLAIN ? target : store.intern(Kind.Select, 'set', rows[at + 2], [target]);
      log.push(exprs[rows[at]], upper, rows[at + 3]);
    }
    return log;
  }

  private numberOf(expr: number): number {
    let number = this.numbers.get(expr);
    if (number === undefined) this.numbers.set(expr, (number = this.exprs.push(expr) - 1));
    return number;
  }

  private isVariable(number: number): boolean {
    return this.store.kind(this.exprs[number]) === Kind.Variable;
  }

  /** Whether the constraint at `at` puts something in its second part. A contravariant selection reads both. */
  private writes(at: number): boolean {
    const selector = this.rows[at + 2];
    return selector === PLAIN || this.store.selectors[selector].variance === 'covariant';
  }

  /** Drops what comes from a variable that stays empty, and what goes into one that nothing reads. */
  private dropDead(): void {
    const { rows, isVisible } = this;
    const [mayHold, isRead] = [isVisible.slice(), isVisible.slice()];
    for (let number = 0; number < mayHold.length; number++) if (!this.isVariable(number)) mayHold[number] = 1;
    this.spread(mayHold, 0, 1);
    for (let at = 0; at < rows.length; at += WIDTH) {
      // A selector may do more than answer, so its selections stay.
      if (rows[at + 2] === PLAIN || mayHold[rows[at]] === 0) continue;
      isRead[rows[at]] = 1;
      if (!this.writes(at)) isRead[rows[at + 1]] = 1;
    }
    this.spread(isRead, 1, 0);
    this.keep((at) => mayHold[rows[at]] === 1 && (rows[at + 2] !== PLAIN || isRead[rows[at + 1]] === 1));
  }

  /** Marks all that the marked lead to, from one side of each writing constraint to the other. */
  private spread(marks: Uint8Array, from: number, to: number): void {
    const { rows } = this;
    const first = new Int32Array(marks.length).fill(NONE);
    const next = new Int32Array(rows.length / WIDTH);
    for (let at = 0; at < rows.length; at += WIDTH) {
      if (!this.writes(at)) continue;
      next[at / WIDTH] = first[rows[at + from]];
      first[rows[at + from]] = at / WIDTH;
    }
    const pending: number[] = [];
    for (let number = 0; number < marks.length; number++) if (marks[number] === 1) pending.push(number);
    for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
      for (let row = first[number]; row !== NONE; row = next[row]) {
        const reached = rows[row * WIDTH + to];
        if (marks[reached] === 0) pending.push(reached);
        marks[reached] = 1;
      }
    }
  }

  /** Replaces each hidden variable by its only lower bound, or by its only upper one. False if there was none. */
  private substitute(byLower: boolean): boolean {
    const { rows, isVisible } = this;
    const only = new Int32Array(isVisible.length).fill(NONE);
    const isSelectedFrom = new Uint8Array(isVisible.length);
    for (let at = 0; at < rows.length; at += WIDTH) {
      const [lower, upper] = [rows[at], rows[at + 1]];
      if (rows[at + 2] !== PLAIN) {
        isSelectedFrom[lower] = 1;
        if (!byLower) only[lower] = MANY;
        if (byLower === this.writes(at)) only[upper] = MANY;
      } else if (byLower) only[upper] = only[upper] === NONE || only[upper] === lower ? lower : MANY;
      else only[lower] = only[lower] === NONE || only[lower] === upper ? upper : MANY;
    }
    const replacement = only.map((_, number) => number);
    const find = (start: number): number => {
      let number = start;
      while (replacement[number] !== number) number = replacement[number] = replacement[replacement[number]];
      return number;
    };
    let hasReplaced = false;
    for (let number = 0; number < only.length; number++) {
      if (only[number] < 0 || isVisible[number] === 1 || !this.isVariable(number)) continue;
      const by = find(only[number]);
      // Only a variable can be selected from.
      if (by === number || (isSelectedFrom[number] === 1 && !this.isVariable(by))) continue;
      isSelectedFrom[by] |= isSelectedFrom[number];
      replacement[number] = by;
      hasReplaced = true;
    }
    const [edges, selections] = [new PairMap(), new PairMap()];
    const pairs = new PairMap();
    this.keep((at) => {
      const lower = (rows[at] = find(rows[at]));
      const upper = (rows[at + 1] = find(rows[at + 1]));
      if (rows[at + 2] === PLAIN) return lower !== upper && edges.add(lower, upper);
      if (pairs.get(lower, upper) < 0) pairs.set(lower, upper, pairs.size);
      return selections.add(pairs.get(lower, upper), rows[at + 2]);
    });
    return hasReplaced;
  }

  private keep(isKept: (at: number) => boolean): void {
    const { rows } = this;
    let end = 0;
    for (let at = 0; at < rows.length; at += WIDTH) {
      if (isKept(at)) for (let field = 0; field < WIDTH; field++) rows[end++] = rows[at + field];
    }
    rows.length = end;
  }
}
