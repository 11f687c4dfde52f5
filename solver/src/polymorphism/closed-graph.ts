import { selectedFrom, selectionsOf } from '../asking/selected.js';
import { ABSENT, PairMap } from '../collections/pair-map.js';
import { Kind } from '../expressions/kinds.js';
import type { Origin } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';

/** A variable that is used by itself. */
export const ALONE: number[] = [];

/** A set or flow variable of a solved system, with its neighbours and the origins of the edges to them. */
export class Vertex {
  readonly below = new Set<Vertex>();
  readonly above = new Map<Vertex, Origin>();
  /** Its upper bounds that are not variables. */
  readonly sinks = new Map<number, Origin>();
  /** Another system can read its sources. */
  read = false;
  /** Another system can add to its sources. */
  written = false;
  /** What another system adds can get here. */
  exposed = false;
  /** The unions through which it is read, and the intersections through which it is written; `ALONE` for other ways. */
  readIn: number[] | undefined;
  writtenIn: number[] | undefined;
  /** Variables that it has taken the place of, and whose sources it has too. */
  absorbed: number[] | undefined;

  constructor(readonly variable: number) {}
}

export function connect(from: Vertex, to: Vertex, origin: Origin): void {
  if (from === to || from.above.has(to)) return;
  from.above.set(to, origin);
  to.below.add(from);
}

export function disconnect(vertex: Vertex): void {
  for (const lower of vertex.below) lower.above.delete(vertex);
  for (const upper of vertex.above.keys()) upper.below.delete(vertex);
  vertex.below.clear();
  vertex.above.clear();
}

/** A solved system with all its derived edges spelled out, in a form that is easy to cut up. */
export class ClosedGraph {
  readonly vertices = new Map<number, Vertex>();
  /** The origin of a constraint that brings in each source. */
  readonly sourceOrigins = new Map<number, Origin>();
  /** The variables with an upper bound that the solve left alone. */
  readonly unresolved: Vertex[] = [];
  private readonly hubs = new PairMap();

  constructor(private readonly resolver: Resolver) {
    const { sets, reasons, universe } = resolver;
    sets.atoms.forEach((lower, upper, reason) => {
      const origin = reasons.origin(reason);
      if (universe.store.kind(upper) === Kind.Variable) this.addEdge(lower, upper, origin);
      else if (universe.store.kind(lower) === Kind.Variable) {
        this.vertexOf(lower).sinks.set(upper, origin);
        if (sets.isLeftAlone(upper)) this.unresolved.push(this.vertexOf(lower));
        for (const { selector, covariant, target } of selectionsOf(resolver, lower, upper, reason)) {
          const hub = this.hubOf(selector, sets.solutionOf(lower), covariant, origin);
          this.addEdge(covariant ? hub : target, covariant ? target : hub, origin);
        }
      }
    });
  }

  vertexOf(variable: number): Vertex {
    let vertex = this.vertices.get(variable);
    if (vertex === undefined) this.vertices.set(variable, (vertex = new Vertex(variable)));
    return vertex;
  }

  private addEdge(lower: number, upper: number, origin: Origin): void {
    if (this.resolver.universe.store.kind(lower) === Kind.Variable) {
      connect(this.vertexOf(lower), this.vertexOf(upper), origin);
    } else if (!this.sourceOrigins.has(lower)) this.sourceOrigins.set(lower, origin);
  }

  /** A variable between what a selector makes of a set and all the targets that it goes to. */
  private hubOf(selector: number, set: number, covariant: boolean, origin: Origin): number {
    const { universe, sets } = this.resolver;
    let hub = this.hubs.get(selector, set);
    if (hub !== ABSENT) return hub;
    const { projects } = universe.store.selectors[selector];
    hub = universe.variable(projects?.constructor.parameters[projects.index].sort ?? 'set');
    this.hubs.set(selector, set, hub);
    for (const source of sets.sourcesIn(set)) {
      for (const other of selectedFrom(this.resolver, selector, source)) {
        this.addEdge(covariant ? other : hub, covariant ? hub : other, origin);
      }
    }
    return hub;
  }
}
