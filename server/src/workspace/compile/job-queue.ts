const CLAIMED = 0;
const FROM_FRONT = 1;
const FROM_BACK = 2;

/** Indices of jobs, taken from either end by several threads. It is shared memory, since a busy thread hands out nothing. */
export class JobQueue {
  readonly memory: SharedArrayBuffer;
  readonly #counters: Int32Array;
  readonly #length: number;

  constructor(length: number, memory = new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.#counters = new Int32Array(memory);
    this.#length = length;
  }

  takeFirst(): number | undefined {
    return this.#claim() ? Atomics.add(this.#counters, FROM_FRONT, 1) : undefined;
  }

  takeLast(): number | undefined {
    return this.#claim() ? this.#length - 1 - Atomics.add(this.#counters, FROM_BACK, 1) : undefined;
  }

  /** No more jobs are given out. */
  close(): void {
    Atomics.store(this.#counters, CLAIMED, this.#length);
  }

  #claim(): boolean {
    return Atomics.add(this.#counters, CLAIMED, 1) < this.#length;
  }
}
