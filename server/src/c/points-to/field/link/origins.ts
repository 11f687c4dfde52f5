/** Leads from the solver's origins back to the code. It holds keys alone, and so keeps no old program alive. */

export interface Source {
  /** The key of a body of the user's code. */
  readonly body: string;
  /** For a model's instance: the tag of the call in that body that it serves. */
  readonly site?: number;
}

export class Origins {
  #next = 1;
  readonly #firsts: number[] = [];
  readonly #sources: Source[] = [];

  get size(): number {
    return this.#next;
  }

  /** The first of `count` new origins. */
  reserve(source: Source, count: number): number {
    this.#firsts.push(this.#next);
    this.#sources.push(source);
    return (this.#next += count) - count;
  }

  /** `index` counts from the first origin that the source was given. */
  find(origin: number): (Source & { readonly index: number }) | undefined {
    const at = this.#firsts.findLastIndex((first) => first <= origin);
    return at < 0 ? undefined : { ...this.#sources[at], index: origin - this.#firsts[at] };
  }
}
