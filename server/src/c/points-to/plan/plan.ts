/** What is decided about the whole program before any constraint is made. */
import type { LinkSettings } from '../../../analysis/language.js';
import type { FunctionShape } from '../../ir/shape.js';
import type { Entity, LinkedProgram, Routine } from '../../link/program.js';
import { flowOf } from '../flow/build.js';
import type { FlowCall, FlowGraph } from '../flow/graph.js';
import { planAllocator, takesSize, type AllocatorPlan } from './allocators.js';
import { benefitOf, NO_BENEFIT, type Benefit } from './polyvariance.js';

/** From this many nodes on, about 10,000 lines, a program gets the tighter limits and shares its views. */
const LARGE_PROGRAM = 4000;
/** Limits on the nodes of one copy, with the copies inside it, and of all the copies of one function. */
const COPY_LIMITS = { small: { one: 400, all: 8000 }, large: { one: 60, all: 1000 } };
/** A constructor's copies tell objects apart, which is worth more. */
const CONSTRUCTOR_ALLOWANCE = 2;
/** An indirect call can have hundreds of callees, so only the smallest are copied there. */
const INDIRECT_LIMITS = { small: 60, large: 8 };
/** In a large program, the most nodes that call strings may add for one function. */
const SPLIT_LIMIT = 2000;

export interface RoutinePlan {
  readonly allocator: AllocatorPlan | undefined;
  readonly copiedAtDirectCalls: boolean;
  readonly copiedAtIndirectCalls: boolean;
  /** It has one instance for all the calls that do not copy it. */
  readonly shared: boolean;
  /** The `deep` setting gives it an instance for each call that does not copy it. */
  readonly splitByCall: boolean;
}

export interface Plan {
  readonly isLarge: boolean;
  readonly hasPools: boolean;
  readonly routines: ReadonlyMap<Routine, RoutinePlan>;
  /** The types that the program casts each function to. */
  readonly disguises: ReadonlyMap<Entity, readonly FunctionShape[]>;
  /** The names of the records that the program allocates itself. */
  readonly allocatedTypes: ReadonlySet<string>;
  /** Whether each call of it makes an object, whatever its body does. */
  isDeclaredAllocator(entity: Entity): boolean;
}

export function graphOf({ body, unit }: Routine): FlowGraph {
  return flowOf(body, unit.pointerSize).graph;
}

export function directCallee(routine: Routine, graph: FlowGraph, call: FlowCall): Entity | undefined {
  const callee = graph.nodes[call.callee];
  const entity = callee?.op === 'symbol' ? routine.entities.get(callee.symbol) : undefined;
  return entity?.symbol.shape.kind === 'function' ? entity : undefined;
}

export function planProgram(program: LinkedProgram, settings: LinkSettings): Plan {
  return new Planner(program, settings);
}

class Planner implements Plan {
  readonly isLarge: boolean;
  hasPools = false;
  readonly routines = new Map<Routine, RoutinePlan>();
  readonly disguises = new Map<Entity, FunctionShape[]>();
  readonly allocatedTypes = new Set<string>();
  readonly #settings: LinkSettings;
  readonly #callees = new Map<Routine, Routine[]>();
  readonly #callCounts = new Map<Entity, number>();
  readonly #addressTaken: Set<Entity>;
  readonly #recursive = new Set<Routine>();
  readonly #allocators = new Map<Routine, AllocatorPlan>();
  readonly #copies = new Map<Routine, { benefit: Benefit; cost: number }>();

  constructor(program: LinkedProgram, settings: LinkSettings) {
    this.#settings = settings;
    this.#addressTaken = new Set([...program.exposed, ...program.entries]);
    const all = new Set(program.routines);
    let size = 0;
    for (const routine of all) {
      size += graphOf(routine).nodes.length;
      this.#survey(routine, all);
    }
    this.isLarge = size > LARGE_PROGRAM;
    const order = this.#calleesFirst(all);
    this.#findAllocators(order);
    for (const routine of order) this.routines.set(routine, this.#planRoutine(routine));
  }

  isDeclaredAllocator({ name, provider, symbol }: Entity): boolean {
    if (this.#settings.functions?.get(name)?.allocator) return true;
    return provider === 'unknown' && (symbol.attributes.malloc === true || name.startsWith('__whither_allocate'));
  }

  /** Counts the calls that `routine` makes, and adds the models that it names to `all`. */
  #survey(routine: Routine, all: Set<Routine>): void {
    const graph = graphOf(routine);
    const callees: Routine[] = [];
    const called = new Set<number>();
    for (const call of graph.calls) {
      const entity = directCallee(routine, graph, call);
      if (!entity) continue;
      called.add(call.callee);
      callees.push(...entity.routines);
      this.#callCounts.set(entity, (this.#callCounts.get(entity) ?? 0) + 1);
    }
    this.#callees.set(routine, callees);
    for (const [id, node] of graph.nodes.entries()) {
      const entity = node.op === 'symbol' ? routine.entities.get(node.symbol) : undefined;
      if (!entity) continue;
      if (!called.has(id)) this.#addressTaken.add(entity);
      if (entity.provider === 'model') entity.routines.forEach((model) => all.add(model));
    }
    for (const { symbol, as } of graph.disguises) {
      const entity = routine.entities.get(symbol);
      if (entity) this.disguises.set(entity, [...(this.disguises.get(entity) ?? []), as]);
    }
  }

  /** Marks as recursive one routine on each cycle of direct calls. */
  #calleesFirst(all: ReadonlySet<Routine>): Routine[] {
    const order: Routine[] = [];
    const isOpen = new Map<Routine, boolean>();
    for (const start of all) {
      const stack = isOpen.has(start) ? [] : [{ routine: start, next: 0 }];
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        isOpen.set(top.routine, true);
        const callee = this.#callees.get(top.routine)?.[top.next++];
        if (!callee) {
          isOpen.set(top.routine, false);
          order.push(top.routine);
          stack.pop();
        } else if (!isOpen.has(callee)) stack.push({ routine: callee, next: 0 });
        else if (isOpen.get(callee)) this.#recursive.add(callee);
      }
    }
    return order;
  }

  /** An allocator that collects garbage when memory is short is on a cycle of calls, so one pass is not enough. */
  #findAllocators(order: readonly Routine[]): void {
    const candidates = order.filter(
      ({ body, entity }) =>
        body.signature?.result.kind === 'pointer' && (this.#callCounts.has(entity) || this.#addressTaken.has(entity)),
    );
    for (let found = -1; found < this.#allocators.size;) {
      found = this.#allocators.size;
      for (const routine of candidates) {
        const { signature } = routine.body;
        const plan =
          signature && planAllocator(graphOf(routine), signature, (call) => this.#mayAllocate(routine, call));
        if (plan) this.#allocators.set(routine, plan);
        else this.#allocators.delete(routine);
      }
    }
    this.hasPools = [...this.#allocators.values()].some(({ carved }) => carved.length > 0);
  }

  #mayAllocate(routine: Routine, call: FlowCall): boolean {
    const entity = directCallee(routine, graphOf(routine), call);
    if (!entity) return takesSize(call.signature);
    return this.isDeclaredAllocator(entity) || entity.routines.some((callee) => this.#allocators.has(callee));
  }

  #planRoutine(routine: Routine): RoutinePlan {
    const { entity, body } = routine;
    const allocator = this.#allocators.get(routine);
    const graph = graphOf(routine);
    const isModel = entity.provider === 'model';
    const copyOf = (call: FlowCall): { benefit: Benefit; cost: number } | undefined => {
      const callee = directCallee(routine, graph, call)?.routines[0];
      return callee && this.#copies.get(callee);
    };
    let cost = graph.nodes.length + graph.effects.length;
    for (const call of graph.calls) {
      cost += 1 + (copyOf(call)?.cost ?? 0);
      if (call.usedAs && this.#mayAllocate(routine, call)) this.allocatedTypes.add(call.usedAs.name);
    }
    const calls = this.#callCounts.get(entity) ?? 0;
    const splitByCall = !allocator && calls > 1 && (!this.isLarge || cost * calls <= SPLIT_LIMIT);
    if (!body.signature || allocator || this.#recursive.has(routine)) {
      return { allocator, copiedAtDirectCalls: false, copiedAtIndirectCalls: false, shared: true, splitByCall };
    }

    const benefit = benefitOf(graph, body.signature, (call) =>
      this.#mayAllocate(routine, call)
        ? { passes: true, constructs: true, connects: false }
        : (copyOf(call)?.benefit ?? NO_BENEFIT),
    );
    const scale = this.isLarge ? 'large' : 'small';
    const allowance = benefit.constructs ? CONSTRUCTOR_ALLOWANCE : 1;
    const isCheap = cost <= allowance * COPY_LIMITS[scale].one && cost * calls <= allowance * COPY_LIMITS[scale].all;
    const copied = isModel || (isCheap && (benefit.passes || benefit.constructs || benefit.connects));
    if (copied) this.#copies.set(routine, { benefit, cost });
    return {
      allocator,
      copiedAtDirectCalls: copied,
      copiedAtIndirectCalls: copied && (isModel || cost <= INDIRECT_LIMITS[scale]),
      shared: !copied || (!isModel && (calls === 0 || this.#addressTaken.has(entity))),
      splitByCall,
    };
  }
}
