import { ONE, ZERO } from '../expressions/kinds.js';
import type { Origin } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { ALONE, type ClosedGraph, connect, disconnect, type Vertex } from './closed-graph.js';

/** What a variable is replaced by: an equal variable, its only lower bound, or its only upper bound. */
interface Replacement {
  readonly by: number;
  readonly as: 'equal' | 'least' | 'greatest';
  readonly origin: Origin;
}

/** Shrinks a marked graph, without changing what other systems can see of it. */
export class Reduction {
  readonly kept = new Set<Vertex>();
  readonly replacements = new Map<number, Replacement>();

  constructor(
    private readonly resolver: Resolver,
    private readonly graph: ClosedGraph,
    private readonly visible: ReadonlySet<number>,
  ) {
    this.dropUnreachable();
    for (const cycle of cyclesAmong(this.kept)) this.collapse(cycle);
    const pending = new Set(this.kept);
    for (const vertex of pending) {
      pending.delete(vertex);
      if (!this.kept.has(vertex) || visible.has(vertex.variable)) continue;
      const neighbours = [...vertex.below, ...vertex.above.keys()];
      if (!this.eliminate(vertex)) continue;
      this.remove(vertex);
      for (const neighbour of neighbours) pending.add(neighbour);
    }
    if (this.kept.size < 2) return;
    this.mergeAlike((vertex) => this.whatFills(vertex));
    this.mergeAlike((vertex) => this.whatDrains(vertex));
  }

  /** The sources of `vertex` that no kept variable below it brings. */
  ownSources(vertex: Vertex): number[] {
    const { sets, universe } = this.resolver;
    let own = sets.solutionOf(vertex.variable);
    for (const other of vertex.absorbed ?? []) own = sets.graph.sets.union(own, sets.solutionOf(other));
    for (const lower of vertex.below) {
      if (lower.read) own = sets.graph.sets.difference(own, sets.solutionOf(lower.variable));
    }
    return universe.builder.joinCartesian(sets.sourcesIn(own));
  }

  /** An edge matters only if something from outside can travel it, on its way to a sink or to where it is read. */
  private dropUnreachable(): void {
    const { kept } = this;
    const all = [...this.graph.vertices.values()];
    for (const vertex of all) {
      if (!vertex.exposed) {
        vertex.sinks.clear();
        disconnect(vertex);
      }
      if (vertex.read || vertex.sinks.size > 0) kept.add(vertex);
    }
    for (const vertex of kept) for (const lower of vertex.below) kept.add(lower);
    for (const vertex of all) {
      if (kept.has(vertex)) continue;
      disconnect(vertex);
      if (vertex.written) kept.add(vertex);
    }
  }

  private collapse(cycle: Vertex[]): void {
    const root =
      cycle.find((vertex) => this.visible.has(vertex.variable)) ?? cycle.find((vertex) => vertex.read) ?? cycle[0];
    for (const vertex of cycle) {
      if (vertex !== root) this.identify(vertex, root);
    }
  }

  private identify(vertex: Vertex, root: Vertex): void {
    const [origin = 0] = vertex.above.values();
    this.replacements.set(vertex.variable, { by: root.variable, as: 'equal', origin });
    root.read ||= vertex.read;
    root.written ||= vertex.written;
    root.readIn = joined(root.readIn, vertex.readIn);
    root.writtenIn = joined(root.writtenIn, vertex.writtenIn);
    for (const lower of vertex.below) connect(lower, root, lower.above.get(vertex) ?? origin);
    copyUpperBounds(vertex, root);
    this.remove(vertex);
  }

  /**
   * Intersection and union merging, from Fähndrich and Aiken's "Making Set-Constraint Program Analyses Scale". Hidden
   * variables become one if the same things fill them, or if all that they hold goes to the same places.
   */
  private mergeAlike(keyOf: (vertex: Vertex) => string | undefined): void {
    const firsts = new Map<string, Vertex>();
    const merges: [Vertex, Vertex][] = [];
    for (const vertex of this.kept) {
      const isHidden = !this.visible.has(vertex.variable) && this.resolver.universe.store.isSet(vertex.variable);
      const key = isHidden ? keyOf(vertex) : undefined;
      const first = key === undefined ? undefined : firsts.get(key);
      if (first) merges.push([vertex, first]);
      else if (key !== undefined) firsts.set(key, vertex);
    }
    for (const [vertex, first] of merges) {
      (first.absorbed ??= []).push(vertex.variable);
      this.identify(vertex, first);
    }
  }

  private whatFills({ variable, writtenIn, below }: Vertex): string | undefined {
    if (writtenIn === ALONE) return undefined;
    return `${this.resolver.sets.solutionOf(variable)};${sorted(writtenIn ?? [])};${sorted([...below].map(variableOf))}`;
  }

  private whatDrains({ readIn, above, sinks }: Vertex): string | undefined {
    if (readIn === ALONE) return undefined;
    return `${sorted(readIn ?? [])};${sorted([...sinks.keys(), ...[...above.keys()].map(variableOf)])}`;
  }

  private eliminate(vertex: Vertex): boolean {
    if (vertex.read) return !vertex.written && this.minimise(vertex);
    return vertex.written ? this.maximise(vertex) : this.bypass(vertex);
  }

  /** A variable that occurs in no expression goes, unless that makes more edges than it saves. */
  private bypass(vertex: Vertex): boolean {
    const lowers = vertex.below.size;
    const uppers = vertex.above.size + vertex.sinks.size;
    if (lowers * uppers > lowers + uppers) return false;
    for (const lower of vertex.below) copyUpperBounds(vertex, lower);
    return true;
  }

  private minimise(vertex: Vertex): boolean {
    const { sets, universe } = this.resolver;
    if (vertex.below.size > 1 || vertex.sinks.size > 0) return false;
    const [lower] = vertex.below;
    if (lower !== undefined) {
      if (sets.solutionOf(lower.variable) !== sets.solutionOf(vertex.variable)) return false;
      lower.read = true;
      lower.readIn = joined(lower.readIn, vertex.readIn);
      copyUpperBounds(vertex, lower);
      return this.replace(vertex, lower.variable, 'least', lower.above.get(vertex));
    }
    const sources = this.ownSources(vertex);
    if (sources.length > 1 || vertex.above.size > 0) return false;
    if (sources.length === 1)
      return this.replace(vertex, sources[0], 'least', this.graph.sourceOrigins.get(sources[0]));
    return universe.store.isSet(vertex.variable) && this.replace(vertex, ZERO, 'least');
  }

  private maximise(vertex: Vertex): boolean {
    const { store } = this.resolver.universe;
    if (vertex.above.size + vertex.sinks.size > 1) return false;
    const [upper] = vertex.above;
    const [sink] = vertex.sinks;
    if (upper === undefined && sink === undefined && !store.isSet(vertex.variable)) return false;
    for (const lower of vertex.below) copyUpperBounds(vertex, lower);
    if (upper === undefined) return this.replace(vertex, sink?.[0] ?? ONE, 'greatest', sink?.[1]);
    upper[0].written = true;
    upper[0].writtenIn = joined(upper[0].writtenIn, vertex.writtenIn);
    return this.replace(vertex, upper[0].variable, 'greatest', upper[1]);
  }

  private replace(vertex: Vertex, by: number, as: Replacement['as'], origin = 0): true {
    this.replacements.set(vertex.variable, { by, as, origin });
    return true;
  }

  private remove(vertex: Vertex): void {
    disconnect(vertex);
    this.kept.delete(vertex);
  }
}

function joined(first: number[] | undefined, second: number[] | undefined): number[] | undefined {
  if (first === ALONE || second === ALONE) return ALONE;
  return first && second ? [...first, ...second] : (first ?? second)?.slice();
}

function variableOf({ variable }: Vertex): number {
  return variable;
}

function sorted(numbers: readonly number[]): string {
  return [...new Set(numbers)].sort((a, b) => a - b).join();
}

function copyUpperBounds(from: Vertex, to: Vertex): void {
  for (const [upper, origin] of from.above) connect(to, upper, origin);
  for (const [sink, origin] of from.sinks) to.sinks.set(sink, origin);
}

/** The strongly connected components with more than one member, by Kosaraju's algorithm. */
function cyclesAmong(vertices: ReadonlySet<Vertex>): Vertex[][] {
  const finished: Vertex[] = [];
  const unassigned = new Set<Vertex>();
  for (const root of vertices) {
    if (unassigned.has(root) || root.above.size === 0) continue;
    unassigned.add(root);
    const path: [Vertex, Iterator<Vertex>][] = [[root, root.above.keys()]];
    while (path.length > 0) {
      const [vertex, uppers] = path[path.length - 1];
      const next = uppers.next();
      if (next.done) {
        finished.push(vertex);
        path.pop();
      } else if (!unassigned.has(next.value)) {
        unassigned.add(next.value);
        path.push([next.value, next.value.above.keys()]);
      }
    }
  }
  const cycles: Vertex[][] = [];
  for (const root of finished.reverse()) {
    if (!unassigned.delete(root)) continue;
    const members = [root];
    for (const member of members) for (const lower of member.below) if (unassigned.delete(lower)) members.push(lower);
    if (members.length > 1) cycles.push(members);
  }
  return cycles;
}
