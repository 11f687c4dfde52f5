/** Which records an object of some type can be used as. */
import type { RecordShape, Shape } from '../../../ir/shape.js';
import { elementOf, type Layouts } from './parts.js';
import { extendsRecord } from './prefixes.js';

interface Contents {
  /** The type, and each record that is embedded in it. */
  readonly records: readonly RecordShape[];
  readonly hasBytes: boolean;
}

const contentsByKey = new Map<string, Contents>();

function contentsOf(type: RecordShape): Contents {
  let contents = contentsByKey.get(type.key);
  if (contents) return contents;
  const records = new Map([[type.key, type]]);
  let hasBytes = false;
  for (const record of records.values()) {
    for (const { shape } of record.members) {
      const element = elementOf(shape);
      if (element.kind === 'record') records.set(element.key, element);
      else hasBytes ||= shape.kind === 'array' && element.kind !== 'pointer';
    }
  }
  contentsByKey.set(type.key, (contents = { records: [...records.values()], hasBytes }));
  return contents;
}

/** Whether an object of type `whole` is or has a `record`, or something that begins like one. */
export function contains(layouts: Layouts, whole: Shape, record: RecordShape): boolean {
  const type = elementOf(whole);
  if (type.kind !== 'record') return false;
  const { records } = contentsOf(type);
  return records.some((part) => part.id === record.id || (!record.union && extendsRecord(layouts, part, record)));
}

/** Whether one address can be that of both, or that of one in the other. */
export function areRelated(layouts: Layouts, first: RecordShape, second: RecordShape): boolean {
  const isIn = (part: RecordShape, whole: RecordShape): boolean =>
    contains(layouts, whole, part) ||
    (whole.union && whole.members.some(({ shape }) => shape.kind === 'record' && contains(layouts, part, shape)));
  return isIn(first, second) || isIn(second, first);
}

/** Whether it has an array in which other objects can be laid. */
export function hasBytes(record: RecordShape): boolean {
  return contentsOf(record).hasBytes;
}

/** Whether a pointer to one scalar may be meant for the other. `void *` and integers stand in for any of their size. */
export function isAlike(first: Shape, second: Shape): boolean {
  const isGeneric = (type: Shape): boolean =>
    type.kind === 'integer' || (type.kind === 'pointer' && type.to === 'void');
  const areRecordPointers = [first, second].every((type) => type.kind === 'pointer' && type.to === 'record');
  return (
    first.id === second.id ||
    (first.size === second.size && (areRecordPointers || isGeneric(first) || isGeneric(second)))
  );
}

export function hasScalar(record: RecordShape, scalar: Shape): boolean {
  return contentsOf(record).records.some(({ members }) =>
    members.some(({ shape }) => isAlike(elementOf(shape), scalar)),
  );
}
