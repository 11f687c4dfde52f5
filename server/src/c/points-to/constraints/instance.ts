import {
  ConstraintSystem,
  type Origin,
  type SetExpr,
  type SetVariable,
  type Universe,
} from '../../../../../solver/src/index.js';
import type { Routine } from '../../link/program.js';
import { NOTHING, type FlowGraph, type NodeId } from '../flow/graph.js';
import { matchGraphs } from '../flow/match.js';
import type { Location, MemoryObject } from '../memory/objects.js';
import { graphOf } from '../plan/direct-calls.js';
import type { RoutinePlan } from '../plan/plan.js';
import { Emitter } from './emitter.js';

export interface CallSite {
  readonly instance: Instance;
  /** An index into the instance's `graph.calls`. */
  readonly call: number;
}

/** The part of a flow graph that a constraint comes from. */
export interface Reason {
  readonly instance: Instance;
  readonly part: 'node' | 'call' | 'effect' | 'return';
  readonly index: number;
}

/** What belongs to one call of an instance. */
interface CallState {
  /** The heap objects that it makes, by what they are like. */
  readonly objects: Map<string, MemoryObject>;
  readonly copies: Instance[];
  /** What an allocator gives through an out-parameter. */
  output?: SetVariable;
}

/**
 * One copy of a routine's constraints, with variables and local objects of its own. It outlives edits to the routine,
 * so that what other instances say of its parameters and result still holds.
 */
export class Instance {
  /** What others link. It holds only `#body`, which is replaced after an edit. */
  readonly system: ConstraintSystem;
  readonly result: SetVariable;
  graph: FlowGraph;
  /** The first of the `originCount` origins that are its own. */
  firstOrigin: Origin = 0;
  /** By node. One that no constraint needs has none, and is worked out from its operand if someone asks. */
  sets: (SetExpr | undefined)[] = [];
  /** By node: the one location that it always is. */
  fixed: (Location | undefined)[] = [];
  arguments: MemoryObject | undefined;
  /**
   * Not empty while its constraints are linked. An instance that has lost its callers in an edit lingers with empty
   * sets, which matters only to indirect calls, so only an instance with some has this.
   */
  signOfLife: SetVariable | undefined;
  #body: ConstraintSystem;
  #calls: (CallState | undefined)[] = [];
  /** By node: its variable and its object, which it keeps through edits. */
  #variables: (SetVariable | undefined)[] = [];
  #locals: (MemoryObject | undefined)[] = [];
  readonly #parameters: SetVariable[] = [];

  constructor(
    private readonly universe: Universe,
    public routine: Routine,
    public plan: RoutinePlan,
    /** The call that it is a copy for. */
    public caller: CallSite | undefined,
  ) {
    this.graph = graphOf(routine);
    this.result = universe.variable('set');
    this.system = new ConstraintSystem(universe);
    this.system.link((this.#body = new ConstraintSystem(universe)));
  }

  get originCount(): number {
    const { nodes, calls, effects } = this.graph;
    return nodes.length + calls.length + effects.length + 1;
  }

  get copies(): Instance[] {
    return this.#calls.flatMap((state) => state?.copies ?? []);
  }

  parameter(index: number): SetVariable {
    return (this.#parameters[index] ??= this.universe.variable('set'));
  }

  variable(node: NodeId): SetVariable {
    return (this.#variables[node] ??= this.universe.variable('set'));
  }

  local(node: NodeId, make: () => MemoryObject): MemoryObject {
    return (this.#locals[node] ??= make());
  }

  stateOf(call: number): CallState {
    return (this.#calls[call] ??= { objects: new Map(), copies: [] });
  }

  /** Takes back its constraints, to be given those of its routine's present graph. Gives the copies that it no longer has. */
  renew(): Instance[] {
    const graph = graphOf(this.routine);
    const match = matchGraphs(this.graph, graph);
    const kept = new Set(match.calls);
    const dropped = this.#calls.flatMap((state, call) => (state && !kept.has(call) ? state.copies : []));
    const carry = <Item>(items: readonly Item[], from: readonly number[]): (Item | undefined)[] =>
      from.map((index) => (index === NOTHING ? undefined : items[index]));
    this.graph = graph;
    this.sets = [];
    this.fixed = [];
    this.#variables = carry(this.#variables, match.nodes);
    this.#locals = carry(this.#locals, match.nodes);
    this.#calls = carry(this.#calls, match.calls);
    for (const [node, local] of this.#locals.entries()) local?.moveTo({ node });
    for (const [call, state] of this.#calls.entries()) {
      state?.objects.forEach((object) => object.moveTo({ call }));
      state?.copies.forEach((copy) => (copy.caller = { instance: this, call }));
    }
    this.system.unlink(this.#body);
    this.system.link((this.#body = new ConstraintSystem(this.universe)));
    return dropped;
  }

  atNode(node: NodeId): Emitter {
    return new Emitter(this.#body, this.firstOrigin + node);
  }

  atCall(call: number): Emitter {
    return this.atNode(this.graph.nodes.length + call);
  }

  atEffect(effect: number): Emitter {
    return this.atCall(this.graph.calls.length + effect);
  }

  atReturn(): Emitter {
    return this.atEffect(this.graph.effects.length);
  }

  reasonFor(origin: Origin): Reason {
    const { nodes, calls, effects } = this.graph;
    const parts = [
      ['node', nodes],
      ['call', calls],
      ['effect', effects],
    ] as const;
    let index = origin - this.firstOrigin;
    for (const [part, items] of parts) {
      if (index < items.length) return { instance: this, part, index };
      index -= items.length;
    }
    return { instance: this, part: 'return', index };
  }
}
