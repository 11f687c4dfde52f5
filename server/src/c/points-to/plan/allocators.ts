/**
 * Recognises allocators by what they do. One returns untyped memory that it got from another allocator and did not
 * keep or fill, or that it cut off a pool. Its body is analysed once, and each call of it makes an object of its own.
 */
import type { FunctionShape, Shape } from '../../ir/shape.js';
import type { Effect, FlowCall, FlowGraph, NodeId } from '../flow/graph.js';
import { originsOf, type Origin } from './origins.js';

export interface AllocatorPlan {
  /** The calls whose result it hands on, and whether it first adds a header's length. */
  readonly forwarded: ReadonlyMap<number, boolean>;
  /** The parameters that it may return, moved or not, as `realloc` does. */
  readonly passed: readonly number[];
  /** Addresses in a pool that it hands out. */
  readonly carved: readonly NodeId[];
  /** What else it may return. */
  readonly others: readonly NodeId[];
  readonly zeroes: boolean;
  /** The effects that `passed` and `zeroes` stand for. */
  readonly absorbed: ReadonlySet<Effect>;
}

function isUntypedPointer(shape: Shape): boolean {
  return shape.kind === 'pointer' && (shape.to === 'void' || shape.to === 'bytes');
}

/** Whether a function of this type could be asked for a number of bytes. */
export function takesSize({ result, parameters }: FunctionShape): boolean {
  return isUntypedPointer(result) && parameters.some((parameter) => parameter.kind === 'integer');
}

export function planAllocator(
  graph: FlowGraph,
  signature: FunctionShape,
  mayAllocate: (call: FlowCall) => boolean,
): AllocatorPlan | undefined {
  if (!isUntypedPointer(signature.result)) return undefined;
  const origins = originsOf(graph, graph.returned);
  const isPool = graph.advancesByParameter && takesSize(signature);
  const forwarded = new Map<number, boolean>();
  const fresh = new Set<NodeId>();
  const passed: number[] = [];
  const carved: NodeId[] = [];
  const others: NodeId[] = [];
  const poolBases = new Set(origins.filter((origin) => isPool && isCarved(graph, origin)).map(({ node }) => node));

  for (const origin of origins) {
    const node = graph.nodes[origin.node];
    const isMoved = origin.outermost !== origin.node;
    if (poolBases.has(origin.node)) {
      carved.push(origin.outermost);
    } else if (node.op === 'result' && mayAllocate(graph.calls[node.call])) {
      forwarded.set(node.call, isMoved || forwarded.get(node.call) === true);
      fresh.add(origin.node);
    } else if (node.op === 'parameter' && !isMoved) {
      passed.push(node.index);
    } else if (!isPopped(graph, origin.node)) {
      others.push(origin.outermost);
    }
  }
  if (carved.length === 0 && forwarded.size === 0) return undefined;

  const isFresh = (id: NodeId): boolean => originsOf(graph, id).some(({ node }) => fresh.has(node));
  const isBlock = (id: NodeId): boolean => isFresh(id) || carved.includes(id) || id === graph.returned;
  const absorbed = new Set<Effect>();
  let zeroes = false;
  for (const effect of graph.effects) {
    if (effect.op === 'store' && carved.length === 0 && !effect.word) {
      const fills = isFresh(effect.address) && graph.nodes[effect.value].op !== 'null';
      if (fills || isFresh(effect.value)) return undefined;
    } else if (effect.op === 'zero' && isBlock(effect.address)) {
      zeroes = true;
      absorbed.add(effect);
    } else if (effect.op === 'copy' && isBlock(effect.to)) {
      const old = movedParameter(graph, signature, effect.from);
      if (old === undefined) return undefined;
      passed.push(old);
      absorbed.add(effect);
    }
  }
  return { forwarded, passed, carved, others, zeroes, absorbed };
}

/**
 * The parameter whose contents go to the new block, if the function resizes. Returning the old block as well then says
 * the same as copying it. A function that leaves the old block in use is a `dup`, and is no allocator in this sense.
 */
function movedParameter(graph: FlowGraph, signature: FunctionShape, from: NodeId): number | undefined {
  const origins = originsOf(graph, from).map(({ node }) => graph.nodes[node]);
  const source = origins[0];
  if (origins.length !== 1 || source.op !== 'parameter' || !takesSize(signature)) return undefined;
  const isSource = (id: NodeId): boolean => originsOf(graph, id).some(({ node }) => graph.nodes[node] === source);
  const isReleased = graph.calls.some(
    (call) => call.signature.result.kind === 'opaque' && call.arguments.some(isSource),
  );
  return isReleased || isSource(graph.returned) ? source.index : undefined;
}

function isCarved(graph: FlowGraph, origin: Origin): boolean {
  const node = graph.nodes[origin.node];
  if (node.op === 'null' || node.op === 'string') return false;
  if (origin.displaced || node.op === 'symbol') return true;
  if (node.op === 'parameter') return origin.outermost !== origin.node;
  if (node.op !== 'load' || isPopped(graph, origin.node)) return false;
  return graph.effects.some((effect) => effect.op === 'store' && effect.address === node.address);
}

/** Whether `id` is the head of a free list, which the function replaces with the block that it links to. */
function isPopped(graph: FlowGraph, id: NodeId): boolean {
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
