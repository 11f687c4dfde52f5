/** Rule *used as*, backwards: what a search asks of the objects that it finds, and how each step changes that. */
import type { RecordLayout } from '../../ir/layout-type.js';
import { areRelated, contains } from '../field/memory/containment.js';
import { beginsWith } from '../field/memory/overlay.js';
import type { Layouts } from '../field/memory/parts.js';
import { extendsRecord } from '../field/memory/prefixes.js';
import type { Name } from '../field/name-table.js';
import { callAt } from '../refine/program/callers.js';
import { fits, type Referent, type Typing } from '../refine/referents.js';

export interface SearchFilter {
  readonly type: RecordLayout | undefined;
  readonly typing: Typing;
}

export const ANY_OBJECT: SearchFilter = { type: undefined, typing: 'declared' };

export function admits(layouts: Layouts, { type, typing }: SearchFilter, referent: Referent): boolean {
  if (type) return !isText(referent) && fits(layouts, referent, type, typing);
  // Only a variable's member has its address taken with no step on the way.
  return typing !== 'raw' || referent.kind !== 'heap' || referent.block.type?.kind !== 'record';
}

/** What a function makes as a `char *`. */
function isText(referent: Referent): boolean {
  if (referent.kind !== 'heap' || (referent.block.type?.size ?? 1) > 1) return false;
  const { result } = callAt(referent).signature;
  return result.kind === 'pointer' ? result.to === 'bytes' : referent.block.type !== undefined;
}

/** Back through a selector. With no filter left, the way ends. */
export function across(layouts: Layouts, filter: SearchFilter, selector: Name): SearchFilter[] {
  const { id, type, index } = selector;
  const record = type?.kind === 'record' ? type : undefined;
  const isArithmetic = id === 'displaced' && index > 0;
  if (filter.typing === 'raw') {
    if (id === 'fitsData' || isArithmetic) return [filter];
    return id === 'extends' || id === 'punned' ? [] : across(layouts, ANY_OBJECT, selector);
  }
  const isToRelated =
    record && filter.type && (contains(layouts, record, filter.type) || beginsWith(filter.type, record));
  // The code shows that what is cast is of another type, or lies past one.
  if (id === 'punned') return filter.type && !isToRelated ? [] : [ANY_OBJECT];
  const next = id === 'room' || id === 'past' || isArithmetic ? moved(filter) : filter;
  if (!record) return [next];
  if (id !== 'extends') return declaredAs(layouts, next, record);
  if (record.union && record.id !== filter.type?.id) return [next];
  if (!filter.type) return [{ type: record, typing: 'cast' }];
  if (!isToRelated || filter.typing === 'past') return declaredAs(layouts, next, record);
  return [{ type: outerOf(layouts, record, filter.type), typing: 'cast' }];
}

/** From here back the pointer is to a `record`. The way ends if its object would have two unrelated types. */
export function declaredAs(layouts: Layouts, filter: SearchFilter, record: RecordLayout): SearchFilter[] {
  const { type, typing } = filter;
  if (typing === 'raw') return [];
  if (typing === 'within') return [filter];
  if (!type) return [record.union ? filter : { type: record, typing: 'declared' }];
  if (typing === 'moved')
    return [{ type, typing: 'within' }, ...(record.union ? [] : [{ type: record, typing: 'past' } as const])];
  if (!areRelated(layouts, record, type)) return [];
  return [
    record.union ? filter : { type: outerOf(layouts, record, type), typing: typing === 'past' ? typing : 'declared' },
  ];
}

/** Before `&whole->part`, the pointer's types are those of the whole. Those of a base are the same. */
function outerOf(layouts: Layouts, whole: RecordLayout, part: RecordLayout): RecordLayout {
  return contains(layouts, whole, part) && !extendsRecord(layouts, whole, part) ? whole : part;
}

export function moved(filter: SearchFilter): SearchFilter {
  return filter.typing === 'cast' ? { type: filter.type, typing: 'moved' } : filter;
}

/** Back through a `void *` cell. */
export function held(filter: SearchFilter): SearchFilter {
  return filter.typing === 'cast' ? { type: filter.type, typing: 'held' } : filter;
}

/** What an overlapping cell holds has that cell's type: one guess is not built on another. */
export function overlapped(filter: SearchFilter): SearchFilter {
  return filter.typing === 'past' || !filter.type ? filter : { type: filter.type, typing: 'declared' };
}
