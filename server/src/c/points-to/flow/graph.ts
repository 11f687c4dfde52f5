/**
 * A body reduced to how its pointers flow. Control flow and numbers are gone, equal expressions are one node, and no
 * position is left, so an edit that moves no pointer gives an equal graph.
 */
import type { Value } from '../../ir/instructions.js';
import type { FunctionShape, RecordShape, Shape } from '../../ir/shape.js';

/** An index into `FlowGraph.nodes`. A node's operands come before it, except those of a `merge`. */
export type NodeId = number;
/** Stands for a value that holds no pointer. */
export const NOTHING = -1;

/** A change of address. A distance of `undefined` is not known. */
export type Move =
  | { readonly kind: 'field'; readonly record: RecordShape; readonly offset: number }
  | { readonly kind: 'cast'; readonly record: RecordShape }
  | { readonly kind: 'bytes' | 'pointers'; readonly distance: number | undefined };

export type FlowNode =
  | { readonly op: 'null' | 'unknown' | 'variadic' }
  | { readonly op: 'parameter'; readonly index: number }
  | { readonly op: 'symbol'; readonly symbol: string }
  | { readonly op: 'slot'; readonly slot: number; readonly shape: Shape }
  | { readonly op: 'string'; readonly text: string }
  | { readonly op: 'move'; readonly base: NodeId; readonly move: Move }
  | { readonly op: 'load'; readonly address: NodeId; readonly word: boolean }
  | { readonly op: 'merge'; readonly operands: NodeId[] }
  | { readonly op: 'result'; readonly call: number };

export interface FlowCall {
  readonly callee: NodeId;
  readonly indirect: boolean;
  readonly signature: FunctionShape;
  readonly arguments: readonly NodeId[];
  /** What each argument pointed to before it was cast to `void *` or `char *`, if that is known. */
  readonly pointees: readonly (Shape | undefined)[];
  readonly result: NodeId;
  readonly resultPointee: Shape | undefined;
  /** What the result is cast to a pointer to, and the operand of a `sizeof` among the arguments. */
  usedAs: Shape | undefined;
  readonly measured: Shape | undefined;
}

export type Effect =
  | { readonly op: 'store'; readonly address: NodeId; readonly value: NodeId; readonly word: boolean }
  /**
   * Of memory whose type the code does not show; a typed copy is loads and stores. It `runsOn` if it starts at a member
   * and may cover those after it.
   */
  | { readonly op: 'copy'; readonly to: NodeId; readonly from: NodeId; readonly runsOn: boolean }
  | { readonly op: 'zero'; readonly address: NodeId; readonly shape: Shape | undefined }
  | { readonly op: 'escape'; readonly value: NodeId };

export interface FlowGraph {
  readonly nodes: readonly FlowNode[];
  readonly calls: readonly FlowCall[];
  readonly effects: readonly Effect[];
  readonly returned: NodeId;
  /** The function types that the body casts named functions to. */
  readonly disguises: readonly { readonly symbol: string; readonly as: FunctionShape }[];
  /** It adds one of its parameters to something in memory, as a pool does to its count of used bytes. */
  readonly advancesByParameter: boolean;
}

/** A graph, and the ways between it and the instructions that it was made from. */
export interface BodyFlow {
  readonly graph: FlowGraph;
  readonly nodeOfValue: Int32Array;
  /** The first instruction that computes each node, that makes each call, and that has each effect. */
  readonly valueOfNode: readonly Value[];
  readonly valueOfCall: readonly Value[];
  readonly valueOfEffect: readonly Value[];
}

export function keyOfMove(move: Move): string {
  if (move.kind === 'field') return `${move.record.key}.${move.offset}`;
  return move.kind === 'cast' ? `(${move.record.key})` : `${move.kind}+${move.distance}`;
}
