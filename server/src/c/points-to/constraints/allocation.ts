/**
 * Allocators. Each tells its callers, through a set of promises, what a call of it gives: a new block, or one of the
 * arguments. The promises are found while solving, so an allocator can sit behind a function pointer.
 */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import { NOTHING, type NodeId } from '../flow/graph.js';
import { ANY_POINTER } from '../memory/layout.js';
import { beginsWith } from '../memory/likeness.js';
import { isStorage } from '../memory/navigator.js';
import { MemoryObject } from '../memory/objects.js';
import type { AllocatorPlan } from '../plan/allocators.js';
import { directCallee } from '../plan/direct-calls.js';
import { originsOf } from '../plan/origins.js';
import type { Emitter } from './emitter.js';
import type { CallSite, Instance } from './instance.js';
import type { Values } from './values.js';
import type { World } from './world.js';

/** A new block, a new block full of zeros, or the argument of that index. */
type Promised = 'block' | 'zeros' | number;

interface Allocator {
  readonly promises: SetVariable;
  /** The objects of all its calls. Its body sees these where it would see a block of its own. */
  readonly blocks: SetVariable;
  /** Its promises, if code outside the program calls it, and the blocks that such code gets. */
  readonly outsideCalls: SetVariable;
  readonly forOutside: SetVariable;
}

export class Allocation {
  readonly #world: World;
  readonly #allocators = new WeakMap<Instance, Allocator>();
  readonly #constants = new Map<Promised, SetExpr>();
  readonly #promised = new Map<SetExpr, Promised>();

  constructor(world: World) {
    this.#world = world;
  }

  /** States what the body itself promises. Its `result` gets what else it gives through its outlet. */
  define(instance: Instance, plan: AllocatorPlan, values: Values): void {
    const { selectors, memory } = this.#world;
    const { promises, blocks, outsideCalls, forOutside } = this.#allocatorOf(instance);
    const emit = instance.atReturn();
    for (const index of plan.passed) emit.flow(this.#constantOf(index), promises);
    for (const other of plan.others) emit.flow(values.setOf(other), instance.result);
    for (const address of plan.carved) {
      emit.flow(this.#constantOf(plan.zeroes ? 'zeros' : 'block'), promises);
      emit.select(values.setOf(address), selectors.carve(), blocks);
      const inUse = selectors.keep('in use', (location) => !isStorage(location));
      emit.select(values.setOf(address), inUse, instance.result);
    }
    const [call] = plan.forwarded.keys();
    emit.onSource(outsideCalls, (source, emit) => {
      const promise = this.#promised.get(source);
      if (typeof promise === 'number' || call === undefined) return;
      emit.flow(memory.constantOf(this.#objectAt({ instance, call }, promise === 'zeros').start), forOutside);
    });
    for (const call of plan.forwarded.keys()) {
      for (const argument of instance.graph.calls[call].arguments) {
        for (const { node } of originsOf(instance.graph, argument)) values.setOf(node);
      }
    }
  }

  call(emit: Emitter, site: CallSite, callee: Instance, { outlet }: AllocatorPlan): void {
    const { universe, selectors } = this.#world;
    const { promises, blocks } = this.#allocatorOf(callee);
    const { graph, sets } = site.instance;
    const call = graph.calls[site.call];
    const given = outlet === 'result' ? (sets[call.result] as SetVariable | undefined) : this.#outputAt(site);
    if (given === undefined) return;
    if (outlet !== 'result')
      emit.select(sets[call.arguments[outlet]] ?? universe.zero, selectors.write(ANY_POINTER), given);
    emit.flow(callee.result, given);
    this.forward(emit, site, callee.result);
    emit.onSource(promises, (source, emit) =>
      this.keep(emit, site, this.#promised.get(source) ?? 'block', given, blocks),
    );
  }

  /** If the caller is an allocator that hands on what this call gives, `value` is among its own results. */
  forward(emit: Emitter, { instance, call }: CallSite, value: SetExpr): void {
    const isMoved = instance.plan.allocator?.forwarded.get(call);
    if (isMoved)
      emit.select(value, this.#world.selectors.move({ kind: 'bytes', distance: undefined }), instance.result);
    else if (isMoved === false) emit.flow(value, instance.result);
  }

  /** Adds to `given` what the callee at `site` promised. */
  keep(emit: Emitter, site: CallSite, promise: Promised, given: SetVariable, calleeBlocks?: SetVariable): void {
    const { instance } = site;
    const plan = instance.plan.allocator;
    const own = plan?.forwarded.has(site.call) ? this.#allocatorOf(instance) : undefined;

    if (typeof promise === 'number') {
      const argument = instance.graph.calls[site.call].arguments[promise] ?? NOTHING;
      emit.flow(instance.sets[argument] ?? this.#world.universe.zero, given);
      if (own) this.#passOn(emit, instance, argument, own);
      return;
    }
    const made = own?.blocks ?? this.#world.memory.constantOf(this.#objectAt(site, promise === 'zeros').start);
    emit.flow(made, given);
    if (calleeBlocks !== undefined) emit.flow(made, calleeBlocks);
    if (own) emit.flow(this.#constantOf(plan?.zeroes ? 'zeros' : promise), own.promises);
  }

  /** The blocks that callers outside the program get. They are named by the allocator's own call. */
  callFromOutside(emit: Emitter, callee: Instance): SetVariable {
    const { promises, blocks, outsideCalls, forOutside } = this.#allocatorOf(callee);
    emit.flow(promises, outsideCalls);
    emit.flow(forOutside, blocks);
    return forOutside;
  }

  #outputAt({ instance, call }: CallSite): SetVariable {
    return (instance.stateOf(call).output ??= this.#world.universe.variable('set'));
  }

  #passOn(emit: Emitter, instance: Instance, argument: NodeId, own: Allocator): void {
    for (const origin of originsOf(instance.graph, argument)) {
      const node = instance.graph.nodes[origin.node];
      if (node.op === 'parameter') emit.flow(this.#constantOf(node.index), own.promises);
      else if (node.op !== 'result' || !instance.plan.allocator?.forwarded.has(node.call)) {
        emit.flow(instance.sets[origin.node] ?? this.#world.universe.zero, instance.result);
      }
    }
  }

  #objectAt(site: CallSite, isZeroed: boolean): MemoryObject {
    const { instance, call } = site;
    const { memory, plan } = this.#world;
    const { shape, isMeasured } = typeAtBirth(site);
    const { graph, routine } = instance;
    const [callee] = directCallee(routine, graph, graph.calls[call])?.routines ?? [];
    const outlet = plan.routines.get(callee)?.allocator?.outlet ?? 'result';
    const key = `${isZeroed} ${isMeasured} ${shape?.key} ${outlet}`;
    const { objects } = instance.stateOf(call);
    let object = objects.get(key);
    if (!object) {
      objects.set(key, (object = new MemoryObject({ kind: 'heap', instance, call, outlet, isMeasured }, shape)));
      if (isZeroed) memory.fill(object, memory.null);
    }
    return object;
  }

  #allocatorOf(instance: Instance): Allocator {
    const { universe } = this.#world;
    let allocator = this.#allocators.get(instance);
    if (!allocator) {
      const set = (): SetVariable => universe.variable('set');
      allocator = { promises: set(), blocks: set(), outsideCalls: set(), forOutside: set() };
      this.#allocators.set(instance, allocator);
    }
    return allocator;
  }

  #constantOf(promise: Promised): SetExpr {
    let constant = this.#constants.get(promise);
    if (constant === undefined) {
      this.#constants.set(promise, (constant = this.#world.universe.constant(`promise of ${promise}`)));
      this.#promised.set(constant, promise);
    }
    return constant;
  }
}

/**
 * The type that a new block is cast to or measured for, refined by the callers that it is returned to. A wrong guess
 * costs only precision, since any other use of the block gets a view.
 */
function typeAtBirth(start: CallSite): { shape: Shape | undefined; isMeasured: boolean } {
  let shape: Shape | undefined;
  let isMeasured = false;
  for (let site: CallSite | undefined = start; site; site = returnedTo(site)) {
    const call = site.instance.graph.calls[site.call];
    for (const hint of [call.usedAs, call.measured]) {
      const isLarger = shape?.kind === 'record' && hint?.kind === 'record' && !hint.union && hint.size > shape.size;
      if (!shape || (isLarger && beginsWith(hint, shape))) shape = hint;
    }
    isMeasured ||= shape !== undefined && call.measured?.key === shape.key && call.isOneElement;
  }
  return { shape, isMeasured };
}

function returnedTo({ instance: { graph, caller }, call }: CallSite): CallSite | undefined {
  const { result } = graph.calls[call];
  const isReturned =
    caller && originsOf(graph, graph.returned).some(({ node, displaced }) => node === result && !displaced);
  return isReturned ? caller : undefined;
}
