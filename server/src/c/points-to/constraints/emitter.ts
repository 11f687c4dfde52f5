import {
  type ConstraintSystem,
  type Origin,
  type Selector,
  type SetExpr,
  type SetVariable,
} from '../../../../../solver/src/index.js';

/** The same selection is always the same variable, so that an edit which leaves it alone changes no constraint. */
const selections = new WeakMap<Selector, Map<SetExpr, SetVariable>>();

/** Adds constraints to one system, all for the same reason. */
export class Emitter {
  constructor(
    readonly into: ConstraintSystem,
    readonly origin: Origin,
  ) {}

  flow(from: SetExpr, to: SetVariable): void {
    if (from !== this.into.universe.zero && from !== to) this.into.include(from, to, this.origin);
  }

  /** For each source of `from`, joins what `selector` makes of it to `target`, in the selector's direction. */
  select(from: SetExpr, selector: Selector, target: SetExpr): void {
    const { universe } = this.into;
    if (from === universe.zero || target === universe.zero) return;
    this.into.include(from, universe.select(selector, target), this.origin);
  }

  /** A variable that holds what a covariant selector makes of `from`. */
  selected(from: SetExpr, selector: Selector): SetVariable {
    let results = selections.get(selector);
    if (!results) selections.set(selector, (results = new Map()));
    let result = results.get(from);
    if (result === undefined) results.set(from, (result = this.into.universe.variable('set')));
    this.select(from, selector, result);
    return result;
  }

  onSource(from: SetExpr, hook: (source: SetExpr, emit: Emitter) => void): void {
    const { into, origin } = this;
    if (from !== into.universe.zero)
      into.onSource(from, (source, inner) => hook(source, new Emitter(inner, origin)), origin);
  }
}
