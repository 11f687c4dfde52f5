/** What a query can depend on. Reading one is all that it takes. */

/** A query, as those that it reads see it. */
export interface Reader {
  height: number;
  /** Tells this run of it from all others. */
  readonly run: number;
  readonly reads: Signal[];
  invalidate(): void;
}

/** The query that is being computed. */
export const context: { reader: Reader | undefined } = { reader: undefined };

/** Most signals have few readers, and a list of those is far smaller than a set. */
const FEW_READERS = 32;
const NO_READERS: readonly Reader[] = [];

export class Signal {
  /** Less than that of each reader. */
  height = 0;
  /** The last run to have read it. */
  stamp = 0;
  #readers: Reader[] | Set<Reader> | undefined;

  get readers(): Iterable<Reader> {
    return this.#readers ?? NO_READERS;
  }

  get isRead(): boolean {
    return this.#readers !== undefined;
  }

  read(): void {
    const { reader } = context;
    if (reader === undefined || this.stamp === reader.run) return;
    this.stamp = reader.run;
    reader.reads.push(this);
  }

  /** Says that it has changed. */
  touch(): void {
    for (const reader of this.readers) reader.invalidate();
  }

  addReader(reader: Reader): void {
    const readers = this.#readers;
    if (readers === undefined) this.#readers = [reader];
    else if (readers instanceof Set) readers.add(reader);
    else this.#readers = readers.length < FEW_READERS ? readers.concat(reader) : new Set([...readers, reader]);
  }

  removeReader(reader: Reader): void {
    const readers = this.#readers;
    if (readers instanceof Set) readers.delete(reader);
    const rest = readers instanceof Set ? readers : readers?.filter((other) => other !== reader);
    this.#readers = (rest instanceof Set ? rest.size : rest?.length) ? rest : undefined;
  }
}

/** A signal for each key that a query has asked about. */
export class Signals<Key> {
  readonly #byKey = new Map<Key, Signal>();

  constructor(private readonly height = 0) {}

  read(key: Key): void {
    if (context.reader === undefined) return;
    let signal = this.#byKey.get(key);
    if (!signal) this.#byKey.set(key, (signal = new Signal()));
    signal.height = this.height;
    signal.read();
  }

  /** Its readers will run again, and get a new one if they still ask. */
  touch(key: Key): void {
    this.#byKey.get(key)?.touch();
    this.#byKey.delete(key);
  }

  touchAll(): void {
    for (const key of this.#byKey.keys()) this.touch(key);
  }
}
