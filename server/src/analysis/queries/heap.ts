/** A binary heap, lowest priority first. */
export class Heap<Item> {
  readonly #items: Item[] = [];
  readonly #priorities: number[] = [];

  get first(): Item | undefined {
    return this.#items.length === 0 ? undefined : this.#items[0];
  }

  get lowest(): number {
    return this.#items.length === 0 ? Infinity : this.#priorities[0];
  }

  push(item: Item, priority: number): void {
    let at = this.#items.length;
    this.#put(at, item, priority);
    for (let parent; at > 0 && this.#priorities[(parent = (at - 1) >> 1)] > priority; at = parent)
      this.#put(at, this.#items[parent], this.#priorities[parent]);
    this.#put(at, item, priority);
  }

  pop(): void {
    const priorities = this.#priorities;
    const [item, priority] = [this.#items.pop() as Item, priorities.pop() as number];
    const { length } = priorities;
    let at = 0;
    for (let child = 1; child < length; at = child, child = 2 * at + 1) {
      if (child + 1 < length && priorities[child + 1] < priorities[child]) child++;
      if (priorities[child] >= priority) break;
      this.#put(at, this.#items[child], priorities[child]);
    }
    if (length > 0) this.#put(at, item, priority);
  }

  #put(at: number, item: Item, priority: number): void {
    this.#items[at] = item;
    this.#priorities[at] = priority;
  }
}
