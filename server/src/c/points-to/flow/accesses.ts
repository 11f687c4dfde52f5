/** Loads and stores. */
import type * as ir from '../../ir/instructions.js';
import { ANY_POINTER } from '../memory/layout.js';
import { ARGUMENT_LIST, NOTHING, type NodeId } from './graph.js';
import { constantAt, isFixedAddress, isInUnion, isViewOfObject, withoutCasts } from './operands.js';
import { holdsPointer, type Reading } from './reading.js';

export function readLoad(reading: Reading, { address, shape, pointee }: ir.Load): NodeId {
  if (shape.kind === 'pointer' && isFixedAddress(reading.code, address)) return reading.unknown();
  const loaded = reading.draft.load(reading.node(address), shape);
  if (shape.kind === 'integer') {
    const mayBePointer = reading.pointerWords.has(reading.draft.current);
    return mayBePointer
      ? reading.draft.merge([loaded, reading.draft.load(reading.node(address), ANY_POINTER)])
      : loaded;
  }
  if (!isInUnion(reading.code, address)) return loaded;
  // Reading one member of a union is a cast from all the others.
  const isText = shape.kind === 'pointer' && shape.to === 'bytes';
  return isText ? reading.draft.move(loaded, { kind: 'narrow', to: shape }) : reading.cast(loaded, pointee);
}

export function readVariadicArgument(reading: Reading, { list, shape, pointee }: ir.VariadicArgument): NodeId {
  const draft = reading.draft;
  const isText = shape.kind === 'pointer' && shape.to === 'bytes';
  const cells = ARGUMENT_LIST.members.slice(0, isText ? 1 : undefined);
  const loads = cells.map(({ offset }) =>
    draft.load(draft.inside(reading.node(list), ARGUMENT_LIST, offset), ANY_POINTER),
  );
  return reading.cast(draft.merge(loads), shape.kind === 'record' ? shape : pointee);
}

export function readStore(reading: Reading, { address, value, shape }: ir.Store): void {
  const stored = reading.code[value];
  if (stored.kind === 'pointer' && reading.code[address].op === 'parameter') reading.outputs.push(value);
  if (holdsPointer(stored)) reading.draft.store(reading.node(address), reading.node(value), shape);
  const copied = shape.kind === 'integer' ? withoutCasts(reading.code, value) : undefined;
  if (copied?.op === 'load') readPiecewiseCopy(reading, [address, copied.address]);
}

/** A loop that copies memory a byte or a word at a time is read as `memcpy` is. */
function readPiecewiseCopy(reading: Reading, addresses: readonly ir.Value[]): void {
  const { code, draft } = reading;
  const views = addresses.filter((address) => isViewOfObject(code, address)).length;
  if (views < 2 && !addresses.every((address) => isWalking(code, address))) return;
  const [to, from] = addresses.map((address) => walkedFrom(reading, address));
  if (to === NOTHING || from === NOTHING || draft.nodes[from].op === 'string') return;
  draft.effect({ op: 'copy', to, from, extent: views > 0 ? 'object' : 'text' });
}

function isWalking(code: Reading['code'], address: ir.Value): boolean {
  const place = code[address];
  if (place.op !== 'element') return place.op === 'phi' || place.op === 'load';
  return constantAt(code, place.index) === undefined || code[place.base].op === 'phi';
}

/** The start of the block that a byte pointer walks over. */
function walkedFrom(reading: Reading, address: ir.Value): NodeId {
  const seen = new Set([address]);
  const starts: NodeId[] = [];
  for (const value of seen) {
    const instruction = reading.code[value];
    if (instruction.op === 'phi') instruction.operands.forEach((operand) => seen.add(operand));
    else if (instruction.op === 'element' && (value === address || reading.code[instruction.base].op === 'phi')) {
      seen.add(instruction.base);
    } else starts.push(reading.node(value));
  }
  return reading.draft.merge(starts);
}
