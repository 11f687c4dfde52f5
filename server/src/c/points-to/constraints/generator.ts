/** Makes the constraints of a program: a system for each instance of a routine, linked into one for each file. */
import { ConstraintSystem, type Origin, type SystemOptions } from '../../../../../solver/src/index.js';
import type { Pause } from '../../../analysis/language.js';
import type { Entity, LinkedProgram, Routine } from '../../link/program.js';
import { NOTHING, type Effect } from '../flow/graph.js';
import { NO_ORIGIN } from '../memory/memory.js';
import type { Changes } from '../plan/changes.js';
import type { Plan } from '../plan/plan.js';
import { Allocation } from './allocation.js';
import { BlockCopies } from './block-copies.js';
import { Calls } from './calls.js';
import { Emitter } from './emitter.js';
import type { Instance, Reason } from './instance.js';
import { Instances } from './instances.js';
import { Values } from './values.js';
import type { World } from './world.js';

export class Generator {
  readonly system: ConstraintSystem;
  readonly calls: Calls;
  readonly instances: Instances;
  readonly #allocation: Allocation;
  readonly #blockCopies: BlockCopies;
  /** By path. */
  readonly #files = new Map<string, ConstraintSystem>();
  /** The instances that their files link. */
  readonly #linked = new Map<Instance, ConstraintSystem>();
  #surroundings: ConstraintSystem | undefined;

  constructor(
    readonly world: World,
    program: LinkedProgram,
    options: SystemOptions,
    pause?: Pause,
  ) {
    this.system = new ConstraintSystem(world.universe, options);
    this.instances = new Instances(world, (instance) => this.#constrain(instance));
    this.#allocation = new Allocation(world);
    this.#blockCopies = new BlockCopies(world);
    this.calls = new Calls(world, this.#allocation, this.instances);
    this.system.link(world.memory.facts);
    this.#link(program, pause);
  }

  instancesOf(routine: Routine): Instance[] {
    return [...(this.instances.byRoutine.get(routine.key) ?? [])];
  }

  reasonFor(origin: Origin): Reason | undefined {
    return this.instances.reasonFor(origin);
  }

  /** Replaces the constraints that an edit has changed. Those that come out the same cost the solver nothing. */
  update(program: LinkedProgram, plan: Plan, changes: Changes): void {
    const { instances, world } = this;
    instances.detachForgotten();
    world.adopt(plan, changes.entities);
    const present = new Set([...plan.routines.keys()].map(({ key }) => key));
    for (const [key, gone] of instances.byRoutine) if (!present.has(key)) instances.forget([...gone]);

    const stale = new Set<Instance>();
    for (const [routine, routinePlan] of plan.routines) {
      for (const instance of instances.byRoutine.get(routine.key) ?? []) {
        instance.routine = routine;
        instance.plan = routinePlan;
        if (changes.routines.has(routine)) stale.add(instance);
      }
    }
    // The type of a copy's heap objects depends on what its callers do with them.
    for (const instance of stale) instance.copies.forEach((copy) => stale.add(copy));
    const isLive = (instance: Instance): boolean =>
      instances.byRoutine.get(instance.routine.key)?.has(instance) === true;
    for (const instance of stale) if (isLive(instance)) instances.forget(instance.renew());
    for (const instance of stale) if (isLive(instance)) instances.generate(instance);
    this.#link(program);
  }

  #link(program: LinkedProgram, pause?: Pause): void {
    const { universe, plan } = this.world;
    const unwanted = new Set(this.#linked.keys());
    for (const [routine, { shared }] of plan.routines) {
      if (!shared) continue;
      pause?.();
      const instance = this.instances.shared(routine);
      if (unwanted.delete(instance)) continue;
      let file = this.#files.get(routine.unit.path);
      if (!file) {
        this.#files.set(routine.unit.path, (file = new ConstraintSystem(universe)));
        this.system.link(file);
      }
      file.link(instance.system);
      this.#linked.set(instance, file);
    }
    for (const instance of unwanted) {
      this.#linked.get(instance)?.unlink(instance.system);
      this.#linked.delete(instance);
    }
    if (this.#surroundings) this.system.unlink(this.#surroundings);
    this.system.link((this.#surroundings = new ConstraintSystem(universe)));
    this.#surround(new Emitter(this.#surroundings, NO_ORIGIN), program);
  }

  /** Adds what the system's start-up code and unseen code do to the program. */
  #surround(emit: Emitter, { entries, exposed }: LinkedProgram): void {
    const { world } = this;
    for (const routine of entries.flatMap((entry) => entry.routines)) {
      for (const [index, { kind }] of (routine.body.signature?.parameters ?? []).entries()) {
        if (kind !== 'pointer') continue;
        emit.flow(world.memory.constantOf(world.libraryMemory()), this.instances.shared(routine).parameter(index));
      }
    }
    const isVariable = ({ symbol }: Entity): boolean => symbol.shape.kind !== 'function';
    const undefinedVariables = [...world.plan.entities.values()].filter(
      (entity) => entity.provider === 'unknown' && isVariable(entity),
    );
    for (const entity of new Set([...exposed, ...undefinedVariables])) {
      emit.flow(world.memory.constantOf(world.addressOf(entity)), world.escaped);
      if (!isVariable(entity)) this.calls.callFromOutside(emit, entity, true);
    }
  }

  #constrain(instance: Instance): void {
    const { graph, plan, routine } = instance;
    const values = new Values(this.world, instance);
    if (plan.allocator) this.#allocation.define(instance, plan.allocator, values);
    else instance.atReturn().flow(values.setOf(graph.returned), instance.result);
    for (const [index, effect] of graph.effects.entries()) {
      if (!plan.omitted.has(effect)) this.#addEffect(instance.atEffect(index), effect, values);
    }
    for (let call = 0; call < graph.calls.length; call++) this.calls.add({ instance, call }, values);
    if (!routine.body.signature && !routine.body.instructions.some(({ op }) => op === 'store' || op === 'copy')) {
      const { memory, selectors } = this.world;
      const variable = memory.constantOf(this.world.addressOf(routine.entity));
      instance.atReturn().select(variable, selectors.writeAll(undefined), memory.constantOf(memory.null));
    }
    if (graph.calls.some(({ indirect }) => indirect)) {
      const { memory, universe } = this.world;
      instance.atReturn().flow(memory.constantOf(memory.null), (instance.signOfLife ??= universe.variable('set')));
    }
    // Every loop passes through a merge, so with these in the system a question about any other node has an end.
    for (const [id, node] of graph.nodes.entries()) if (node.op === 'merge') values.setOf(id);
    values.finish();
  }

  #addEffect(emit: Emitter, effect: Effect, values: Values): void {
    const { memory, selectors, escaped } = this.world;
    switch (effect.op) {
      case 'store':
        return values.store(emit, effect.address, effect.shape, values.setOf(effect.value));
      case 'copy':
        return this.#blockCopies.copy(emit, values.setOf(effect.to), values.setOf(effect.from), effect.extent);
      case 'zero':
        if (effect.address === NOTHING) return;
        return emit.select(
          values.setOf(effect.address),
          selectors.writeAll(effect.shape),
          memory.constantOf(memory.null),
        );
      case 'escape':
        return emit.flow(values.setOf(effect.value), escaped);
    }
  }
}
