import { PairMap } from '../collections/pair-map.js';
import { Kind, ONE, Trait, ZERO } from '../expressions/kinds.js';
import { Rewriter } from '../expressions/rewrite.js';
import type { Constraint, Expr, Origin } from '../expressions/types.js';
import type { Universe } from '../expressions/universe.js';
import { settingsOf } from '../options.js';
import { Resolver } from '../resolver.js';
import { ClosedGraph } from './closed-graph.js';
import { Reach } from './reach.js';
import { Reduction } from './reduce.js';
import { shapeConstraints } from './shapes.js';

/** Constraints that no other system can tell from `constraints` by way of the `visible` variables. */
export function simplify(
  universe: Universe,
  constraints: readonly Constraint[],
  visible: Iterable<number>,
): Constraint[] {
  return new Simplifier(universe, constraints, new Set(visible)).run().constraints;
}

/** The same for a scheme. Its inconsistencies are left out, or each use would repeat them. */
export function simplifyScheme(
  universe: Universe,
  constraints: readonly Constraint[],
  free: ReadonlySet<number>,
  body: number,
): { body: number; constraints: Constraint[] } {
  return new Simplifier(universe, constraints, free).run(body);
}

/** Solves the constraints, marks what can be reached from outside, shrinks that, and writes it down. */
class Simplifier {
  private readonly resolver: Resolver;
  private readonly output: Constraint[] = [];
  private readonly written = new PairMap();
  private termOrigins: Map<number, Origin> | undefined;

  constructor(
    private readonly universe: Universe,
    constraints: readonly Constraint[],
    private readonly visible: ReadonlySet<number>,
  ) {
    const resolver = (this.resolver = new Resolver(universe, settingsOf()));
    for (const { lower, upper, origin } of constraints) resolver.resolve(lower, upper, resolver.reasons.given(origin));
    while (resolver.step());
  }

  run(body?: number): { body: number; constraints: Constraint[] } {
    const { resolver, visible } = this;
    const clashes = body === undefined ? resolver.clashes : [];
    const graph = new ClosedGraph(resolver);
    const reach = new Reach(resolver, graph);
    for (const variable of visible) reach.markBoth(variable);
    for (const vertex of graph.unresolved) reach.markUnresolved(vertex);
    if (body !== undefined) reach.markLower(body);
    for (const { lower, upper } of clashes) {
      reach.markLower(lower);
      reach.markUpper(upper);
    }
    reach.finish();

    const reduction = new Reduction(resolver, graph, visible);
    const rewriter = this.rewriterFor(reduction);
    const emit = (lower: number, upper: number, origin: Origin): void =>
      this.write(rewriter.rewrite(lower), rewriter.rewrite(upper), origin);
    for (const vertex of reduction.kept) {
      const { variable } = vertex;
      for (const source of vertex.read ? reduction.ownSources(vertex) : []) {
        emit(source, variable, graph.sourceOrigins.get(source) ?? 0);
      }
      for (const [upper, origin] of vertex.above) emit(variable, upper.variable, origin);
      for (const [sink, origin] of vertex.sinks) emit(variable, sink, origin);
    }
    const originOf = (reason: number): Origin => resolver.reasons.origin(reason);
    const { store } = this.universe;
    for (const { lower, upper, reason, shapeOnly } of reach.rowConstraints) {
      emit(lower, shapeOnly ? store.intern(Kind.SameShape, 'row', 0, [upper]) : upper, originOf(reason));
    }
    for (const { lower, upper, reason } of reach.waiting) {
      emit(lower, store.intern(Kind.IfConstructed, 'term', 0, [upper]), originOf(reason));
    }
    for (const { lower, upper, reason } of clashes) emit(lower, upper, originOf(reason));
    this.defineVisible(reduction, rewriter);
    const simpleBody = body === undefined ? ZERO : rewriter.rewrite(body);

    const flowVariables = [...graph.vertices.values()]
      .filter(({ variable, read, written }) => (read || written) && store.sort(variable) === 'flow')
      .map(({ variable }) => rewriter.rewrite(variable))
      .filter((expr) => store.kind(expr) === Kind.Variable);
    for (const [lower, upper] of shapeConstraints(resolver, this.unconnected(flowVariables))) emit(lower, upper, 0);
    return { body: simpleBody, constraints: this.output };
  }

  private rewriterFor({ replacements }: Reduction): Rewriter {
    const { store } = this.universe;
    const { unifier } = this.resolver;
    const spokesmen = new Map<number, number>();
    for (const variable of this.visible)
      if (store.sort(variable) === 'term') spokesmen.set(unifier.find(variable), variable);
    return new Rewriter(this.universe, {
      definition: (variable) => {
        if (store.sort(variable) !== 'term') return replacements.get(variable)?.by;
        const root = unifier.find(variable);
        return spokesmen.get(root) ?? root;
      },
      recursive: (variable, definition) => {
        const replacement = replacements.get(variable);
        const origin = replacement?.origin ?? this.termOrigin(variable);
        if (replacement?.as !== 'greatest') this.write(definition, variable, origin);
        if (replacement !== undefined && replacement.as !== 'least') this.write(variable, definition, origin);
      },
    });
  }

  /** A visible variable that was replaced stays, equal to its replacement. */
  private defineVisible({ replacements }: Reduction, rewriter: Rewriter): void {
    const { store } = this.universe;
    for (const variable of this.visible) {
      const spokesman = rewriter.rewrite(variable);
      if (store.sort(variable) === 'term') {
        const value = spokesman === variable ? rewriter.rewrite(this.resolver.unifier.find(variable)) : spokesman;
        this.write(value, variable, this.termOrigin(variable));
      } else if (spokesman !== variable) {
        const origin = replacements.get(variable)?.origin ?? 0;
        this.write(spokesman, variable, origin);
        this.write(variable, spokesman, origin);
      }
    }
  }

  /** The origin of a unification that `variable` took part in. */
  private termOrigin(variable: number): Origin {
    if (this.termOrigins === undefined) {
      const origins = (this.termOrigins = new Map<number, Origin>());
      const { unifier, reasons } = this.resolver;
      unifier.trail.forEach((lower, upper, reason) => {
        origins.set(lower, reasons.origin(reason)).set(upper, reasons.origin(reason));
      });
    }
    return this.termOrigins.get(variable) ?? 0;
  }

  /** One of each group of `variables` that the constraints written so far give one shape. */
  private unconnected(variables: readonly number[]): number[] {
    const { store } = this.universe;
    const groups = new Map<number, number>();
    const groupOf = (variable: number): number => {
      let root = variable;
      for (let up = groups.get(root); up !== undefined; up = groups.get(root)) root = up;
      if (root !== variable) groups.set(variable, root);
      return root;
    };
    for (const { lower, upper } of this.output) {
      if (store.sort(lower) !== 'flow' || store.kind(lower) !== Kind.Variable || store.kind(upper) !== Kind.Variable)
        continue;
      if (groupOf(lower) !== groupOf(upper)) groups.set(groupOf(upper), groupOf(lower));
    }
    return [...new Map(variables.map((variable) => [groupOf(variable), variable])).values()];
  }

  private write(lower: number, upper: number, origin: Origin): void {
    if (lower === upper || lower === ZERO || upper === ONE || this.isIdle(lower, upper)) return;
    if (this.written.add(lower, upper)) this.output.push({ lower: lower as Expr, upper: upper as Expr, origin });
  }

  /** Whether `upper` is a projection or a filter that can have no effect. */
  private isIdle(lower: number, upper: number): boolean {
    const { store } = this.universe;
    if (store.kind(upper) !== Kind.Select || this.resolver.sets.isLeftAlone(upper)) return false;
    const { variance, pattern } = store.selectors[store.head(upper)];
    const target = store.operand(upper, 0);
    return (
      target === (variance === 'covariant' ? ONE : ZERO) ||
      (pattern !== undefined && store.is(pattern, Trait.Pattern) && target === lower)
    );
  }
}
