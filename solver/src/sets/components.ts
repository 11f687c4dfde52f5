import { type Graph, NONE } from './graph.js';

const FINISHED = 0x7fffffff;

/**
 * Ranks the nodes in topological order, by Tarjan's algorithm, and calls `merge` for the members of each cycle.
 * Nodes that no path orders stay in the order of their making, which tends to be the order of the client's data flow.
 */
export function rankNodes(graph: Graph, merge: ((node: number, into: number) => void) | undefined): void {
  const { nodes, parent, rank, firstEdge } = graph;
  const cells = graph.edgeCells.items;
  const entered = new Int32Array(nodes);
  const low = new Int32Array(nodes);
  const nextCell = new Int32Array(nodes);
  const path = new Int32Array(nodes);
  const open = new Int32Array(nodes);
  let clock = 0;
  let opened = 0;
  let nextRank = nodes;

  for (let root = nodes - 1; root > 0; root--) {
    if (entered[root] !== 0 || parent[root] !== root) continue;
    let depth = 0;
    path[0] = root;
    while (depth >= 0) {
      const node = path[depth];
      if (entered[node] === 0) {
        entered[node] = low[node] = ++clock;
        nextCell[node] = firstEdge[node];
        open[opened++] = node;
      }
      const cell = nextCell[node];
      if (cell !== NONE) {
        const to = graph.find(cells[cell]);
        if (entered[to] === 0) {
          path[++depth] = to;
        } else {
          if (low[to] < low[node]) low[node] = low[to];
          nextCell[node] = cells[cell + 1];
        }
        continue;
      }
      depth--;
      rank[node] = --nextRank;
      if (low[node] !== entered[node]) continue;
      for (let member = NONE; member !== node;) {
        member = open[--opened];
        low[member] = FINISHED;
        if (member !== node) merge?.(member, node);
      }
    }
  }
  dropRedundantEdges(graph, entered.fill(0));
  graph.requeue();
}

/** Drops the loops and the repeated edges that merging leaves behind. */
function dropRedundantEdges(graph: Graph, lastSeenFrom: Int32Array): void {
  const cells = graph.edgeCells.items;
  for (let node = 1; node < graph.nodes; node++) {
    lastSeenFrom[node] = node;
    let previous = NONE;
    for (let cell = graph.firstEdge[node]; cell !== NONE; cell = cells[cell + 1]) {
      const to = (cells[cell] = graph.find(cells[cell]));
      if (lastSeenFrom[to] !== node) {
        lastSeenFrom[to] = node;
        previous = cell;
        continue;
      }
      if (previous === NONE) graph.firstEdge[node] = cells[cell + 1];
      else cells[previous + 1] = cells[cell + 1];
      graph.edges--;
    }
  }
}
