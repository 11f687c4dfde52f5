/** Joins calls to their callees, as those are found. */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import type { Entity } from '../../link/program.js';
import { ARGUMENT_LIST, type FlowCall } from '../flow/graph.js';
import { directCallee } from '../plan/direct-calls.js';
import { typesOf, type Plan } from '../plan/plan.js';
import { canCall } from '../signatures.js';
import type { Allocation } from './allocation.js';
import type { Emitter } from './emitter.js';
import type { CallSite, Instance } from './instance.js';
import type { Instances } from './instances.js';
import { functionsOnly, Outside } from './outside.js';
import { isSortable } from './puns.js';
import { argumentsOf, type Values } from './values.js';
import type { World } from './world.js';

/** Whether an indirect call can mean the function: by its own type, or by one that the program casts it to. */
export function accepts(plan: Plan, call: FlowCall, entity: Entity): boolean {
  return typesOf(plan, entity).some(
    (shape) => shape.kind === 'function' && canCall(call.signature, call.arguments.length, shape),
  );
}

export class Calls {
  readonly outside: Outside;
  readonly #world: World;
  readonly #allocation: Allocation;
  readonly #instances: Instances;

  constructor(world: World, allocation: Allocation, instances: Instances) {
    this.#world = world;
    this.#allocation = allocation;
    this.#instances = instances;
    this.outside = new Outside(world, (emit, entity, isHandedOver) => this.callFromOutside(emit, entity, isHandedOver));
  }

  add(site: CallSite, values: Values): void {
    const { instance } = site;
    const { memory } = this.#world;
    const call = instance.graph.calls[site.call];
    const emit = instance.atCall(site.call);
    const direct = directCallee(instance.routine, instance.graph, call);
    values.setOf(call.result);
    if (direct?.provider !== 'library') call.arguments.forEach((argument) => values.setOf(argument));
    if (direct) return this.#call(emit, site, direct);

    emit.onSource(emit.selected(values.setOf(call.callee), functionsOnly(this.#world)), (source, emit) => {
      const { birth } = memory.locationOf(source).object;
      if (birth.kind !== 'function') this.#callUnknown(emit, site, undefined);
      else if (!this.#world.isReplaced(birth.entity) && accepts(this.#world.plan, call, birth.entity))
        this.#call(emit, site, birth.entity);
    });
  }

  callFromOutside(emit: Emitter, entity: Entity, isHandedOver: boolean): void {
    const { outside } = this;
    if (entity.provider !== 'source') return;
    for (const routine of entity.routines) {
      const { signature } = routine.body;
      if (!signature) continue;
      const callee = this.#instances.serving(emit, routine);
      for (const [index, shape] of signature.parameters.entries()) {
        emit.flow(isHandedOver ? outside.supplied(shape) : outside.unknown(shape), callee.parameter(index));
      }
      if (signature.variadic) this.#passExtra(emit, this.#world.memory.constantOf(this.#world.memory.unknown), callee);
      const results = [callee.result];
      if (callee.plan.allocator) results.push(this.#allocation.callFromOutside(emit, callee));
      for (const result of results) {
        if (isHandedOver) outside.handOver(emit, result, signature.result);
        else outside.lose(emit, result, signature.result);
      }
    }
  }

  #call(emit: Emitter, site: CallSite, entity: Entity): void {
    const { memory, plan } = this.#world;
    const call = site.instance.graph.calls[site.call];
    if (plan.isDeclaredAllocator(entity)) {
      if (!entity.name.startsWith('__whither_')) this.#return(emit, site, memory.constantOf(memory.null));
      const result = site.instance.sets[call.result] as SetVariable | undefined;
      const promise = entity.name === '__whither_allocate_zeroed' ? 'zeros' : 'block';
      if (result !== undefined) this.#allocation.keep(emit, site, promise, result);
      const callees = entity.routines.map((routine) => this.#instances.serving(emit, routine, site));
      callees.forEach((callee) => this.#pass(emit, site, callee));
    } else if (entity.routines.length > 0) {
      for (const routine of entity.routines) {
        const callee = this.#instances.serving(emit, routine, site);
        this.#pass(emit, site, callee);
        if (callee.plan.allocator) this.#allocation.call(emit, site, callee, callee.plan.allocator);
        else this.#return(emit, site, callee.result, routine.body.signature?.result);
      }
    } else if (entity.provider === 'library' || entity.name === '__whither_owned') {
      if (call.signature.result.kind !== 'pointer') return;
      const pointee = call.usedAs ?? call.resultPointee;
      this.#return(emit, site, memory.constantOf(this.#world.libraryMemory(pointee)));
    } else if (entity.name !== '__whither_any') {
      this.#callUnknown(emit, site, entity.name.startsWith('__whither_') ? undefined : entity);
    }
  }

  /** A function with no body, or with no `entity` one that is not even known. */
  #callUnknown(emit: Emitter, site: CallSite, entity: Entity | undefined): void {
    const { outside } = this;
    const { signature, pointees } = site.instance.graph.calls[site.call];
    for (const [index, argument] of this.#argumentsAt(site).entries()) {
      const shape = signature.parameters[index];
      if (entity) outside.handOver(emit, argument, shape, pointees[index], entity.symbol.constParameters[index]);
      else outside.lose(emit, argument, shape, pointees[index]);
    }
    this.#return(emit, site, entity ? outside.supplied(signature.result) : outside.unknown(signature.result));
  }

  #argumentsAt({ instance, call }: CallSite): SetExpr[] {
    return instance.graph.calls[call].arguments.map((node) => instance.sets[node] ?? this.#world.universe.zero);
  }

  #pass(emit: Emitter, site: CallSite, callee: Instance): void {
    const { signature } = callee.routine.body;
    const { typedExtras, signature: given } = site.instance.graph.calls[site.call];
    for (const [index, argument] of this.#argumentsAt(site).entries()) {
      if (argument === this.#world.universe.zero) continue;
      const taken = signature?.parameters[index];
      if (taken) this.#assign(emit, argument, given.parameters[index], callee.parameter(index), taken);
      else if (signature?.variadic) this.#passExtra(emit, argument, callee, typedExtras.includes(index));
    }
  }

  /** A call through a pointer of another type converts with no cast in the code. */
  #assign(emit: Emitter, value: SetExpr, from: Shape | undefined, target: SetVariable, to: Shape): void {
    const { plan, selectors } = this.#world;
    const isConverted = from !== undefined && from.key !== to.key;
    if (isConverted && plan.kinship.isStrict && isSortable(to) && to.to !== 'bytes') {
      return emit.select(value, selectors.move({ kind: 'narrow', to }), target);
    }
    emit.flow(value, target);
  }

  #passExtra(emit: Emitter, argument: SetExpr, callee: Instance, isTyped = false): void {
    const { memory, plan } = this.#world;
    const { offset } = ARGUMENT_LIST.members[Number(isTyped && plan.kinship.isStrict)];
    for (const cell of memory.cellsAt(argumentsOf(callee).at(offset))) emit.flow(argument, cell);
  }

  #return(emit: Emitter, site: CallSite, value: SetExpr, shape?: Shape): void {
    const call = site.instance.graph.calls[site.call];
    const result = site.instance.sets[call.result] as SetVariable | undefined;
    if (result !== undefined) this.#assign(emit, value, shape, result, call.signature.result);
    this.#allocation.forward(emit, site, value);
  }
}
