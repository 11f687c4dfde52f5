import { CELL_SIZE, type Graph, NONE, REASON } from './graph.js';
import type { Sinks } from './sinks.js';

const FINISHED = 0x7fffffff;

/**
 * Ranks the nodes in topological order, by Tarjan's algorithm, and calls `merge` for the members of each cycle.
 * Where edges leave the order open, the target of a selection comes after the variable that it selects from, so that
 * a run of selections takes one wave.
 */
export function rankNodes(graph: Graph, sinks: Sinks, collapsing: boolean): void {
  const { nodes, rank, firstEdge } = graph;
  const cells = graph.edgeCells.items;
  const entered = new Int32Array(nodes);
  const low = new Int32Array(nodes);
  const nextCell = new Int32Array(nodes);
  const path = new Int32Array(nodes);
  const open = new Int32Array(nodes);
  // The edge by which a node was entered, and that which gave it its `low`, are enough to hold a cycle together.
  const wayIn = new Int32Array(nodes);
  const wayBack = new Int32Array(nodes);
  let clock = 0;
  let opened = 0;
  let nextRank = nodes;

  for (const root of dependentsFirst(graph, sinks)) {
    if (entered[root] !== 0) continue;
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
          wayIn[to] = cells[cell + REASON];
        } else {
          if (low[to] < low[node]) {
            low[node] = low[to];
            wayBack[node] = cells[cell + REASON];
          }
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
        if (member === node || !collapsing) continue;
        graph.support.add(wayIn[member]);
        graph.support.add(wayBack[member]);
        sinks.move(member, node);
        graph.merge(member, node);
      }
    }
  }
  compactEdges(graph, entered.fill(0));
  graph.requeue();
}

/** The representatives in depth-first postorder, along edges and from selections to their targets. */
function dependentsFirst(graph: Graph, sinks: Sinks): Int32Array {
  const { nodes, parent } = graph;
  const cells = graph.edgeCells.items;
  const nextCell = graph.firstEdge.slice(0, nodes);
  const nextSink = graph.firstSink.slice(0, nodes);
  const entered = new Uint8Array(nodes);
  const path = new Int32Array(nodes);
  const order = new Int32Array(nodes);
  let finished = 0;
  entered[NONE] = 1;
  for (let root = nodes - 1; root > 0; root--) {
    if (entered[root] !== 0 || parent[root] !== root) continue;
    entered[(path[0] = root)] = 1;
    for (let depth = 0; depth >= 0;) {
      const node = path[depth];
      let to = NONE;
      if (nextSink[node] !== NONE) {
        to = graph.find(sinks.dependentOf(nextSink[node]));
        nextSink[node] = sinks.next(nextSink[node]);
      } else if (nextCell[node] !== NONE) {
        to = graph.find(cells[nextCell[node]]);
        nextCell[node] = cells[nextCell[node] + 1];
      } else {
        order[finished++] = node;
        depth--;
      }
      if (entered[to] === 0) entered[(path[++depth] = to)] = 1;
    }
  }
  return order.subarray(0, finished);
}

/** Drops the loops and the repeated edges that merging leaves behind, and puts each node's edges side by side. */
function compactEdges(graph: Graph, lastCellTo: Int32Array): void {
  const { firstEdge, edgeCells, support } = graph;
  const cells = edgeCells.items;
  const compact = new Int32Array(cells.length);
  let end = CELL_SIZE;
  // An edge that is dropped must not turn out later to have been needed.
  for (let node = 1; node < graph.nodes; node++) graph.absorb(node);
  for (let node = 1; node < graph.nodes; node++) {
    const start = end;
    for (let cell = firstEdge[node]; cell !== NONE; cell = cells[cell + 1]) {
      const to = graph.find(cells[cell]);
      const reason = cells[cell + REASON];
      if (to === node) continue;
      if (lastCellTo[to] >= start) {
        if (support.has(reason)) compact[lastCellTo[to] + REASON] = reason;
        continue;
      }
      lastCellTo[to] = end;
      compact[end] = to;
      compact[end + 1] = end + CELL_SIZE;
      compact[end + REASON] = reason;
      end += CELL_SIZE;
    }
    if (end > start) compact[end - CELL_SIZE + 1] = NONE;
    firstEdge[node] = end > start ? start : NONE;
  }
  graph.edges -= (edgeCells.length - end) / CELL_SIZE;
  edgeCells.items = compact;
  edgeCells.length = end;
}
