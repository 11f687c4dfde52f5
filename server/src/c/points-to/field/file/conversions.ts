/** Casts, and arithmetic on the integers that pointers travel in. */
import type { SetExpr } from '../../../../../../solver/src/index.js';
import type { Binary, Convert, Value } from '../../../ir/instructions.js';
import type { Instructions } from '../../../ir/packed/instructions.js';
import { VOID, type LayoutType } from '../../../ir/layout-type.js';
import { isRecord } from '../emitter.js';
import { castIndex, CastOf } from '../functions.js';
import { beginsWith, whole } from '../memory/overlay.js';
import { ANYWHERE, elementOf, ROOM, type Layouts } from '../memory/parts.js';
import { extendsRecord, hashOf } from '../memory/prefixes.js';
import { Kind } from '../name-table.js';
import { Role } from '../names.js';
import { constantAt, type Base } from './addresses.js';
import type { BodyContext } from './context.js';

/** Rule *new object*: `(T *) allocate(sizeof (T))` makes a `T`, and reads nothing that was there before. */
function isPlacement({ code }: BodyContext, { operand }: Convert): boolean {
  const source = code.at(operand);
  return source.op === 'call' && source.measured !== undefined;
}

/** `(struct sockaddr *) &internet`: the code shows that one record is used as another, which does not begin like it. */
export function isPun(layouts: Layouts, { fromPointee, pointee }: Convert): boolean {
  const [from, to] = [fromPointee, pointee].map((layout) => layout && elementOf(layout));
  if (from?.kind !== 'record' || to?.kind !== 'record' || from.union || to.union) return false;
  return !extendsRecord(layouts, from, to) && !extendsRecord(layouts, to, from);
}

/** `(void *) (header + 1)` is the room after a header, unless there is an array of them. */
export function isPastHeader(code: Instructions, { operand, fromPointee }: Convert): boolean {
  const source = code.at(operand);
  return fromPointee?.kind === 'record' && source.op === 'element' && (constantAt(code, source.index) ?? 0) !== 0;
}

/** `(void *) (long) count`: an integer that is too narrow for an address rides in a `void *`, and stays a number. */
export function isCarriedNumber(code: Instructions, { operand, pointee }: Convert): boolean {
  let source = code.at(operand);
  while (source.op === 'convert' && source.kind === 'word') source = code.at(source.operand);
  return pointee?.id === VOID && source.kind === 'integer';
}

/** The set of a cast's result. */
export function castOf(cx: BodyContext, value: Value, cast: Convert, operand: SetExpr): SetExpr {
  const { emit, names } = cx;
  const { fromPointee, pointee } = cast;
  const from = cx.code.kindOf(cast.operand);
  if (isCarriedNumber(cx.code, cast)) return names.source(Kind.Number);
  if (from !== 'pointer' && from !== 'word') return pointee ? cx.mark(value, 'number') : names.source(Kind.Number);
  if (from === 'word' && !pointee) return operand;
  if (fromPointee?.kind === 'function' && pointee) return castFunction(cx, value, cast, operand);
  if (fromPointee?.kind === 'function' && cx.code.opOf(cast.operand) === 'symbol')
    return castFunction(cx, value, cast, operand);
  if (!pointee || (emit.layouts.isRaw(pointee) && fromPointee && !emit.layouts.isRaw(fromPointee)))
    return castToBytes(cx, value, cast, operand);

  const set = sourceOf(cx, value, cast, operand);
  if (pointee.kind === 'function') return castFunction(cx, value, cast, set);
  const type = elementOf(pointee);
  if (type.kind === 'record' && !(fromPointee && beginsWith(fromPointee, type))) {
    cx.selected(
      value,
      Role.Value,
      set,
      isPun(emit.layouts, cast) || isPastHeader(cx.code, cast) ? 'punned' : 'extends',
      type,
      hashOf(emit.layouts, type),
    );
    return cx.hold(value, Role.Value, emit.region(type));
  }
  if (!emit.layouts.isCarrier(type))
    return isPastHeader(cx.code, cast) ? cx.selected(value, Role.Value, set, 'past') : set;

  const result = cx.hold(value, Role.Value, emit.union(set, emit.region(type)));
  if (isPlacement(cx, cast)) return result;
  for (const { layout, offset } of cx.addresses.basesOf(cast.operand, fromPointee)) {
    if (offset !== undefined && offset >= 0 && offset < layout.size) emit.include(emit.region(layout, offset), result);
  }
  emit.select(result, names.selector('stored'), result);
  return result;
}

/** A byte pointer or an integer can be moved by any amount later, with no type to say where to. */
function castToBytes(cx: BodyContext, value: Value, { fromPointee }: Convert, operand: SetExpr): SetExpr {
  const { emit } = cx;
  const displaced = cx.selected(value, Role.Value, operand, 'displaced');
  if (fromPointee?.kind !== 'record') return displaced;
  return cx.hold(value, Role.Value, emit.union(emit.region(fromPointee, ANYWHERE), emit.region(fromPointee, ROOM)));
}

/** What a cast to a pointer finds in its operand. */
function sourceOf(cx: BodyContext, value: Value, cast: Convert, operand: SetExpr): SetExpr {
  const { emit, code, addresses } = cx;
  const { fromPointee, pointee } = cast;
  const source = code.at(cast.operand);
  if (source.kind !== 'pointer') {
    if (source.kind !== 'word') return cx.mark(value, 'number', Role.Step);
    return cx.asAddress(
      value,
      Role.Step,
      source.op === 'binary' ? cx.selected(cast.operand, Role.Step, operand, 'past') : operand,
    );
  }
  const isTyped = pointee !== undefined && addresses.isTyped(pointee);
  const set = isTyped && isPlacement(cx, cast) ? cx.selected(value, Role.Step, operand, 'placed') : operand;
  if (fromPointee?.kind !== 'record') return set;
  // `(U *) (header + 1)` is the room after a header, unless there is an array of them.
  const count = source.op === 'element' && !addresses.named(cast.operand) ? constantAt(code, source.index) : 0;
  const room = (count === undefined ? isTyped : count !== 0) ? emit.region(fromPointee, ROOM) : emit.nothing;
  return emit.union(set, emit.union(emit.region(fromPointee), room));
}

/** `void *p = handler;` only carries a function, unless `handler` is its name. */
function castFunction(cx: BodyContext, value: Value, cast: Convert, set: SetExpr): SetExpr {
  const { pointee, fromPointee } = cast;
  let source = cx.code.at(cast.operand);
  while (source.op === 'convert') source = cx.code.at(source.operand);
  const of = source.op === 'symbol' ? CastOf.Name : fromPointee?.kind === 'function' ? CastOf.Pointer : CastOf.Data;
  if (of !== CastOf.Name && pointee?.kind !== 'function') return set;
  return cx.selected(value, Role.Value, set, 'cast', undefined, castIndex(of, pointee));
}

/** What a cast says of memory, whether or not its result is used. */
export function readCast(cx: BodyContext, value: Value, cast: Convert, setOf: (value: Value) => SetExpr): void {
  const { emit, names } = cx;
  const type = cast.pointee && elementOf(cast.pointee);
  if (!type || !(emit.layouts.carries(type) || (isRecord(type) && type.kind === 'opaque'))) return;
  if (cast.fromPointee && beginsWith(cast.fromPointee, type)) return;
  if (isLibraryMemory(cx, cast.operand)) cx.at(value).fill(names.source(Kind.Library), type);
  if (isRecord(type)) {
    const source = sourceOf(cx, value, cast, setOf(cast.operand));
    cx.at(value).include(source, names.variable(Kind.Viewed, type.id));
  }
  if (type.kind === 'opaque') return;
  if (type.kind !== 'record' || isPlacement(cx, cast)) {
    const set = isPlacement(cx, cast) ? setOf(cast.operand) : sourceOf(cx, value, cast, setOf(cast.operand));
    const operand = cx.asVariable(value, set, Role.Punned);
    cx.at(value).select(operand, names.selector('store'), emit.region(type, ANYWHERE));
  }
  for (const base of cx.addresses.basesOf(cast.operand, cast.fromPointee)) layOver(cx, value, base, type);
}

/** In a model, `__whither_owned()`. The pointers in such memory lead to more of the same. */
function isLibraryMemory({ code }: BodyContext, value: Value): boolean {
  const step = code.at(value);
  const sources = step.op === 'phi' ? step.operands.map((operand) => code.at(operand)) : [step];
  return sources.some((call) => {
    const callee = call.op === 'call' ? code.at(call.callee) : undefined;
    return callee?.op === 'symbol' && callee.symbol === '__whither_owned';
  });
}

/** Rules *cast* and *computed offset*, for a cast whose operand is seen to be in a `base`. */
function layOver(cx: BodyContext, value: Value, { layout, offset }: Base, type: LayoutType): void {
  const emit = cx.at(value);
  const { layouts } = emit;
  emit.mention(layout);
  if (type.kind === 'record') {
    // A pointer to a scalar may be to an array of them, as in a stack of words.
    const under = layout.kind === 'record' ? whole(layout) : { layout, offset: 0, size: Infinity };
    if (offset !== undefined) emit.overlay(under, whole(type, offset));
    return;
  }
  for (const record of layouts.recordsIn(layout)) {
    for (const scalar of layouts.scalarsOf(record)) emit.reachByOffset(scalar, layouts.carrierOf(type));
  }
}

const KEEPS_ADDRESS: readonly Binary['operator'][] = ['+', '-', '|', '&', '^'];

/** What arithmetic keeps of its operands: all of `main`, and the addresses in `other`. */
interface Terms {
  readonly main?: Value;
  readonly other?: Value;
  /** It may be a number, whatever they are. */
  readonly mayBeNumber: boolean;
}

/** An address with a number added, or bits changed, is an address. The result is a number only if both may be. */
export function termsOf(code: Instructions, { operator, left, right }: Binary): Terms {
  if (code.kindOf(left) === 'pointer')
    return constantAt(code, right) === 0 ? { main: left, mayBeNumber: false } : { mayBeNumber: true };
  if (operator === '%') return { mayBeNumber: true };
  // Shifts and scaling can be undone, but they also put numbers together.
  if (!KEEPS_ADDRESS.includes(operator))
    return { main: left, other: operator === '*' ? right : undefined, mayBeNumber: true };
  const isSwapped = operator !== '-' && (isNumber(code, left) || isAddress(code, right));
  const [main, other] = isSwapped ? [right, left] : [left, right];
  return {
    main,
    other: operator === '-' || isNumber(code, other) ? undefined : other,
    mayBeNumber: startsAtZero(code, main),
  };
}

export function sumOf(cx: BodyContext, value: Value, sum: Binary, setOf: (value: Value) => SetExpr): SetExpr {
  const { code, emit, names } = cx;
  const { main, other, mayBeNumber } = termsOf(code, sum);
  if (main === undefined) return names.source(Kind.Number);
  if (code.kindOf(main) === 'pointer') return cx.selected(value, Role.Value, setOf(main), 'displaced', undefined, 1);
  const kept = mayBeNumber ? emit.union(setOf(main), names.source(Kind.Number)) : setOf(main);
  if (other === undefined && emit.system.universe.isVariable(kept)) return kept;
  if (other !== undefined) cx.selected(value, Role.Value, setOf(other), 'noNumber');
  return cx.hold(value, Role.Value, kept);
}

function isNumber(code: Instructions, value: Value): boolean {
  const step = code.at(value);
  const source = step.op === 'convert' ? code.at(step.operand) : step;
  return source.op === 'constant' || source.kind === 'integer' || source.kind === 'float';
}

function isAddress(code: Instructions, value: Value): boolean {
  const step = code.at(value);
  return step.op === 'convert' && code.kindOf(step.operand) === 'pointer';
}

/** `for (at = 0; …; at += 0x1000)`: a zero by itself is null, but not once something is added. */
function startsAtZero(code: Instructions, value: Value): boolean {
  const step = code.at(value);
  return (step.op === 'phi' ? step.operands : [value]).some((operand) => constantAt(code, operand) === 0);
}
