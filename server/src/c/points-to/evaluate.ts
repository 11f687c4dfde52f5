/** Reads the locations of a node from a solved system. Equal answers are the same array. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Generator } from './constraints/generator.js';
import type { Instance } from './constraints/instance.js';
import { accessOf } from './constraints/values.js';
import { keyOfMove, NOTHING, type FlowNode, type Move, type NodeId } from './flow/graph.js';
import { LocationSets, type Locations } from './location-sets.js';
import { ANY_POINTER } from './memory/layout.js';
import type { Location } from './memory/objects.js';
import { PairCache } from './memory/pair-cache.js';

export class Evaluator {
  readonly sets = new LocationSets();
  readonly #generator: Generator;
  readonly #solved = new Map<SetExpr, Locations>();
  readonly #derived = new PairCache<Locations, string, Locations>();

  constructor(generator: Generator) {
    this.#generator = generator;
  }

  locationsIn(set: SetExpr): Locations {
    let locations = this.#solved.get(set);
    if (!locations) {
      const { system, world } = this.#generator;
      locations = this.sets.intern(system.lowerBounds(set).map((source) => world.memory.locationOf(source)));
      this.#solved.set(set, locations);
    }
    return locations;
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
    const { selectors } = this.#generator.world;
    return this.#derived.get(locations, `*${shape.key} ${move && keyOfMove(move)}`, () => {
      const cells = new Set(locations.flatMap((location) => selectors.contents(location, shape, move)));
      return this.sets.union([...cells].map((cell) => this.locationsIn(cell)));
    });
  }

  #known(instance: Instance, id: NodeId): Locations | undefined {
    if (id === NOTHING) return this.sets.intern([]);
    const fixed = instance.fixed[id];
    if (fixed) return this.sets.intern([fixed]);
    const node = instance.graph.nodes[id];
    const set = node.op === 'parameter' ? instance.parameter(node.index) : instance.sets[id];
    return set === undefined ? undefined : this.locationsIn(set);
  }

  #apply({ graph }: Instance, step: FlowNode, locations: Locations): Locations {
    if (step.op === 'load') return this.contentsOf(locations, step.shape, accessOf(graph, step.address)[1]);
    if (step.op !== 'move') return locations;
    return this.#derived.get(locations, keyOfMove(step.move), () => this.#moved(locations, step.move));
  }

  #moved(locations: Locations, move: Move): Locations {
    const { navigator, selectors } = this.#generator.world;
    const moved = new Set<Location>();
    for (const location of locations) {
      for (const target of navigator.move(location, move)) {
        moved.add(target);
        const blocks = selectors.blocksFor(location, move, target);
        if (blocks !== undefined) this.locationsIn(blocks).forEach((block) => moved.add(block));
      }
    }
    return this.sets.intern([...moved]);
  }
}
