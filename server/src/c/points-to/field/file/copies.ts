/** Copies of bytes. Between objects of one type they say nothing new, since those share their cells. */
import type { SetExpr } from '../../../../../../solver/src/index.js';
import type { CallInstruction, Store, Value } from '../../../ir/instructions.js';
import type { Instructions } from '../../../ir/packed/instructions.js';
import { elementOf } from '../memory/parts.js';
import { Kind } from '../name-table.js';
import { Role } from '../names.js';
import { constantAt, type Addresses, type Base } from './addresses.js';
import type { BodyContext } from './context.js';

/** `memcpy(to, from, size)`. */
export function readBlockCopy(cx: BodyContext, value: Value, call: CallInstruction, sets: readonly SetExpr[]): void {
  const { code, addresses } = cx;
  const size = constantAt(code, call.arguments[2]);
  if (size !== undefined && size < cx.emit.layouts.pointerSize) return;
  const [targets, sources] = [0, 1].map((side) => addresses.basesOf(call.arguments[side], undefined));
  for (const to of targets) for (const from of sources) copyInSight(cx, value, to, from, size);
  if (!isInSight(code, addresses, call, 0) || !isInSight(code, addresses, call, 1))
    copyRegions(cx, value, sets[0], sets[1]);
}

/** Whether the type of one side of a `memcpy` covers all its bytes. A pointer to a record may be to a larger one. */
export function isInSight(code: Instructions, addresses: Addresses, call: CallInstruction, side: number): boolean {
  const [cast, size] = [code.at(call.arguments[side]), constantAt(code, call.arguments[2])];
  const covers = ({ layout, offset }: Base): boolean =>
    offset !== undefined && (size === undefined ? call.measured?.id === layout.id : offset + size <= layout.size);
  const isTyped = cast.op === 'convert' && cast.fromPointee !== undefined && addresses.isTyped(cast.fromPointee);
  return isTyped && addresses.basesOf(call.arguments[side], undefined).every(covers);
}

/** Rule *copy*, where the code shows both types. */
function copyInSight(cx: BodyContext, value: Value, to: Base, from: Base, size = Infinity): void {
  if (to.offset === undefined || from.offset === undefined) return;
  const [source, target] = [from, to].map(({ layout, offset = 0 }) => ({
    layout,
    offset: -offset,
    size: offset + size,
  }));
  cx.at(value).mention(to.layout);
  cx.emit.mention(from.layout);
  cx.emit.overlay(source, target, { start: 0, isCopy: true });
}

/** Rule *copy*, where it does not: each region on one side meets each on the other. */
function copyRegions(cx: BodyContext, value: Value, to: SetExpr, from: SetExpr): void {
  const { nothing } = cx.emit;
  const isText = (set: SetExpr): boolean => cx.names.table.nameOf(set)?.kind === Kind.String;
  if (to === nothing || from === nothing || isText(from)) return;
  const [target, source] = [to, from].map((set, side) => {
    const regions = cx.local(value, side === 0 ? Role.Step : Role.Punned);
    const pointer = cx.asVariable(value, set, Role.Argument + side);
    cx.at(value).select(pointer, cx.names.selector('regions'), regions);
    return regions;
  });
  cx.emit.include(target, cx.names.variable(Kind.CopiedInto, ''));
  cx.emit.select(target, cx.names.selector('copy'), source);
  cx.emit.select(source, cx.names.selector('copy'), target);
}

/** The `from` of `*to++ = *from++`. A loop that copies a byte or a word at a time is read as `memcpy` is. */
export function sourceOfPiece(code: Instructions, addresses: Addresses, store: Store): Value | undefined {
  let load = code.at(store.value);
  while (load.op === 'convert' && load.from.kind === 'integer') load = code.at(load.operand);
  if (store.layout.kind !== 'integer' || load.op !== 'load' || load.layout.size !== store.layout.size) return undefined;
  const isPiece = (address: Value): boolean => (addresses.named(address)?.layout.kind ?? 'array') === 'array';
  return isPiece(store.address) && isPiece(load.address) ? load.address : undefined;
}

export function readPiecewiseCopy(cx: BodyContext, value: Value, store: Store, setOf: (value: Value) => SetExpr): void {
  const from = sourceOfPiece(cx.code, cx.addresses, store);
  if (from !== undefined) copyRegions(cx, value, setOf(store.address), setOf(from));
}

/** `memset(address, 0, size)`. */
export function readZeroing(cx: BodyContext, value: Value, address: Value, set: SetExpr): void {
  const { names, addresses } = cx;
  const pointee = addresses.pointeeOf(address);
  if (pointee && addresses.isTyped(pointee)) return cx.at(value).fill(names.source(Kind.Null), elementOf(pointee));
  const regions = cx.asVariable(value, set);
  cx.at(value).select(regions, names.selector('fill'), names.source(Kind.Null));
}
