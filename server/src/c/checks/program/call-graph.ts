/** The user's functions, and who calls whom. */
import type { Pause } from '../../../analysis/language.js';
import type { Value } from '../../ir/instructions.js';
import type { Entity, Routine } from '../../link/program.js';
import type { Solution } from '../../points-to/solution.js';
import { components } from './components.js';

/** Names a function or variable in a way that survives edits. */
export type Key = string;

export interface CallSite {
  readonly value: Value;
  readonly callees: readonly Entity[];
  readonly complete: boolean;
  /** What the library calls back, now or later. */
  readonly callbacks: readonly Entity[];
}

interface Cycle {
  readonly members: readonly Routine[];
  /** What they call besides each other. */
  readonly callees: readonly Routine[];
}

/** A call through a pointer is followed into its callees only if it has at most this many. */
export const MOST_FOLLOWED_CALLEES = 8;

export class CallGraph {
  readonly functions: readonly Routine[];
  private readonly byKey = new Map<Key, Routine>();
  private readonly keys = new Map<Routine, Key>();
  private readonly sites = new Map<Routine, Map<Value, CallSite>>();
  private called: Set<Entity> | undefined;
  private order: Routine[] | undefined;

  constructor(
    readonly solution: Solution,
    pause?: Pause,
  ) {
    const { routines } = solution.program;
    for (const routine of routines) {
      const key = `${routine.unit.path}:${routine.body.symbol}`;
      this.byKey.set(key, routine);
      this.keys.set(routine, key);
    }
    this.functions = routines.filter((routine) => routine.body.signature);
    for (const routine of this.functions) {
      pause?.();
      this.callsIn(routine);
    }
  }

  keyOf(routine: Routine): Key {
    return this.keys.get(routine) ?? routine.entity.name;
  }

  routineAt(key: Key): Routine {
    const routine = this.byKey.get(key);
    if (!routine) throw new Error(`No routine has the key ${key}`);
    return routine;
  }

  isCalled(entity: Entity): boolean {
    if (!this.called) {
      this.called = new Set();
      for (const routine of this.functions)
        for (const { callees } of this.callsIn(routine).values()) for (const callee of callees) this.called.add(callee);
    }
    return this.called.has(entity);
  }

  callsIn(routine: Routine): ReadonlyMap<Value, CallSite> {
    let sites = this.sites.get(routine);
    if (sites) return sites;
    this.sites.set(routine, (sites = new Map()));
    const { instructions } = routine.body;
    for (let value = 0; value < instructions.length; value++) {
      if (instructions[value].op !== 'call') continue;
      const { items, complete } = this.solution.callees(routine, value);
      sites.set(value, { value, callees: items, complete, callbacks: this.solution.callbacks(routine, value) });
    }
    return sites;
  }

  /** Groups of mutually recursive functions, callees first, counting every call that may happen. */
  cycles(): Cycle[] {
    const reached = new Map<Routine, readonly Routine[]>();
    const targets = ({ callees, callbacks }: CallSite): readonly Entity[] =>
      callbacks.length > 0 ? [...callees, ...callbacks] : callees;
    for (const routine of this.functions) reached.set(routine, this.reached(routine, targets));
    const calleesOf = (routine: Routine): readonly Routine[] => reached.get(routine) ?? [];
    return components(this.functions, calleesOf).map((members) => {
      const callees = new Set(members.flatMap(calleesOf));
      for (const member of members) callees.delete(member);
      return { members, callees: [...callees] };
    });
  }

  /** Every function, after those that it calls by name or nearly so, as far as recursion allows. */
  bottomUp(): readonly Routine[] {
    const followed = (site: CallSite): readonly Entity[] =>
      site.callees.length <= MOST_FOLLOWED_CALLEES ? site.callees : [];
    return (this.order ??= components(this.functions, (routine) => this.reached(routine, followed)).flat());
  }

  private reached(routine: Routine, targets: (site: CallSite) => readonly Entity[]): Routine[] {
    const found = new Set<Routine>();
    for (const site of this.callsIn(routine).values())
      for (const entity of targets(site)) for (const callee of sourceOf(entity)) found.add(callee);
    return [...found];
  }
}

/** The bodies that the user's code gives an entity. */
export function sourceOf(entity: Entity): readonly Routine[] {
  return entity.provider === 'source' ? entity.routines : [];
}
