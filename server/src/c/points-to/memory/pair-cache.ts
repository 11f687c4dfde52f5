/** Remembers a value for each pair of keys, without joining them into a string. */
export class PairCache<First, Second, Value> {
  readonly #values = new Map<First, Map<Second, Value>>();

  get(first: First, second: Second, compute: () => Value): Value {
    let inner = this.#values.get(first);
    if (!inner) this.#values.set(first, (inner = new Map()));
    let value = inner.get(second);
    if (value === undefined) inner.set(second, (value = compute()));
    return value;
  }
}
