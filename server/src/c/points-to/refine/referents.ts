/** What a pointer can point to, as the user knows it, and which of those a pointer to a record can hold. */
import type { RecordLayout, LayoutType } from '../../ir/layout-type.js';
import type { Entity, Routine } from '../../link/program.js';
import { contains, hasBytes, hasScalar, isAlike } from '../field/memory/containment.js';
import { elementOf, type Layouts } from '../field/memory/parts.js';
import { extendsRecord } from '../field/memory/prefixes.js';
import type { Block } from './program/blocks.js';
import type { Point } from './program/callers.js';

export type Referent =
  | { readonly kind: 'function' | 'variable'; readonly entity: Entity }
  | { readonly kind: 'slot'; readonly routine: Routine; readonly slot: number }
  | ({ readonly kind: 'string' } & Point)
  | ({ readonly kind: 'heap'; readonly block: Block } & Point)
  /** The `...` of a function. */
  | { readonly kind: 'arguments'; readonly routine: Routine }
  /** Memory of the C library, and where the program gets it, if that is known. */
  | { readonly kind: 'library'; readonly from?: Point };

export function keyOf(referent: Referent): string {
  const { kind } = referent;
  if ('entity' in referent) return `${kind} ${referent.entity.key}`;
  if (kind === 'library') return `${kind} ${referent.from?.routine.key} ${referent.from?.value}`;
  return `${kind} ${referent.routine.key} ${kind === 'slot' ? referent.slot : kind === 'arguments' ? '' : referent.value}`;
}

/** Undefined for memory that has no type of its own. */
export function layoutTypeOf(referent: Referent): LayoutType | undefined {
  if (referent.kind === 'heap') return referent.block.type;
  if (referent.kind === 'slot') return referent.routine.body.slots[referent.slot].layout;
  return 'entity' in referent ? referent.entity.symbol.layout : undefined;
}

/** Whether other objects can be laid in it. */
export function hasRoom(referent: Referent): boolean {
  const layout = layoutTypeOf(referent);
  const type = layout && elementOf(layout);
  if (type?.kind !== 'record') return layout === undefined || layout.kind === 'array' || referent.kind === 'heap';
  return (referent.kind === 'heap' && referent.block.size === 'open') || hasBytes(type);
}

/**
 * How a pointer came by its type: as the address of such a record, by a cast of an untyped pointer, or by a cast after
 * arithmetic. One that was `held` in a `void *` cell before its cast is not taken to have been moved. One that is `past` such a record is in the room that follows it, and one that is `within` is in an object
 * that has one, as before a `container_of`. One that is `raw` has been to bytes or narrow numbers all along.
 */
export type Typing = 'declared' | 'cast' | 'held' | 'moved' | 'past' | 'within' | 'raw';

/**
 * Rule *used as*: a pointer that is used as a `record` holds no function, and no object that was made as an unrelated
 * type. Only a cast puts one in raw memory, and only arithmetic in the room of another object.
 */
export function fits(layouts: Layouts, referent: Referent, record: RecordLayout, typing: Typing): boolean {
  if (referent.kind === 'function' || referent.kind === 'string' || referent.kind === 'arguments') return false;
  const layout = layoutTypeOf(referent);
  const type = layout && elementOf(layout);
  if (!type || type.kind === 'opaque' || (typing === 'moved' && hasRoom(referent))) return true;
  const isCast = typing === 'cast' || typing === 'held';
  const variants =
    record.union && (isCast || typing === 'moved') ? record.members.map((member) => elementOf(member.layout)) : [];
  if (
    variants.some((variant) =>
      variant.kind === 'record' ? fits(layouts, referent, variant, typing) : variant.id === type.id,
    )
  )
    return true;
  if (typing === 'past' && !hasRoom(referent)) return false;
  const isBlock = referent.kind === 'heap';
  if (type.kind !== 'record') {
    const isStorage = type.kind === 'integer' || (type.kind === 'pointer' && type.to === 'void');
    const isFirst = record.members.at(0)?.layout.id === type.id && record.size === type.size;
    return isCast && (isFirst || (isStorage && (isBlock || layout.size === 0 || layout.size >= record.size)));
  }
  // `(struct header *) malloc(size)` may be the start of anything that has such a header.
  const mayGrow = isBlock && referent.block.size === 'open' && extendsRecord(layouts, record, type);
  return mayGrow || (isCast && type.union && hasBytes(type)) || contains(layouts, type, record);
}

/** The same for a pointer to a scalar that is wider than a byte. Bytes and words may hold any. */
export function fitsScalar(referent: Referent, scalar: LayoutType): boolean {
  const layout = layoutTypeOf(referent);
  const type = layout && elementOf(layout);
  if (!type || type.kind === 'opaque' || scalar.size <= 1 || scalar.kind === 'record' || scalar.kind === 'function')
    return true;
  if (type.kind === 'record') return hasScalar(type, scalar) || (referent.kind === 'heap' && hasRoom(referent));
  return isAlike(type, scalar) || type.size === 1 || (type.kind === 'integer' && type.size >= scalar.size);
}
