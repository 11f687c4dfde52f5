import { PairMap } from '../collections/pair-map.js';
import { Kind } from '../expressions/kinds.js';
import { varianceOf } from '../expressions/traits.js';
import type { Resolver } from '../resolver.js';
import type { RowConstraint } from '../terms/rows.js';
import type { Waiting } from '../terms/unifier.js';
import { ALONE, type ClosedGraph, type Vertex } from './closed-graph.js';

/** How another system can come to use an expression. */
const LOWER = 0;
const UPPER = 1;
/** Only its shape matters; it is a flow term. */
const SHAPE = 2;
/** What is added elsewhere flows into it; it is a variable. */
const EXPOSED = 3;

/** Marks what other systems can reach from the visible expressions: Algorithm 7.7 of Fähndrich's thesis. */
export class Reach {
  readonly rowConstraints = new Set<RowConstraint>();
  readonly waiting: Waiting[] = [];
  private readonly marked = new PairMap();
  private readonly pending: number[] = [];

  constructor(
    private readonly resolver: Resolver,
    private readonly graph: ClosedGraph,
  ) {}

  markLower(expr: number): void {
    this.mark(expr, LOWER);
  }

  markUpper(expr: number): void {
    this.mark(expr, UPPER);
  }

  markBoth(expr: number): void {
    this.mark(expr, LOWER);
    this.mark(expr, UPPER);
  }

  markUnresolved(vertex: Vertex): void {
    this.mark(vertex.variable, LOWER);
    this.mark(vertex.variable, EXPOSED);
  }

  finish(): void {
    const { pending } = this;
    for (let at = 0; at < pending.length; at += 2) this.visit(pending[at], pending[at + 1]);
  }

  /** `group` is the union that `expr` is read as a member of, or the intersection that it is written as one of. */
  private mark(expr: number, use: number, group?: number): void {
    const { store } = this.resolver.universe;
    if (this.marked.add(expr, use)) this.pending.push(expr, use);
    if (use > UPPER || store.kind(expr) !== Kind.Variable || !store.isSet(expr)) return;
    const vertex = this.graph.vertexOf(expr);
    const side = use === LOWER ? 'readIn' : 'writtenIn';
    if (group === undefined) vertex[side] = ALONE;
    else if (vertex[side] !== ALONE) (vertex[side] ??= []).push(group);
  }

  private visit(expr: number, use: number): void {
    const { store } = this.resolver.universe;
    if (use === SHAPE) return this.visitShape(expr);
    if (store.kind(expr) === Kind.Variable) return this.visitVariable(expr, use);
    const group = store.kind(expr) === (use === LOWER ? Kind.Union : Kind.Intersection) ? expr : undefined;
    store.operands(expr).forEach((operand, index) => {
      const variance = varianceOf(store, expr, index);
      if (variance === 'invariant') this.markBoth(operand);
      else this.mark(operand, variance === 'covariant' ? use : LOWER + UPPER - use, group);
    });
  }

  private visitVariable(variable: number, use: number): void {
    const { universe, sets } = this.resolver;
    const sort = universe.store.sort(variable);
    if (sort === 'term') return this.visitTerm(variable);
    if (sort === 'row') return this.visitRow(variable);
    const vertex = this.graph.vertexOf(variable);
    if (sort === 'flow' && use !== EXPOSED) this.mark(variable, SHAPE);
    if (use === LOWER) {
      vertex.read = true;
      for (const source of sets.sourcesIn(sets.solutionOf(variable))) this.mark(source, LOWER);
    } else if (use === UPPER) {
      vertex.written = true;
      this.mark(variable, EXPOSED);
    } else {
      vertex.exposed = true;
      for (const upper of vertex.above.keys()) this.mark(upper.variable, EXPOSED);
      for (const sink of vertex.sinks.keys()) this.mark(sink, UPPER);
    }
  }

  private visitTerm(variable: number): void {
    const { unifier } = this.resolver;
    const root = unifier.find(variable);
    if (root !== variable) return this.markBoth(root);
    for (const waiting of unifier.waiting.get(root) ?? []) {
      this.waiting.push(waiting);
      this.markBoth(waiting.upper);
    }
  }

  private visitRow(variable: number): void {
    for (const constraint of this.resolver.rows.constraints.get(variable) ?? []) {
      this.rowConstraints.add(constraint);
      this.mark(constraint.lower, LOWER);
      this.mark(constraint.upper, UPPER);
    }
  }

  private visitShape(expr: number): void {
    const { universe, unifier } = this.resolver;
    const shape = unifier.find(expr);
    if (universe.store.kind(shape) !== Kind.Apply) return;
    universe.store.constructorOf(shape).parameters.forEach(({ sort, variance }, index) => {
      const operand = universe.store.operand(shape, index);
      if (variance === 'invariant' || sort === 'term' || sort === 'row') this.markBoth(operand);
      else if (sort === 'flow') this.mark(operand, SHAPE);
    });
  }
}
