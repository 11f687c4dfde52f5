/** The two ways in which an allocator finds memory of its own. */
import { keyOfMove, type Effect, type FlowGraph, type NodeId } from '../flow/graph.js';
import { originsOf, type Origin } from './origins.js';

/** Whether the address is cut off a larger stretch: a base plus a count, or a cursor that the function moves on. */
export function isCarved(graph: FlowGraph, origin: Origin): boolean {
  const node = graph.nodes[origin.node];
  if (node.op === 'null' || node.op === 'string') return false;
  if (origin.displaced || node.op === 'symbol') return true;
  if (node.op === 'parameter') return origin.outermost !== origin.node;
  if (node.op !== 'load' || isPopped(graph, origin.node)) return false;
  return graph.effects.some((effect) => effect.op === 'store' && effect.address === node.address);
}

/** Whether `id` is the head of a free list, which the function replaces with the block that it links to. */
export function isPopped(graph: FlowGraph, id: NodeId): boolean {
  const head = graph.nodes[id];
  if (head.op !== 'load') return false;
  const isLink = ({ node }: Origin): boolean => {
    const link = graph.nodes[node];
    return link.op === 'load' && originsOf(graph, link.address).some((origin) => origin.node === id);
  };
  return graph.effects.some(
    (effect) => effect.op === 'store' && effect.address === head.address && originsOf(graph, effect.value).some(isLink),
  );
}

/** Names a variable, or a member of any object, in a way that holds across routines. */
export function placeOf(graph: FlowGraph, address: NodeId): string | undefined {
  const node = graph.nodes[address];
  if (node.op === 'symbol') return node.symbol;
  return node.op === 'move' && node.move.kind === 'field' ? keyOfMove(node.move) : undefined;
}

/**
 * The stores that put a block on one of the free lists whose `heads` allocators take from. The allocator makes a new
 * object of it anyway, and following the link would mix every freed object into the first member of all the others.
 */
export function releasesIn(graph: FlowGraph, heads: ReadonlySet<string>): Effect[] {
  const stores = graph.effects.filter((effect) => effect.op === 'store');
  const basesOf = (id: NodeId): NodeId[] => originsOf(graph, id).map(({ node }) => node);
  return stores.flatMap((push) => {
    if (!heads.has(placeOf(graph, push.address) ?? '')) return [];
    const blocks = basesOf(push.value);
    const links = stores.filter(({ address, value }) => {
      const linked = basesOf(value).map((base) => graph.nodes[base]);
      const isOldHead = linked.some((node) => node.op === 'load' && node.address === push.address);
      return isOldHead && basesOf(address).some((base) => blocks.includes(base));
    });
    return links.length > 0 ? [push, ...links] : [];
  });
}
