/** Reads the locations of a node from a solved system. Equal answers are the same array. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Generator } from './constraints/generator.js';
import type { Instance } from './constraints/instance.js';
import { accessOf } from './constraints/values.js';
import { NOTHING, type FlowNode, type Move, type NodeId } from './flow/graph.js';
import type { Locations } from './location-sets.js';
import { memoOf, type Derived, type Memo } from './memo.js';
import { ANY_POINTER } from './memory/layout.js';

export class Evaluator {
  readonly memo: Memo;
  readonly #generator: Generator;
  readonly #resolved = new Map<Derived, Locations>();

  constructor(generator: Generator) {
    this.#generator = generator;
    this.memo = memoOf(generator.world);
  }

  locationsIn(set: SetExpr): Locations {
    return this.memo.locationsOf(this.#generator.system.sharedLowerBounds(set));
  }

  /** A node that no constraint needed is worked out from the nearest one before it that has a set. */
  locationsOf(instance: Instance, id: NodeId): Locations {
    const steps: FlowNode[] = [];
    let known = this.#known(instance, id);
    for (let next = id; !known; known = this.#known(instance, next)) {
      const node = instance.graph.nodes[next];
      steps.push(node);
      next = node.op === 'move' ? node.base : node.op === 'load' ? accessOf(instance.graph, node.address)[0] : NOTHING;
    }
    return steps.reduceRight((locations, step) => this.#apply(instance, step, locations), known);
  }

  /** What the cells at `locations` hold. */
  contentsOf(locations: Locations, shape = ANY_POINTER, move?: Move): Locations {
    return this.#resolve(this.memo.loaded(locations, shape, move));
  }

  #known(instance: Instance, id: NodeId): Locations | undefined {
    if (id === NOTHING) return this.memo.sets.empty;
    const fixed = instance.fixed[id];
    if (fixed) return this.memo.sets.only(fixed);
    const node = instance.graph.nodes[id];
    const set = node.op === 'parameter' ? instance.parameter(node.index) : instance.sets[id];
    return set === undefined ? undefined : this.locationsIn(set);
  }

  #apply({ graph }: Instance, step: FlowNode, locations: Locations): Locations {
    if (step.op === 'load') return this.contentsOf(locations, step.shape, accessOf(graph, step.address)[1]);
    return step.op === 'move' ? this.#resolve(this.memo.moved(locations, step.move)) : locations;
  }

  #resolve(derived: Derived): Locations {
    if (derived.sets.length === 0) return derived.locations;
    let locations = this.#resolved.get(derived);
    if (!locations) {
      locations = this.memo.sets.union([derived.locations, ...derived.sets.map((set) => this.locationsIn(set))]);
      this.#resolved.set(derived, locations);
    }
    return locations;
  }
}
