import { EMPTY } from '../collections/bitsets.js';
import { PagedMap } from '../collections/paged-map.js';
import { ABSENT, PairMap } from '../collections/pair-map.js';
import { Kind, ONE, Trait, ZERO } from '../expressions/kinds.js';
import type { Store } from '../expressions/store.js';
import type { Settings } from '../options.js';
import type { Resolver } from '../resolver.js';
import { SILENT, Trail } from '../trail.js';
import { rankNodes } from './components.js';
import { Graph, NONE } from './graph.js';
import { Images } from './images.js';
import { meet } from './meet.js';
import { onceInhabited, partsOfUnion, unmasked } from './rules.js';
import { Sinks } from './sinks.js';

/** Sets are not collected until they fill this many integers. */
const SMALLEST_COLLECTION = 1 << 22;

type Pin = 'snapshot' | 'journal';

/** Resolves inclusions between sets, and between flow terms whose shapes agree, in forward form. */
export class SetSolver {
  readonly graph = new Graph();
  /** The constraints so far, broken up until the lower side is a variable or a source, and the upper no intersection. */
  readonly atoms = new Trail();
  readonly sinks: Sinks;
  /** The atoms that have come or gone since a journal last looked, if there is one. */
  news: Trail | undefined;
  variables = 0;
  protected readonly store: Store;
  private readonly images: Images;
  private readonly nodes = new PagedMap();
  private readonly selectionReasons = new PagedMap();
  private readonly standIns = new PairMap();
  private readonly met = new PairMap();
  private readonly standInsBelow = new Set<number>();
  private hubsAtReset = 0;
  private stepsAtRanking = 0;
  private edgesAtRanking = 0;
  private readonly listed = new Map<number, readonly number[]>();
  private readonly variableOfNode = new PagedMap();
  /** Earlier solutions, whose sets are kept alive. */
  private readonly pinned = new Map<Pin, Int32Array>();
  private collectAt = SMALLEST_COLLECTION;

  constructor(
    protected readonly resolver: Resolver,
    private readonly settings: Pick<Settings, 'cycleElimination' | 'projectionMerging'> = resolver.settings,
  ) {
    const { universe } = resolver;
    this.store = universe.store;
    this.images = new Images(this.store, universe.selections, this.graph, this);
    this.sinks = new Sinks(this.store, this.graph, this.images, this, settings.projectionMerging);
  }

  resolve(lower: number, upper: number, reason: number): void {
    const { store, resolver } = this;
    if (lower === upper || lower === ZERO || upper === ONE) return;
    const lowerKind = store.kind(lower);
    const upperKind = store.kind(upper);
    if (lowerKind === Kind.Union) {
      const members = new Set(store.operands(lower));
      for (const member of members) {
        if (store.kind(member) !== Kind.Union) resolver.pushPart(member, upper, reason);
        else for (const inner of store.operands(member)) members.add(inner);
      }
    } else if (upperKind === Kind.Intersection) {
      for (const member of store.operands(upper)) resolver.pushPart(lower, member, reason);
    } else if (upperKind === Kind.Union && !store.is(upper, Trait.Pattern)) {
      for (const part of store.sharing(() => partsOfUnion(resolver.universe, upper)))
        resolver.pushPart(lower, part, reason);
    } else if (lowerKind === Kind.Intersection) {
      resolver.pushPart(...store.sharing(() => unmasked(resolver.universe, lower, upper)), reason);
    } else if (lowerKind !== Kind.Variable && (upperKind === Kind.Select || this.isLeftAlone(upper))) {
      resolver.pushPart(this.standIn(lower, true), upper, reason);
    } else if (store.is(lower, Trait.Strict)) {
      resolver.pushPart(...store.sharing(() => onceInhabited(store, lower, upper)), reason);
    } else {
      const atom = lowerKind === Kind.Inhabited ? store.operand(lower, 0) : lower;
      this.atoms.add(atom, upper, reason);
      this.news?.add(atom, upper, reason);
      this.place(atom, upper, reason);
    }
  }

  /** Puts an atom into the graph. */
  connect(lower: number, upper: number, reason: number): void {
    const { store } = this;
    if (store.kind(upper) === Kind.Variable) this.addLower(lower, this.nodeOf(upper), reason);
    else if (store.kind(lower) === Kind.Variable) this.addSink(this.nodeOf(lower), upper, reason);
    else this.meet(lower, upper, reason);
  }

  /**
   * Empties the representatives marked in `region`, takes their cycles apart, and drops their edges and the sinks that
   * `isCut` names. Returns how many hubs that leaves unused, at most.
   */
  reset(region: Uint8Array, isCut: (node: number, sink: number) => boolean): number {
    this.sinks.drop(isCut);
    this.graph.reset(region);
    const hubs = this.images.hubs - this.hubsAtReset;
    const unused = this.hubsAtReset === 0 ? 0 : hubs;
    this.hubsAtReset = this.images.hubs;
    this.images.forget();
    return unused;
  }

  /** Empties the graph and puts the atoms in again. Nodes and sets keep their numbers, so a journal can follow. */
  rebuild(): void {
    this.graph.clear();
    this.sinks.clear();
    this.images.clear();
    this.hubsAtReset = this.stepsAtRanking = 0;
    this.atoms.forEach((lower, upper, reason) => this.place(lower, upper, reason));
  }

  representativeOf(expr: number): number {
    return this.graph.find(this.nodes.get(expr));
  }

  standsBelow(variable: number): boolean {
    return this.standInsBelow.has(variable);
  }

  /** Like `standIn`, but makes none. */
  knownStandIn(expr: number, above: boolean): number {
    const known = this.store.kind(expr) === Kind.Variable ? ABSENT : this.standIns.get(expr, Number(above));
    return known === ABSENT ? expr : known;
  }

  /** Does a little work. False if there was none left. */
  step(): boolean {
    const { graph } = this;
    if (graph.idle) return false;
    if (this.isRankingDue()) this.rank();
    if (graph.sets.top > this.collectAt) this.collectSets();
    if (graph.idle) return true;
    const node = graph.dequeue();
    graph.propagate(node);
    this.sinks.feed(node);
    return true;
  }

  /** The set of the sources that reach `variable`. It is valid until the next step. */
  solutionOf(variable: number): number {
    const node = this.nodes.get(variable);
    return node === NONE ? EMPTY : this.solutionAt(this.graph.find(node));
  }

  /** The solution of each node. The sets stay valid until the next call for that `pin`. */
  pinSolutions(pin: Pin): Int32Array {
    const { graph } = this;
    const solutions = new Int32Array(graph.nodes).fill(EMPTY);
    for (let node = 1; node < graph.nodes; node++) solutions[node] = this.solutionAt(graph.find(node));
    this.pinned.set(pin, solutions);
    return solutions;
  }

  /** 0 for a hub. */
  variableAt(node: number): number {
    return this.variableOfNode.get(node);
  }

  knownNodeOf(variable: number): number {
    return this.nodes.get(variable);
  }

  sharedSourcesIn(set: number): readonly number[] {
    let sources = this.listed.get(set);
    if (sources === undefined) this.listed.set(set, (sources = this.sourcesIn(set)));
    return sources;
  }

  sourcesIn(set: number): number[] {
    const sources = this.graph.sets.members(set);
    const { items } = this.store.sources;
    for (let at = 0; at < sources.length; at++) sources[at] = items[sources[at]];
    return sources;
  }

  reaches(source: number, variable: number): boolean {
    const number = this.store.knownSourceNumber(source);
    return number >= 0 && this.graph.sets.has(this.solutionOf(variable), number);
  }

  /** Whether `sink` would run the client's code in a solve that must not. */
  isLeftAlone(sink: number): boolean {
    if (this.resolver.hooks !== undefined) return false;
    const kind = this.store.kind(sink);
    if (kind !== Kind.Select) return kind === Kind.Hook || kind === Kind.Call;
    const { pattern, projects } = this.store.selectors[this.store.head(sink)];
    return pattern === undefined && projects === undefined;
  }

  /** The sinks that do the work of the upper bound `expr`. */
  sinksOf(expr: number): number[] {
    if (this.isLeftAlone(expr)) return [];
    return this.store.isSet(expr) ? [expr] : this.resolver.universe.builder.projectionsOf(expr);
  }

  /** The variable into which a selection sends what it selects, or, if it is contravariant, whose sources it sends. */
  targetOf(selection: number): number {
    const { store } = this;
    return this.standIn(
      store.operand(selection, 0),
      store.selectors[store.head(selection)].variance !== 'covariant',
      selection,
    );
  }

  /**
   * `expr` if it is a variable, else a variable that stands just above it, or just below. What meets `expr` by way of
   * one below is put down to the selection that first needed it.
   */
  standIn(expr: number, above: boolean, selection = this.sinks.feeding): number {
    if (this.store.kind(expr) === Kind.Variable) return expr;
    const known = this.standIns.get(expr, Number(above));
    if (known !== ABSENT) return known;
    const variable = this.resolver.universe.variable(this.store.sort(expr));
    this.standIns.set(expr, Number(above), variable);
    if (!above) this.standInsBelow.add(variable);
    if (above) this.resolver.push(expr, variable, SILENT);
    else this.resolver.push(variable, expr, this.selectionReasons.get(selection));
    return variable;
  }

  nodeOf(variable: number): number {
    let node = this.nodes.get(variable);
    if (node === NONE) {
      this.nodes.set(variable, (node = this.graph.addNode()));
      this.variableOfNode.set(node, variable);
      this.variables++;
    }
    return node;
  }

  addEdge(from: number, to: number, reason = SILENT): void {
    this.graph.addEdge(from, to, reason);
  }

  meet(source: number, sink: number, reason: number): void {
    this.graph.steps++;
    if (this.store.is(source, Trait.OnDemand)) return;
    if (this.store.kind(sink) === Kind.Hook) return this.resolver.hooks?.fire(sink, source);
    let agreed = this.met.get(source, sink);
    if (agreed === ABSENT) this.met.set(source, sink, (agreed = Number(meet(this.resolver, source, sink, reason))));
    if (agreed === 0) this.resolver.clashes.push({ kind: 'mismatch', lower: source, upper: sink, reason });
  }

  get mergedProjections(): number {
    return this.images.hubs;
  }

  get work(): number {
    return this.graph.steps + Math.floor(this.graph.sets.work / 8);
  }

  get bytes(): number {
    const tables = this.images.bytes + this.sinks.bytes + this.met.bytes + this.atoms.fields.bytes;
    return this.graph.bytes + tables;
  }

  protected solutionAt(representative: number): number {
    return this.graph.sources[representative];
  }

  protected attach(node: number, sink: number, detail: number): void {
    this.sinks.add(node, sink, detail);
  }

  private place(lower: number, upper: number, reason: number): void {
    const { store } = this;
    if (store.kind(lower) !== Kind.Variable || store.kind(upper) === Kind.Variable) this.connect(lower, upper, reason);
    else for (const sink of this.sinksOf(upper)) this.connect(lower, sink, reason);
  }

  private addLower(expr: number, node: number, reason: number): void {
    const { store, graph } = this;
    // Simplification must see where an on-demand constant goes, to keep it there.
    if (store.is(expr, Trait.OnDemand) && this.resolver.hooks !== undefined) return;
    if (store.kind(expr) === Kind.Variable) this.addEdge(this.nodeOf(expr), node, reason);
    else graph.deliver(graph.find(node), graph.sets.singleton(store.sourceNumber(expr)), reason);
  }

  private addSink(node: number, sink: number, reason: number): void {
    let detail = reason;
    if (this.store.kind(sink) === Kind.Select) {
      this.selectionReasons.set(sink, reason);
      detail = this.nodeOf(this.targetOf(sink));
    }
    this.attach(node, sink, detail);
  }

  /** A ranking visits the whole graph, so it waits until about as much other work has been done. */
  private isRankingDue(): boolean {
    const { graph } = this;
    const newEdges = graph.edgesAdded - this.edgesAtRanking;
    if (newEdges === 0) return false;
    const size = graph.nodes + graph.edges;
    const effort = graph.steps - this.stepsAtRanking + 2 * newEdges;
    if (this.stepsAtRanking === 0) return true;
    return effort > (graph.betweenWaves ? 1.5 : 6) * size;
  }

  private rank(): void {
    rankNodes(this.graph, this.sinks, this.settings.cycleElimination);
    this.stepsAtRanking = this.graph.steps;
    this.edgesAtRanking = this.graph.edgesAdded;
  }

  private collectSets(): void {
    const { sets } = this.graph;
    const live = new Uint8Array(sets.ids);
    this.graph.markLiveSets(live);
    for (const solutions of this.pinned.values()) for (const set of solutions) live[set] = 1;
    this.sinks.markLiveSets(live);
    this.images.markLiveSets(live);
    sets.sweep(live);
    for (const set of this.listed.keys()) if (!live[set]) this.listed.delete(set);
    this.collectAt = Math.max(SMALLEST_COLLECTION, 3 * sets.top, 8 * this.graph.nodes);
  }
}
