import { isDeepStrictEqual } from 'node:util';
import type { Body, CSymbol, CUnit } from './unit.js';

/** Whether two readings of a program differ in nothing but positions, as after an edit to a comment. */
export function haveSameCode(earlier: readonly CUnit[], later: readonly CUnit[]): boolean {
  return areEqual(earlier, later, isSameUnit);
}

export function areEqual<Item>(
  a: readonly Item[],
  b: readonly Item[],
  isSame: (a: Item, b: Item) => boolean = Object.is,
): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index] || isSame(item, b[index]));
}

export function isSameUnit(a: CUnit, b: CUnit): boolean {
  return (
    a.path === b.path &&
    a.pointerSize === b.pointerSize &&
    areEqual(a.bodies, b.bodies, isSameBody) &&
    areEqual(a.symbols, b.symbols, isSameSymbol) &&
    areEqual(a.exposed, b.exposed)
  );
}

/** A body whose code is unchanged keeps its arrays. */
function isSameBody(a: Body, b: Body): boolean {
  return (
    a.symbol === b.symbol &&
    a.instructions === b.instructions &&
    a.blocks === b.blocks &&
    a.slots === b.slots &&
    areEqual(a.offsetsTaken, b.offsetsTaken, (x, y) => x.record.key === y.record.key && x.member === y.member)
  );
}

function isSameSymbol(a: CSymbol, b: CSymbol): boolean {
  const flags = ['id', 'external', 'defined', 'repeatable', 'readOnly', 'system'] as const;
  return (
    flags.every((flag) => a[flag] === b[flag]) &&
    a.shape.key === b.shape.key &&
    areEqual(a.constParameters, b.constParameters) &&
    (a.attributes === b.attributes || isDeepStrictEqual(a.attributes, b.attributes))
  );
}
