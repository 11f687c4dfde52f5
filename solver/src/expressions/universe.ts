import { Selections } from './selections';
import { Kind, ONE, Store, ZERO } from './store';
import { SortError } from './types';
import type { Arguments, Constructor, Expr, Parameter, Selector, SetExpr, Sort, Variable } from './types';

export interface UniverseOptions {
  /** Whether equal expressions are the same number. On by default; switch it off only to measure it. */
  readonly hashConsing?: boolean;
}

/** Makes and owns expressions. Systems that are linked or merged share one universe. */
export class Universe {
  /** The empty set. */
  readonly zero = ZERO as SetExpr;
  /** The set of all values. */
  readonly one = ONE as SetExpr;
  /** @internal */
  readonly store: Store;
  /** @internal */
  readonly selections: Selections;
  private readonly projectors = new Map<Constructor, Selector[]>();

  constructor(options: UniverseOptions = {}) {
    this.store = new Store(options.hashConsing ?? true);
    this.selections = new Selections(this.store);
  }

  /** A fresh nullary Set constructor. The name is only for printing. */
  constant(name: string): SetExpr {
    return this.store.fresh(Kind.Constant, 'set', name) as SetExpr;
  }

  /** A fresh variable. The name is only for printing. */
  variable<S extends Sort>(sort: S, name?: string): Variable<S> {
    return this.store.fresh(Kind.Variable, sort, name) as Variable<S>;
  }

  /** A fresh constructor of `sort`, with a sort and a variance for each argument. */
  declare<S extends Sort, const P extends readonly Parameter[]>(
    name: string,
    sort: S,
    parameters: P,
  ): Constructor<S, P> {
    const constructor = { id: this.store.constructors.length, name, sort, parameters };
    this.store.constructors.push(constructor);
    return constructor;
  }

  apply<S extends Sort, P extends readonly Parameter[]>(
    constructor: Constructor<S, P>,
    ...args: Arguments<P>
  ): Expr<S> {
    const { name, parameters } = constructor;
    const given = args as readonly number[];
    if (given.length !== parameters.length) {
      throw new SortError(`${name} takes ${parameters.length} arguments, but was given ${given.length}`);
    }
    given.forEach((argument, at) => this.expect(argument, parameters[at].sort, `argument ${at + 1} of ${name}`));
    return this.store.intern(Kind.Apply, constructor.sort, constructor.id, given) as Expr<S>;
  }

  union(...members: SetExpr[]): SetExpr {
    for (const member of members) this.expect(member, 'set', 'a member of a union');
    const distinct = [...new Set(members)].filter((member) => member !== ZERO).sort((a, b) => a - b);
    if (distinct.length <= 1) return distinct[0] ?? this.zero;
    return this.store.intern(Kind.Union, 'set', 0, distinct) as SetExpr;
  }

  /**
   * An upper bound that takes argument `index` (from 0) of each source built by `constructor`, and ignores other
   * sources. A covariant argument flows into `target`; `target` flows into a contravariant one.
   */
  projection(constructor: Constructor<'set'>, index: number, target: Expr): SetExpr {
    const { store } = this;
    const { sort, variance } = constructor.parameters[index];
    this.expect(target, sort, `the target of a projection of ${constructor.name}`);
    if (sort !== 'set' || variance === 'invariant') {
      return store.intern(Kind.Projection, 'set', constructor.id, [target, index]) as SetExpr;
    }
    const projectors = this.projectors.get(constructor) ?? [];
    this.projectors.set(constructor, projectors);
    projectors[index] ??= this.selections.add(`${constructor.name}.${index + 1}`, variance, (source) =>
      store.kind(source) === Kind.Apply && store.head(source) === constructor.id
        ? store.operand(source, index)
        : undefined,
    );
    return this.select(projectors[index], target as SetExpr);
  }

  /**
   * A projection that `select` computes. It is asked about each source at most once, in the middle of a solve, and
   * may then make expressions and add constraints to any system.
   */
  selector(name: string, variance: Selector['variance'], select: (source: SetExpr) => SetExpr | undefined): Selector {
    return this.selections.add(name, variance, select as (source: number) => number | undefined);
  }

  /**
   * An upper bound. `X <= select(s, T)` means, for each source `c` of `X` where `s(c)` is defined, `s(c) <= T` if `s`
   * is covariant, and else `T <= s(c)`, where each member of a union receives `T`.
   */
  select(selector: Selector, target: SetExpr): SetExpr {
    this.expect(target, 'set', 'the target of a selection');
    return this.store.intern(Kind.Select, 'set', selector.id, [target]) as SetExpr;
  }

  /** The name that a constant or variable was given. */
  nameOf(expr: Expr): string | undefined {
    return this.store.name(expr);
  }

  private expect(expr: number, sort: Sort, role: string): void {
    if (!this.store.has(expr)) throw new SortError(`${role} is ${expr}, which is no expression of this universe`);
    if (this.store.sort(expr) !== sort) {
      throw new SortError(`${role} must have sort ${sort}, but has sort ${this.store.sort(expr)}`);
    }
  }
}
