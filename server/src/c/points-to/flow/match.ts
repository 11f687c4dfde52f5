/** Finds the parts of an edited graph that were there before the edit. */
import { keyOfMove, NOTHING, type FlowGraph, type FlowNode, type NodeId } from './graph.js';

/** For each node and call of the later graph, its index in the earlier one, or `NOTHING`. */
interface Match {
  readonly nodes: readonly NodeId[];
  readonly calls: readonly number[];
}

export function matchGraphs(earlier: FlowGraph, later: FlowGraph): Match {
  if (earlier === later) return { nodes: [...later.nodes.keys()], calls: [...later.calls.keys()] };
  const numbers = new Map<string, number>();
  const [before, after] = [earlier, later].map((graph) => numberParts(graph, numbers));
  const pair = (old: readonly number[], now: readonly number[]): number[] => {
    const indices = new Map(old.map((number, index) => [number, index]));
    return now.map((number) => indices.get(number) ?? NOTHING);
  };
  return { nodes: pair(before.nodes, after.nodes), calls: pair(before.calls, after.calls) };
}

/**
 * Gives equal numbers to parts that are built alike, and within one graph never the same number twice. Any such pairing
 * is correct; a good one only leaves the solver less to redo.
 */
function numberParts(graph: FlowGraph, numbers: Map<string, number>): Match {
  const nodes: number[] = [];
  const calls: number[] = [];
  const repeats = new Map<string, number>();
  const numberOf = (description: string): number => {
    const repeat = repeats.get(description) ?? 0;
    repeats.set(description, repeat + 1);
    const key = `${repeat} ${description}`;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) ?? NOTHING;
  };
  const numberCall = (index: number): number => {
    const call = graph.calls[index];
    const operands = [call.callee, ...call.arguments].map((operand) => nodes[operand]);
    return (calls[index] ??= numberOf(`call ${operands.join()} ${call.usedAs?.key} ${call.measured?.key}`));
  };
  const describe = (node: FlowNode): string => {
    switch (node.op) {
      case 'parameter':
        return `#${node.index}`;
      case 'symbol':
        return `&${node.symbol}`;
      case 'slot':
        return `%${node.shape.key}`;
      case 'string':
        return node.text;
      case 'move':
        return `${nodes[node.base]}+${keyOfMove(node.move)}`;
      case 'load':
        return `*${nodes[node.address]} ${node.shape.key}`;
      case 'merge':
        return `|${nodes[node.operands[0]]}`;
      case 'result':
        return `=${numberCall(node.call)}`;
      default:
        return node.op;
    }
  };
  for (const node of graph.nodes) nodes.push(numberOf(describe(node)));
  for (const index of graph.calls.keys()) numberCall(index);
  return { nodes, calls };
}
