/** What planning needs from a graph. The whole program is planned after each edit, so each graph is read only once. */
import type { RecordShape } from '../../ir/shape.js';
import { NOTHING, type Effect, type FlowGraph, type FlowNode, type NodeId } from '../flow/graph.js';

interface Survey {
  /** The ids of the symbols that it names, each once. */
  readonly symbols: readonly string[];
  /** For each of those, whether its address is put to any use but a call. A body's mention of its own name is none. */
  readonly isTaken: readonly boolean[];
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

function operandsOf(user: FlowNode | Effect): readonly NodeId[] {
  if (user.op === 'merge') return user.operands;
  if (user.op === 'move') return [user.base];
  if (user.op === 'copy') return [user.to, user.from];
  if (user.op === 'store') return [user.address, user.value];
  if (user.op === 'escape') return [user.value];
  return user.op === 'load' || user.op === 'zero' ? [user.address] : [];
}

function read({ nodes, calls, effects, returned }: FlowGraph): Survey {
  const used = new Uint8Array(nodes.length);
  const use = (id: NodeId): void => {
    if (id !== NOTHING) used[id] = 1;
  };
  use(returned);
  for (const call of calls) call.arguments.forEach(use);
  for (const users of [nodes, effects]) for (const user of users) operandsOf(user).forEach(use);

  const indices = new Map<string, number>();
  const isTaken: boolean[] = [];
  const records = new Set<RecordShape>();
  for (const [id, node] of nodes.entries()) {
    if (node.op === 'move' && 'record' in node.move) records.add(node.move.record);
    if (node.op !== 'symbol') continue;
    const index = indices.get(node.symbol) ?? indices.size;
    indices.set(node.symbol, index);
    isTaken[index] ||= used[id] === 1;
  }
  const callees = calls.map(({ callee }) => {
    const node = nodes[callee];
    return node?.op === 'symbol' ? (indices.get(node.symbol) ?? -1) : -1;
  });
  return { symbols: [...indices.keys()], isTaken, callees, records: [...records] };
}
