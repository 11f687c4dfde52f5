import { BitsetBuilder } from '../collections/bitsets.js';
import { IntList } from '../collections/int-list.js';
import { append } from '../collections/interner.js';
import { ABSENT, PairMap } from '../collections/pair-map.js';
import { Kind } from '../expressions/kinds.js';
import type { Resolver } from '../resolver.js';
import { NONE } from './graph.js';
import { SetSolver } from './set-solver.js';

const NO_NODES: readonly number[] = [];
/** Puts the nodes that the solver makes after the client's, which is what makes projection merging end. */
const GENERATED = 1 << 30;
const LONGEST_SEARCH = 64;

/**
 * Inductive form (Fähndrich's thesis, chapter 7). An edge is stored at the later of its two ends. One from a later node
 * to an earlier is an ordinary edge of the graph, and sources travel along it. One from an earlier node to a later is a
 * predecessor of the later, and upper bounds travel back along it. A node's sources are then only a part of its
 * solution: the rest is gathered from its predecessors on demand.
 */
export class InductiveSolver extends SetSolver {
  private readonly predecessors = new Map<number, number[]>();
  private readonly generated = new Set<number>();
  private readonly edges = new PairMap();
  /** (node, sink) for each sink that a node has, and (node, ~selector) to the target of a merged projection. */
  private readonly sinksAt = new PairMap();
  private readonly pendingEdges = new IntList();
  private readonly pendingSinks = new IntList();
  private readonly solutions = new Map<number, number>();
  private readonly builder = new BitsetBuilder(this.graph.sets);

  /** It has its own ways to find cycles and to merge projections. */
  constructor(resolver: Resolver) {
    super(resolver, { cycleElimination: false, projectionMerging: false });
  }

  override addEdge(from: number, to: number): void {
    this.pendingEdges.push(from);
    this.pendingEdges.push(to);
  }

  override step(): boolean {
    const placed = this.placeOne();
    if ((placed || !this.graph.idle) && this.solutions.size > 0) this.solutions.clear();
    return placed || super.step();
  }

  override get mergedProjections(): number {
    return this.generated.size;
  }

  override get bytes(): number {
    return super.bytes + 2 * this.edges.bytes + this.sinksAt.bytes + this.pendingEdges.bytes + this.pendingSinks.bytes;
  }

  protected override attach(node: number, expr: number, detail: number): void {
    this.pendingSinks.push(node);
    this.pendingSinks.push(expr);
    this.pendingSinks.push(detail);
  }

  /** Places one waiting edge or sink. False if there was none. */
  private placeOne(): boolean {
    const { pendingEdges, pendingSinks, graph } = this;
    if (pendingEdges.length > 0) {
      const to = graph.find(pendingEdges.pop());
      this.placeEdge(graph.find(pendingEdges.pop()), to);
    } else if (pendingSinks.length > 0) {
      const detail = pendingSinks.pop();
      const expr = pendingSinks.pop();
      this.placeSink(graph.find(pendingSinks.pop()), expr, detail);
    } else return false;
    graph.steps++;
    return true;
  }

  /** The transitive lower bound of a representative. */
  protected override solutionAt(start: number): number {
    const { graph, solutions, builder } = this;
    const tasks = [start];
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      const node = task < 0 ? ~task : task;
      if (solutions.has(node)) continue;
      const earlier = this.predecessorsOf(node).map((other) => graph.find(other));
      if (task >= 0) {
        tasks.push(~node);
        for (const other of earlier) if (other !== node) tasks.push(other);
        continue;
      }
      const parts = new Set([graph.sources[node], ...earlier.map((other) => solutions.get(other) ?? 0)]);
      for (const part of parts) builder.addSet(part);
      solutions.set(node, builder.finish());
    }
    return solutions.get(start) ?? 0;
  }

  private addGeneratedNode(): number {
    const node = this.graph.addNode();
    this.generated.add(node);
    return node;
  }

  private order(node: number): number {
    return this.generated.has(node) ? GENERATED + node : node;
  }

  private predecessorsOf(node: number): readonly number[] {
    return this.predecessors.get(node) ?? NO_NODES;
  }

  private successorsOf(node: number): number[] {
    const cells = this.graph.edgeCells.items;
    const successors: number[] = [];
    for (let cell = this.graph.firstEdge[node]; cell !== NONE; cell = cells[cell + 1]) successors.push(cells[cell]);
    return successors;
  }

  private placeEdge(from: number, to: number): void {
    if (from === to || !this.edges.add(from, to)) return;
    const descends = this.order(from) > this.order(to);
    if (
      this.resolver.settings.cycleElimination &&
      this.collapseCycle(descends ? from : to, descends ? to : from, descends)
    )
      return;
    if (descends) {
      this.graph.addEdge(from, to);
      for (const earlier of this.predecessorsOf(from)) this.addEdge(earlier, to);
      return;
    }
    append(this.predecessors, to, from);
    this.graph.edges++;
    this.graph.edgesAdded++;
    for (const successor of this.successorsOf(to)) this.addEdge(from, successor);
    this.sinks.forEach(to, (expr, detail) => this.attach(from, expr, detail));
  }

  private placeSink(node: number, expr: number, detail: number): void {
    const { store } = this;
    let placed = detail;
    if (this.resolver.settings.projectionMerging && store.kind(expr) === Kind.Select) {
      const selector = store.head(expr);
      const known = this.sinksAt.get(node, ~selector);
      placed = known === ABSENT ? this.addGeneratedNode() : known;
      if (store.selectors[selector].variance === 'covariant') this.addEdge(placed, detail);
      else this.addEdge(detail, placed);
      if (known !== ABSENT) return;
      this.sinksAt.set(node, ~selector, placed);
    } else if (!this.sinksAt.add(node, expr)) return;
    this.sinks.add(node, expr, placed);
    for (const earlier of this.predecessorsOf(node)) this.attach(earlier, expr, placed);
  }

  /** Partial online cycle detection: looks for a path that closes the new edge, only along ever earlier nodes. */
  private collapseCycle(later: number, earlier: number, backwards: boolean): boolean {
    const { graph } = this;
    const floor = this.order(earlier);
    const cameFrom = new Map([[later, NONE]]);
    let budget = LONGEST_SEARCH;
    for (const [node] of cameFrom) {
      for (const neighbour of backwards ? this.predecessorsOf(node) : this.successorsOf(node)) {
        const next = graph.find(neighbour);
        if (next === earlier) {
          for (let member = node; member !== NONE; member = cameFrom.get(member) ?? NONE) this.merge(member, earlier);
          return true;
        }
        if (--budget === 0) return false;
        if (this.order(next) > floor && !cameFrom.has(next)) cameFrom.set(next, node);
      }
    }
    return false;
  }

  /** The bounds of `node` are added anew, since an edge may now belong at its other end. */
  private merge(node: number, into: number): void {
    const { graph } = this;
    const successors = this.successorsOf(node);
    const predecessors = this.predecessorsOf(node);
    for (const successor of successors) this.addEdge(into, successor);
    for (const earlier of predecessors) this.addEdge(earlier, into);
    this.sinks.forEach(node, (expr, detail) => this.attach(into, expr, detail));
    this.predecessors.delete(node);
    graph.edges -= predecessors.length;
    graph.firstEdge[node] = graph.firstSink[node] = NONE;
    graph.merge(node, into);
  }
}
