/** Sets of integers: an interval, less a few values inside it. */
export interface Range {
  readonly low: number;
  readonly high: number;
  readonly holes: readonly number[];
}

const NO_HOLES: readonly number[] = [];
const MOST_HOLES = 16;

export function between(low: number, high: number): Range {
  return { low, high, holes: NO_HOLES };
}

export function allBut(value: number): Range {
  return { low: -Infinity, high: Infinity, holes: [value] };
}

export const ANYTHING = between(-Infinity, Infinity);
export const ZERO = between(0, 0);
export const ONE = between(1, 1);
export const TRUTH = between(0, 1);
export const NOT_ZERO = allBut(0);
export const NOT_NEGATIVE = between(0, Infinity);
export const POSITIVE = between(1, Infinity);

export function contains({ low, high, holes }: Range, value: number): boolean {
  return low <= value && value <= high && (holes.length === 0 || !holes.includes(value));
}

export function isZero(range: Range): boolean {
  return range.low === 0 && range.high === 0;
}

export function isWithin(inner: Range, outer: Range): boolean {
  if (inner.low < outer.low || inner.high > outer.high) return false;
  if (outer.holes.length === 0) return true;
  for (const hole of outer.holes) if (contains(inner, hole)) return false;
  return true;
}

export function areEqual(a: Range, b: Range): boolean {
  return a === b || (isWithin(a, b) && isWithin(b, a));
}

/** Undefined if they share nothing. */
export function intersect(a: Range, b: Range): Range | undefined {
  if (isWithin(a, b)) return a;
  if (isWithin(b, a)) return b;
  let low = Math.max(a.low, b.low);
  let high = Math.min(a.high, b.high);
  if (low > high) return undefined;
  if (a.holes.length + b.holes.length === 0) return between(low, high);
  const holes = a.holes.concat(b.holes.filter((hole) => !a.holes.includes(hole)));
  while (holes.includes(low)) low++;
  while (holes.includes(high)) high--;
  if (low > high) return undefined;
  return { low, high, holes: holes.filter((hole) => low < hole && hole < high).slice(0, MOST_HOLES) };
}

/** A range that holds both, and leaves out zero if they do. */
export function unite(a: Range, b: Range): Range {
  if (a === b || isWithin(a, b)) return b;
  if (isWithin(b, a)) return a;
  const low = Math.min(a.low, b.low);
  const high = Math.max(a.high, b.high);
  const isHole = (value: number): boolean => low < value && value < high && !contains(a, value) && !contains(b, value);
  const gap = Math.min(a.high, b.high) + 1;
  return { low, high, holes: [...new Set([0, gap, ...a.holes, ...b.holes])].filter(isHole).slice(0, MOST_HOLES) };
}

export function shift(range: Range, by: number): Range {
  if (range === ANYTHING) return range;
  const holes = range.holes.length === 0 ? NO_HOLES : range.holes.map((hole) => hole + by);
  return { low: range.low + by, high: range.high + by, holes };
}
