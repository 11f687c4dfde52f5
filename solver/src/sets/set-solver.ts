import { EMPTY } from '../collections/bitsets';
import { IntList } from '../collections/int-list';
import { PagedMap } from '../collections/paged-map';
import { PairMap } from '../collections/pair-map';
import { Kind, ONE, type Store, ZERO } from '../expressions/store';
import type { Universe } from '../expressions/universe';
import type { Settings } from '../options';
import type { Resolver } from '../resolver';
import { rankNodes } from './components';
import { Graph, NONE } from './graph';
import { Images } from './images';

/** The fields of a sink: an upper bound of a node that is not a variable. */
const NEXT = 0;
const EXPR = 1;
/** The sources that the sink has met. */
const MET = 2;
/** For a selection: its target's node, and the image of `MET` if that is shared. */
const TARGET = 3;
const SELECTED = 4;
const HUB = 5;
const SINK_SIZE = 6;
const UNSHARED = -1;

/** Sets are not collected until they fill this many integers. */
const SMALLEST_COLLECTION = 1 << 22;

/** Resolves constraints of the Set sort. */
export class SetSolver {
  readonly graph = new Graph();
  readonly images: Images;
  variables = 0;
  private readonly store: Store;
  private readonly nodes = new PagedMap();
  private readonly sinks = new IntList();
  private readonly resolved = new PairMap();
  private stepsAtRanking = 0;
  private edgesAtRanking = 0;
  private collectAt = SMALLEST_COLLECTION;

  constructor(
    universe: Universe,
    private readonly settings: Settings,
    private readonly resolver: Resolver,
  ) {
    this.store = universe.store;
    this.images = new Images(this.store, universe.selections, this.graph, this);
    this.sinks.extend(SINK_SIZE);
  }

  resolve(lower: number, upper: number): void {
    const { store } = this;
    if (lower === upper || lower === ZERO || upper === ONE) return;
    if (store.kind(upper) === Kind.Variable) this.addLower(lower, this.nodeOf(upper));
    else if (store.kind(lower) === Kind.Variable) this.addUpper(this.nodeOf(lower), upper);
    else if (!this.resolved.add(lower, upper)) return;
    else if (store.kind(lower) === Kind.Union || store.kind(upper) === Kind.Select) {
      this.addUpper(this.nodeAbove(lower), upper);
    } else this.meet(lower, upper);
  }

  addLower(expr: number, node: number): void {
    const { store, graph } = this;
    const kind = store.kind(expr);
    if (kind === Kind.Variable) graph.addEdge(this.nodeOf(expr), node);
    else if (kind === Kind.Union) graph.addEdge(this.nodeAbove(expr), node);
    else if (kind !== Kind.Zero) graph.deliver(graph.find(node), graph.sets.singleton(store.sourceNumber(expr)));
  }

  addUpper(node: number, expr: number): void {
    const { store, graph } = this;
    const kind = store.kind(expr);
    if (kind === Kind.Variable) return graph.addEdge(node, this.nodeOf(expr));
    if (kind === Kind.One) return;
    const target = kind === Kind.Select ? this.targetOf(expr) : NONE;
    const owner = graph.find(node);
    const sink = this.sinks.extend(SINK_SIZE);
    const fields = this.sinks.items;
    fields[sink + NEXT] = graph.firstSink[owner];
    fields[sink + EXPR] = expr;
    fields[sink + TARGET] = target;
    fields[sink + HUB] = UNSHARED;
    graph.firstSink[owner] = sink;
    if (graph.sources[owner] !== EMPTY) graph.enqueue(owner);
  }

  /** Visits one waiting node. */
  step(): void {
    const { graph } = this;
    if (this.isRankingDue()) this.rank();
    if (graph.sets.top > this.collectAt) this.collectSets();
    if (graph.idle) return;
    const node = graph.dequeue();
    graph.propagate(node);
    const sources = graph.sources[node];
    for (let sink = graph.firstSink[node]; sink !== NONE; sink = this.sinks.items[sink + NEXT]) {
      if (this.sinks.items[sink + MET] !== sources) this.feed(sink, sources);
    }
  }

  lowerBounds(variable: number): number[] {
    const node = this.nodes.get(variable);
    if (node === NONE) return [];
    const numbers = this.graph.sets.members(this.graph.sources[this.graph.find(node)]);
    return numbers.map((number) => this.store.sources.items[number]);
  }

  get work(): number {
    return this.graph.steps + Math.floor(this.graph.sets.work / 8);
  }

  get bytes(): number {
    return this.graph.bytes + this.images.bytes + this.sinks.bytes + this.resolved.bytes;
  }

  private nodeOf(variable: number): number {
    let node = this.nodes.get(variable);
    if (node === NONE) {
      this.nodes.set(variable, (node = this.graph.addNode()));
      this.variables++;
    }
    return node;
  }

  /** A node whose sources are just those of `expr`. */
  private nodeAbove(expr: number): number {
    const { store } = this;
    if (store.kind(expr) === Kind.Variable) return this.nodeOf(expr);
    let node = this.nodes.get(expr);
    if (node !== NONE) return node;
    this.nodes.set(expr, (node = this.graph.addNode()));
    const pending = [expr];
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      if (store.kind(part) !== Kind.Union) this.addLower(part, node);
      else for (const member of store.operands(part)) pending.push(member);
    }
    return node;
  }

  private targetOf(selection: number): number {
    const target = this.store.operand(selection, 0);
    if (this.store.kind(target) === Kind.Variable || !this.isCovariant(selection)) return this.nodeAbove(target);
    const node = this.graph.addNode();
    this.addUpper(node, target);
    return node;
  }

  private isCovariant(selection: number): boolean {
    return this.resolver.universe.selections.selectors[this.store.head(selection)].variance === 'covariant';
  }

  private feed(sink: number, sources: number): void {
    const { store, graph } = this;
    const expr = this.sinks.items[sink + EXPR];
    const met = this.sinks.items[sink + MET];
    this.sinks.items[sink + MET] = sources;
    graph.steps++;
    if (store.kind(expr) === Kind.Select) return this.feedSelection(sink, expr, sources, met);
    for (const number of graph.sets.members(graph.sets.difference(sources, met))) {
      this.resolver.push(store.sources.items[number], expr);
    }
  }

  private feedSelection(sink: number, selection: number, sources: number, met: number): void {
    const { graph, images } = this;
    const selector = this.store.head(selection);
    const target = this.sinks.items[sink + TARGET];
    if (!this.settings.projectionMerging || !images.isWorthSharing(sources)) {
      return images.connect(selector, graph.sets.difference(sources, met), target);
    }
    const selected = this.sinks.items[sink + SELECTED];
    const hub = this.sinks.items[sink + HUB];
    if (!images.find(selector, sources)) {
      if (hub === UNSHARED) images.extend(selector, sources, EMPTY, EMPTY, NONE);
      else images.extend(selector, sources, met, selected, hub);
    }
    this.sinks.items[sink + SELECTED] = images.selected;
    this.sinks.items[sink + HUB] = images.hub;
    if (images.selected !== selected) graph.deliver(graph.find(target), images.selected);
    if (images.hub === hub || images.hub === NONE) return;
    if (this.isCovariant(selection)) graph.addEdge(images.hub, target);
    else graph.addEdge(target, images.hub);
  }

  /** Resolves a source against an upper bound that is not a variable. */
  private meet(source: number, sink: number): void {
    const { store, resolver } = this;
    const kind = store.kind(sink);
    if (kind === Kind.Hook) return resolver.fire(sink, source);
    const matches = store.kind(source) === Kind.Apply && store.head(source) === store.head(sink);
    if (kind === Kind.Projection) {
      if (!matches) return;
      const index = store.operand(sink, 1);
      const { variance } = store.constructorOf(sink).parameters[index];
      resolver.relate(store.operand(source, index), store.operand(sink, 0), variance);
    } else if (kind === Kind.Apply && matches) {
      store.constructorOf(sink).parameters.forEach(({ variance }, index) => {
        resolver.relate(store.operand(source, index), store.operand(sink, index), variance);
      });
    } else resolver.clash(source, sink);
  }

  /** A ranking visits the whole graph, so it waits until about as much other work has been done. */
  private isRankingDue(): boolean {
    const { graph } = this;
    const newEdges = graph.edgesAdded - this.edgesAtRanking;
    if (newEdges === 0) return false;
    const size = graph.nodes + graph.edges;
    const effort = graph.steps - this.stepsAtRanking + 2 * newEdges;
    return effort > (graph.betweenWaves || this.stepsAtRanking === 0 ? size / 2 : 4 * size);
  }

  private rank(): void {
    rankNodes(this.graph, this.settings.cycleElimination ? (node, into) => this.merge(node, into) : undefined);
    this.stepsAtRanking = this.graph.steps;
    this.edgesAtRanking = this.graph.edgesAdded;
  }

  private merge(node: number, into: number): void {
    const { firstSink } = this.graph;
    const fields = this.sinks.items;
    for (let sink = firstSink[node], next; sink !== NONE; sink = next) {
      next = fields[sink + NEXT];
      fields[sink + NEXT] = firstSink[into];
      firstSink[into] = sink;
    }
    firstSink[node] = NONE;
    this.graph.merge(node, into);
  }

  private collectSets(): void {
    const { sets } = this.graph;
    const live = new Uint8Array(sets.ids);
    const fields = this.sinks.items;
    this.graph.markLiveSets(live);
    for (let sink = SINK_SIZE; sink < this.sinks.length; sink += SINK_SIZE) {
      live[fields[sink + MET]] = live[fields[sink + SELECTED]] = 1;
    }
    this.images.markLiveSets(live);
    sets.sweep(live);
    this.collectAt = Math.max(SMALLEST_COLLECTION, 3 * sets.top, 8 * this.graph.nodes);
  }
}
