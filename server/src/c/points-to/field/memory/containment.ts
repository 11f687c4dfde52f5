/** Which records an object of some type can be used as. */
import type { RecordLayout, LayoutType } from '../../../ir/layout-type.js';
import { elementOf, type Layouts } from './parts.js';
import { extendsRecord } from './prefixes.js';

interface Contents {
  /** The type, and each record that is embedded in it. */
  readonly records: readonly RecordLayout[];
  readonly hasBytes: boolean;
}

const contentsByKey = new Map<string, Contents>();

function contentsOf(type: RecordLayout): Contents {
  let contents = contentsByKey.get(type.key);
  if (contents) return contents;
  const records = new Map([[type.key, type]]);
  let hasBytes = false;
  for (const record of records.values()) {
    for (const { layout } of record.members) {
      const element = elementOf(layout);
      if (element.kind === 'record') records.set(element.key, element);
      else hasBytes ||= layout.kind === 'array' && element.kind !== 'pointer';
    }
  }
  contentsByKey.set(type.key, (contents = { records: [...records.values()], hasBytes }));
  return contents;
}

/** Whether an object of type `whole` is or has a `record`, or something that begins like one. */
export function contains(layouts: Layouts, whole: LayoutType, record: RecordLayout): boolean {
  const type = elementOf(whole);
  if (type.kind !== 'record') return false;
  const { records } = contentsOf(type);
  return records.some((part) => part.id === record.id || (!record.union && extendsRecord(layouts, part, record)));
}

/** Whether one address can be that of both, or that of one in the other. */
export function areRelated(layouts: Layouts, first: RecordLayout, second: RecordLayout): boolean {
  const isIn = (part: RecordLayout, whole: RecordLayout): boolean =>
    contains(layouts, whole, part) ||
    (whole.union && whole.members.some(({ layout }) => layout.kind === 'record' && contains(layouts, part, layout)));
  return isIn(first, second) || isIn(second, first);
}

/** Whether it has an array in which other objects can be laid. */
export function hasBytes(record: RecordLayout): boolean {
  return contentsOf(record).hasBytes;
}

/** Whether a pointer to one scalar may be meant for the other. `void *` and integers stand in for any of their size. */
export function isAlike(first: LayoutType, second: LayoutType): boolean {
  const isGeneric = (type: LayoutType): boolean =>
    type.kind === 'integer' || (type.kind === 'pointer' && type.to === 'void');
  const areRecordPointers = [first, second].every((type) => type.kind === 'pointer' && type.to === 'record');
  return (
    first.id === second.id ||
    (first.size === second.size && (areRecordPointers || isGeneric(first) || isGeneric(second)))
  );
}

export function hasScalar(record: RecordLayout, scalar: LayoutType): boolean {
  return contentsOf(record).records.some(({ members }) =>
    members.some(({ layout }) => isAlike(elementOf(layout), scalar)),
  );
}
