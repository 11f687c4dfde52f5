/** The constructors of annotated types and of exceptions, after section 8.2 of Fähndrich's thesis. */
import {
  ConstraintSystem,
  contravariant,
  covariant,
  invariant,
  Universe,
  type Constructor,
  type Expr,
  type Parameter,
  type SetExpr,
  type SetVariable,
  type Variable,
} from '../../../../solver/src/index.js';
import type { Precision } from '../../analysis/language.js';
import type { Exception } from '../core/terms.js';
import type { Constructor as DataConstructor, TypeConstructor } from '../types/type.js';
import { carries, countHiddenSets, hidesExceptions, isInvariant } from './carriers.js';

export type TypeSort = 'term' | 'flow' | 'set';

/** A type whose arrows and exceptions are annotated with sets of exceptions. */
export type Annotated = Expr<TypeSort>;

const SORTS: Record<Precision, TypeSort> = { fast: 'term', balanced: 'flow', deep: 'set' };

/** Stands for whatever code that was not read may raise. */
export const UNKNOWN = '?';
/** Stands for whatever a function's arguments may raise. */
export const PASSED_IN = '*';

/** One for a program, over all its edits, so that the systems of its files can be linked. */
export class Vocabulary {
  readonly universe = new Universe();
  readonly sort: TypeSort;
  /** What holds in every program. */
  readonly common = new ConstraintSystem(this.universe);
  readonly #constructors = new Map<string, Constructor<TypeSort>>();
  readonly #heads = new Map<string, Constructor<'set'>>();
  readonly #keys = new Map<SetExpr, string>();
  readonly #markers = { [UNKNOWN]: this.universe.constant('unknown'), [PASSED_IN]: this.universe.constant('passed') };
  /** A label stands in the effect of a function value, so that a call's effect also tells which of those run in it. */
  readonly label = this.universe.declare('label', 'set', [covariant('set')]);
  readonly #globals = new Map<string, Variable<TypeSort>>();
  readonly #globalVariables = new Set<Variable>();
  readonly #positions = new Map<string, SetExpr[]>();
  readonly #arrow: Constructor<TypeSort>;
  readonly #exn: Constructor<TypeSort>;
  #positionCount = 0;

  constructor(readonly precision: Precision) {
    for (const [key, marker] of Object.entries(this.#markers)) this.#keys.set(marker, key);
    const sort = (this.sort = SORTS[precision]);
    this.#arrow = this.universe.declare('arrow', sort, [contravariant(sort), covariant('set'), covariant(sort)]);
    this.#exn = this.universe.declare('exn', sort, [covariant('set')]);
  }

  type(): Variable<TypeSort> {
    return this.universe.variable(this.sort);
  }

  set(): SetVariable {
    return this.universe.variable('set');
  }

  /** The variable through which other files see a top-level name. It is the same after any edit. */
  global<Sort extends TypeSort>(key: string, sort: Sort): Variable<Sort> {
    let variable = this.#globals.get(sort + key);
    if (variable === undefined) {
      this.#globals.set(sort + key, (variable = this.universe.variable(sort)));
      this.#globalVariables.add(variable);
    }
    return variable as Variable<Sort>;
  }

  isGlobal(variable: Variable): boolean {
    return this.#globalVariables.has(variable);
  }

  arrow(from: Annotated, effect: SetExpr, to: Annotated): Annotated {
    return this.universe.apply(this.#arrow, from, effect, to);
  }

  exn(exceptions: SetExpr): Annotated {
    return this.universe.apply(this.#exn, exceptions);
  }

  record(fields: readonly Annotated[]): Annotated {
    const name = `record${fields.length}`;
    return this.universe.apply(
      this.#declared(name, () => fields.map(() => covariant(this.sort))),
      ...fields,
    );
  }

  /** A datatype that hides exceptions gets more arguments, for them. */
  data(tycon: TypeConstructor, args: readonly Annotated[], hiddenAt: (index: number) => SetExpr): Annotated {
    const variance = isInvariant(tycon) ? invariant : covariant;
    const hidden: SetExpr[] = [];
    for (let count = countHiddenSets(tycon); hidden.length < count;) hidden.push(hiddenAt(hidden.length));
    const constructor = this.#declared(`${variance.name}${args.length}hiding${hidden.length}`, () => [
      ...args.map(() => variance(this.sort)),
      ...hidden.map(() => variance('set')),
    ]);
    return this.universe.apply(constructor, ...args, ...hidden);
  }

  /** With sets for types, the program's own datatypes keep their constructors apart. */
  isSplit(tycon: TypeConstructor): boolean {
    return this.sort === 'set' && tycon.span !== undefined && hidesExceptions(tycon);
  }

  variant({ name }: DataConstructor): Constructor<'set'> {
    return this.#declared(`variant ${name}`, () => [covariant('set')]) as Constructor<'set'>;
  }

  marker(key: typeof UNKNOWN | typeof PASSED_IN): SetExpr {
    return this.#markers[key];
  }

  /**
   * The source that says where an exception is made, or with no exception the label of a function value: the nth of a
   * series, so that it is the same after any edit that leaves the series alone.
   */
  positioned(exception: Exception | undefined, series: string, index: number): SetExpr {
    const positions = this.#positions.get(series) ?? [];
    this.#positions.set(series, positions);
    const position = (positions[index] ??= this.universe.constant(`P${this.#positionCount++}`));
    const source = this.universe.apply(exception ? this.#head(exception.key, 'at') : this.label, position);
    if (exception) this.#keys.set(source, exception.key);
    return source;
  }

  /** Of the source that goes with the positioned one, if any: it has the argument, and a witness of confinement. */
  argumentHeadOf({ key, payload, isGenerative }: Exception): Constructor<'set'> | undefined {
    return isGenerative || (payload && carries(payload)) ? this.#head(key, 'with') : undefined;
  }

  headsOf(exception: Exception): Constructor<'set'>[] {
    const argument = this.argumentHeadOf(exception);
    return [this.#head(exception.key, 'at'), ...(argument ? [argument] : [])];
  }

  /** Of a positioned exception or a marker. Undefined for a label, and for an argument. */
  keyOf(source: SetExpr): string | undefined {
    return this.#keys.get(source);
  }

  #head(key: string, role: 'at' | 'with'): Constructor<'set'> {
    let head = this.#heads.get(role + key);
    if (head === undefined) {
      const parameters = role === 'at' ? [covariant('set')] : [covariant(this.sort), covariant('set')];
      this.#heads.set(role + key, (head = this.universe.declare(`E${this.#heads.size}`, 'set', parameters)));
    }
    return head;
  }

  #declared(name: string, parameters: () => Parameter[]): Constructor<TypeSort> {
    let constructor = this.#constructors.get(name);
    if (!constructor)
      this.#constructors.set(name, (constructor = this.universe.declare(name, this.sort, parameters())));
    return constructor;
  }
}
