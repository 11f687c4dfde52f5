/** Let-polymorphism by simplified constraint schemes, with a cheaper form where those would be large. */
import {
  ConstraintSystem,
  type Constraint,
  type Expr,
  type Mark,
  type Scheme,
  type SetExpr,
} from '../../../../solver/src/index.js';
import { groupBy } from '../../analysis/collections.js';
import type { Precision } from '../../analysis/language.js';
import type { Variable } from '../core/terms.js';
import { annotationsOf, type Annotations } from './carriers.js';
import type { Denotation } from './inferred.js';
import type { Inference } from './state.js';
import { PASSED_IN, type Annotated, type TypeSort } from './vocabulary.js';

/**
 * The largest declarations that are generalised, in constraints, and the largest scheme that is kept.
 * Each use copies a scheme, so without a limit each function could double the size of its callers.
 * Where there are no annotations, an outline loses nothing; but there are no outlines among sets.
 */
const LIMITS: Record<Precision, Readonly<Record<Annotations | 'scheme', number>>> = {
  fast: { shown: 150, hidden: 30, none: -1, scheme: 30 },
  balanced: { shown: 300, hidden: 60, none: -1, scheme: 40 },
  deep: { shown: 1000, hidden: 200, none: 1000, scheme: 100 },
};

/** Where a declaration's constraints begin. */
interface Beginning {
  readonly mark: Mark;
  readonly size: number;
}

export function begin(state: Inference): Beginning {
  return { mark: state.system.mark(), size: state.size };
}

/** Schemes for types that share their constraints, which are solved only once. */
function quantifyAll(state: Inference, mark: Mark, types: readonly Annotated[]): Scheme<TypeSort>[] {
  if (types.length <= 1) return types.map((type) => state.system.quantify(mark, type));
  const { words } = state;
  const group = state.system.quantify(mark, words.record(types));
  const system = new ConstraintSystem(words.universe);
  const start = system.mark();
  const members = types.map(() => words.type());
  system.include(system.instantiate(group), words.record(members), 0);
  return members.map((member) => system.quantify(start, member));
}

/**
 * The lower bounds that are the same in every instance, such as the function's own `raise`s, stand behind one variable
 * for each set that they reach. So they cost a use nothing, and an edit that adds one leaves the scheme as it was.
 */
function withSharedBounds(state: Inference, { key }: Variable, scheme: Scheme<TypeSort>): Scheme<TypeSort> {
  const { words } = state;
  const { universe } = words;
  const bound = new Set<Expr>(scheme.bound);
  const isFixed = (expr: Expr): boolean =>
    expr === universe.zero ||
    (universe.isVariable(expr) ? !bound.has(expr) : universe.inspect(expr)?.args.every(isFixed) === true);
  const isShared = ({ lower, upper }: Constraint): boolean =>
    bound.has(upper) && universe.sortOf(upper) === 'set' && isFixed(lower);
  const constraints = scheme.constraints.filter((constraint) => !isShared(constraint));
  const added = [...groupBy(scheme.constraints.filter(isShared), ({ upper }) => upper)].map(
    ([upper, members], index) => {
      const shared = key ? words.global(`bounds ${index} ${key}`, 'set') : words.set();
      for (const { lower } of members) state.flow(lower as SetExpr, shared);
      constraints.push({ lower: shared, upper, origin: members[0].origin });
      return shared;
    },
  );
  return { ...scheme, constraints, free: [...scheme.free, ...added] };
}

/** One set of annotations for all the uses of a name. */
function share(state: Inference, variable: Variable, type: Annotated, isGeneral: boolean): Denotation {
  const { words } = state;
  const { key } = variable;
  if (words.sort === 'set' || (!key && !isGeneral)) {
    const shared = key ? words.global(key, words.sort) : words.type();
    state.flow(type, shared);
    return { kind: 'single', type: shared };
  }
  const outline = state.outline(variable, (index) => (key ? words.global(`${index} ${key}`, 'set') : words.set()));
  state.flow(type, state.typeOf(outline));
  return outline;
}

/** Gives each name its denotation. With a beginning, the names are generalised over what was made since. */
export function generalise(
  state: Inference,
  types: ReadonlyMap<Variable, Annotated>,
  beginning: Beginning | undefined,
): void {
  const { words, probes } = state;
  const limits = LIMITS[words.precision];
  const isSmall =
    beginning && [...types.keys()].some(({ type }) => state.size - beginning.size <= limits[annotationsOf(type)]);
  const schemes = isSmall ? quantifyAll(state, beginning.mark, [...types.values()]) : [];
  [...types].forEach(([variable, type], index) => {
    const whole = schemes.at(index);
    const scheme = whole && withSharedBounds(state, variable, whole);
    state.result.observed.set(variable, { kind: 'single', type });
    if ((beginning || variable.key) && annotationsOf(variable.type) !== 'none')
      probes.flow(type, probes.caller(variable.type, words.marker(PASSED_IN)));
    const isWorthCopying = scheme && scheme.constraints.length <= limits.scheme;
    state.denote(
      variable,
      isWorthCopying ? { kind: 'scheme', scheme } : share(state, variable, type, beginning !== undefined),
    );
  });
}
