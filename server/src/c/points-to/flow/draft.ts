/** A flow graph under construction, which makes each distinct node and store once. */
import type { Value } from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import { byteArrayOffsets, elementOf, pointerOffsets, typesAt } from '../memory/layout.js';
import { keyOfMove, NOTHING, type Effect, type FlowNode, type Move, type NodeId } from './graph.js';

export class Draft {
  readonly nodes: FlowNode[] = [];
  readonly effects: Effect[] = [];
  readonly valueOfNode: Value[] = [];
  readonly valueOfEffect: Value[] = [];
  /** The instruction that is being read. */
  current: Value = 0;
  readonly #known = new Map<string, NodeId>();
  readonly #stores = new Set<number>();

  constructor(readonly pointerSize: number) {}

  add(node: FlowNode): NodeId {
    this.valueOfNode.push(this.current);
    return this.nodes.push(node) - 1;
  }

  shared(key: string, node: FlowNode): NodeId {
    let id = this.#known.get(key);
    if (id === undefined) this.#known.set(key, (id = this.add(node)));
    return id;
  }

  effect(effect: Effect): void {
    this.valueOfEffect.push(this.current);
    this.effects.push(effect);
  }

  merge(operands: readonly NodeId[]): NodeId {
    const distinct = [...new Set(operands)].filter((operand) => operand !== NOTHING);
    if (distinct.length <= 1) return distinct[0] ?? NOTHING;
    return this.shared(`|${distinct.join()}`, { op: 'merge', operands: distinct });
  }

  move(base: NodeId, move: Move): NodeId {
    return base === NOTHING ? NOTHING : this.shared(`${base}${keyOfMove(move)}`, { op: 'move', base, move });
  }

  load(address: NodeId, shape: Shape): NodeId {
    return address === NOTHING ? NOTHING : this.shared(`*${address} ${shape.key}`, { op: 'load', address, shape });
  }

  store(address: NodeId, value: NodeId, shape: Shape): void {
    const key = address * 2 ** 26 + value;
    if (address === NOTHING || value === NOTHING || this.#stores.has(key)) return;
    this.#stores.add(key);
    this.effect({ op: 'store', address, value, shape });
  }

  /** The address `offset` bytes into the `shape` at `base`. */
  inside(base: NodeId, shape: Shape, offset: number): NodeId {
    const record = elementOf(shape);
    return record.kind === 'record' ? this.move(base, { kind: 'field', record, offset }) : base;
  }

  /** Copies each pointer of one shape to the same offset of the other, if it can keep one there. */
  copy(to: NodeId, toShape: Shape, from: NodeId, fromShape: Shape): void {
    for (const offset of pointerOffsets(fromShape, this.pointerSize)) {
      const kept = typesAt(toShape, offset, this.pointerSize);
      for (const type of kept.length > 0 ? typesAt(fromShape, offset, this.pointerSize) : []) {
        const loaded = this.load(this.inside(from, fromShape, offset), type);
        this.store(this.inside(to, toShape, offset), loaded, kept.find(({ kind }) => kind === type.kind) ?? kept[0]);
      }
    }
    // An array of bytes may hold any object.
    const rooms = to === NOTHING || from === NOTHING ? [] : byteArrayOffsets(toShape);
    for (const offset of rooms.filter((room) => byteArrayOffsets(fromShape).includes(room))) {
      const sides = { to: this.inside(to, toShape, offset), from: this.inside(from, fromShape, offset) };
      this.effect({ op: 'copy', ...sides, extent: 'text' });
    }
  }
}
