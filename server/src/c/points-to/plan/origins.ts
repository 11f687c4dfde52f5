import { NOTHING, type FlowGraph, type NodeId } from '../flow/graph.js';

/** Where a value comes from, seen through merges and changes of address. */
export interface Origin {
  readonly node: NodeId;
  /** The last node on the way that is not a merge: `node` itself, if nothing moves it. */
  readonly outermost: NodeId;
  /** Something on the way adds an unknown number of bytes. */
  readonly displaced: boolean;
}

export function originsOf({ nodes }: FlowGraph, start: NodeId): Origin[] {
  const origins: Origin[] = [];
  const seen = new Set<number>();
  const pending = [{ node: start, outermost: NOTHING, displaced: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node: id, displaced } = next;
    const key = 4 * id + 2 * Number(displaced) + Number(next.outermost === NOTHING);
    if (id === NOTHING || seen.has(key)) continue;
    seen.add(key);
    const node = nodes[id];
    const outermost = next.outermost === NOTHING ? id : next.outermost;
    if (node.op === 'merge') {
      for (const operand of node.operands) pending.push({ ...next, node: operand });
    } else if (node.op === 'move') {
      const addsBytes = (node.move.kind === 'bytes' || node.move.kind === 'text') && node.move.distance === undefined;
      pending.push({ node: node.base, outermost, displaced: displaced || addsBytes });
    } else origins.push({ node: id, outermost, displaced });
  }
  return origins;
}
