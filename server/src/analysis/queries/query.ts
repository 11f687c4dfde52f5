import type { Engine } from './engine.js';
import { Signal, type Reader } from './signal.js';

/** `Idle` has no value and no sources. `Active` is being computed, or waits for another that is. */
export const State = { Idle: 0, Clean: 1, Dirty: 2, Active: 3 } as const;
type State = (typeof State)[keyof typeof State];

/** A kind of query, such as "the callees of a call". */
export interface Rule<Key, Value> {
  readonly engine: Engine;
  /** It reads only queries of this stratum, and what is made from lower ones. */
  readonly stratum: number;
  /** It may be stopped and begun again, so it changes nothing until it has read all that it needs. */
  compute(key: Key, previous: Value | undefined): Value;
  /** Early cut-off: if this holds, the old value stays and no reader runs again. By default, identity. */
  equals?(previous: Value, next: Value): boolean;
  /** What a query gets that needs itself. Without this, that is a fault. */
  readonly onCycle?: { readonly value: Value };
  /** Lets go of one that is outdated and has no reader. Without this, it is kept up to date. */
  drop?(key: Key): void;
}

export const NO_SIGNALS: Signal[] = [];

/** A memoised value, and what it was computed from. */
export class Query<Key = unknown, Value = unknown> extends Signal implements Reader {
  state: State = State.Idle;
  value: Value | undefined = undefined;
  /** In the order of reading. */
  sources = NO_SIGNALS;
  reads = NO_SIGNALS;
  run = 0;
  /** The revision in which it was last seen to be up to date. */
  checkedAt = 0;

  constructor(
    readonly rule: Rule<Key, Value>,
    readonly key: Key,
  ) {
    super();
  }

  get(): Value {
    const { engine, onCycle } = this.rule;
    if (this.state === State.Active) {
      if (!onCycle) throw new Error('a query needs its own value');
      engine.closeCycle(this);
      return onCycle.value;
    }
    if (!engine.isCurrent(this)) engine.refresh(this);
    this.read();
    return this.value as Value;
  }

  invalidate(): void {
    if (this.state !== State.Clean) return;
    this.state = State.Dirty;
    this.rule.engine.schedule(this);
  }

  /** Its readers must do without it. */
  dispose(): void {
    this.touch();
    for (const source of this.sources) source.removeReader(this);
    this.sources = NO_SIGNALS;
    this.value = undefined;
    this.state = State.Idle;
  }
}
