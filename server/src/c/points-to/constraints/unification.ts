/**
 * What the `fast` setting does differently. It unifies an argument with its parameter and a result with its use, once
 * the value is known to point somewhere, as Steensgaard's analysis does. `void *` and `char *` stay inclusions: they meet
 * every type, and would leave one class. In a large program it also makes one object of all those of a kind and type.
 */
import {
  invariant,
  type Constructor,
  type Expr,
  type Parameter,
  type SetExpr,
  type SetVariable,
  type Selector,
} from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import type { MemoryObject } from '../memory/objects.js';
import type { Emitter } from './emitter.js';
import type { Selectors } from './selectors.js';

export class Unification {
  readonly #facts: Emitter;
  readonly #pointer: Constructor<'term', [Parameter<'set'>]>;
  readonly #somewhere: Selector;
  readonly #terms = new Map<SetExpr, Expr<'term'>>();
  readonly #representatives = new Map<string, MemoryObject>();

  constructor(
    facts: Emitter,
    selectors: Selectors,
    private readonly mergesObjects: boolean,
  ) {
    const { universe } = facts.into;
    const somewhere = [universe.constant('somewhere')];
    this.#facts = facts;
    this.#pointer = universe.declare('pointer', 'term', [invariant('set')]);
    this.#somewhere = selectors.named('somewhere', 'covariant', ({ object: { birth } }) =>
      birth.kind === 'null' || birth.kind === 'unknown' ? [] : somewhere,
    );
  }

  unify(emit: Emitter, from: SetExpr, to: SetVariable, shape: Shape | undefined): void {
    const isTyped = shape?.kind === 'pointer' && shape.to !== 'void' && shape.to !== 'bytes';
    if (!isTyped || !emit.into.universe.isVariable(from)) return;
    emit.into.unifyIfConstructed(this.#termOf(from), this.#termOf(to), emit.origin);
  }

  /** The first object that is like `object`, which then stands for it too. */
  representative(object: MemoryObject, kind: string): MemoryObject {
    if (!this.mergesObjects) return object;
    const key = `${kind} ${object.shape?.key}`;
    const first = this.#representatives.get(key) ?? object;
    this.#representatives.set(key, first);
    (first.standsFor ??= new Set()).add(object);
    return first;
  }

  #termOf(set: SetExpr): Expr<'term'> {
    const known = this.#terms.get(set);
    if (known !== undefined) return known;
    const facts = this.#facts;
    const { universe } = facts.into;
    const term = universe.variable('term');
    this.#terms.set(set, term);
    facts.onSource(facts.selected(set, this.#somewhere), (_, { into, origin }) =>
      into.equate(term, universe.apply(this.#pointer, set), origin),
    );
    return term;
  }
}
