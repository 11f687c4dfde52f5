/** Works out which part of an object each item of an initialiser sets. */
import type { Designator, Expression, Initializer, InitializerItem, InitializerList } from '../../syntax/ast.js';
import { fieldsOf, pathToMember } from '../../types/layout.js';
import { isAggregate, type CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { constantValue, lowerExpression, lowerValue } from '../expressions/expression.js';
import { constant, convert, escape, read, unknown, type Operand } from '../expressions/operand.js';

/** An array of more constant numbers than this is not followed element by element. */
export const MAX_LISTED_NUMBERS = 16;

/** What an object, or a part of one, starts as. Whatever is left out is zero. */
export class Initial {
  /** Its value as a whole, which `parts` may then override. */
  whole: Operand | undefined = undefined;
  /** By the index of the member or element. */
  parts: Map<number, Initial> | undefined = undefined;
  /** Elements at indices that are not told apart: a range, or one that is no constant. */
  scattered: Initial[] | undefined = undefined;
  /** How many constant numbers of a long array are not among its parts, and whether one is not zero. */
  unlisted = 0;
  isUnlistedZero = true;
  /** One more than the highest index that is set. */
  extent = 0;
  /** The scattered elements leave none out. */
  filled = false;

  constructor(
    readonly type: CType,
    readonly source: Initializer,
  ) {}
}

interface Cursor {
  readonly object: Initial;
  /** The next member or element to set. */
  index: number;
}

/** With `shallow`, only the extent is wanted, so what braces hold is passed over. */
export function evaluateInitializer(cx: Context, type: CType, source: Initializer, shallow = false): Initial {
  const initial = new Initial(type, source);
  if (source.kind !== 'initializer-list') setWhole(cx, initial, lowerExpression(cx, source));
  else if (isAggregate(type) && !isBracedString(type, source)) fill(cx, initial, source, shallow);
  else if (source.items.length === 0) initial.whole = constant(type, 0n, source);
  else if (type.kind === 'unknown' || (type.kind === 'float' && source.items.length > 1)) {
    for (const { value } of itemsOf(cx, source)) abandon(cx, value);
    initial.whole = type.kind === 'float' ? constant(type, undefined, source) : unknown(cx, type, source);
  } else return evaluateInitializer(cx, type, firstItem(source).value, shallow);
  return initial;
}

function isText(type: CType): boolean {
  return type.kind === 'array' && type.of.kind === 'integer';
}

function isBracedString(type: CType, list: InitializerList): boolean {
  const only = list.items.length === 1 ? firstItem(list) : undefined;
  return isText(type) && only?.designators.length === 0 && only.value.kind === 'string';
}

function firstItem({ items }: InitializerList): InitializerItem {
  return items[0] as InitializerItem;
}

function* itemsOf({ env }: Context, { items }: InitializerList): Generator<InitializerItem> {
  for (const item of items) {
    if (!('kind' in item)) yield item;
    else
      for (let at = item.first; at <= item.last; at += 2)
        yield { designators: [], value: { kind: 'number', first: at, last: at, text: env.top.tokens[at].text } };
  }
}

export function holdsNumbers(type: CType): boolean {
  return type.kind === 'array' && (type.of.kind === 'integer' || type.of.kind === 'float');
}

function setWhole(cx: Context, initial: Initial, operand: Operand): void {
  const isArray = initial.type.kind === 'array' && operand.type.kind === 'array';
  initial.whole = isArray ? operand : convert(cx, read(cx, operand), initial.type);
  if (operand.type.kind === 'array') initial.extent = operand.type.length ?? 0;
}

/** Lowers an item that has no known place. */
function abandon(cx: Context, source: Initializer): void {
  if (source.kind === 'initializer-list') for (const { value } of itemsOf(cx, source)) abandon(cx, value);
  else escape(cx, lowerValue(cx, source));
}

function partCount(type: CType): number {
  return type.kind === 'array' ? (type.length ?? Infinity) : type.kind === 'record' ? fieldsOf(type.record).length : 0;
}

function partType(type: CType, index: number): CType {
  return type.kind === 'record' ? fieldsOf(type.record)[index].type : type.kind === 'array' ? type.of : type;
}

function fill(cx: Context, root: Initial, list: InitializerList, shallow: boolean): void {
  const path: Cursor[] = [{ object: root, index: 0 }];
  for (const { designators, value } of itemsOf(cx, list)) {
    const range = designators.length > 0 ? designate(cx, path, designators, value) : undefined;
    if (range === null || !skipFinished(path)) {
      if (range === null || root.type.kind !== 'array')
        cx.env.reportUndeclared(value, 'It is not known which part of the object this sets');
      abandon(cx, value);
      root.whole ??= range === null || partCount(root.type) === 0 ? unknown(cx, root.type, value) : undefined;
    } else if (value.kind === 'initializer-list') {
      const cursor = path[path.length - 1];
      const type = partType(cursor.object.type, cursor.index);
      const part = shallow ? new Initial(type, value) : evaluateInitializer(cx, type, value);
      put(cursor, part, range);
      advance(cursor);
    } else placeExpression(cx, path, value, range, shallow);
  }
}

/** Leaves the parts, entered without braces, that are full. False if the whole object is. */
function skipFinished(path: Cursor[]): boolean {
  while (path[path.length - 1].index >= partCount(path[path.length - 1].object.type)) {
    if (path.length === 1) return false;
    path.pop();
    advance(path[path.length - 1]);
  }
  return true;
}

function advance(cursor: Cursor): void {
  const { type } = cursor.object;
  cursor.index = type.kind === 'record' && type.record.union ? Infinity : cursor.index + 1;
}

/** Enters aggregates until the expression fits. */
function placeExpression(cx: Context, path: Cursor[], node: Expression, given: RangeStart, shallow: boolean): void {
  let operand: Operand | undefined;
  for (let range = given; ; range = undefined) {
    const cursor = path[path.length - 1];
    const type = partType(cursor.object.type, cursor.index);
    if (!shallow || isAggregate(type)) operand ??= lowerExpression(cx, node);
    const found = operand?.type;
    const fits =
      type.kind === 'record'
        ? found?.kind === 'record' && found.record === type.record
        : type.kind !== 'array' || (isText(type) && node.kind === 'string');
    if (!fits && partCount(type) > 0) {
      path.push({ object: enter(cursor, node, range), index: 0 });
      continue;
    }
    const part = new Initial(type, node);
    if (operand && fits) setWhole(cx, part, operand);
    else if (operand) escape(cx, read(cx, operand));
    put(cursor, part, range);
    advance(cursor);
    return;
  }
}

/** The first index of a range that ends at the cursor; NaN for an index that is not known. */
type RangeStart = { readonly from: number } | undefined;

function put({ object, index }: Cursor, part: Initial, range: RangeStart): void {
  const isNew = index >= object.extent;
  object.extent = Math.max(object.extent, index + 1);
  if (range) {
    (object.scattered ??= []).push(part);
    object.filled ||= range.from === 0 && index + 1 >= partCount(object.type);
    return;
  }
  const { type, parts } = object;
  const isConstant = !part.whole || part.whole.value < 0;
  if (isConstant && parts && parts.size > MAX_LISTED_NUMBERS && holdsNumbers(type) && isNew) {
    object.unlisted++;
    object.isUnlistedZero &&= !part.whole || part.whole.constant === 0n;
    return;
  }
  if (type.kind === 'record' && type.record.union) object.parts = undefined;
  (object.parts ??= new Map<number, Initial>()).set(index, part);
}

function enter(cursor: Cursor, source: Initializer, range: RangeStart): Initial {
  const known = range ? undefined : cursor.object.parts?.get(cursor.index);
  if (known) return known;
  const part = new Initial(partType(cursor.object.type, cursor.index), source);
  put(cursor, part, range);
  return part;
}

/** Moves the cursor to the designated part. Null if there is none. */
function designate(
  cx: Context,
  path: Cursor[],
  designators: readonly Designator[],
  source: Initializer,
): RangeStart | null {
  path.length = 1;
  let range: RangeStart;
  for (const [step, designator] of designators.entries()) {
    if (step > 0) path.push({ object: enter(path[path.length - 1], source, range), index: 0 });
    const cursor = path[path.length - 1];
    const { type } = cursor.object;
    if (designator.kind === 'field') {
      const indices = type.kind === 'record' ? pathToMember(type.record, designator.name.text) : undefined;
      if (!indices) return null;
      cursor.index = indices[0];
      for (const index of indices.slice(1))
        path.push({ object: enter(path[path.length - 1], source, undefined), index });
      range = undefined;
      continue;
    }
    const from = Number(constantValue(cx, designator.index) ?? NaN);
    const to = designator.end ? Number(constantValue(cx, designator.end) ?? NaN) : from;
    if (type.kind !== 'array' || to < 0 || to >= Math.min(partCount(type), Number.MAX_SAFE_INTEGER)) return null;
    cursor.index = Number.isNaN(to) ? 0 : to;
    range = from === to ? undefined : { from };
  }
  return range;
}
