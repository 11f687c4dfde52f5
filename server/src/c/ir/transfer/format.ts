/**
 * A unit as bytes, which cross threads and load from a cache many times faster than a structured clone. They are the
 * count of 32-bit words, the words, and the `Extras` as JSON. Only the build that wrote them reads them.
 */
import type { Attributes, CUnit } from '../unit.js';

export interface Extras extends Omit<CUnit, 'symbols' | 'bodies'> {
  readonly strings: readonly string[];
  /** Numbers that do not fit a word. */
  readonly wideNumbers: readonly number[];
  readonly attributes: readonly Attributes[];
}

export const ABSENT = -(2 ** 31);
/** An index into `wideNumbers` follows. */
export const WIDE = ABSENT + 1;
/** Where a layout type is expected: it is used for the first time, and its description follows. */
export const NEW_LAYOUT = -1;
/** Comes before each of a body's constants. */
export const Tag = { LayoutType: 0, String: 1, Number: 2 } as const;
