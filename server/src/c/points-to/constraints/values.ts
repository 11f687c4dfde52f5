/** Gives the nodes of an instance their sets, but only those that a constraint needs. */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import { ARGUMENT_LIST, NOTHING, type FlowGraph, type FlowNode, type Move, type NodeId } from '../flow/graph.js';
import { MemoryObject, type Location } from '../memory/objects.js';
import type { Emitter } from './emitter.js';
import type { Instance } from './instance.js';
import type { World } from './world.js';

export function argumentsOf(instance: Instance): MemoryObject {
  return (instance.arguments ??= new MemoryObject({ kind: 'arguments', instance, node: NOTHING }, ARGUMENT_LIST));
}

export class Values {
  readonly #world: World;
  readonly #instance: Instance;
  readonly #undefined: NodeId[] = [];

  constructor(world: World, instance: Instance) {
    this.#world = world;
    this.#instance = instance;
    const { nodes } = instance.graph;
    instance.sets = new Array<SetExpr | undefined>(nodes.length);
    for (let id = 0; id < nodes.length; id++) instance.fixed.push(this.#fixedLocation(id, nodes[id]));
  }

  /** The constraints on a new variable wait for `finish`, so that a long chain of nodes needs no deep recursion. */
  setOf(id: NodeId): SetExpr {
    if (id === NOTHING) return this.#world.universe.zero;
    return (this.#instance.sets[id] ??= this.#newSet(id));
  }

  store(emit: Emitter, address: NodeId, shape: Shape, value: SetExpr): void {
    const { selectors } = this.#world;
    const [base, move] = accessOf(this.#instance.graph, address);
    const fixed = this.#instance.fixed[base];
    if (fixed?.object.hasCells) selectors.cells(fixed, shape, move).forEach((cell) => emit.flow(value, cell));
    else emit.select(this.setOf(base), selectors.write(shape, move), value);
  }

  finish(): void {
    for (let id = this.#undefined.pop(); id !== undefined; id = this.#undefined.pop()) this.#define(id);
  }

  #fixedLocation(id: NodeId, node: FlowNode): Location | undefined {
    const world = this.#world;
    const instance = this.#instance;
    switch (node.op) {
      case 'null':
        return world.memory.null;
      case 'unknown':
        return world.memory.unknown;
      case 'symbol': {
        const entity = instance.routine.entities.get(node.symbol);
        return entity ? world.addressOf(entity) : world.memory.unknown;
      }
      case 'slot':
        return instance.local(id, () => new MemoryObject({ kind: 'slot', instance, node: id }, node.shape)).start;
      case 'string':
        return instance.local(id, () => new MemoryObject({ kind: 'string', instance, node: id })).start;
      case 'variadic':
        return argumentsOf(instance).start;
      case 'move': {
        const base = instance.fixed[node.base];
        const targets = base ? world.navigator.move(base, node.move) : [];
        return targets.length === 1 && targets[0].object === base?.object ? targets[0] : undefined;
      }
      default:
        return undefined;
    }
  }

  #newSet(id: NodeId): SetExpr {
    const instance = this.#instance;
    const node = instance.graph.nodes[id];
    const fixed = instance.fixed[id];
    if (fixed) return this.#world.memory.constantOf(fixed);
    if (node.op === 'parameter') return instance.parameter(node.index);
    if (node.op !== 'result') this.#undefined.push(id);
    return instance.variable(id);
  }

  #define(id: NodeId): void {
    const { selectors } = this.#world;
    const instance = this.#instance;
    const node = instance.graph.nodes[id];
    const set = instance.sets[id] as SetVariable;
    const emit = instance.atNode(id);
    if (node.op === 'merge') {
      for (const operand of node.operands) emit.flow(this.setOf(operand), set);
    } else if (node.op === 'move') {
      emit.select(this.setOf(node.base), selectors.move(node.move), set);
    } else if (node.op === 'load') {
      const [base, move] = accessOf(instance.graph, node.address);
      const fixed = instance.fixed[base];
      if (fixed) return selectors.contents(fixed, node.shape, move).forEach((content) => emit.flow(content, set));
      emit.select(this.setOf(base), selectors.read(node.shape, move), set);
    }
  }
}

/** An access to a member is one projection, with no set for the member's address. */
export function accessOf({ nodes }: FlowGraph, address: NodeId): [NodeId, Move | undefined] {
  const node = nodes[address];
  return node.op === 'move' && node.move.kind !== 'cast' ? [node.base, node.move] : [address, undefined];
}
