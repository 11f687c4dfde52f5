/** Whether two readings differ in nothing but positions, as after an edit to a comment. */
import { isDeepStrictEqual } from 'node:util';
import { areEqual } from '../../analysis/collections.js';
import type { Body, CSymbol } from './unit.js';

/** A body whose code is unchanged keeps its lists. */
export function isSameBody(a: Body, b: Body): boolean {
  return (
    a.symbol === b.symbol &&
    a.instructions === b.instructions &&
    a.blocks === b.blocks &&
    a.slots === b.slots &&
    areEqual(a.offsetsTaken, b.offsetsTaken, (x, y) => x.record.key === y.record.key && x.member === y.member) &&
    a.localNames.equals(b.localNames)
  );
}

export function isSameSymbol(a: CSymbol, b: CSymbol): boolean {
  const flags = ['id', 'name', 'external', 'defined', 'repeatable', 'readOnly', 'system'] as const;
  return (
    flags.every((flag) => a[flag] === b[flag]) &&
    a.layout.key === b.layout.key &&
    areEqual(a.constParameters, b.constParameters) &&
    (a.attributes === b.attributes || isDeepStrictEqual(a.attributes, b.attributes))
  );
}
