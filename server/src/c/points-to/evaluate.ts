/** Reads the locations of a node from a solved system. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Generator } from './constraints/generator.js';
import type { Instance } from './constraints/instance.js';
import { accessOf } from './constraints/values.js';
import { ANY_POINTER } from './memory/layout.js';
import { NOTHING, type FlowNode, type Move, type NodeId } from './flow/graph.js';
import type { Location } from './memory/objects.js';

export class Evaluator {
  readonly #generator: Generator;

  constructor(generator: Generator) {
    this.#generator = generator;
  }

  locationsIn(set: SetExpr): Location[] {
    const { system, world } = this.#generator;
    return system.lowerBounds(set).map((source) => world.memory.locationOf(source));
  }

  /** A node that no constraint needed is worked out from the nearest one before it that has a set. */
  locationsOf(instance: Instance, id: NodeId): readonly Location[] {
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
  contentsOf(locations: readonly Location[], shape = ANY_POINTER, move?: Move): Location[] {
    const { selectors } = this.#generator.world;
    const contents = new Set<Location>();
    for (const cell of new Set(locations.flatMap((location) => selectors.contents(location, shape, move)))) {
      for (const location of this.locationsIn(cell)) contents.add(location);
    }
    return [...contents];
  }

  #known(instance: Instance, id: NodeId): readonly Location[] | undefined {
    if (id === NOTHING) return [];
    const fixed = instance.fixed[id];
    if (fixed) return [fixed];
    const node = instance.graph.nodes[id];
    const set = node.op === 'parameter' ? instance.parameter(node.index) : instance.sets[id];
    return set === undefined ? undefined : this.locationsIn(set);
  }

  #apply({ graph }: Instance, step: FlowNode, locations: readonly Location[]): readonly Location[] {
    if (step.op === 'move') return this.#moved(locations, step.move);
    return step.op === 'load' ? this.contentsOf(locations, step.shape, accessOf(graph, step.address)[1]) : [];
  }

  #moved(locations: readonly Location[], move: Move): Location[] {
    const { navigator, selectors } = this.#generator.world;
    const moved = new Set<Location>();
    for (const location of locations) {
      for (const target of navigator.move(location, move)) {
        moved.add(target);
        const blocks = selectors.blocksFor(location, move, target);
        if (blocks !== undefined) this.locationsIn(blocks).forEach((block) => moved.add(block));
      }
    }
    return [...moved];
  }
}
