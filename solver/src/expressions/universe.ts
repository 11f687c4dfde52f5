import { Builder } from './builder.js';
import { Kind, ONE, Trait, ZERO } from './kinds.js';
import { patternOf, unionOf } from './patterns.js';
import { print } from './printer.js';
import { freeIn } from './rewrite.js';
import { Selections } from './selections.js';
import { checkChoice, checkSignature } from './spelling.js';
import { SORTS, Store } from './store.js';
import { explainSide } from './traits.js';
import { SortError } from './types.js';
import type {
  Application,
  Arguments,
  Constructor,
  Expr,
  Head,
  Parameter,
  RowTail,
  Scheme,
  Selector,
  SetExpr,
  Sort,
  Variable,
} from './types.js';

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
  readonly builder: Builder;
  /** @internal */
  readonly selections: Selections;

  constructor(options: UniverseOptions = {}) {
    this.store = new Store(options.hashConsing ?? true);
    this.builder = new Builder(this.store);
    this.selections = new Selections(this.store);
  }

  /** The least term, which is below every other. A variable below it can never be constructed. */
  get zeroTerm(): Expr<'term'> {
    return this.store.intern(Kind.Zero, 'term', 0, []) as Expr<'term'>;
  }

  /** The greatest term, which is above every other. Nothing else can be above it. */
  get oneTerm(): Expr<'term'> {
    return this.store.intern(Kind.One, 'term', 0, []) as Expr<'term'>;
  }

  /**
   * A fresh nullary Set constructor. The name is only for printing. One that is `onDemand` costs nothing to solve: it
   * meets no upper bound but variables and transparent selectors, and only `searchBackwards` and `chain` find it.
   * One that is `generative` is quantified as a variable is: each instance of a scheme that binds it gets its own.
   */
  constant(
    name?: string,
    { onDemand = false, generative = false }: { readonly onDemand?: boolean; readonly generative?: boolean } = {},
  ): SetExpr {
    const constant = this.store.fresh(Kind.Constant, 'set', name);
    if (onDemand) this.store.addTrait(constant, Trait.OnDemand);
    if (generative) this.store.addTrait(constant, Trait.Generative);
    this.store.hasGenerative ||= generative;
    return constant as SetExpr;
  }

  /** A fresh variable. The name is only for printing. */
  variable<S extends Sort>(sort: S, name?: string): Variable<S> {
    if (sort !== 'set') checkChoice(sort, SORTS, 'the sort of a variable');
    return this.store.fresh(Kind.Variable, sort, name) as Variable<S>;
  }

  /** A fresh constructor of `sort`, with a sort and a variance for each argument. */
  declare<S extends 'set' | 'term' | 'flow', const P extends readonly Parameter[]>(
    name: string,
    sort: S,
    parameters: P,
    { cartesian = false, strict = false }: { readonly cartesian?: boolean; readonly strict?: boolean } = {},
  ): Constructor<S, P> {
    checkChoice(sort, SORTS, `the sort of ${name}`);
    checkSignature(name, parameters);
    if (strict && sort !== 'set') throw new SortError(`${name} can be strict only as a set`);
    if (sort !== 'set' && sort !== 'term' && sort !== 'flow') {
      throw new SortError(`${name} cannot have sort ${sort}: a constructor builds a set, a term or a flow term`);
    }
    if (cartesian && (sort !== 'set' || parameters.some((one) => one.sort !== 'set' || one.variance === 'invariant'))) {
      throw new SortError(
        `${name} can be Cartesian-closed only as a set with covariant or contravariant set arguments`,
      );
    }
    const constructor = { id: this.store.constructors.length, name, sort, parameters, cartesian, strict };
    this.store.constructors.push(constructor);
    this.store.hasCartesian ||= cartesian;
    return constructor;
  }

  apply<S extends Sort, P extends readonly Parameter[]>(
    constructor: Constructor<S, P>,
    ...args: Arguments<P>
  ): Expr<S> {
    const { name, parameters } = this.own(constructor);
    const given = args as readonly number[];
    if (given.length !== parameters.length) {
      const wanted = `${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
      throw new SortError(`${name} takes ${wanted}, but was given ${given.length}`);
    }
    for (let at = 0; at < given.length; at++) {
      if (!this.hasSort(given[at], parameters[at].sort)) {
        this.expect(given[at], parameters[at].sort, `argument ${at + 1} of ${name}`);
      }
    }
    return this.store.intern(Kind.Apply, constructor.sort, constructor.id, given) as Expr<S>;
  }

  /** As an upper bound, a union must be disjoint: no two members, unless both are patterns, share a constructor. */
  union(...members: SetExpr[]): SetExpr {
    for (const member of members) this.expect(member, 'set', 'a member of a union');
    return unionOf(this.store, members) as SetExpr;
  }

  /** As a lower bound, all members but one must be masks: patterns, or applications of constructors to masks. */
  intersection(...members: SetExpr[]): SetExpr {
    for (const member of members) this.expect(member, 'set', 'a member of an intersection');
    return this.builder.intersection(members) as SetExpr;
  }

  /**
   * The pattern of all values that these constructors build. Constants, `zero`, `one`, and unions and intersections of
   * patterns are patterns too.
   */
  only(...heads: Head[]): SetExpr {
    return patternOf(this.store, { negated: false, heads: this.headNumbers(heads) }) as SetExpr;
  }

  /** The pattern of all values that other constructors than these build. */
  except(...heads: Head[]): SetExpr {
    return patternOf(this.store, { negated: true, heads: this.headNumbers(heads) }) as SetExpr;
  }

  /** An upper bound. `X <= pat(T, P)` means `X & P <= T`, for a pattern or another mask. */
  pat(target: SetExpr, pattern: SetExpr): SetExpr {
    this.expect(target, 'set', 'the target of pat');
    return this.builder.filter(target, this.ground(pattern, Trait.Mask, 'the second argument of pat')) as SetExpr;
  }

  /**
   * An upper bound that takes argument `index` (from 0) of each source built by `constructor`, and ignores other
   * sources. A covariant argument flows into `target`; `target` flows into a contravariant one.
   */
  projection(constructor: Constructor<'set'>, index: number, target: Expr): SetExpr {
    const { name, sort, parameters } = this.own(constructor);
    if (sort !== 'set') throw new SortError(`only a set constructor can be projected, but ${name} has sort ${sort}`);
    if (parameters[index] === undefined) throw new SortError(`${name} has no argument ${index + 1}`);
    this.expect(target, parameters[index].sort, `the target of a projection of argument ${index + 1} of ${name}`);
    return this.builder.projection(constructor, index, target) as SetExpr;
  }

  /** An upper bound. `X <= when(P, L, U)` means `L <= U` if some source of `X` matches the pattern `P`, or is the application `P`. */
  when<S extends Sort>(trigger: SetExpr, lower: Expr<S>, upper: Expr<NoInfer<S>>): SetExpr {
    this.checkConstraint(lower, upper);
    this.expect(trigger, 'set', 'a condition');
    if (this.store.kind(trigger) !== Kind.Apply) this.ground(trigger, Trait.Pattern, 'a condition');
    return this.store.intern(Kind.When, 'set', 0, [trigger, lower, upper]) as SetExpr;
  }

  /**
   * A projection that `select` computes. It is asked about each source at most once, in the middle of a solve, and
   * may then make expressions and add constraints to any system. A covariant one that is `transparent` lets on-demand
   * constants through as they are.
   */
  selector(
    name: string,
    variance: Selector['variance'],
    select: (source: SetExpr) => SetExpr | undefined,
    { transparent = false }: { readonly transparent?: boolean } = {},
  ): Selector {
    checkChoice(variance, ['covariant', 'contravariant'], `the variance of ${name}`);
    if (transparent && variance !== 'covariant') throw new SortError(`${name} can be transparent only if covariant`);
    const entry = { name, variance, select: select as (source: number) => number | undefined, transparent };
    return { id: this.store.selectors.push(entry) - 1, name, variance };
  }

  /**
   * An upper bound. `X <= select(s, T)` means, for each source `c` of `X` where `s(c)` is defined, `s(c) <= T` if `s`
   * is covariant, and else `T <= s(c)`, where each member of a union receives `T`.
   */
  select(selector: Selector, target: SetExpr): SetExpr {
    this.expect(target, 'set', 'the target of a selection');
    return this.store.intern(Kind.Select, 'set', selector.id, [target]) as SetExpr;
  }

  /** A record. Its fields are sets, terms or flow terms, and are covariant. */
  row(fields: Iterable<readonly [label: string, field: Expr]>, tail: RowTail = 'closed'): Expr<'row'> {
    const { store } = this;
    const sorted = [...fields].sort(([a], [b]) => (a < b ? -1 : 1));
    sorted.forEach(([label, field], at) => {
      if (at > 0 && sorted[at - 1][0] === label) throw new SortError(`a row has the label ${label} twice`);
      if (!store.has(field) || store.sort(field) === 'row') {
        throw new SortError(`field ${label} of a row must be a set, a term or a flow term`);
      }
    });
    const labels = sorted.map(([label]) => label);
    const operands: number[] = sorted.map(([, field]) => field);
    if (typeof tail === 'string') checkChoice(tail, ['closed', 'minimal', 'maximal'], 'the tail of a row');
    else {
      this.expect(tail, 'row', 'the tail of a row');
      if (store.kind(tail) !== Kind.Variable) throw new SortError('the tail of a row must be a variable');
      operands.push(tail);
    }
    const ending = typeof tail === 'string' ? tail : 'variable';
    const shape = store.rowShapes.intern(JSON.stringify([ending, labels]), { labels, ending });
    return store.intern(Kind.Row, 'row', shape, operands) as Expr<'row'>;
  }

  /** A source that is instantiated where it meets a `call`, as the system's strategy decides. */
  schema(name: string, scheme: Scheme<'set'>): SetExpr {
    this.expect(scheme.body, 'set', 'the body of a schema');
    return this.store.fresh(
      Kind.Schema,
      'set',
      undefined,
      this.store.schemas.push({ name, scheme }) - 1,
      freeIn(scheme),
    ) as SetExpr;
  }

  /** An upper bound like `upper`, except that a schema is instantiated first. `site` names the call to the strategy. */
  call(site: number, upper: SetExpr): SetExpr {
    this.expect(upper, 'set', 'the argument of call');
    return this.builder.call({ site, context: [], splits: false }, upper) as SetExpr;
  }

  /**
   * Like `call`, but a schema is called once for each way to choose one source from each contravariant set argument of
   * the application `upper`. The strategy sees those sources.
   */
  callEach(site: number, upper: SetExpr): SetExpr {
    this.expect(upper, 'set', 'the argument of callEach');
    if (this.store.kind(upper) !== Kind.Apply) {
      throw new SortError(`the argument of callEach must be an application, but is ${this.show(upper)}`);
    }
    return this.builder.call({ site, context: [], splits: true }, upper) as SetExpr;
  }

  sortOf(expr: Expr): Sort {
    return this.store.sort(expr);
  }

  isVariable<S extends Sort>(expr: Expr<S>): expr is Variable<S> {
    return this.store.kind(expr) === Kind.Variable;
  }

  /** The name that a constant, variable or schema was given. */
  nameOf(expr: Expr): string | undefined {
    const { store } = this;
    return store.kind(expr) === Kind.Schema ? store.schemas[store.head(expr)].name : store.name(expr);
  }

  /** The constructor and arguments of a constant or an application. */
  inspect(expr: Expr): Application | undefined {
    const { store } = this;
    if (store.kind(expr) === Kind.Constant) return { constructor: undefined, name: store.name(expr) ?? '', args: [] };
    if (store.kind(expr) !== Kind.Apply) return undefined;
    const constructor = store.constructorOf(expr);
    return { constructor, name: constructor.name, args: store.operands(expr) as Expr[] };
  }

  /** The fields that a row lists. */
  fieldsOf(row: Expr<'row'>): Map<string, Expr> {
    const { store } = this;
    const labels = store.kind(row) === Kind.Row ? store.rowShapes.values[store.head(row)].labels : [];
    return new Map(labels.map((label, at) => [label, store.operand(row, at) as Expr]));
  }

  /** `expr` in the syntax of the constraint language, without spaces. */
  show(expr: Expr): string {
    return print(this.store, expr);
  }

  /** @internal Throws unless `lower <= upper` can be resolved. */
  checkConstraint(lower: number, upper: number): void {
    const { store } = this;
    if (!store.has(lower) || !store.has(upper)) {
      throw new SortError(`${lower} <= ${upper} does not relate two expressions of this universe`);
    }
    if (!store.sameSort(lower, upper)) {
      const [left, right] = [lower, upper].map((side) => `${print(store, side)} has sort ${store.sort(side)}`);
      throw new SortError(`both sides of a constraint must have one sort, but ${left} and ${right}`);
    }
    if (!store.is(lower, Trait.Lower)) throw new SortError(explainSide(store, lower, true));
    if (!store.is(upper, Trait.Upper)) throw new SortError(explainSide(store, upper, false));
  }

  /** @internal */
  expect(expr: number, sort: Sort, role: string): void {
    if (this.hasSort(expr, sort)) return;
    if (!this.store.has(expr)) throw new SortError(`${role} is ${expr}, which is no expression of this universe`);
    throw new SortError(`${role} must have sort ${sort}, but has sort ${this.store.sort(expr)}`);
  }

  private hasSort(expr: number, sort: Sort): boolean {
    return this.store.has(expr) && this.store.sort(expr) === sort;
  }

  private own<C extends Constructor>(constructor: C): C {
    if (this.store.constructors[constructor.id] === constructor) return constructor;
    throw new SortError(`${constructor.name} was declared in another universe`);
  }

  private ground(expr: number, trait: number, role: string): number {
    this.expect(expr, 'set', role);
    if (this.store.is(expr, trait)) return expr;
    throw new SortError(`${role} must be made of constructors and negations alone, but is ${print(this.store, expr)}`);
  }

  private headNumbers(heads: readonly Head[]): Set<number> {
    const numbers = heads.map((head) => {
      const parts = typeof head === 'number' ? this.inspect(head) : undefined;
      if (typeof head === 'number' && parts?.args.length === 0 && this.store.isSet(head))
        return this.store.headOf(head);
      if (typeof head !== 'number' && this.own(head).sort === 'set') return head.id;
      throw new SortError(`${typeof head === 'number' ? this.show(head) : head.name} is not a set constructor`);
    });
    return new Set(numbers);
  }
}
