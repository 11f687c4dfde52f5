const EMPTY: readonly never[] = [];

/** A list for keeping. Trees live long, most of their lists have one item or none, and `push` leaves room for 16 more. */
export function compact<T>(items: readonly T[]): readonly T[] {
  return items.length === 0 ? EMPTY : items.slice();
}
