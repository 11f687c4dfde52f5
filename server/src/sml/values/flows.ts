/** Sets of values, and the ways in which they flow, as set constraints. */
import { ConstraintSystem, Universe, type Selector, type SetExpr } from '../../../../solver/src/index.js';
import type { Span, TraceStep } from '../../analysis/findings.js';
import { spanOf, type Exception, type Term } from '../core/terms.js';
import type { Type } from '../types/type.js';
import { hasType } from './typing.js';
import type { Invocation, Value } from './value.js';

const NO_ORIGIN = 0;
const MAX_WORK = 20_000_000;

interface Move {
  readonly site: Span | undefined;
  readonly message: string;
}

export class Flows {
  readonly universe = new Universe();
  readonly system: ConstraintSystem;
  readonly #values = new Map<SetExpr, Value>();
  readonly any = this.source({ kind: 'any', parts: [] });
  readonly unknown = this.source({ kind: 'unknown', parts: [] });
  /** What code that was not read can get at. */
  readonly escaped = this.variable();
  readonly #shared = new Map<string, SetExpr>();
  readonly #makers = new Map<Term, number>();
  readonly #selectors = new Map<string, Selector>();
  readonly #selected = new Map<Selector, Map<SetExpr, SetExpr>>();
  readonly #moves: Move[] = [];
  readonly #tasks: (() => void)[] = [];
  /** Where constraints go: while a hook runs, the system that it was given. */
  #into: ConstraintSystem;
  /** How many more constraints may be made. Hooks make them, so the solver's count of steps does not bound them. */
  #room: number;

  constructor(
    maxConstraints: number,
    /** Whether exceptions from different places are different values. */
    readonly keepsMakers = false,
  ) {
    this.#room = maxConstraints;
    this.#into = this.system = new ConstraintSystem(this.universe, { maxWork: MAX_WORK });
    this.each(this.escaped, (value) => this.#escape(value));
  }

  get isExhausted(): boolean {
    return this.#room < 0;
  }

  variable(): SetExpr {
    return this.universe.variable('set');
  }

  source(value: Value): SetExpr {
    const source = this.universe.constant(value.kind);
    this.#values.set(source, value);
    return source;
  }

  /** For a value without parts: one source serves all its occurrences. */
  shared(key: string, value: Value): SetExpr {
    let source = this.#shared.get(key);
    if (source === undefined) this.#shared.set(key, (source = this.source(value)));
    return source;
  }

  construct(name: string, tag: string, payload?: SetExpr): SetExpr {
    const value = { kind: 'construct', name, tag, parts: payload === undefined ? [] : [payload] } as const;
    return payload === undefined ? this.shared(`construct ${tag}`, value) : this.source(value);
  }

  exception({ name, key }: Pick<Exception, 'name' | 'key'>, maker: Term, payload?: SetExpr): SetExpr {
    const parts = payload === undefined ? [] : [payload];
    const value = { kind: 'construct', name, tag: key, parts, maker } as const;
    if (payload !== undefined && payload !== this.any) return this.source(value);
    if (this.keepsMakers && !this.#makers.has(maker)) this.#makers.set(maker, this.#makers.size);
    return this.shared(`exception ${this.#makers.get(maker)} ${key}`, value);
  }

  cell(name: string, contents: SetExpr, length?: SetExpr): SetExpr {
    return this.source({ kind: 'cell', name, parts: [contents], length });
  }

  /** `step` says, for a trace, how the value moves. */
  flow(from: SetExpr, to: SetExpr, step?: Move): void {
    if (--this.#room < 0) return;
    this.#into.include(from, to, step ? this.#moves.push(step) : NO_ORIGIN);
  }

  stepsTo(source: SetExpr, set: SetExpr): TraceStep[] {
    const chain = this.universe.isVariable(set) ? this.system.chain(source, set) : undefined;
    const moves = (chain ?? []).flatMap(({ origin }) => (origin === NO_ORIGIN ? [] : this.#moves[origin - 1]));
    return moves.flatMap(({ site, message }) => (site ? { span: spanOf(site), message } : []));
  }

  /** A variable that holds at least `values`. */
  holding(...values: SetExpr[]): SetExpr {
    const variable = this.variable();
    for (const value of values) this.flow(value, variable);
    return variable;
  }

  /** Runs after the current task, so that a chain of calls does not become a chain of stack frames. */
  later(task: () => void): void {
    this.#tasks.push(task);
  }

  each(set: SetExpr, visit: (value: Value) => void): void {
    const only = this.#values.get(set);
    if (only) return this.later(() => visit(only));
    const hook = (source: SetExpr, into: ConstraintSystem): void => {
      if (this.#room < 0) return;
      this.#into = into;
      visit(this.valueOf(source));
      this.#runTasks();
      this.#into = this.system;
    };
    if (set !== this.universe.zero) this.#into.onSource(set, hook, NO_ORIGIN);
  }

  /** Runs `then` once, if the set holds a value that passes `test`. Equal keys must mean equal tests. */
  when(set: SetExpr, key: string, test: (value: Value) => boolean, then: () => void): void {
    // All that pass become one source, so the hook runs once however many there are.
    this.each(
      this.select(set, `when ${key}`, (value) => (test(value) ? this.any : undefined)),
      then,
    );
  }

  whenInhabited(set: SetExpr, then: () => void): void {
    this.when(set, 'any', () => true, then);
  }

  /** `result`, provided that each of the `conditions` has a value. */
  after(conditions: readonly SetExpr[], result: SetExpr): SetExpr {
    const open = conditions.filter((set) => !this.#values.has(set));
    if (open.length === 0) return result;
    const gated = this.variable();
    let waiting = open.length;
    for (const set of open) this.whenInhabited(set, () => --waiting === 0 && this.flow(result, gated));
    return gated;
  }

  /** The union of `pick` over the set. Equal keys must mean equal functions. */
  select(set: SetExpr, key: string, pick: (value: Value, source: SetExpr) => SetExpr | undefined): SetExpr {
    const only = this.#values.get(set);
    if (only) return pick(only, set) ?? this.universe.zero;
    if (set === this.universe.zero) return set;
    const selector = this.#selector(key, 'covariant', pick);
    const known = this.#selected.get(selector) ?? new Map<SetExpr, SetExpr>();
    this.#selected.set(selector, known);
    let result = known.get(set);
    if (result === undefined) {
      known.set(set, (result = this.variable()));
      this.flow(set, this.universe.select(selector, result));
    }
    return result;
  }

  field(set: SetExpr, label: string): SetExpr {
    return this.#part(set, `field ${label}`, (value) =>
      value.kind === 'record' ? value.parts[value.labels.indexOf(label)] : undefined,
    );
  }

  payload(set: SetExpr, tag: string): SetExpr {
    return this.#part(set, `payload ${tag}`, (value) =>
      value.kind === 'construct' && value.tag === tag ? value.parts[0] : undefined,
    );
  }

  contents(set: SetExpr): SetExpr {
    return this.#part(set, 'contents', ({ kind, parts }) =>
      kind === 'cell' || kind === 'vector' ? this.#union(parts) : undefined,
    );
  }

  store(cells: SetExpr, value: SetExpr, site: Span): void {
    const pick = ({ kind, parts }: Value): SetExpr | undefined =>
      kind === 'cell' ? parts[0] : kind === 'unknown' ? this.escaped : undefined;
    this.flow(cells, this.universe.select(this.#selector('store', 'contravariant', pick), value), {
      site,
      message: 'it is stored here',
    });
  }

  /** `type` is that of the functions, if it is known. */
  call(functions: SetExpr, invocation: Invocation, type?: Type): void {
    const callable = (value: Value, source: SetExpr): SetExpr | undefined =>
      value.kind === 'function' || value.kind === 'unknown' ? source : undefined;
    this.each(this.#values.has(functions) ? this.select(functions, 'callable', callable) : functions, (value) => {
      if (value.kind === 'function' && hasType(value, type)) value.call(invocation);
      if (value.kind !== 'unknown') return;
      this.flow(invocation.argument, this.escaped);
      this.flow(this.unknown, invocation.result);
      this.flow(this.unknown, invocation.raised);
    });
  }

  /** False if the solver gave up, so that values may be missing. */
  solve(): boolean {
    this.#runTasks();
    return this.system.solve().complete && this.#room >= 0;
  }

  sourcesOf(set: SetExpr): SetExpr[] {
    if (set === this.universe.zero) return [];
    return this.universe.isVariable(set) ? this.system.lowerBounds(set) : [set];
  }

  valueOf(source: SetExpr): Value {
    return this.#values.get(source) ?? { kind: 'unknown', parts: [] };
  }

  #union(parts: readonly SetExpr[]): SetExpr {
    return parts.length === 1 ? parts[0] : this.holding(...parts);
  }

  /** Any part of an arbitrary value is as arbitrary. */
  #part(set: SetExpr, key: string, pick: (value: Value) => SetExpr | undefined): SetExpr {
    return this.select(set, key, (value, source) =>
      value.kind === 'any' || value.kind === 'unknown' ? source : pick(value),
    );
  }

  #selector(
    key: string,
    variance: Selector['variance'],
    pick: (value: Value, source: SetExpr) => SetExpr | undefined,
  ): Selector {
    let selector = this.#selectors.get(key);
    if (!selector)
      this.#selectors.set(
        key,
        (selector = this.universe.selector(key, variance, (source) => pick(this.valueOf(source), source))),
      );
    return selector;
  }

  #escape(value: Value): void {
    if (value.kind === 'function') value.call({ argument: this.unknown, result: this.escaped, raised: this.escaped });
    if (value.kind === 'cell') this.flow(this.unknown, value.parts[0]);
    if (value.kind !== 'operation') for (const part of value.parts) this.flow(part, this.escaped);
  }

  #runTasks(): void {
    for (const task of this.#tasks) if (!this.isExhausted) task();
    this.#tasks.length = 0;
  }
}
