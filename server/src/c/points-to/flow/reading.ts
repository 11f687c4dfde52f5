/** One body while it is being reduced to a flow graph. */
import type { Instruction, Value } from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import type { Body } from '../../ir/unit.js';
import { elementOf } from '../memory/layout.js';
import { Draft } from './draft.js';
import { NOTHING, type Disguise, type FlowCall, type NodeId } from './graph.js';
import { wordsUsedAsPointers } from './operands.js';

const UNREAD = -2;

export function holdsPointer({ kind }: Instruction): boolean {
  return kind === 'pointer' || kind === 'word';
}

export class Reading {
  readonly code: readonly Instruction[];
  readonly draft: Draft;
  readonly nodeOfValue: Int32Array;
  readonly calls: FlowCall[] = [];
  readonly valueOfCall: Value[] = [];
  readonly puns: [Shape, Shape][] = [];
  readonly disguises: Disguise[] = [];
  /** The pointers that it returns or stores through a parameter. */
  readonly outputs: Value[] = [];
  #pointerWords: Set<Value> | undefined;

  constructor(
    readonly body: Body,
    pointerSize: number,
  ) {
    this.code = body.instructions;
    this.draft = new Draft(pointerSize);
    this.nodeOfValue = new Int32Array(body.instructions.length).fill(UNREAD);
  }

  get pointerWords(): ReadonlySet<Value> {
    return (this.#pointerWords ??= wordsUsedAsPointers(this.code));
  }

  /** A value that a loop defines further on gets an empty merge, which `define` fills. */
  node(value: Value): NodeId {
    if (this.nodeOfValue[value] !== UNREAD) return this.nodeOfValue[value];
    if (!holdsPointer(this.code[value])) return NOTHING;
    return (this.nodeOfValue[value] = this.draft.add({ op: 'merge', operands: [] }));
  }

  define(value: Value, node: NodeId): void {
    const promised = this.nodeOfValue[value];
    const merge = promised === UNREAD ? undefined : this.draft.nodes[promised];
    if (merge?.op !== 'merge') this.nodeOfValue[value] = node;
    else if (node !== NOTHING) merge.operands.push(node);
  }

  unknown(): NodeId {
    return this.draft.shared('unknown', { op: 'unknown' });
  }

  /** Only a cast to a struct sorts anything out. */
  cast(node: NodeId, pointee: Shape | undefined): NodeId {
    const record = pointee && elementOf(pointee);
    return record?.kind === 'record' && !record.union ? this.draft.move(node, { kind: 'cast', record }) : node;
  }
}
