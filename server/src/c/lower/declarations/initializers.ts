/** Writes the stores that initialise an object. */
import type { Initializer } from '../../syntax/ast.js';
import { fieldsOf, storageOf } from '../../types/layout.js';
import { layoutTypeOf } from '../../types/layout-types.js';
import { arrayType, isAggregate, type ArrayType, type CType, type RecordType } from '../../types/type.js';
import type { Context } from '../context.js';
import { dereference, offsetPointer } from '../expressions/access.js';
import type { Node } from '../expressions/expression.js';
import { computed, constant, memberOf, store, temporary, valueOf, type Operand } from '../expressions/operand.js';
import { evaluateInitializer, holdsNumbers, MAX_LISTED_NUMBERS, type Initial } from './initial-values.js';
import { typeOfName } from './type-names.js';

/** The type of an array whose length its initialiser gives. */
export function completedBy(cx: Context, type: ArrayType, source: Initializer): CType {
  const problems = cx.env.problems.length;
  const { extent } = cx.quietly(() => evaluateInitializer(cx, type, source, true));
  // They are found again when it is lowered.
  cx.env.problems.length = problems;
  return arrayType(type.of, extent);
}

export function initialize(cx: Context, target: Operand, source: Initializer): void {
  const initial = evaluateInitializer(cx, target.type, source);
  if (!cx.muted) write(cx, target, initial);
}

export function lowerCompoundLiteral(cx: Context, node: Node<'compound-literal'>): Operand {
  const declared = typeOfName(cx, node.type);
  const isOpen = declared.kind === 'array' && declared.length === undefined;
  const initial = evaluateInitializer(cx, declared, node.initializer, cx.muted);
  const result = temporary(cx, isOpen ? arrayType(declared.of, initial.extent) : declared, node);
  if (!cx.muted) write(cx, result, initial);
  return result;
}

function write(cx: Context, target: Operand, initial: Initial): void {
  const { type } = target;
  const { whole, source } = initial;
  if (whole && !(isAggregate(type) && whole.constant === 0n)) store(cx, target, whole, source);
  else if (isAggregate(type) && isZero(initial)) return zero(cx, target, source);
  if (type.kind === 'record') writeMembers(cx, target, type, initial);
  else if (type.kind === 'array') writeElements(cx, target, type, initial);
}

function isZero({ whole, parts, scattered, isUnlistedZero }: Initial): boolean {
  if (scattered || !isUnlistedZero || (whole && whole.constant !== 0n)) return false;
  if (parts) for (const part of parts.values()) if (!isZero(part)) return false;
  return true;
}

function zero(cx: Context, target: Operand, source: Initializer): void {
  if (!isAggregate(target.type)) return store(cx, target, constant(target.type, 0n, source), source);
  cx.emit({
    op: 'zero',
    kind: 'none',
    place: cx.place(source),
    address: valueOf(cx, target),
    layout: layoutTypeOf(target.type),
  });
}

/** Members that are left out are zeroed one by one, so that the others are never seen as null. */
function writeMembers(cx: Context, target: Operand, { record }: RecordType, { parts, whole, source }: Initial): void {
  if (!parts) return;
  fieldsOf(record).forEach(({ type }, index) => {
    const part = parts.get(index);
    if (part && record.union && !whole && storageOf(type) < storageOf(target.type)) zero(cx, target, source);
    if (part) write(cx, memberOf(cx, target, index, part.source), part);
    else if (!whole && !record.union && storageOf(type) > 0) zero(cx, memberOf(cx, target, index, source), source);
  });
}

function writeElements(cx: Context, target: Operand, type: ArrayType, initial: Initial): void {
  const { parts, scattered, whole, filled, unlisted, source } = initial;
  if (!whole && !filled && (parts?.size ?? 0) + unlisted < (type.length ?? 0)) zero(cx, target, source);
  const first = computed(cx.target.pointerTo(type.of), valueOf(cx, target), source);
  const element = (index: number | undefined, range: Initializer): Operand => {
    const offset = constant(cx.target.difference, index === undefined ? undefined : BigInt(index), range);
    return dereference(cx, offsetPointer(cx, first, offset, false, range), range);
  };
  for (const part of scattered ?? []) write(cx, element(undefined, part.source), part);
  if (!parts) return;
  const isLong = parts.size > MAX_LISTED_NUMBERS && holdsNumbers(type);
  if (isLong) store(cx, element(undefined, source), constant(type.of, undefined, source), source);
  for (const [index, part] of parts) {
    if (!isLong || (part.whole && part.whole.value >= 0)) write(cx, element(index, part.source), part);
  }
}
