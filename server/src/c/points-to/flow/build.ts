/** Reduces a body to its flow graph. */
import type * as ir from '../../ir/instructions.js';
import type { FunctionShape, Shape } from '../../ir/shape.js';
import type { Body } from '../../ir/unit.js';
import { ANY_POINTER, elementOf, isByte, isSameRecord, isUntyped, partsAt } from '../memory/layout.js';
import { Draft } from './draft.js';
import { ARGUMENT_LIST, NOTHING, type BodyFlow, type FlowCall, type NodeId } from './graph.js';
import { readBlockOperation } from './library-calls.js';
import {
  constantAt,
  givesFromCursor,
  isInUnion,
  isTypedPointer,
  isViewOfObject,
  pointeeBeforeCasts,
  withoutCasts,
  wordsUsedAsPointers,
} from './operands.js';

const UNREAD = -2;
const flows = new WeakMap<Body['instructions'], BodyFlow>();

export function flowOf(body: Body, pointerSize: number): BodyFlow {
  let flow = flows.get(body.instructions);
  if (!flow) flows.set(body.instructions, (flow = new FlowReader(body, pointerSize).read()));
  return flow;
}

function holdsPointer({ kind }: ir.Instruction): boolean {
  return kind === 'pointer' || kind === 'word';
}

class FlowReader {
  readonly #body: Body;
  readonly #code: readonly ir.Instruction[];
  readonly #draft: Draft;
  readonly #nodeOfValue: Int32Array;
  readonly #calls: FlowCall[] = [];
  readonly #valueOfCall: ir.Value[] = [];
  #pointerWords: Set<ir.Value> | undefined;
  readonly #puns: [string, string][] = [];
  readonly #disguises: { symbol: string; as: FunctionShape }[] = [];
  /** The pointers that it returns or stores through a parameter. */
  readonly #outputs: ir.Value[] = [];

  constructor(body: Body, pointerSize: number) {
    this.#body = body;
    this.#code = body.instructions;
    this.#draft = new Draft(pointerSize);
    this.#nodeOfValue = new Int32Array(body.instructions.length).fill(UNREAD);
  }

  read(): BodyFlow {
    const draft = this.#draft;
    for (let value = 0; value < this.#code.length; value++) {
      draft.current = value;
      const node = this.#read(this.#code[value]);
      const promised = this.#nodeOfValue[value];
      const merge = promised === UNREAD ? undefined : draft.nodes[promised];
      if (merge?.op !== 'merge') this.#nodeOfValue[value] = node;
      else if (node !== NOTHING) merge.operands.push(node);
    }
    const returned = this.#body.blocks.flatMap(({ exit }) => (exit.op === 'return' ? (exit.value ?? []) : []));
    this.#outputs.push(...returned.filter((value) => this.#code[value].kind === 'pointer'));
    const graph = {
      returned: draft.merge(returned.map((value) => this.#node(value))),
      nodes: draft.nodes,
      effects: draft.effects,
      calls: this.#calls,
      puns: this.#puns,
      disguises: this.#disguises,
      givesFromCursor: givesFromCursor(this.#code, this.#outputs),
    };
    const { valueOfNode, valueOfEffect } = draft;
    return { graph, nodeOfValue: this.#nodeOfValue, valueOfNode, valueOfEffect, valueOfCall: this.#valueOfCall };
  }

  /** A value that a loop defines further on gets an empty merge, which is filled when its turn comes. */
  #node(value: ir.Value): NodeId {
    if (this.#nodeOfValue[value] !== UNREAD) return this.#nodeOfValue[value];
    if (!holdsPointer(this.#code[value])) return NOTHING;
    return (this.#nodeOfValue[value] = this.#draft.add({ op: 'merge', operands: [] }));
  }

  #read(instruction: ir.Instruction): NodeId {
    const draft = this.#draft;
    switch (instruction.op) {
      case 'call':
        return this.#call(instruction);
      case 'store':
        this.#store(instruction);
        return NOTHING;
      case 'copy':
        draft.copy(this.#node(instruction.to), instruction.shape, this.#node(instruction.from), instruction.shape);
        return NOTHING;
      case 'zero':
        draft.effect({ op: 'zero', address: this.#node(instruction.address), shape: instruction.shape });
        return NOTHING;
      case 'escape':
        draft.effect({ op: 'escape', value: this.#node(instruction.operand) });
        return NOTHING;
      default:
        return holdsPointer(instruction) ? this.#pointer(instruction) : NOTHING;
    }
  }

  #pointer(instruction: ir.Instruction): NodeId {
    const draft = this.#draft;
    switch (instruction.op) {
      case 'constant':
        return instruction.kind === 'pointer' && instruction.value === 0
          ? draft.shared('null', { op: 'null' })
          : NOTHING;
      case 'unknown':
        return draft.shared('unknown', { op: 'unknown' });
      case 'parameter':
        return draft.shared(`#${instruction.index}`, { op: 'parameter', index: instruction.index });
      case 'symbol':
        return draft.shared(`&${instruction.symbol}`, { op: 'symbol', symbol: instruction.symbol });
      case 'slot': {
        const { slot } = instruction;
        return draft.shared(`%${slot}`, { op: 'slot', slot, shape: this.#body.slots[slot].shape });
      }
      case 'string':
        return draft.shared(`"${instruction.text}`, { op: 'string', text: instruction.text });
      case 'member':
        return this.#member(instruction);
      case 'element':
        return this.#element(instruction);
      case 'load':
        return this.#load(instruction);
      case 'convert':
        return this.#convert(instruction);
      case 'unary':
        return this.#node(instruction.operand);
      case 'binary':
        return this.#arithmetic(instruction);
      case 'phi':
        return draft.merge(instruction.operands.map((operand) => this.#node(operand)));
      case 'va-start':
        return draft.shared('...', { op: 'variadic' });
      case 'va-arg':
        return this.#variadicArgument(instruction);
      default:
        return NOTHING;
    }
  }

  #variadicArgument({ list, shape, pointee }: ir.VariadicArgument): NodeId {
    const draft = this.#draft;
    const isText = shape.kind === 'pointer' && shape.to === 'bytes';
    const cells = ARGUMENT_LIST.members.slice(0, isText ? 1 : undefined);
    const loads = cells.map(({ offset }) =>
      draft.load(draft.inside(this.#node(list), ARGUMENT_LIST, offset), ANY_POINTER),
    );
    return this.#cast(draft.merge(loads), shape.kind === 'record' ? shape : pointee);
  }

  #cast(node: NodeId, pointee: Shape | undefined): NodeId {
    const record = pointee && elementOf(pointee);
    return record?.kind === 'record' && !record.union ? this.#draft.move(node, { kind: 'cast', record }) : node;
  }

  #member({ base, record, member }: ir.MemberAddress): NodeId {
    const { offset, shape } = record.members[member];
    const node = this.#node(base);
    const outer = node === NOTHING ? undefined : this.#draft.nodes[node];
    if (outer?.op === 'move' && outer.move.kind === 'field') {
      const isNested = partsAt(outer.move.record, outer.move.offset).some((part) => part.key === record.key);
      if (isNested) return this.#draft.move(outer.base, { ...outer.move, offset: outer.move.offset + offset });
    }
    if (!record.union) return this.#draft.move(node, { kind: 'field', record, offset });
    // A union is often laid over an object that is only one of its members.
    const isNamed = outer?.op === 'slot' || outer?.op === 'symbol';
    return this.#cast(isNamed ? node : this.#draft.move(node, { kind: 'overlay', record }), shape);
  }

  #element({ base, index, backwards, element }: ir.ElementAddress): NodeId {
    const count = constantAt(this.#code, index);
    const array = this.#code[base];
    const isNamedArray = array.op === 'member' && array.record.members[array.member].shape.kind === 'array';
    const distance = count === undefined ? undefined : (backwards ? -count : count) * Math.max(element.size, 1);
    // `(char *) 0 + bits` turns an integer into a pointer.
    if (constantAt(this.#code, base) === 0) return this.#node(index);
    if (count === 0 || (isNamedArray && !backwards)) return this.#node(base);
    if (element.kind === 'pointer') return this.#draft.move(this.#node(base), { kind: 'pointers', distance });
    if (element.kind === 'opaque' || isByte(element)) {
      const isText = element.kind !== 'opaque' && !isViewOfObject(this.#code, base);
      return this.#draft.move(this.#node(base), { kind: isText ? 'text' : 'bytes', distance });
    }
    // `(struct header *) block - 1` is not where the cast pointed, so the cast must not sort anything out.
    const isHeader = array.op === 'convert' && distance !== undefined && distance < 0;
    return this.#node(isHeader ? array.operand : base);
  }

  #load({ address, shape, pointee }: ir.Load): NodeId {
    const loaded = this.#draft.load(this.#node(address), shape);
    if (shape.kind === 'integer') {
      const mayBePointer = (this.#pointerWords ??= wordsUsedAsPointers(this.#code)).has(this.#draft.current);
      return mayBePointer ? this.#draft.merge([loaded, this.#draft.load(this.#node(address), ANY_POINTER)]) : loaded;
    }
    if (!isInUnion(this.#code, address)) return loaded;
    // Reading one member of a union is a cast from all the others.
    const isText = shape.kind === 'pointer' && shape.to === 'bytes';
    return isText ? this.#draft.move(loaded, { kind: 'narrow', to: shape }) : this.#cast(loaded, pointee);
  }

  #store({ address, value, shape }: ir.Store): void {
    const stored = this.#code[value];
    if (stored.kind === 'pointer' && this.#code[address].op === 'parameter') this.#outputs.push(value);
    if (holdsPointer(stored)) this.#draft.store(this.#node(address), this.#node(value), shape);

    // A loop that copies an object a byte or a word at a time.
    const byte = shape.kind === 'integer' ? withoutCasts(this.#code, value) : undefined;
    if (byte?.op === 'load' && isViewOfObject(this.#code, address) && isViewOfObject(this.#code, byte.address)) {
      const [to, from] = [this.#walkedFrom(address), this.#walkedFrom(byte.address)];
      if (to !== NOTHING && from !== NOTHING) this.#draft.effect({ op: 'copy', to, from, extent: 'object' });
    }
  }

  /** The start of the block that a byte pointer walks over. */
  #walkedFrom(address: ir.Value): NodeId {
    const seen = new Set([address]);
    const starts: NodeId[] = [];
    for (const value of seen) {
      const instruction = this.#code[value];
      if (instruction.op === 'phi') instruction.operands.forEach((operand) => seen.add(operand));
      else if (instruction.op === 'element' && (value === address || this.#code[instruction.base].op === 'phi')) {
        seen.add(instruction.base);
      } else starts.push(this.#node(value));
    }
    return this.#draft.merge(starts);
  }

  #convert({ operand, fromPointee, pointee, kind }: ir.Convert): NodeId {
    const source = this.#code[operand];
    const isSum = kind === 'pointer' && source.op === 'binary' && !this.#hasPointerOperand(source);
    const node = isSum ? this.#displace(this.#node(operand), source) : this.#node(operand);
    if (source.op === 'symbol' && pointee?.kind === 'function') {
      this.#disguises.push({ symbol: source.symbol, as: pointee });
    }
    if (source.op === 'element' && source.element.kind === 'record' && pointee && pointee.key !== source.element.key) {
      // `(U *) &t[1]` is the room after a `T`, unless there is an array of them.
      const past = { kind: 'bytes', distance: source.element.size } as const;
      if (constantAt(this.#code, source.index) === 1 && !source.backwards)
        return this.#cast(this.#draft.move(node, past), pointee);
    }
    if (kind !== 'pointer' || node === NOTHING || !pointee || isUntyped(pointee)) return node;
    this.#noteUse(node, pointee);
    this.#notePun(isUntyped(fromPointee) ? pointeeBeforeCasts(this.#code, operand) : fromPointee, pointee);
    // Any other cast is a pun that the programmer means, and a member access sorts it out.
    const isDowncast = fromPointee && partsAt(pointee, 0).some((part) => isSameRecord(part, fromPointee));
    return isUntyped(fromPointee) || isDowncast ? this.#cast(node, pointee) : node;
  }

  #notePun(from: Shape | undefined, to: Shape): void {
    if (from && !isUntyped(from) && from.name !== to.name) this.#puns.push([from.name, to.name]);
  }

  /** Tells the calls whose results reach `node` what they are used as. */
  #noteUse(node: NodeId, pointee: Shape): void {
    const used = this.#draft.nodes[node];
    for (const id of used.op === 'merge' ? used.operands : [node]) {
      const origin = this.#draft.nodes[id];
      if (origin.op !== 'result') continue;
      const call = this.#calls[origin.call];
      if (call.usedAs?.kind !== 'record') call.usedAs = pointee;
    }
  }

  #arithmetic(binary: ir.Binary): NodeId {
    const { operator, left, right } = binary;
    if (this.#code[left].kind === 'pointer' || operator === '%') return NOTHING;
    const keepsLeftOnly = ['/', '<<', '>>', '-'].includes(operator);
    const both = this.#draft.merge(keepsLeftOnly ? [this.#node(left)] : [this.#node(left), this.#node(right)]);
    return this.#hasPointerOperand(binary) ? this.#displace(both, binary) : both;
  }

  #hasPointerOperand({ left, right }: ir.Binary): boolean {
    return [left, right].some((operand) => withoutCasts(this.#code, operand).kind === 'pointer');
  }

  /** A sum of integers moves an address only where it is seen to be made from a pointer, or made into one. */
  #displace(node: NodeId, { operator, left, right }: ir.Binary): NodeId {
    if (operator !== '+' && operator !== '-') return node;
    const amount = constantAt(this.#code, right) ?? (operator === '+' ? constantAt(this.#code, left) : undefined);
    const distance = amount === undefined || operator === '+' ? amount : -amount;
    return this.#draft.move(node, { kind: 'bytes', distance });
  }

  #call(call: ir.CallInstruction): NodeId {
    const draft = this.#draft;
    const nodes = call.arguments.map((argument) => this.#node(argument));
    const callee = this.#node(call.callee);
    if (readBlockOperation(draft, this.#code, call, nodes)) return nodes[0];

    const result = holdsPointer(call) ? draft.add({ op: 'result', call: this.#calls.length }) : NOTHING;
    const pointees = call.arguments.map((argument) => pointeeBeforeCasts(this.#code, argument));
    const { indirect, signature, measured, pointee: resultPointee } = call;
    const extras = signature.variadic ? [...call.arguments.keys()].slice(signature.parameters.length) : [];
    const typedExtras = extras.filter((index) => isTypedPointer(this.#body, call.arguments[index]));
    this.#valueOfCall.push(draft.current);
    this.#calls.push({
      callee,
      indirect,
      signature,
      arguments: nodes,
      pointees,
      typedExtras,
      result,
      resultPointee,
      usedAs: undefined,
      measured,
      isOneElement: call.arguments.some((size) => measured && constantAt(this.#code, size) === measured.size),
    });
    return result;
  }
}
