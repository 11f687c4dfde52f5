/** What planning needs from a graph. The whole program is planned after each edit, so each graph is read only once. */
import type { RecordShape } from '../../ir/shape.js';
import type { FlowGraph } from '../flow/graph.js';

interface Survey {
  /** The ids of the symbols that it names, each once. */
  readonly symbols: readonly string[];
  /** For each of those, whether it is used for nothing but to be called. */
  readonly isOnlyCalled: readonly boolean[];
  /** For each call, the index in `symbols` of its callee, or -1. */
  readonly callees: readonly number[];
  /** The records that its moves name. */
  readonly records: readonly RecordShape[];
}

const surveys = new WeakMap<FlowGraph, Survey>();

export function surveyOf(graph: FlowGraph): Survey {
  let survey = surveys.get(graph);
  if (!survey) surveys.set(graph, (survey = read(graph)));
  return survey;
}

function read({ nodes, calls }: FlowGraph): Survey {
  const called = new Set(calls.map(({ callee }) => callee));
  const indices = new Map<string, number>();
  const isOnlyCalled: boolean[] = [];
  const records = new Set<RecordShape>();
  for (const [id, node] of nodes.entries()) {
    if (node.op === 'move' && 'record' in node.move) records.add(node.move.record);
    if (node.op !== 'symbol') continue;
    const index = indices.get(node.symbol) ?? indices.size;
    indices.set(node.symbol, index);
    isOnlyCalled[index] = called.has(id) && isOnlyCalled[index] !== false;
  }
  const callees = calls.map(({ callee }) => {
    const node = nodes[callee];
    return node?.op === 'symbol' ? (indices.get(node.symbol) ?? -1) : -1;
  });
  return { symbols: [...indices.keys()], isOnlyCalled, callees, records: [...records] };
}
