import { Kind } from '../expressions/kinds.js';
import { Rewriter } from '../expressions/rewrite.js';
import type { Origin, Scheme, SetExpr } from '../expressions/types.js';
import type { Universe } from '../expressions/universe.js';
import type { Resolver } from '../resolver.js';

/**
 * Gives `add` a copy of the scheme's constraints with fresh bound variables, and returns the copy of its body.
 * `renaming` says what free variables stand for. With a `context`, the copy's calls belong to it.
 */
export function copyScheme(
  universe: Universe,
  scheme: Scheme,
  renaming: Map<number, number>,
  add: (lower: number, upper: number, origin: Origin) => void,
  context?: readonly number[],
): number {
  const { store, builder } = universe;
  for (const variable of scheme.bound) renaming.set(variable, universe.variable(store.sort(variable)));
  const rewriter = new Rewriter(universe, {
    definition: (variable) => renaming.get(variable),
    once: true,
    finish: (expr) =>
      context === undefined || store.kind(expr) !== Kind.Call
        ? expr
        : builder.call({ site: store.calls.values[store.head(expr)].site, context }, store.operand(expr, 0)),
  });
  for (const { lower, upper, origin } of scheme.constraints)
    add(rewriter.rewrite(lower), rewriter.rewrite(upper), origin);
  return rewriter.rewrite(scheme.body);
}

/** The instances of schemas that a solve has made, by the rule (inst-app) of Flanagan's "Flexible Polyvariance". */
export class Instances {
  private readonly bodies = new Map<string, number>();

  constructor(private readonly resolver: Resolver) {}

  get count(): number {
    return this.bodies.size;
  }

  /** The body of the instance of `schema` that the strategy picks for `call`. */
  bodyFor(schema: number, call: number): number {
    const { resolver } = this;
    const { store } = resolver.universe;
    const context = resolver.settings.strategy({ schema: schema as SetExpr, ...store.calls.values[store.head(call)] });
    const operands = store.operands(schema);
    const key = `${store.head(schema)} ${operands.join()} ${context.join()}`;
    let body = this.bodies.get(key);
    if (body === undefined) {
      const { scheme } = store.schemas[store.head(schema)];
      const renaming = new Map<number, number>(scheme.free.map((variable, index) => [variable, operands[index]]));
      const add = (lower: number, upper: number, origin: Origin): void =>
        resolver.push(lower, upper, resolver.reasons.given(origin));
      this.bodies.set(key, (body = copyScheme(resolver.universe, scheme, renaming, add, context)));
    }
    return body;
  }
}
