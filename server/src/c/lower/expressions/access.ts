/** `*`, `&`, `[]`, `.` and `->`. */
import type { Range } from '../../syntax/ast.js';
import { wrap } from '../../types/arithmetic.js';
import { layoutOf, pathToMember, sizeOf } from '../../types/layout.js';
import { describedLayout } from '../../types/layout-types.js';
import { isNumber, qualified, unqualified, type CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { NO_VALUE } from '../ssa/draft.js';
import { lowerValue, type Node } from './expression.js';
import {
  addressOf,
  computed,
  constant,
  convert,
  escape,
  isLvalue,
  memberOf,
  mentionObject,
  Operand,
} from './operand.js';
import { read, store, temporary, unknownObject, valueOf } from './operand.js';

export function dereference(cx: Context, pointer: Operand, range: Range): Operand {
  const { type } = pointer;
  if (type.kind === 'pointer') return new Operand(type.of, true, pointer.value, pointer.constant, range);
  if (type.kind === 'unknown') return dereference(cx, convert(cx, pointer, cx.target.pointerTo(type)), range);
  return notUnderstood(cx, pointer, range, `'${describedLayout(type).name}' is not a pointer`);
}

export function takeAddress(cx: Context, operand: Operand, range: Range): Operand {
  const type = cx.target.pointerTo(operand.type);
  if (!isLvalue(operand)) return computed(type, spill(cx, operand).value, range);
  const address = operand.variable ? addressOf(cx, operand) : operand.value;
  if (address !== NO_VALUE) mentionObject(cx, operand, address);
  return new Operand(type, false, address, operand.constant, range);
}

function spill(cx: Context, operand: Operand): Operand {
  const copy = temporary(cx, operand.type, operand.range);
  store(cx, copy, operand, operand.range);
  return copy;
}

/** `pointer + index` or `pointer - index`. */
export function offsetPointer(
  cx: Context,
  pointer: Operand,
  index: Operand,
  backwards: boolean,
  range: Range,
): Operand {
  const { type } = pointer;
  const element = type.kind === 'pointer' ? type.of : type;
  if (pointer.constant !== undefined && index.constant !== undefined) {
    const size = sizeOf(element);
    const distance = size === undefined ? undefined : index.constant * BigInt(backwards ? -size : size);
    if (distance !== undefined) return constant(type, wrap(pointer.constant + distance, type), range);
  }
  if (cx.muted) return computed(type, 0, range);
  const value = cx.emit({
    op: 'element',
    kind: 'pointer',
    place: cx.place(range),
    base: valueOf(cx, pointer),
    index: valueOf(cx, index),
    backwards,
    element: describedLayout(element),
  });
  return computed(type, value, range);
}

export function lowerIndex(cx: Context, node: Node<'index'>, first: Operand): Operand {
  const lane = first.type.kind === 'float' ? first.type.of : undefined;
  const left = lane ? lanes(cx, first, lane) : read(cx, first);
  const right = lowerValue(cx, node.index);
  const swapped = right.type.kind === 'pointer' && left.type.kind !== 'pointer';
  let base = swapped ? right : left;
  if (base.type.kind === 'unknown') {
    // It may be an array, whose elements are then reached through its address.
    if (isLvalue(first)) escape(cx, first);
    base = convert(cx, base, cx.target.pointerTo(base.type));
  }
  if (base.type.kind !== 'pointer') return dereference(cx, base, node);
  return dereference(cx, offsetPointer(cx, base, swapped ? left : right, false, node), node);
}

/** A pointer to the parts of a vector or a complex number. */
export function lanes(cx: Context, whole: Operand, lane: CType): Operand {
  return convert(cx, takeAddress(cx, whole, whole.range), cx.target.pointerTo(lane));
}

export function lowerMember(cx: Context, node: Node<'member'>, first: Operand): Operand {
  const name = node.field.text;
  if (node.arrow && first.type.kind === 'unknown' && isLvalue(first)) escape(cx, first);
  const base = node.arrow ? dereference(cx, read(cx, first), node.base) : first;
  const { type } = base;
  const path = type.kind === 'record' ? pathToMember(type.record, name) : undefined;
  if (!path) return notUnderstood(cx, base, node.field, whyNoMember(type, name));
  let member = base;
  for (const index of path) member = memberOf(cx, member, index, node);
  if (type.qualifiers === 0) return member;
  const result = new Operand(qualified(member.type, type.qualifiers), true, member.value, member.constant, node);
  result.bitWidth = member.bitWidth;
  return result;
}

function whyNoMember(type: CType, name: string): string {
  if (type.kind === 'unknown') return 'A member is taken of a type that is not known';
  const spelled =
    type.kind === 'record' ? type.record.name : isNumber(type) ? type.name : describedLayout(unqualified(type)).name;
  if (type.kind === 'record' && !layoutOf(type.record)) return `'${spelled}' is not defined`;
  return `'${spelled}' has no member '${name}'`;
}

export function notUnderstood(cx: Context, operand: Operand, range: Range, cause: string): Operand {
  cx.env.reportUndeclared(range, cause);
  escape(cx, operand);
  return unknownObject(cx, range);
}
