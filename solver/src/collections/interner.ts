/** Numbers values by a key, so that equal values get equal numbers. */
export class Interner<T> {
  readonly values: T[] = [];
  private readonly numbers = new Map<string, number>();

  intern(key: string, value: T): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.values.push(value) - 1));
    return number;
  }
}

/** Adds `value` to the list that `lists` holds for `key`. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else list.push(value);
}
