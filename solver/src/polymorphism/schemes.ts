/** Quantification and instantiation: section 7.6.2 of Fähndrich's thesis. */
import { Kind } from '../expressions/kinds.js';
import { patternOf } from '../expressions/patterns.js';
import { generativeIn, Rewriter, variablesIn } from '../expressions/rewrite.js';
import type { Constraint, Expr, Origin, Scheme, SetExpr, Sort, Variable } from '../expressions/types.js';
import type { Universe } from '../expressions/universe.js';
import { copyHook, type Hook, hookOf } from '../linking/hooks.js';
import { simplifyScheme } from './simplify.js';

const heldHooks = new WeakMap<Scheme['constraints'], readonly Hook[]>();

function rootsOf(body: number, constraints: readonly Constraint[]): number[] {
  const roots = [body];
  for (const { lower, upper } of constraints) roots.push(lower, upper);
  return roots;
}

function hooksIn(universe: Universe, constraints: readonly Constraint[]): Hook[] {
  const hooked = constraints.filter(({ upper }) => universe.store.kind(upper) === Kind.Hook);
  return hooked.map(({ upper }) => hookOf(universe, upper));
}

export function quantify<S extends Sort>(
  universe: Universe,
  given: { readonly body: Expr<S>; readonly constraints: readonly Constraint[] },
  isBound: (part: number) => boolean,
  simplifies: boolean,
): Scheme<S> {
  if (hooksIn(universe, given.constraints).some(({ uses }) => uses === undefined)) {
    throw new Error('a scheme cannot hold a hook unless `onSource` is given the expressions that the hook uses');
  }
  const free = variablesIn(universe, rootsOf(given.body, given.constraints)).filter((variable) => !isBound(variable));
  const visible = new Set(free);
  const { body, constraints } = simplifies ? simplifyScheme(universe, given.constraints, visible, given.body) : given;
  const roots = rootsOf(body, constraints);
  const variables = variablesIn(universe, roots) as Variable[];
  const constants = generativeIn(universe.store, roots) as SetExpr[];
  const hooks = hooksIn(universe, constraints);
  if (hooks.length > 0) heldHooks.set(constraints, hooks);
  const scheme = {
    bound: variables.filter((variable) => !visible.has(variable)),
    free: variables.filter((variable) => visible.has(variable)),
    body: body as Expr<S>,
    constraints,
  };
  if (constants.length === 0) return scheme;
  return { ...scheme, constants: { bound: constants.filter(isBound), free: constants.filter((one) => !isBound(one)) } };
}

/**
 * Gives `add` a copy of the scheme's constraints, and returns the copy of its body. `renaming` says what variables and
 * constants stand for; the bound ones that it lacks are fresh. With a `context`, the copy's calls belong to it.
 */
export function copyScheme(
  universe: Universe,
  scheme: Scheme,
  renaming: Map<number, number>,
  add: (lower: number, upper: number, origin: Origin) => void,
  context?: readonly number[],
): number {
  const { store, builder } = universe;
  for (const variable of scheme.bound)
    if (!renaming.has(variable)) renaming.set(variable, universe.variable(store.sort(variable)));
  for (const constant of scheme.constants?.bound ?? [])
    if (!renaming.has(constant)) renaming.set(constant, store.copyConstant(constant));

  const finish = (expr: number, before: number): number => {
    const kind = store.kind(before);
    const head = store.head(before);
    if (kind === Kind.Hook) return expr === before ? copyHook(universe, expr, store.operands(expr)) : expr;
    if (kind === Kind.Call && context)
      return builder.call({ ...store.calls.values[head], context }, store.operand(expr, 0));
    if (scheme.constants === undefined) return expr;
    if (kind === Kind.Constant) return renaming.get(expr) ?? expr;
    if (kind === Kind.Heads) {
      const { negated, heads } = store.headSets.values[head];
      const renamed = [...heads].map((one) => (one < 0 ? ~(renaming.get(~one) ?? ~one) : one));
      return patternOf(store, { negated, heads: new Set(renamed) });
    }
    const pattern = kind === Kind.Select ? store.selectors[head].pattern : undefined;
    return pattern === undefined ? expr : builder.filter(store.operand(expr, 0), rewriter.rewrite(pattern));
  };
  const rewriter = new Rewriter(universe, { definition: (variable) => renaming.get(variable), once: true, finish });
  for (const { lower, upper, origin } of scheme.constraints)
    add(rewriter.rewrite(lower), rewriter.rewrite(upper), origin);
  return rewriter.rewrite(scheme.body);
}
