/** What an expression evaluates to, and how it is read, converted and assigned. */
import type { Value } from '../../ir/instructions.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { MentionFlag } from '../../ir/unit.js';
import type { Range } from '../../syntax/ast.js';
import { truth, wrap } from '../../types/arithmetic.js';
import { fieldsOf } from '../../types/layout.js';
import { decayed } from '../../types/relations.js';
import { describedLayout, pointeeOf, layoutTypeOf } from '../../types/layout-types.js';
import { isAggregate, unqualified, VOLATILE, type CType, type RecordType } from '../../types/type.js';
import type { Context } from '../context.js';
import { NO_VALUE, type Variable } from '../ssa/draft.js';

export class Operand {
  /** The scalar local that it names. */
  variable: Variable | undefined = undefined;
  bitWidth: number | undefined = undefined;
  /** The token that stands for it, until it has been mentioned. */
  token = -1;

  constructor(
    readonly type: CType,
    /** It is an object or a function, and `value` and `constant` are its address. A record always is. */
    readonly inMemory: boolean,
    /** `NO_VALUE` until a constant is needed as one. */
    public value: Value,
    public constant: bigint | undefined,
    public range: Range,
  ) {}
}

export function computed(type: CType, value: Value, range: Range): Operand {
  return new Operand(type, false, value, undefined, range);
}

/** Without `value`, some number or absolute address that is not known. */
export function constant(type: CType, value: bigint | undefined, range: Range): Operand {
  return new Operand(type, false, NO_VALUE, value, range);
}

export function object(type: CType, address: Value, range: Range): Operand {
  return new Operand(type, true, address, undefined, range);
}

export function nothing(cx: Context, range: Range): Operand {
  return constant(cx.target.void, undefined, range);
}

export function local(cx: Context, variable: Variable, type: CType, range: Range): Operand {
  if (isAggregate(type)) return object(type, cx.code.addressOf(variable, cx.place(range)), range);
  const operand = computed(type, NO_VALUE, range);
  operand.variable = variable;
  return operand;
}

export function temporary(cx: Context, type: CType, range: Range): Operand {
  return object(type, cx.code.addressOf(cx.declare('', type, range), cx.place(range)), range);
}

/** The result of code that is not understood. */
export function unknown(cx: Context, type: CType, range: Range, isAssembly = false): Operand {
  const pointee = isAggregate(type) ? layoutTypeOf(type) : pointeeOf(type);
  const value = cx.emit({ op: 'unknown', kind: cx.kindOf(type), place: cx.place(range), isAssembly, pointee });
  return new Operand(type, isAggregate(type), value, undefined, range);
}

/** Something that is not understood, which may be read or assigned. */
export function unknownObject(cx: Context, range: Range): Operand {
  return object(cx.target.unknown, unknown(cx, cx.target.voidPointer, range).value, range);
}

export function isLvalue(operand: Operand): boolean {
  return operand.inMemory || operand.variable !== undefined;
}

/** The instruction for an operand that has been read, or for the address of one in memory. */
export function valueOf(cx: Context, operand: Operand): Value {
  if (operand.value !== NO_VALUE || cx.muted) return operand.value;
  const exact = operand.constant === undefined ? undefined : Number(operand.constant);
  const value = Number.isSafeInteger(exact) ? exact : undefined;
  const kind = operand.inMemory ? 'pointer' : operand.type.kind === 'void' ? 'integer' : cx.kindOf(operand.type);
  const pointee = kind === 'pointer' ? atFixedAddress(cx, operand) : undefined;
  return (operand.value = cx.emit({ op: 'constant', kind, place: cx.place(operand.range), value, pointee }));
}

/** No system has memory this close below zero, and only firmware has it this close above. */
const PAGE = 4096n;
/** `SIG_IGN` and its kin, and `(struct mutex *) 8` for a lock that does nothing. */
const LAST_MARKER = 15n;

/** A small number in a pointer is a marker, such as `MAP_FAILED` or `(void *) 7`, unless its type says what lies there. */
function atFixedAddress({ target }: Context, { constant: address, inMemory, type }: Operand): LayoutType | undefined {
  const pointee = inMemory ? describedLayout(type) : pointeeOf(type);
  const signed = BigInt.asIntN(8 * target.pointerSize, address ?? 0n);
  const isMarker = signed > -PAGE && (pointee?.kind === 'opaque' ? signed < PAGE : signed <= LAST_MARKER);
  return isMarker ? undefined : pointee;
}

export function addressOf(cx: Context, operand: Operand): Value {
  return operand.variable ? cx.code.addressOf(operand.variable, cx.place(operand.range)) : valueOf(cx, operand);
}

/** Hands an operand to code that is not understood. */
export function escape(cx: Context, operand: Operand, isAssembly = false): void {
  if (!isLvalue(operand) && operand.value === NO_VALUE) return;
  cx.emit({ op: 'escape', kind: 'none', place: cx.place(operand.range), isAssembly, operand: addressOf(cx, operand) });
}

/** The value of an operand: an object is loaded, and an array or a function becomes a pointer. */
export function read(cx: Context, operand: Operand): Operand {
  const result = isLvalue(operand) ? load(cx, operand) : operand;
  if (operand.token >= 0 && result.type.kind === 'pointer') {
    cx.mention(operand.range, operand.token, valueOf(cx, result), result.type.of);
    operand.token = -1;
  }
  return result;
}

function load(cx: Context, operand: Operand): Operand {
  const { range, variable, bitWidth } = operand;
  const type = decayed(cx.target, operand.type);
  if (variable) return computed(type, cx.code.read(variable, cx.place(range)), range);
  switch (operand.type.kind) {
    case 'array':
    case 'function':
    case 'record':
      return new Operand(type, type.kind === 'record', operand.value, operand.constant, range);
    case 'void':
      return nothing(cx, range);
  }
  const { int } = cx.target;
  const promoted = bitWidth !== undefined && bitWidth < int.width && type.kind === 'integer' ? int : type;
  if (cx.muted) return computed(promoted, 0, range);
  const value = cx.emit({
    op: 'load',
    kind: cx.kindOf(type),
    place: cx.place(range),
    address: valueOf(cx, operand),
    layout: layoutTypeOf(type),
    pointee: pointeeOf(type),
    volatile: (operand.type.qualifiers & VOLATILE) !== 0,
  });
  return convert(cx, computed(type, value, range), promoted);
}

/** Converts an operand that has been read. */
export function convert(cx: Context, operand: Operand, wanted: CType, range = operand.range): Operand {
  const from = operand.type;
  const to = unqualified(wanted);
  if (from === to) return operand;
  if (to.kind === 'void') return nothing(cx, range);
  if (isAggregate(to) || from.kind === 'record' || to.kind === 'function') return convertObject(cx, operand, to, range);
  if (to === cx.target.bool) return testNotZero(cx, operand, to, range);
  if (operand.constant !== undefined || operand.value === NO_VALUE) return convertConstant(operand, to, range);
  if (cx.muted) return computed(to, operand.value, range);
  const fromLayout = layoutTypeOf(from);
  const toLayout = layoutTypeOf(to);
  if (fromLayout.key === toLayout.key) return computed(to, operand.value, range);
  const value = cx.emit({
    op: 'convert',
    kind: cx.kindOf(to),
    place: cx.place(range),
    operand: operand.value,
    from: fromLayout,
    to: toLayout,
    fromPointee: pointeeOf(from),
    pointee: pointeeOf(to),
  });
  return computed(to, value, range);
}

function convertConstant(operand: Operand, to: CType, range: Range): Operand {
  const known = operand.constant;
  const result = constant(to, known === undefined || to.kind === 'unknown' ? known : wrap(known, to), range);
  if (to.kind === 'pointer' && operand.type.kind === 'pointer' && !known) result.value = operand.value;
  return result;
}

function testNotZero(cx: Context, operand: Operand, to: CType, range: Range): Operand {
  if (operand.constant !== undefined) return constant(to, truth(operand.constant !== 0n), range);
  const left = valueOf(cx, operand);
  const right = valueOf(cx, constant(operand.type, 0n, range));
  const place = cx.place(range);
  return computed(
    to,
    cx.emit({ op: 'binary', kind: 'integer', place, operator: '!=', left, right, unsigned: false }),
    range,
  );
}

function convertObject(cx: Context, operand: Operand, to: CType, range: Range): Operand {
  const from = operand.type;
  if (to.kind === 'record' && from.kind === 'record' && from.record === to.record) return operand;
  if (to.kind === 'record' && to.record.union) return wrapInUnion(cx, operand, to, range);
  if (to.kind === 'record' && from.kind === 'record') return object(to, valueOf(cx, operand), range);
  if (from.kind !== 'unknown' && to.kind !== 'unknown' && !cx.muted) {
    cx.env.reportUndeclared(range, `'${layoutTypeOf(from).name}' cannot be converted to '${layoutTypeOf(to).name}'`);
  }
  escape(cx, operand);
  return unknown(cx, to.kind === 'function' ? cx.target.unknown : to, range);
}

/** GNU C's cast to a union. */
function wrapInUnion(cx: Context, operand: Operand, union: RecordType, range: Range): Operand {
  const result = temporary(cx, union, range);
  const index = fieldsOf(union.record).findIndex(({ type }) => unqualified(type) === operand.type);
  const address = index < 0 ? result.value : memberOf(cx, result, index, range).value;
  store(cx, object(operand.type, address, range), operand, range);
  return result;
}

/** A field of a complete record. */
export function memberOf(cx: Context, base: Operand, member: number, range: Range): Operand {
  const { type, offset, bitWidth } = fieldsOf((base.type as RecordType).record)[member];
  const result = object(type, NO_VALUE, range);
  result.bitWidth = bitWidth;
  if (base.constant !== undefined) result.constant = base.constant + BigInt(offset);
  if (cx.muted) return result;
  // `&((struct s *) 0)->member`
  if (base.constant !== undefined) cx.takeOffset(base.type, member);
  const record = layoutTypeOf(base.type);
  if (record.kind !== 'record') return result;
  const address = valueOf(cx, base);
  result.value = cx.emit({ op: 'member', kind: 'pointer', place: cx.place(range), base: address, record, member });
  return result;
}

/** Assigns a value that has the target's type. */
export function store(cx: Context, target: Operand, source: Operand, range: Range): void {
  if (cx.muted) return;
  const { type, variable } = target;
  const place = cx.place(range);
  const value = valueOf(cx, source);
  const written = variable ? cx.code.write(variable, value, place) : valueOf(cx, target);
  if (isAggregate(type))
    cx.emit({ op: 'copy', kind: 'none', place, to: written, from: value, layout: layoutTypeOf(type) });
  else if (!variable)
    cx.emit({ op: 'store', kind: 'none', place, address: written, value, layout: layoutTypeOf(type) });
  if (target.token >= 0 && type.kind === 'pointer') {
    cx.mention(target.range, target.token, written, type.of, variable ? 0 : MentionFlag.InMemory);
  }
}

/** Lets the user point at an object that is not read here. */
export function mentionObject(cx: Context, { type, range, token }: Operand, address: Value): void {
  if (token < 0) return;
  if (type.kind === 'pointer') cx.mention(range, token, address, type.of, MentionFlag.InMemory);
  else if (type.kind === 'function') cx.mention(range, token, address, type);
  else if (type.kind === 'array') cx.mention(range, token, address, type.of);
}
