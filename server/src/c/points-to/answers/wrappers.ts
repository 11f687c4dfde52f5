/** Finds the call that a heap block goes by: that of the outermost wrapper which hands it out. */
import type { CallSite } from '../constraints/instance.js';
import type { FlowGraph, NodeId } from '../flow/graph.js';
import type { Outlet } from '../plan/allocators.js';
import { originsOf } from '../plan/origins.js';

export function outermostWrapper(made: CallSite, madeThrough: Outlet): CallSite {
  let [site, outlet] = [made, madeThrough];
  for (let { caller } = site.instance; caller; { caller } = site.instance) {
    const { graph, routine, plan } = site.instance;
    const next = outletOf(graph, site.call, outlet) ?? (routine.entity.provider === 'model' ? 'result' : undefined);
    // A function that puts the block in another object is no wrapper, but its calls tell its blocks apart.
    if (next === undefined) return plan.callCount > 1 && isKept(graph, site.call, outlet) ? caller : site;
    [site, outlet] = [caller, next];
  }
  return site;
}

function holdsBlock(graph: FlowGraph, value: NodeId, call: number, outlet: Outlet): boolean {
  const { result, arguments: given } = graph.calls[call];
  return originsOf(graph, value).some(({ node: id }) => {
    const node = graph.nodes[id];
    return outlet === 'result' ? id === result : node.op === 'load' && node.address === given[outlet];
  });
}

/** How the function passes on the block that its `call` gives through `outlet`. */
function outletOf(graph: FlowGraph, call: number, outlet: Outlet): Outlet | undefined {
  if (holdsBlock(graph, graph.returned, call, outlet)) return 'result';
  const addresses = graph.effects.flatMap((effect) =>
    effect.op === 'store' && holdsBlock(graph, effect.value, call, outlet) ? effect.address : [],
  );
  if (outlet !== 'result') addresses.push(graph.calls[call].arguments[outlet]);
  const parameter = addresses.map((address) => graph.nodes[address]).find((node) => node?.op === 'parameter');
  if (parameter) return parameter.index;

  // A wrapper may return the block in a struct, beside its size.
  const returned = originsOf(graph, graph.returned).filter(({ node }) => graph.nodes[node].op === 'slot');
  const isReturned = (address: NodeId): boolean =>
    originsOf(graph, address).some(({ node }) => returned.some((slot) => slot.node === node));
  return addresses.some(isReturned) ? 'result' : undefined;
}

function isKept(graph: FlowGraph, call: number, outlet: Outlet): boolean {
  const isNamed = (address: NodeId): boolean =>
    originsOf(graph, address).every(({ node }) => ['slot', 'symbol'].includes(graph.nodes[node].op));
  return graph.effects.some(
    (effect) => effect.op === 'store' && !isNamed(effect.address) && holdsBlock(graph, effect.value, call, outlet),
  );
}
