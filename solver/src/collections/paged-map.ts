const PAGE_BITS = 9;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** An array of integers, zero by default, that pays only for the regions in use: a small system in a large universe. */
export class PagedMap {
  private readonly pages: (Int32Array | undefined)[] = [];

  get(key: number): number {
    const number = key >> PAGE_BITS;
    const page = number < this.pages.length ? this.pages[number] : undefined;
    return page === undefined ? 0 : page[key & PAGE_MASK];
  }

  set(key: number, value: number): void {
    const number = key >> PAGE_BITS;
    while (this.pages.length <= number) this.pages.push(undefined);
    (this.pages[number] ??= new Int32Array(PAGE_MASK + 1))[key & PAGE_MASK] = value;
  }
}
