/** Builds annotated types from Standard ML types, and relates them. */
import type {
  ConstraintSystem,
  Expr,
  SetExpr,
  SetVariable,
  Sort,
  Variable as SolverVariable,
} from '../../../../solver/src/index.js';
import type { Primitive, Variable } from '../core/terms.js';
import {
  applyFunction,
  arrowsIn,
  eachVariable,
  reveal,
  type Constructed,
  type Constructor,
  type Type,
  type TypeConstructor,
} from '../types/type.js';
import { carries, countHiddenSets, isExn, isInvariant, showsExceptions, takesExceptions } from './carriers.js';
import type { Denotation } from './inferred.js';
import { UNKNOWN, type Annotated, type TypeSort, type Vocabulary } from './vocabulary.js';

const NO_ORIGIN = 0;

/** How to fill in a type. */
interface Filling {
  /** The set for the next arrow, exception or datatype that hides them. */
  readonly annotate: () => SetExpr;
  readonly variables: Map<Type, Annotated>;
  /** The set for exceptions as values, if they are kept apart from effects. */
  readonly held?: () => SetExpr;
  /** In a constructor's argument: its own datatype, and that one's sets. */
  readonly own?: { readonly tycon: TypeConstructor; readonly sets: readonly SetExpr[] };
  /** The split datatypes that are being filled in, by key. */
  open?: Map<string, Annotated>;
}

/**
 * A name whose uses share the sets on its type, but each have their own type variables.
 * That is sound because a function can give back, at a type variable, only what it was given there.
 */
export interface Outline {
  readonly kind: 'outline';
  readonly type: Type;
  /** In the order in which the type is filled in. */
  readonly sets: readonly SetVariable[];
  /** The type variables that belong to an enclosing function. */
  readonly fixed: ReadonlyMap<Type, SolverVariable<TypeSort>>;
}

export class Annotator {
  /** How many constraints it has added. */
  size = 0;

  constructor(
    readonly words: Vocabulary,
    readonly system: ConstraintSystem,
  ) {}

  /** Undefined stands for a value that carries nothing. */
  flow<S extends Sort>(from: Expr<S> | undefined, to: Expr<S> | undefined): void {
    if (from === undefined || to === undefined) return;
    this.system.include(from, to, NO_ORIGIN);
    this.size++;
  }

  outline({ type, fixed: outer }: Variable, setAt: (index: number) => SetVariable): Outline {
    const sets: SetVariable[] = [];
    const fixed = new Map<Type, SolverVariable<TypeSort>>();
    for (const part of outer) eachVariable(part, (variable) => fixed.set(variable, this.words.type()));
    this.#fill(type, { annotate: () => (sets[sets.length] = setAt(sets.length)), variables: new Map() });
    return { kind: 'outline', type, sets, fixed };
  }

  instantiate(denotation: Denotation): Annotated {
    switch (denotation.kind) {
      case 'single':
        return denotation.type;
      case 'plain':
        return this.plain(denotation.arity, denotation.effect);
      case 'scheme':
        this.size += denotation.scheme.constraints.length;
        return this.system.instantiate(denotation.scheme);
      case 'outline':
        return this.words.sort === 'term' ? this.#useOf(denotation) : this.typeOf(denotation);
    }
  }

  typeOf({ type, sets, fixed }: Outline): Annotated {
    let index = 0;
    return this.#fill(type, { annotate: () => sets[index++], variables: new Map<Type, Annotated>(fixed) });
  }

  /** A function's own effects only come out of it, so unification at one use need not reach the others. */
  #useOf(outline: Outline): Annotated {
    // Its own arrows are the last to be filled in.
    const shared = outline.sets.length - arrowsIn(outline.type);
    return this.typeOf({
      ...outline,
      sets: outline.sets.map((set, index) => (index < shared ? set : this.setOf(set))),
    });
  }

  /** A set variable, since under unification an argument is a lower and an upper bound at once. */
  setOf(...members: SetExpr[]): SetVariable {
    const set = this.words.set();
    for (const member of members) this.flow(member, set);
    return set;
  }

  /** The type of a function that has `effect` once it is given all its parameters. */
  curried(parameters: readonly Annotated[], effect: SetExpr, result: Annotated): Annotated {
    const { words } = this;
    return parameters.reduceRight(
      (to, from, index) => words.arrow(from, index === parameters.length - 1 ? effect : words.set(), to),
      result,
    );
  }

  plain(arity: number, effect: SetExpr): Annotated {
    return this.curried(
      Array.from({ length: arity }, () => this.words.type()),
      this.setOf(effect),
      this.words.type(),
    );
  }

  /** Any value of the type: it may raise or hold `marker`, and anything that it is given. */
  arbitrary(type: Type, marker = this.words.marker(UNKNOWN)): Annotated {
    let exceptions: SetExpr | undefined;
    return this.#fill(type, { annotate: () => (exceptions ??= this.setOf(marker)), variables: new Map() });
  }

  /** `known`, or else anything: its type involves code that was not read. `arity` is that of a function with a body. */
  doubted(known: Annotated, type: Type, arity = 0): Annotated {
    const either = this.words.type();
    this.flow(arity > 0 ? this.#handingOn(known, type, arity) : this.arbitrary(type), either);
    this.flow(known, either);
    return either;
  }

  /** A function that may hand all that it is given to unread code. It raises any of that only if its body runs such code. */
  #handingOn(known: Annotated, type: Type, arity: number): Annotated {
    const { words } = this;
    const unknown = words.marker(UNKNOWN);
    const [given, own, effect] = [this.setOf(unknown), words.set(), words.set()];
    const filling = { annotate: () => given, variables: new Map() };
    const parameters: Annotated[] = [];
    let result = reveal(type);
    for (; parameters.length < arity && result.kind === 'arrow'; result = reveal(result.args[1]))
      parameters.push(this.#fill(result.args[0], filling));
    if (parameters.length < arity) return this.arbitrary(type);
    this.flow(
      known,
      this.curried(
        parameters.map(() => words.type()),
        own,
        words.type(),
      ),
    );
    this.flow(this.setOf(words.universe.intersection(own, unknown)), words.universe.when(unknown, given, effect));
    return this.curried(parameters, effect, this.#fill(result, filling));
  }

  /** Takes any value of `type`, and applies each function in it to arbitrary arguments. What that raises is not passed back. */
  caller(type: Type, marker: SetExpr): Annotated {
    const { words } = this;
    const form = reveal(type);
    if (form.kind === 'arrow')
      return words.arrow(this.arbitrary(form.args[0], marker), words.set(), this.caller(form.args[1], marker));
    if (form.kind === 'variable' || !takesExceptions(form)) return words.type();
    if (form.kind === 'constructed' && words.isSplit(form.tycon)) return this.arbitrary(form, marker);
    const parts = form.args.map((arg) => this.caller(arg, marker));
    if (form.kind === 'record') return words.record(parts);
    return words.data(form.tycon, parts, () => (isInvariant(form.tycon) ? this.setOf(marker) : words.set()));
  }

  /** A Basis function raises what its signature says, and what the functions given to it do, when it has all its arguments. */
  primitive(primitive: Primitive, raises: readonly SetExpr[], given: readonly (Annotated | undefined)[]): Annotated {
    const { type, raisesEarly, rethrows, traps, callbacks } = primitive;
    const exceptions = this.setOf(...raises);
    let values: SetExpr | undefined;
    const held = (): SetExpr => (values ??= this.words.set());
    const filling = { annotate: () => exceptions, variables: new Map(), held };
    callbacks.forEach(({ usedAs }, index) => this.flow(given[index], this.#fill(usedAs, filling)));
    const parameters: Annotated[] = [];
    let result = reveal(type);
    for (; result.kind === 'arrow'; result = reveal(result.args[1]))
      parameters.push(this.#fill(result.args[0], filling));
    if (traps) return this.curried(parameters, this.setOf(...raises), this.#fill(result, filling));
    if (raisesEarly) return this.#fill(type, filling);
    return this.curried(
      parameters,
      rethrows ? this.setOf(exceptions, held()) : exceptions,
      this.#fill(result, filling),
    );
  }

  /** The types of a constructor's argument and of its result. */
  construction(constructor: Constructor): { payload: Annotated; result: Annotated } {
    const { words } = this;
    const { owner } = constructor;
    if (words.isSplit(owner)) {
      const payload = words.type();
      return { payload, result: words.universe.apply(words.variant(constructor), payload) };
    }
    const args = owner.parameters.map(() => words.type());
    const variables = new Map(
      owner.parameters.map((parameter, index) => [parameter as Type, args[index] as Annotated]),
    );
    const sets = Array.from({ length: Math.max(1, countHiddenSets(owner)) }, () => words.set());
    const result = words.data(owner, args, (index) => sets[index]);
    const fill = (type: Type, set: SetExpr): Annotated =>
      this.#fill(type, { annotate: () => set, variables, own: { tycon: owner, sets } });
    const form = constructor.payload && reveal(constructor.payload);
    if (!form) return { payload: words.type(), result };
    if (form.kind !== 'record' || sets.length === 1) return { payload: fill(form, sets[0]), result };
    let shown = 0;
    const fields = form.args.map((field) => fill(field, sets[showsExceptions(field) ? shown++ % sets.length : 0]));
    return { payload: words.record(fields), result };
  }

  /** The constructor's argument, in a value that it may have built. */
  payloadOf(constructor: Constructor, value: Annotated): Annotated {
    const { words } = this;
    const { payload, result } = this.construction(constructor);
    this.flow(
      value,
      words.isSplit(constructor.owner) ? words.universe.projection(words.variant(constructor), 0, payload) : result,
    );
    return payload;
  }

  #fill(written: Type, filling: Filling): Annotated {
    const { words } = this;
    const type = reveal(written);
    if (type.kind === 'variable') {
      const known = filling.variables.get(type) ?? words.type();
      filling.variables.set(type, known);
      return known;
    }
    if (!carries(type)) return words.type();
    if (isExn(type)) return words.exn((filling.held ?? filling.annotate)());
    if (type.kind === 'constructed' && words.isSplit(type.tycon)) return this.#fillVariants(type, filling);
    const args = type.args.map((arg) => this.#fill(arg, filling));
    if (type.kind === 'arrow') return words.arrow(args[0], filling.annotate(), args[1]);
    if (type.kind === 'record') return words.record(args);
    const { own, annotate } = filling;
    return words.data(type.tycon, args, (index) => (own?.tycon === type.tycon ? own.sets[index] : annotate()));
  }

  /** One variable is both what is built and what is taken apart, since the type may stand on either side. */
  #fillVariants({ tycon, args }: Constructed, filling: Filling): Annotated {
    const { words } = this;
    const open = (filling.open ??= new Map());
    const key = tycon.key + args.map((arg) => Number(carries(arg))).join('');
    const known = open.get(key);
    if (known !== undefined) return known;
    const variants = words.type();
    open.set(key, variants);
    for (const constructor of tycon.constructors) {
      if (!constructor.payload || !carries(constructor.payload)) continue;
      const payload = this.#fill(
        applyFunction({ parameters: tycon.parameters, body: constructor.payload }, args),
        filling,
      );
      this.flow<'term' | 'flow' | 'set'>(words.universe.apply(words.variant(constructor), payload), variants);
      this.flow<'term' | 'flow' | 'set'>(variants, words.universe.projection(words.variant(constructor), 0, payload));
    }
    return variants;
  }
}
