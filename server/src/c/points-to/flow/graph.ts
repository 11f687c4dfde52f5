/**
 * A body reduced to how its pointers flow. Control flow and numbers are gone, equal expressions are one node, and no
 * position is left, so an edit that moves no pointer gives an equal graph.
 */
import type { Value } from '../../ir/instructions.js';
import type { FunctionShape, PointerShape, RecordShape, Shape } from '../../ir/shape.js';
import { ANY_POINTER } from '../memory/layout.js';

/** An index into `FlowGraph.nodes`. A node's operands come before it, except those of a `merge`. */
export type NodeId = number;
/** Stands for a value that holds no pointer. */
export const NOTHING = -1;

/** A change of address. A distance of `undefined` is not known. */
export type Move =
  | { readonly kind: 'field'; readonly record: RecordShape; readonly offset: number }
  | { readonly kind: 'cast'; readonly record: RecordShape }
  /** Lays a union over untyped memory, so that its members share cells there. Anything else stays as it is. */
  | { readonly kind: 'overlay'; readonly record: RecordShape }
  /** Keeps what a pointer of this type is meant for, out of all that the members of a union hold. */
  | { readonly kind: 'narrow'; readonly to: PointerShape }
  /** `text` is as `bytes`, on a pointer that the function did not cast from another type. */
  | { readonly kind: 'text' | 'bytes' | 'pointers'; readonly distance: number | undefined };

export type FlowNode =
  | { readonly op: 'null' | 'unknown' | 'variadic' }
  | { readonly op: 'parameter'; readonly index: number }
  | { readonly op: 'symbol'; readonly symbol: string }
  | { readonly op: 'slot'; readonly slot: number; readonly shape: Shape }
  | { readonly op: 'string'; readonly text: string }
  | { readonly op: 'move'; readonly base: NodeId; readonly move: Move }
  | { readonly op: 'load'; readonly address: NodeId; readonly shape: Shape }
  | { readonly op: 'merge'; readonly operands: NodeId[] }
  | { readonly op: 'result'; readonly call: number };

export interface FlowCall {
  readonly callee: NodeId;
  readonly indirect: boolean;
  readonly signature: FunctionShape;
  readonly arguments: readonly NodeId[];
  /** What each argument pointed to before it was cast to `void *` or `char *`, if that is known. */
  readonly pointees: readonly (Shape | undefined)[];
  /** The `...` arguments that are known not to be text, which `va_arg` for a `char *` need not give. */
  readonly typedExtras: readonly number[];
  readonly result: NodeId;
  readonly resultPointee: Shape | undefined;
  /** What the result is cast to a pointer to, and the operand of a `sizeof` among the arguments. */
  usedAs: Shape | undefined;
  readonly measured: Shape | undefined;
  /** An argument is exactly the size of `measured`. */
  readonly isOneElement: boolean;
}

/** What a copy seems to cover: text, an object, or a member and those after it. */
export type Extent = 'text' | 'object' | 'members';

export type Effect =
  | { readonly op: 'store'; readonly address: NodeId; readonly value: NodeId; readonly shape: Shape }
  /** Of memory whose type the code does not show. A typed copy is loads and stores. */
  | { readonly op: 'copy'; readonly to: NodeId; readonly from: NodeId; readonly extent: Extent }
  | { readonly op: 'zero'; readonly address: NodeId; readonly shape: Shape | undefined }
  | { readonly op: 'escape'; readonly value: NodeId };

/** A cast to another function type: of a named function, or of any whose type has that key. */
export type Disguise = ({ readonly symbol: string } | { readonly type: string }) & { readonly as: FunctionShape };

export interface FlowGraph {
  readonly nodes: readonly FlowNode[];
  readonly calls: readonly FlowCall[];
  readonly effects: readonly Effect[];
  readonly returned: NodeId;
  readonly disguises: readonly Disguise[];
  /** The types that it casts pointers between. */
  readonly puns: readonly (readonly [Shape, Shape])[];
  /** It gives its caller an address at a cursor, which it moves on by one of its parameters. */
  readonly givesFromCursor: boolean;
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

const LIST_MEMBERS = ['untyped', 'typed'].map((name, index) => ({
  name,
  offset: 8 * index,
  shape: ANY_POINTER,
  bitField: false,
}));
/** What a `va_list` points to: a cell for all the `typedExtras`, after one for the other arguments. */
export const ARGUMENT_LIST: RecordShape = {
  kind: 'record',
  id: '...',
  key: '...',
  name: '...',
  size: 16,
  union: false,
  members: LIST_MEMBERS,
};

export function keyOfMove(move: Move): string {
  if (move.kind === 'field') return `${move.record.key}.${move.offset}`;
  if (move.kind === 'overlay') return `{${move.record.key}}`;
  if (move.kind === 'narrow') return `<${move.to.key}>`;
  return move.kind === 'cast' ? `(${move.record.key})` : `${move.kind}+${move.distance}`;
}
