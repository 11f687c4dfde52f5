/**
 * Recognises allocators by what they do. One gives its caller untyped memory that it got from another allocator and did
 * not keep or fill, or that it cut off a pool. Its body is analysed once, and each call of it makes an object of its own.
 */
import type { FunctionShape, Shape } from '../../ir/shape.js';
import type { Effect, FlowCall, FlowGraph, NodeId } from '../flow/graph.js';
import { originsOf, type Origin } from './origins.js';
import { isCarved, isPopped, placeOf } from './pools.js';

/** How an allocator gives the block: as its result, or through the parameter of that index. */
export type Outlet = 'result' | number;

export interface AllocatorPlan {
  readonly outlet: Outlet;
  /** The calls whose block it hands on, and whether it first adds a header's length. */
  readonly forwarded: ReadonlyMap<number, boolean>;
  /** The parameters that it may give back, as `realloc` does. */
  readonly passed: readonly number[];
  /** Addresses in a pool that it hands out. */
  readonly carved: readonly NodeId[];
  /** What else it may give. */
  readonly others: readonly NodeId[];
  /** The places of the heads of the free lists that it takes from. */
  readonly freeLists: readonly string[];
  readonly zeroes: boolean;
  /** The effects that `outlet`, `passed` and `zeroes` stand for. */
  readonly absorbed: ReadonlySet<Effect>;
}

/** Undefined if the call does not allocate. */
type OutletOf = (call: FlowCall) => Outlet | undefined;

function isUntypedPointer(shape: Shape): boolean {
  return shape.kind === 'pointer' && (shape.to === 'void' || shape.to === 'bytes');
}

function hasSize({ parameters }: FunctionShape): boolean {
  return parameters.some((parameter) => parameter.kind === 'integer');
}

/** Whether a function of this type could be asked for a number of bytes. */
export function takesSize(signature: FunctionShape): boolean {
  return isUntypedPointer(signature.result) && hasSize(signature);
}

/** The way in which a function of this type could give a block. */
export function possibleOutlet({ result, parameters }: FunctionShape): Outlet | undefined {
  if (result.kind === 'pointer') return isUntypedPointer(result) ? 'result' : undefined;
  const index = parameters.findIndex(({ name }) => name === 'void **');
  return index < 0 ? undefined : index;
}

export function planAllocator(
  graph: FlowGraph,
  signature: FunctionShape,
  outletOf: OutletOf,
): AllocatorPlan | undefined {
  const outlet = possibleOutlet(signature);
  if (outlet === undefined) return undefined;
  const reader = new AllocatorReader(graph, signature, outlet, outletOf);
  return reader.read() ? reader : undefined;
}

class AllocatorReader implements AllocatorPlan {
  readonly forwarded = new Map<number, boolean>();
  readonly passed: number[] = [];
  readonly carved: NodeId[] = [];
  readonly others: NodeId[] = [];
  readonly freeLists: string[] = [];
  zeroes = false;
  readonly absorbed = new Set<Effect>();
  /** The nodes that hold the inner allocator's block, and the locals in memory that it passes through. */
  readonly #fresh = new Set<NodeId>();
  readonly #holders = new Set<NodeId>();

  constructor(
    private readonly graph: FlowGraph,
    private readonly signature: FunctionShape,
    readonly outlet: Outlet,
    private readonly outletOf: OutletOf,
  ) {}

  read(): boolean {
    const { graph, signature } = this;
    const origins = this.#outputs().flatMap((output) => originsOf(graph, output));
    const isPool = graph.givesFromCursor && hasSize(signature);
    const bases = new Set(origins.filter((origin) => isPool && isCarved(graph, origin)).map(({ node }) => node));
    for (const origin of origins) {
      if (bases.has(origin.node)) this.carved.push(origin.outermost);
      else origins.push(...this.#classify(origin));
    }
    if (this.carved.length === 0 && this.forwarded.size === 0) return false;
    return graph.effects.every((effect) => this.#allows(effect));
  }

  #outputs(): NodeId[] {
    const { graph, outlet } = this;
    if (outlet === 'result') return [graph.returned];
    const parameter = graph.nodes.findIndex((node) => node.op === 'parameter' && node.index === outlet);
    return storesTo(graph, parameter).map((store) => {
      this.absorbed.add(store);
      return store.value;
    });
  }

  /** Gives the origins that stand behind this one, if it is a local in memory. */
  #classify(origin: Origin): Origin[] {
    const { graph } = this;
    const node = graph.nodes[origin.node];
    const isMoved = origin.outermost !== origin.node;
    if (node.op === 'result' && this.outletOf(graph.calls[node.call]) === 'result') {
      this.forwarded.set(node.call, isMoved || this.forwarded.get(node.call) === true);
      this.#fresh.add(origin.node);
    } else if (node.op === 'parameter' && !isMoved) {
      this.passed.push(node.index);
    } else if (node.op === 'load' && !isMoved && this.#isPlainLocal(node.address)) {
      this.#fresh.add(origin.node);
      return this.#lookInto(node.address);
    } else if (node.op === 'load' && isPopped(graph, origin.node)) {
      this.freeLists.push(placeOf(graph, node.address) ?? '');
    } else {
      this.others.push(origin.outermost);
    }
    return [];
  }

  /** Whether it is a local that is in memory only to be an allocator's out-parameter. */
  #isPlainLocal(id: NodeId): boolean {
    const { nodes, effects, calls } = this.graph;
    return (
      nodes[id].op === 'slot' &&
      !nodes.some(
        (node) => (node.op === 'move' && node.base === id) || (node.op === 'merge' && node.operands.includes(id)),
      ) &&
      !effects.some(
        (effect) => ('value' in effect && effect.value === id) || (effect.op === 'copy' && effect.to === id),
      ) &&
      calls.every((call) => call.arguments.every((argument, index) => argument !== id || this.outletOf(call) === index))
    );
  }

  #lookInto(local: NodeId): Origin[] {
    const { graph } = this;
    if (this.#holders.has(local)) return [];
    this.#holders.add(local);
    for (const [index, call] of graph.calls.entries())
      if (call.arguments.includes(local)) this.forwarded.set(index, false);
    return storesTo(graph, local).flatMap(({ value }) => originsOf(graph, value));
  }

  #allows(effect: Effect): boolean {
    const { graph } = this;
    const isFresh = (id: NodeId): boolean => originsOf(graph, id).some(({ node }) => this.#fresh.has(node));
    const isBlock = (id: NodeId): boolean => isFresh(id) || this.carved.includes(id) || id === graph.returned;
    if (effect.op === 'store') {
      if (
        this.carved.length > 0 ||
        effect.shape.kind !== 'pointer' ||
        this.absorbed.has(effect) ||
        this.#holders.has(effect.address)
      )
        return true;
      return !isFresh(effect.value) && (!isFresh(effect.address) || graph.nodes[effect.value].op === 'null');
    }
    if (effect.op === 'zero' && isBlock(effect.address)) {
      this.zeroes = true;
      this.absorbed.add(effect);
    } else if (effect.op === 'copy' && isBlock(effect.to)) {
      const old = this.#resized(effect.from);
      if (old === undefined) return false;
      this.passed.push(old);
      this.absorbed.add(effect);
    }
    return true;
  }

  /**
   * The parameter whose contents go to the new block, if the function resizes. Giving the old block back as well then
   * says the same as copying it. A function that leaves the old block in use makes a duplicate, and is no allocator.
   */
  #resized(from: NodeId): number | undefined {
    const { graph } = this;
    const [source, ...more] = originsOf(graph, from).map(({ node }) => graph.nodes[node]);
    if (more.length > 0 || source?.op !== 'parameter' || !hasSize(this.signature)) return undefined;
    const isSource = (id: NodeId): boolean => originsOf(graph, id).some(({ node }) => graph.nodes[node] === source);
    const isReleased = graph.calls.some((call) => call.signature.result.size === 0 && call.arguments.some(isSource));
    return isReleased || isSource(graph.returned) ? source.index : undefined;
  }
}

function storesTo({ effects }: FlowGraph, address: NodeId): (Effect & { op: 'store' })[] {
  return effects.flatMap((effect) => (effect.op === 'store' && effect.address === address ? effect : []));
}
