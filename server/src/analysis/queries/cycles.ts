/** The strongly connected components of a graph that changes. Tarjan's algorithm runs again below each changed vertex. */
import { areEqual } from '../collections.js';
import { floorOf, type Engine } from './engine.js';
import { byKey, Survey, type Keyed, type Roster } from './roster.js';
import { Query } from './query.js';
import { Signal } from './signal.js';

/** It is the same object for as long as it has the same members, and is then forgotten. */
export interface Component<Vertex> {
  /** In the order of their keys. */
  readonly members: readonly Vertex[];
}

const NONE: readonly never[] = [];

/** As a signal, it changes with its component or its back edges. */
class Node<Vertex> extends Signal {
  out: readonly Node<Vertex>[] = NONE;
  component: Component<Vertex> | undefined;
  back: readonly Vertex[] = NONE;
  /** For a search: when it was entered, the earliest that it leads back to, and its next edge. */
  entered = 0;
  low = 0;
  next = 0;
  isOpen = false;

  constructor(readonly vertex: Vertex) {
    super();
  }
}

export class Cycles<Vertex extends Keyed> {
  readonly #nodes = new Map<Vertex, Node<Vertex>>();
  readonly #changed = new Set<Node<Vertex>>();
  readonly #survey: Survey<Vertex, readonly Vertex[]>;
  readonly #regrouping: Query<undefined, void>;
  readonly #height: number;
  #clock = 0;

  /** `successors` are members of the roster, each once. Only queries above `stratum` may read it. */
  constructor(
    private readonly engine: Engine,
    stratum: number,
    roster: Roster<Vertex>,
    successors: (vertex: Vertex) => readonly Vertex[],
  ) {
    this.#height = floorOf(stratum + 1);
    this.#regrouping = new Query({ engine, stratum, compute: () => this.#regroup() }, undefined);
    this.#regrouping.height = this.#height - 1;
    engine.begin(this.#regrouping);
    engine.commit(this.#regrouping);
    this.#survey = new Survey(engine, stratum, roster, successors, (...change) => this.#apply(...change));
  }

  componentOf(vertex: Vertex): Component<Vertex> {
    return this.#settled(vertex).component as Component<Vertex>;
  }

  /**
   * The successors that close a cycle, in a depth-first search of its component from the first member. Without these
   * edges the graph has none.
   */
  backEdgesOf(vertex: Vertex): readonly Vertex[] {
    return this.#settled(vertex).back;
  }

  #settled(vertex: Vertex): Node<Vertex> {
    this.#survey.start();
    this.engine.settle(this.#height);
    const node = this.#nodes.get(vertex);
    if (!node) throw new Error(`${vertex.key} is not in the graph`);
    node.read();
    return node;
  }

  #nodeOf(vertex: Vertex): Node<Vertex> {
    let node = this.#nodes.get(vertex);
    if (!node) this.#nodes.set(vertex, (node = new Node(vertex)));
    node.height = this.#height;
    return node;
  }

  #apply(vertex: Vertex, before: readonly Vertex[] | undefined, after: readonly Vertex[] | undefined): void {
    if (before && after && areEqual(before, after)) return;
    const node = this.#nodeOf(vertex);
    node.out = after?.map((successor) => this.#nodeOf(successor)) ?? NONE;
    this.#changed.add(node);
    this.#regrouping.invalidate();
    if (!after) this.#nodes.delete(vertex);
  }

  #regroup(): void {
    const changed = [...this.#changed];
    // A component may have fallen apart.
    const shaken = new Set(changed.flatMap(({ component }) => component ?? []));
    const others = [...shaken].flatMap(({ members }) => members.flatMap((member) => this.#nodes.get(member) ?? []));
    const replaced = new Set<Component<Vertex>>();
    for (const nodes of this.#components([...changed, ...others])) {
      const old = nodes[0].component;
      const isSame = old?.members.length === nodes.length && nodes.every(({ component }) => component === old);
      if (isSame && !shaken.has(old)) continue;
      const component = isSame ? old : { members: nodes.map(({ vertex }) => vertex).sort(byKey) };
      for (const node of isSame ? NONE : nodes) {
        if (node.component) replaced.add(node.component);
        node.component = component;
        node.touch();
      }
      const first = this.#nodes.get(component.members[0]);
      if (first) this.#findBackEdges(first);
      else replaced.add(component);
    }
    this.#changed.clear();
    for (const component of replaced) this.engine.forget(component);
  }

  #components(roots: readonly Node<Vertex>[]): Node<Vertex>[][] {
    const start = this.#clock;
    const [found, open]: [Node<Vertex>[][], Node<Vertex>[]] = [[], []];
    for (const root of roots) {
      const path = root.entered > start ? [] : [this.#enter(root)];
      if (path.length > 0) open.push(root);
      while (path.length > 0) {
        const node = path[path.length - 1];
        if (node.next < node.out.length) {
          const target = node.out[node.next++];
          if (target.entered <= start) open.push(path[path.push(this.#enter(target)) - 1]);
          else if (target.isOpen) node.low = Math.min(node.low, target.entered);
          continue;
        }
        path.pop();
        if (node.low < node.entered) path[path.length - 1].low = Math.min(path[path.length - 1].low, node.low);
        else found.push(open.splice(open.lastIndexOf(node)));
        if (node.low === node.entered) for (const member of found[found.length - 1]) member.isOpen = false;
      }
    }
    return found;
  }

  #findBackEdges(first: Node<Vertex>): void {
    const start = this.#clock;
    for (const path = [this.#enter(first)]; path.length > 0;) {
      const node = path[path.length - 1];
      if (node.next < node.out.length) {
        const target = node.out[node.next++];
        if (target.component === first.component && target.entered <= start) path.push(this.#enter(target));
        continue;
      }
      const back = node.out.filter(({ isOpen }) => isOpen).map(({ vertex }) => vertex);
      node.isOpen = false;
      path.pop();
      if (areEqual(back, node.back)) continue;
      node.back = back;
      node.touch();
    }
  }

  #enter(node: Node<Vertex>): Node<Vertex> {
    node.low = node.entered = ++this.#clock;
    node.next = 0;
    node.isOpen = true;
    return node;
  }
}
