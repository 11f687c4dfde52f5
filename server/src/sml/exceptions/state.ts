import {
  ConstraintSystem,
  type SetExpr,
  type SetVariable,
  type Variable as SolverVariable,
} from '../../../../solver/src/index.js';
import type { Span } from '../../analysis/findings.js';
import { identityOf, type Exception, type Identity, type Term, type Variable } from '../core/terms.js';
import { basis } from '../basis/basis.js';
import { Annotator } from './annotator.js';
import { carries } from './carriers.js';
import { Guards } from './guards.js';
import type { Body, Denotation, Guard, Inferred, Origin, Site, TopLevel } from './inferred.js';
import type { Annotated, TypeSort, Vocabulary } from './vocabulary.js';

/** Where the effect of the term at hand goes. */
export interface Enclosing {
  readonly effect: SetVariable;
  readonly body: Body;
  readonly guard: Guard | undefined;
  readonly handling: Guard | undefined;
}

/** The argument of every `Io` from the Basis, so that each costs a scheme no more than another exception does. */
function ioArgument(words: Vocabulary): SolverVariable<TypeSort> {
  return words.global('Io', words.sort);
}

export function constrainCommon(words: Vocabulary): void {
  const { payload } = basis().exception('IO.Io');
  const common = new Annotator(words, words.common);
  common.flow(payload && common.arbitrary(payload), ioArgument(words));
}

/** The state of inference for one file. */
export class Inference extends Annotator {
  readonly result: Inferred;
  /** Gives each function arbitrary arguments. It is kept out of schemes, and shows what depends on the caller. */
  readonly probes: Annotator;
  /** Of the exceptions that are declared in functions. */
  readonly confined: Map<Exception, boolean>;
  /** In a trial, each value of these exceptions holds a variable that shows how far it gets. */
  readonly witnesses = new Map<Exception, SetVariable>();
  readonly guards: Guards;
  readonly #denotations = new Map<Identity, Denotation>();
  /** The name of the innermost function that has one. */
  functionName = '';
  /** The top-level declaration at hand, and how many positions each of its series has. */
  #declaration = { key: '', positions: new Map<string, number>() };

  constructor(
    words: Vocabulary,
    readonly earlier: TopLevel,
    /** Present if this is a trial of one term, whose constraints are then dropped. */
    readonly outer?: Inference,
  ) {
    super(words, new ConstraintSystem(words.universe));
    this.confined = outer?.confined ?? new Map();
    this.guards = outer?.guards ?? new Guards(earlier.constants);
    this.probes = new Annotator(words, new ConstraintSystem(words.universe));
    const system = new ConstraintSystem(words.universe);
    system.link(this.system);
    system.link(this.probes.system);
    this.result = {
      system,
      size: 0,
      visible: new Set(),
      shared: new Set(),
      imports: new Map(),
      exports: new Map(),
      constants: { imported: this.guards.imported, exported: this.guards.exported },
      exceptions: new Map(),
      statements: [],
      arms: [],
      raisedValues: [],
      bodies: new Map(),
      primitives: new Map(),
      origins: new Map(),
      labels: [],
      definitions: new Map(),
      observed: new Map(),
    };
    this.result.visible.add(ioArgument(words));
  }

  beginDeclaration(key: string): void {
    this.#declaration = { key, positions: new Map() };
  }

  /** What a recursive function is to its own body. */
  denoteWithin(variable: Variable, denotation: Denotation): void {
    this.#denotations.set(identityOf(variable), denotation);
  }

  denote(variable: Variable, denotation: Denotation): void {
    const { observed, exports } = this.result;
    this.denoteWithin(variable, denotation);
    if (!observed.has(variable)) observed.set(variable, denotation);
    if (!variable.key) return;
    exports.set(variable.key, denotation);
    this.#share(denotation);
  }

  lookUp(variable: Variable): Denotation | undefined {
    const own = this.#denotations.get(identityOf(variable));
    if (!own && this.outer) return this.outer.lookUp(variable);
    if (own || !variable.key) return own;
    const imported = this.earlier.denotations.get(variable.key);
    if (!this.result.imports.has(variable.key)) this.#share(imported);
    this.result.imports.set(variable.key, imported);
    return imported;
  }

  define(variable: Variable, term: Term): void {
    this.result.definitions.set(identityOf(variable), term);
  }

  /** The sources of an exception at a new position, which `origin` must then be told of. */
  exception(exception: Exception, payload: Annotated | undefined): SetExpr[] {
    const { universe } = this.words;
    const [made, head] = [this.#positioned(exception), this.words.argumentHeadOf(exception)];
    this.result.exceptions.set(exception.key, exception);
    if (!head) return [made];
    return [made, universe.apply(head, payload ?? this.words.type(), this.witnesses.get(exception) ?? universe.zero)];
  }

  /** A new label for the function that the term gives. */
  label(term: Term): SetExpr {
    const label = this.#positioned(undefined);
    this.result.labels.push([label, term]);
    return label;
  }

  fromBasis(exception: Exception): SetExpr[] {
    const { payload, key } = exception;
    return this.exception(
      exception,
      key === 'Io' ? ioArgument(this.words) : payload && carries(payload) ? this.arbitrary(payload) : undefined,
    );
  }

  /** Notes where the exceptions are made. */
  origin(
    { body, guard, handling }: Enclosing,
    kind: Site['kind'],
    term: Term,
    raises: readonly SetExpr[],
    span: Span = term,
    argument?: Term,
  ): Origin {
    const site = { kind, span, term, argument, raises, body, guard, handling };
    for (const source of raises) if (this.words.keyOf(source)) this.result.origins.set(source, site);
    return site;
  }

  /** The exceptions of an origin are raised right there. */
  raise(origin: Origin, place: Enclosing): void {
    for (const source of origin.raises) this.flow(source, place.effect);
    place.body.sites.push(origin);
  }

  /** Exceptions that were made elsewhere pass here. */
  pass(
    { body, guard, handling }: Enclosing,
    kind: 'call' | 'raise',
    term: Term,
    raises: Site['raises'],
    span: Span = term,
  ): void {
    if (typeof raises === 'number') this.result.visible.add(raises);
    body.sites.push({ kind, span, term, raises, body, guard, handling });
  }

  /** Each function has a series for each exception, so that a new `raise` seldom moves another. */
  #positioned(exception: Exception | undefined): SetExpr {
    const { key, positions } = this.#declaration;
    const series = `${exception?.name ?? ''} ${this.functionName}`;
    const index = positions.get(series) ?? 0;
    positions.set(series, index + 1);
    return this.words.positioned(exception, `${series} ${key}`, index);
  }

  #share(denotation: Denotation | undefined): void {
    for (const variable of denotation ? this.#freeIn(denotation) : []) {
      this.result.visible.add(variable);
      this.result.shared.add(variable);
    }
  }

  #freeIn(denotation: Denotation): readonly SolverVariable[] {
    switch (denotation.kind) {
      case 'plain':
        return [denotation.effect];
      case 'outline':
        return denotation.fixed.size > 0 ? [...denotation.sets, ...denotation.fixed.values()] : denotation.sets;
      case 'scheme':
        return denotation.scheme.free;
      case 'single':
        return this.words.universe.isVariable(denotation.type) ? [denotation.type] : [];
    }
  }
}
