import { ConstraintSystem, type SetExpr, type SetVariable } from '../../../../solver/src/index.js';
import type { Span } from '../../analysis/findings.js';
import { identityOf, type Exception, type Identity, type Term, type Variable } from '../core/terms.js';
import { addTo } from '../lists.js';
import { Annotator } from './annotator.js';
import type { Body, Denotation, Guard, Inferred, Site } from './inferred.js';
import type { Annotated, Vocabulary } from './vocabulary.js';

/** Where the effect of the term at hand goes. */
export interface Place {
  readonly effect: SetVariable;
  readonly body: Body;
  readonly guard: Guard | undefined;
  readonly handling: Guard | undefined;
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
  readonly #denotations = new Map<Identity, Denotation>();

  constructor(
    words: Vocabulary,
    readonly earlier: ReadonlyMap<string, Denotation>,
    /** Present if this is a trial of one term, whose constraints are then dropped. */
    readonly outer?: Inference,
  ) {
    super(words, new ConstraintSystem(words.universe));
    this.confined = outer?.confined ?? new Map();
    this.probes = new Annotator(words, new ConstraintSystem(words.universe));
    const system = new ConstraintSystem(words.universe);
    system.link(this.system);
    system.link(this.probes.system);
    this.result = {
      system,
      size: 0,
      visible: new Set(),
      imports: new Map(),
      exports: new Map(),
      exceptions: new Map(),
      statements: [],
      arms: [],
      bodies: new Map(),
      definitions: new Map(),
      observed: new Map(),
    };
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
    const imported = this.earlier.get(variable.key);
    this.result.imports.set(variable.key, imported);
    this.#share(imported);
    return imported;
  }

  define(variable: Variable, term: Term): void {
    addTo(this.result.definitions, identityOf(variable), term);
  }

  override exception(exception: Exception, payload: Annotated | undefined): SetExpr {
    this.result.exceptions.set(exception.key, exception);
    return super.exception(exception, payload, this.witnesses.get(exception));
  }

  site(place: Place, kind: Site['kind'], term: Term, raises: Site['raises'], span: Span = term): void {
    if (typeof raises === 'number') this.result.visible.add(raises);
    place.body.sites.push({ kind, span, term, raises, guard: place.guard, handling: place.handling });
  }

  #share(denotation: Denotation | undefined): void {
    const { visible } = this.result;
    if (denotation?.kind === 'plain') visible.add(denotation.effect);
    else if (denotation?.kind === 'outline') for (const set of denotation.sets) visible.add(set);
    else if (denotation?.kind === 'scheme') for (const variable of denotation.scheme.free) visible.add(variable);
    else if (denotation && this.words.universe.isVariable(denotation.type)) visible.add(denotation.type);
  }
}
