import {
  ConstraintSystem,
  type Origin,
  type SetExpr,
  type SetVariable,
  type Universe,
} from '../../../../../solver/src/index.js';
import type { Routine } from '../../link/program.js';
import type { FlowGraph, NodeId } from '../flow/graph.js';
import type { Location, MemoryObject } from '../memory/objects.js';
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

/** One copy of a routine's constraints, with variables and local objects of its own. */
export class Instance {
  readonly system: ConstraintSystem;
  readonly result: SetVariable;
  /** By node. One that no constraint needs has none, and is worked out from its operand if someone asks. */
  readonly sets: (SetExpr | undefined)[];
  /** By node: the one location that it always is. */
  readonly fixed: (Location | undefined)[];
  /** The heap objects and the copies that belong to its calls. */
  objects: Map<number, MemoryObject> | undefined;
  copies: Map<Routine, Instance>[] | undefined;
  arguments: MemoryObject | undefined;
  readonly #parameters: SetVariable[] = [];

  constructor(
    universe: Universe,
    readonly routine: Routine,
    readonly graph: FlowGraph,
    readonly plan: RoutinePlan,
    /** The first of the `originCount` origins that are its own. */
    readonly firstOrigin: Origin,
    /** The call that it is a copy for. */
    readonly caller: CallSite | undefined,
  ) {
    this.system = new ConstraintSystem(universe);
    this.result = universe.variable('set');
    this.sets = new Array<SetExpr | undefined>(graph.nodes.length);
    this.fixed = new Array<Location | undefined>(graph.nodes.length);
  }

  get originCount(): number {
    const { nodes, calls, effects } = this.graph;
    return nodes.length + calls.length + effects.length + 1;
  }

  parameter(index: number): SetVariable {
    return (this.#parameters[index] ??= this.system.universe.variable('set'));
  }

  atNode(node: NodeId): Emitter {
    return new Emitter(this.system, this.firstOrigin + node);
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
