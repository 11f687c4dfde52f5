/** Which cells are the same memory, where the code is seen to lay one type over another. docs/memory-model.md names the rules. */
import type { RecordLayout, LayoutType } from '../../../ir/layout-type.js';
import { Carrier, elementOf, membersOver, scalarOf } from './parts.js';
import type { Layouts, Part, PlacedPart } from './parts.js';

/** A part that covers `size` bytes. If that is more than its type's, it repeats. */
export interface Stretch extends PlacedPart {
  readonly size: number;
}

export interface OverlayVisitor {
  /** What lies before this offset is left out. */
  readonly start?: number;
  /** A scalar of the first stretch and one of the second are in one place. */
  scalars(first: Part, second: Part): void;
  /** `content` lies in raw memory of `container`. */
  stored?(container: LayoutType, content: LayoutType): void;
}

/** Structures are walked side by side, so that a type which both have in one place costs nothing. */
export function overlay(layouts: Layouts, first: Stretch, second: Stretch, visitor: OverlayVisitor): void {
  const seen = new Set<string>();
  const pending: [Stretch, Stretch][] = [[first, second]];
  for (const [a, b] of pending) {
    const start = Math.max(a.offset, b.offset, visitor.start ?? -Infinity);
    const end = Math.min(a.offset + a.size, b.offset + b.size);
    const [x, y] = [elementOf(a.layout), elementOf(b.layout)];
    if (start >= end || !(layouts.carries(x) || layouts.carries(y))) continue;
    if (x.kind !== 'record' && y.kind !== 'record') {
      if (layouts.isCarrier(x) && layouts.isCarrier(y)) visitor.scalars(scalarOf(a), scalarOf(b));
      else storeIn(layouts, a, b, visitor);
      continue;
    }
    if (x.id === y.id && (b.offset - a.offset) % x.size === 0) continue;
    // What a union's members share with each other is the union's own rule.
    if (a.offset === b.offset && (beginsWith(x, y) || beginsWith(y, x))) continue;
    if (storeIn(layouts, a, b, visitor)) continue;
    const opensFirst = x.kind === 'record' && (y.kind !== 'record' || x.size >= y.size);
    const [outer, other] = opensFirst ? [a, b] : [b, a];
    const key = `${x.key} ${y.key} ${other.owner?.id}.${other.member} ${phase(a, start)} ${phase(b, start)} ${end - start}`;
    if (seen.size === seen.add(key).size) continue;
    for (const member of open(outer, start, end)) pending.push(opensFirst ? [member, other] : [other, member]);
  }
}

/** Where in its record `at` is. A scalar that repeats is the same all along. */
function phase({ layout, offset }: Stretch, at: number): number {
  const type = elementOf(layout);
  if (type.kind !== 'record') return 0;
  return layout.kind === 'array' && type.size > 0 ? (at - offset) % type.size : at - offset;
}

/** Whether `record` is what an object of type `layout` begins with. A cast to it shows nothing new. */
export function beginsWith(layout: LayoutType, record: LayoutType): boolean {
  const starts = new Set(record.kind === 'record' ? [elementOf(layout)] : []);
  for (const start of starts) {
    if (start.id === record.id) return true;
    const members = start.kind !== 'record' ? [] : start.union ? start.members : start.members.slice(0, 1);
    for (const member of members) starts.add(elementOf(member.layout));
  }
  return false;
}

/** Whether one of the two is an array of raw memory, which can hold any object. */
function storeIn(layouts: Layouts, a: Stretch, b: Stretch, visitor: OverlayVisitor): boolean {
  const isRoom = ({ layout, size }: Stretch): boolean => layouts.isRaw(layout) && size > elementOf(layout).size;
  const [room, content] = isRoom(a) ? [a, b] : [b, a];
  if (!isRoom(room)) return false;
  const type = elementOf(content.layout);
  visitor.stored?.(room.owner ?? elementOf(room.layout), type.kind === 'record' ? type : (content.owner ?? type));
  return true;
}

/** The members of a record, or of an array of them, from `start` up to `end`. */
function open(stretch: Stretch, start: number, end: number): Stretch[] {
  const record = elementOf(stretch.layout) as RecordLayout;
  const repeats = stretch.layout.kind === 'array' && record.size > 0;
  const first = repeats ? start - ((start - stretch.offset) % record.size) : stretch.offset;
  // The elements share their cells, so one that is cut by `start` and one whole stand for all.
  const starts = repeats && first + record.size < end ? [first, first + record.size] : [first];
  return starts.flatMap((at) =>
    membersOver(record, start - at, end - at).map((member) => {
      const offset = at + member.offset;
      return { ...member, offset, size: Math.min(member.size, end - offset) };
    }),
  );
}

/** One object of the type. A flexible array at its end may run on. */
export function whole(layout: LayoutType, offset = 0): Stretch {
  return { layout, offset, size: layout.kind === 'record' ? Infinity : layout.size };
}

/** Rules *cast*, *union* and *copy*: the code shows the overlay, so any two scalars but code and typed data are alike. */
export function areAlikeInSight(layouts: Layouts, a: LayoutType, b: LayoutType): boolean {
  const kinds = [layouts.carrierOf(a), layouts.carrierOf(b)];
  return !(kinds.includes(Carrier.Function) && kinds.includes(Carrier.Data));
}
