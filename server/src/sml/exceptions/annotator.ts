/** Builds annotated types from Standard ML types, and relates them. */
import type { ConstraintSystem, Expr, SetExpr, Sort } from '../../../../solver/src/index.js';
import type { Exception, Primitive } from '../core/terms.js';
import { applyFunction, reveal, type Constructed, type Constructor, type Type } from '../types/type.js';
import { carries, isExn } from './carriers.js';
import { UNKNOWN, type Annotated, type Vocabulary } from './vocabulary.js';

const NO_ORIGIN = 0;

/** How to fill in a type. */
interface Filling {
  /** Goes on every arrow and exception. */
  readonly exceptions: SetExpr;
  readonly variables: Map<Type, Annotated>;
  /** The Basis raises no exception that it is given as a value. */
  readonly ignoresExn?: boolean;
  /** The split datatypes that are being filled in, by key. */
  open?: Map<string, Annotated>;
}

export class Annotator {
  constructor(
    readonly words: Vocabulary,
    readonly system: ConstraintSystem,
  ) {}

  /** Undefined stands for a value that carries nothing. */
  flow<S extends Sort>(from: Expr<S> | undefined, to: Expr<S> | undefined): void {
    if (from !== undefined && to !== undefined) this.system.include(from, to, NO_ORIGIN);
  }

  /** A set variable, since under unification an argument is a lower and an upper bound at once. */
  setOf(...members: SetExpr[]): SetExpr {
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
  arbitrary(type: Type, marker = UNKNOWN): Annotated {
    return this.#fill(type, { exceptions: this.setOf(this.words.marker(marker)), variables: new Map() });
  }

  /** `known`, or else anything: its type involves code that was not read. */
  doubted(known: Annotated, type: Type): Annotated {
    const either = this.words.type();
    this.flow(this.arbitrary(type), either);
    this.flow(known, either);
    return either;
  }

  /** A type that takes any value of `type`, and applies it to arbitrary arguments. What that raises is not passed back. */
  caller(type: Type, marker: string): Annotated {
    const form = reveal(type);
    if (form.kind !== 'arrow') return this.words.type();
    return this.words.arrow(this.arbitrary(form.args[0], marker), this.words.set(), this.caller(form.args[1], marker));
  }

  /** A Basis function raises what its signature says, and what the functions given to it do, when it has all its arguments. */
  primitive({ type }: Primitive, raises: readonly Exception[]): Annotated {
    const exceptions = this.setOf(...raises.map((exception) => this.fromBasis(exception)));
    const filling = { exceptions, variables: new Map(), ignoresExn: true };
    const parameters: Annotated[] = [];
    let result = reveal(type);
    for (; result.kind === 'arrow'; result = reveal(result.args[1]))
      parameters.push(this.#fill(result.args[0], filling));
    return this.curried(parameters, exceptions, this.#fill(result, filling));
  }

  fromBasis(exception: Exception): SetExpr {
    const { payload } = exception;
    return this.exception(exception, payload && carries(payload) ? this.arbitrary(payload) : undefined);
  }

  exception(exception: Exception, payload: Annotated | undefined): SetExpr {
    const head = this.words.headOf(exception);
    return typeof head === 'number' ? head : this.words.universe.apply(head, payload ?? this.words.type());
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
    const filling = {
      exceptions: words.set(),
      variables: new Map(owner.parameters.map((parameter, index) => [parameter as Type, args[index] as Annotated])),
    };
    const payload = constructor.payload ? this.#fill(constructor.payload, filling) : words.type();
    return { payload, result: words.data(owner, args, filling.exceptions) };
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
    if (isExn(type)) return words.exn(filling.ignoresExn ? words.set() : filling.exceptions);
    if (type.kind === 'constructed' && words.isSplit(type.tycon)) return this.#fillVariants(type, filling);
    const args = type.args.map((arg) => this.#fill(arg, filling));
    if (type.kind === 'arrow') return words.arrow(args[0], filling.exceptions, args[1]);
    return type.kind === 'record' ? words.record(args) : words.data(type.tycon, args, filling.exceptions);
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
