/** The user's functions, and who calls whom. It is made again after each edit, so calls by name take a short cut. */
import type { Pause } from '../../../analysis/language.js';
import type { Value } from '../../ir/instructions.js';
import type { Body } from '../../ir/unit.js';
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

const NONE: readonly never[] = [];

class Node {
  readonly sites = new Map<Value, CallSite>();
  /** The sites at which something without source may be called. */
  readonly outwardSites: CallSite[] = [];
  /** The functions that it may call, each once; and those of them that are followed. */
  readonly callees: Node[] = [];
  readonly followed: Node[] = [];
  readonly callers: Node[] = [];
  /** The last nodes to have put this one in those lists. */
  calledBy: Node | undefined;
  followedBy: Node | undefined;
  isCalled = false;

  constructor(
    readonly routine: Routine,
    readonly key: Key,
  ) {}
}

interface WrittenCall {
  readonly value: Value;
  /** The id of the symbol that it names. */
  readonly symbol: string | undefined;
}

const callsByCode = new WeakMap<Body['instructions'], readonly WrittenCall[]>();

function callsOf({ instructions }: Body): readonly WrittenCall[] {
  let calls = callsByCode.get(instructions);
  if (calls) return calls;
  calls = instructions.flatMap((instruction, value) => {
    if (instruction.op !== 'call') return NONE;
    const callee = instructions[instruction.callee];
    return { value, symbol: callee.op === 'symbol' ? callee.symbol : undefined };
  });
  callsByCode.set(instructions, calls);
  return calls;
}

export class CallGraph {
  readonly functions: readonly Routine[];
  private readonly byKey = new Map<Key, Node>();
  private readonly nodes = new Map<Routine, Node>();
  private order: Routine[] | undefined;

  constructor(
    readonly solution: Solution,
    pause?: Pause,
  ) {
    const { routines } = solution.program;
    for (const routine of routines) {
      const node = new Node(routine, `${routine.unit.path}:${routine.body.symbol}`);
      this.byKey.set(node.key, node);
      this.nodes.set(routine, node);
    }
    this.functions = routines.filter((routine) => routine.body.signature);
    for (const node of this.functionNodes()) {
      pause?.();
      this.addCalls(node);
    }
  }

  keyOf(routine: Routine): Key {
    return this.nodes.get(routine)?.key ?? routine.entity.name;
  }

  routineAt(key: Key): Routine {
    const node = this.byKey.get(key);
    if (!node) throw new Error(`No routine has the key ${key}`);
    return node.routine;
  }

  /** Being called back by the library does not count. */
  isCalled(entity: Entity): boolean {
    return entity.routines.some((routine) => this.nodes.get(routine)?.isCalled);
  }

  callsIn(routine: Routine): ReadonlyMap<Value, CallSite> {
    return this.nodes.get(routine)?.sites ?? new Map();
  }

  /** The calls in a function that may reach the library, or code that was not analysed. */
  outwardCallsIn(routine: Routine): readonly CallSite[] {
    return this.nodes.get(routine)?.outwardSites ?? NONE;
  }

  /** With those that have the library call it back. */
  callersOf(routine: Routine): Routine[] {
    return this.nodes.get(routine)?.callers.map(routineOf) ?? [];
  }

  /** Groups of mutually recursive functions, callees first, counting every call that may happen. */
  cycles(): Cycle[] {
    return components(this.functionNodes(), ({ callees }) => callees).map((members) => {
      const isAlone = members.length === 1;
      const callees = new Set(isAlone ? members[0].callees : members.flatMap((member) => member.callees));
      for (const member of members) callees.delete(member);
      return { members: members.map(routineOf), callees: [...callees].map(routineOf) };
    });
  }

  /** Every function, after those that it calls by name or nearly so, as far as recursion allows. */
  bottomUp(): readonly Routine[] {
    return (this.order ??= components(this.functionNodes(), ({ followed }) => followed)
      .flat()
      .map(routineOf));
  }

  private functionNodes(): Node[] {
    return [...this.nodes.values()].filter(({ routine }) => routine.body.signature);
  }

  private addCalls(node: Node): void {
    const { routine } = node;
    for (const { value, symbol } of callsOf(routine.body)) {
      const named = symbol === undefined ? undefined : routine.entities.get(symbol);
      const isPlain = named?.symbol.shape.kind === 'function' && named.provider !== 'model';
      const site = isPlain ? { value, callees: [named], complete: true, callbacks: NONE } : this.ask(routine, value);
      node.sites.set(value, site);
      const isFollowed = site.callees.length <= MOST_FOLLOWED_CALLEES;
      for (const callee of site.callees) this.connect(node, callee, isFollowed, true);
      for (const callback of site.callbacks) this.connect(node, callback, false, false);
      if (site.callees.some(({ provider }) => provider !== 'source')) node.outwardSites.push(site);
    }
  }

  private ask(routine: Routine, value: Value): CallSite {
    const { items, complete } = this.solution.callees(routine, value);
    return { value, callees: items, complete, callbacks: this.solution.callbacks(routine, value) };
  }

  private connect(caller: Node, entity: Entity, isFollowed: boolean, isCall: boolean): void {
    for (const routine of sourceOf(entity)) {
      const callee = this.nodes.get(routine);
      if (!callee) continue;
      callee.isCalled ||= isCall;
      if (callee.calledBy !== caller) {
        callee.calledBy = caller;
        caller.callees.push(callee);
        callee.callers.push(caller);
      }
      if (isFollowed && callee.followedBy !== caller) {
        callee.followedBy = caller;
        caller.followed.push(callee);
      }
    }
  }
}

function routineOf({ routine }: Node): Routine {
  return routine;
}

/** The bodies that the user's code gives an entity. */
export function sourceOf(entity: Entity): readonly Routine[] {
  return entity.provider === 'source' ? entity.routines : NONE;
}
