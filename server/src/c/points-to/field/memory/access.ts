/** Which cells a load or store of a scalar meets, when its pointer leads into a region. */
import type { LayoutType, TypeId } from '../../../ir/layout-type.js';
import { ANYWHERE, Carrier, type Layouts, type Part } from './parts.js';

/** A kind of access. A copy of a scalar's bytes, whose other side is not known, is no `void *` that stands for any type. */
export const COPY = 4;
export type Access = Carrier | typeof COPY;

/** The cells that any scalar of one kind meets. Members whose offset is taken come on top, at an unknown offset. */
export function cellsOfKind(layouts: Layouts, type: LayoutType, offset: number, access: Access): Part[] {
  // A pointer to a scalar was made for an access like this one.
  if (type.kind !== 'record') return layouts.isCarrier(type) ? [{ layout: type }] : [];
  if (offset >= 0) return access === COPY ? [] : layouts.scalarsAt(type, offset);
  // Rule *first member*.
  return layouts
    .scalarsAt(type, 0)
    .filter(({ layout }) =>
      access === Carrier.Void
        ? layout.kind === 'pointer'
        : access === Carrier.Function && layouts.carrierOf(layout) === access,
    );
}

/** The cells that a scalar of just their type meets. */
export function cellsByType(layouts: Layouts, type: LayoutType, offset: number): Map<TypeId, Part[]> {
  const cells = new Map<TypeId, Part[]>();
  const parts =
    type.kind !== 'record'
      ? []
      : offset === ANYWHERE
        ? layouts.recordsIn(type).flatMap((record) => layouts.scalarsOf(record))
        : layouts.scalarsAt(type, Math.max(offset, 0));
  for (const part of parts) {
    const known = cells.get(part.layout.id);
    if (known) known.push(part);
    else cells.set(part.layout.id, [part]);
  }
  return cells;
}

/** The kinds of access that reach a member of kind `member` by its offset. */
export function accessesTo(member: Carrier): Access[] {
  return member === Carrier.Void ? [Carrier.Function, Carrier.Data, Carrier.Void] : [member, Carrier.Void];
}
