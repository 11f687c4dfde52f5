/** Decides which functions are worth a copy of their constraints for each call. */
import { areEqual } from '../../ir/same-code.js';
import type { FunctionShape } from '../../ir/shape.js';
import { NOTHING, type FlowGraph, type NodeId } from '../flow/graph.js';

/** What a caller stands to gain from a copy of its own. */
export interface Benefit {
  /** The result depends on the arguments. */
  readonly passes: boolean;
  /** It makes an object that the caller gets. */
  readonly constructs: boolean;
  /** It stores, copies or calls one argument into or with another. */
  readonly connects: boolean;
}

export const NO_BENEFIT: Benefit = { passes: false, constructs: false, connects: false };
export const ALLOCATES: Benefit = { passes: true, constructs: true, connects: false };

/** A node's mark has a bit for each argument that it may come from, the later ones sharing one, and one for new objects. */
const LAST_ARGUMENT = 6;
const FROM_ARGUMENT = 0x7f;
const FRESH = 0x80;

const known = new WeakMap<FlowGraph, { readonly ofCalls: readonly Benefit[]; readonly benefit: Benefit }>();

function isSame(a: Benefit, b: Benefit): boolean {
  return a.passes === b.passes && a.constructs === b.constructs && a.connects === b.connects;
}

/** `ofCalls` has the benefit of each of the graph's calls. */
export function benefitOf(graph: FlowGraph, signature: FunctionShape, ofCalls: readonly Benefit[]): Benefit {
  const last = known.get(graph);
  if (last && areEqual(last.ofCalls, ofCalls, isSame)) return last.benefit;
  const benefit = weigh(graph, signature, ofCalls);
  known.set(graph, { ofCalls, benefit });
  return benefit;
}

function weigh(graph: FlowGraph, signature: FunctionShape, ofCalls: readonly Benefit[]): Benefit {
  const marks = markNodes(graph, signature, ofCalls);
  const markOf = (id: NodeId): number => (id === NOTHING ? 0 : marks[id]);
  const isGiven = (id: NodeId): boolean => (markOf(id) & FROM_ARGUMENT) !== 0;
  const isCount = signature.result.kind === 'integer' && graph.nodes[graph.returned]?.op !== 'parameter';
  const returned = isCount ? 0 : markOf(graph.returned);
  const areApart = (to: NodeId, from: NodeId): boolean =>
    markOf(to) !== 0 && (markOf(from) & ~markOf(to) & FROM_ARGUMENT) !== 0;
  let constructs = (returned & FRESH) !== 0;
  let connects = false;

  for (const effect of graph.effects) {
    if (effect.op === 'copy') connects ||= areApart(effect.to, effect.from);
    if (effect.op !== 'store' || effect.shape.kind !== 'pointer') continue;
    connects ||= areApart(effect.address, effect.value);
    constructs ||= isGiven(effect.address) && (markOf(effect.value) & FRESH) !== 0;
  }
  for (const [index, call] of graph.calls.entries()) {
    if (!call.arguments.some(isGiven)) continue;
    const inner = ofCalls[index];
    const joinsTwo = call.arguments.some((to) => call.arguments.some((from) => areApart(to, from)));
    connects ||= (inner.connects && joinsTwo) || graph.nodes[call.callee]?.op === 'parameter';
    constructs ||= inner.constructs && call.signature.result.kind !== 'pointer';
  }
  return { passes: (returned & FROM_ARGUMENT) !== 0, constructs, connects };
}

/** An integer parameter is worth following only if the function gives it back as a pointer or as itself. */
function isNumber({ parameters, result }: FunctionShape, index: number): boolean {
  return parameters[index]?.kind === 'integer' && (result.size === 0 || parameters.length > 1);
}

function markNodes(graph: FlowGraph, signature: FunctionShape, ofCalls: readonly Benefit[]): Uint8Array {
  const marks = new Uint8Array(graph.nodes.length);
  const markOfAll = (ids: readonly NodeId[]): number => ids.reduce((mark, id) => mark | (marks[id] ?? 0), 0);
  const markOf = (id: NodeId): number => {
    const node = graph.nodes[id];
    switch (node.op) {
      case 'parameter':
        return isNumber(signature, node.index) ? 0 : 1 << Math.min(node.index, LAST_ARGUMENT);
      case 'variadic':
        return 1 << LAST_ARGUMENT;
      case 'move':
        return marks[node.base];
      case 'load':
        return marks[node.address];
      case 'merge':
        return markOfAll(node.operands);
      case 'result': {
        const call = graph.calls[node.call];
        const { passes, constructs } = ofCalls[node.call];
        const given = passes || call.indirect ? markOfAll([call.callee, ...call.arguments]) : 0;
        return given | (constructs ? FRESH : 0);
      }
      default:
        return 0;
    }
  };
  // A local in memory holds what is stored in it. Three passes follow that, and loops, far enough for a heuristic.
  for (let pass = 0; pass < 3; pass++) {
    for (let id = 0; id < marks.length; id++) marks[id] |= markOf(id);
    for (const effect of graph.effects) {
      if (effect.op !== 'store' && effect.op !== 'copy') continue;
      const [to, from] = effect.op === 'store' ? [effect.address, effect.value] : [effect.to, effect.from];
      const address = graph.nodes[to];
      const holder = address.op === 'move' ? address.base : to;
      if (graph.nodes[holder].op === 'slot') marks[holder] |= marks[from];
    }
  }
  return marks;
}
