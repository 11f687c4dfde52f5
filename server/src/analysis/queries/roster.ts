import type { Engine } from './engine.js';
import { Query, State, type Rule } from './query.js';

/** Has a name that edits do not change. Lists are in the order of these, however they came about. */
export interface Keyed {
  readonly key: string;
}

export function byKey(a: Keyed, b: Keyed): number {
  return a.key < b.key ? -1 : a.key > b.key ? 1 : 0;
}

/** Things that come and go. The engine is told to forget one that has gone. */
export interface Roster<Member> {
  /** Visits those that there are, and each that comes later. */
  follow(visit: (member: Member) => void): void;
}

/**
 * Keeps a query about each member up to date, once it is started. `apply` gets each new result with the one before, and
 * undefined for a member that has gone.
 */
export class Survey<Member, Value> {
  readonly #queries = new Map<Member, Query<Member, Value>>();
  readonly #rule: Rule<Member, Value>;
  #roster: Roster<Member> | undefined;

  constructor(
    engine: Engine,
    stratum: number,
    roster: Roster<Member>,
    ask: (member: Member) => Value,
    apply: (member: Member, before: Value | undefined, after: Value | undefined) => void,
  ) {
    this.#roster = roster;
    const compute = (member: Member, before: Value | undefined): Value => {
      const after = ask(member);
      apply(member, before, after);
      return after;
    };
    this.#rule = { engine, stratum, compute };
    engine.register({
      forget: (member) => {
        const query = this.#queries.get(member as Member);
        if (!query) return;
        this.#queries.delete(member as Member);
        apply(member as Member, query.value, undefined);
        query.dispose();
      },
    });
  }

  start(): void {
    const roster = this.#roster;
    this.#roster = undefined;
    roster?.follow((member) => {
      const query = new Query(this.#rule, member);
      this.#queries.set(member, query);
      query.state = State.Dirty;
      this.#rule.engine.schedule(query);
    });
  }
}
