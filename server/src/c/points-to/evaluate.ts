/** Reads the locations of a node from a solved system. Equal answers are the same array. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Shape } from '../ir/shape.js';
import type { Instance } from './constraints/instance.js';
import { accessOf } from './constraints/values.js';
import type { World } from './constraints/world.js';
import { NOTHING, type FlowNode, type Move, type NodeId } from './flow/graph.js';
import type { Locations } from './location-sets.js';
import { memoOf, type Derived, type Memo } from './memo.js';
import { ANY_POINTER } from './memory/layout.js';

/** Something whose locations are read from the solution. */
export type Input = SetExpr | Derived;

/** Undefined for a set that the solution does not cover. */
export type LowerBounds = (set: SetExpr) => readonly SetExpr[] | undefined;

export class Evaluator {
  readonly memo: Memo;
  readonly #world: World;
  readonly #lowerBounds: LowerBounds;
  #read = new Map<SetExpr, Locations>();
  #resolved = new Map<Derived, Locations>();

  constructor(world: World, lowerBounds: LowerBounds) {
    this.#world = world;
    this.#lowerBounds = lowerBounds;
    this.memo = memoOf(world);
  }

  /** Reads again all that `earlier` has read, and spends it. Gives the inputs that differ; undefined if all may. */
  takeOver(earlier: Evaluator): ReadonlySet<Input> | undefined {
    if (earlier.memo !== this.memo) return undefined;
    [this.#read, this.#resolved] = [earlier.#read, earlier.#resolved];
    [earlier.#read, earlier.#resolved] = [new Map(), new Map()];
    const changed = new Set<Input>();
    for (const [set, old] of this.#read) {
      const locations = this.#fetch(set);
      if (locations === old) continue;
      changed.add(set);
      this.#read.set(set, locations);
    }
    for (const [derived, old] of changed.size > 0 ? this.#resolved : []) {
      const locations = derived.sets.some((set) => changed.has(set)) ? this.#gather(derived) : old;
      if (locations === old) continue;
      changed.add(derived);
      this.#resolved.set(derived, locations);
    }
    return changed;
  }

  locationsIn(set: SetExpr): Locations {
    let locations = this.#read.get(set);
    if (!locations) this.#read.set(set, (locations = this.#fetch(set)));
    return locations;
  }

  /**
   * A node that no constraint needed is worked out from the nearest one before it that has a set. What the answer
   * depends on is added to `inputs`.
   */
  locationsOf(instance: Instance, id: NodeId, inputs?: Set<Input>): Locations {
    const steps: FlowNode[] = [];
    let known = this.#known(instance, id, inputs);
    for (let next = id; !known; known = this.#known(instance, next, inputs)) {
      const node = instance.graph.nodes[next];
      steps.push(node);
      next = node.op === 'move' ? node.base : node.op === 'load' ? accessOf(instance.graph, node.address)[0] : NOTHING;
    }
    return steps.reduceRight((locations, step) => this.#apply(instance, step, locations, inputs), known);
  }

  /** What the cells at `locations` hold. */
  contentsOf(locations: Locations, shape: Shape = ANY_POINTER, move?: Move): Locations {
    return this.#resolve(this.memo.loaded(locations, shape, move));
  }

  #fetch(set: SetExpr): Locations {
    const sources = this.#lowerBounds(set);
    return sources ? this.memo.locationsOf(sources) : this.memo.sets.only(this.#world.memory.unknown);
  }

  #known(instance: Instance, id: NodeId, inputs: Set<Input> | undefined): Locations | undefined {
    if (id === NOTHING) return this.memo.sets.empty;
    const fixed = instance.fixed[id];
    if (fixed) return this.memo.sets.only(fixed);
    const node = instance.graph.nodes[id];
    const set = node.op === 'parameter' ? instance.parameter(node.index) : instance.sets[id];
    if (set === undefined) return undefined;
    inputs?.add(set);
    return this.locationsIn(set);
  }

  #apply({ graph }: Instance, step: FlowNode, locations: Locations, inputs: Set<Input> | undefined): Locations {
    if (step.op === 'move') return this.#resolve(this.memo.moved(locations, step.move), inputs);
    if (step.op !== 'load') return locations;
    return this.#resolve(this.memo.loaded(locations, step.shape, accessOf(graph, step.address)[1]), inputs);
  }

  #resolve(derived: Derived, inputs?: Set<Input>): Locations {
    if (derived.sets.length === 0) return derived.locations;
    inputs?.add(derived);
    let locations = this.#resolved.get(derived);
    if (!locations) this.#resolved.set(derived, (locations = this.#gather(derived)));
    return locations;
  }

  #gather({ locations, sets }: Derived): Locations {
    return this.memo.sets.union([locations, ...sets.map((set) => this.locationsIn(set))]);
  }
}
