/** Makes the constraints of a program: a system for each instance of a routine, linked into one for each file. */
import { ConstraintSystem, type Origin, type SystemOptions } from '../../../../../solver/src/index.js';
import type { CUnit } from '../../ir/unit.js';
import type { Entity, LinkedProgram, Routine } from '../../link/program.js';
import { NOTHING, type Effect } from '../flow/graph.js';
import { NO_ORIGIN } from '../memory/memory.js';
import { directCallee, graphOf } from '../plan/plan.js';
import { Allocation } from './allocation.js';
import { BlockCopies } from './block-copies.js';
import { Calls } from './calls.js';
import { Emitter } from './emitter.js';
import { Instance, type CallSite, type Reason } from './instance.js';
import { Values } from './values.js';
import type { World } from './world.js';

/** Copies inside copies end here. Only calls through pointers can nest this deep. */
const DEEPEST_COPY = 12;

export class Generator {
  readonly system: ConstraintSystem;
  readonly calls: Calls;
  readonly #allocation: Allocation;
  readonly #blockCopies: BlockCopies;
  readonly #shared = new Map<Routine, Instance>();
  /** For `deep`: by a call, named by its routine and index, the instances of its callees. */
  readonly #byCall = new Map<Routine, Map<Routine, Instance>[]>();
  readonly #instances = new Map<Routine, Instance[]>();
  /** In order of their origins. */
  readonly #all: Instance[] = [];
  readonly #waiting: Instance[] = [];
  #isGenerating = false;

  constructor(
    readonly world: World,
    program: LinkedProgram,
    options: SystemOptions,
  ) {
    this.system = new ConstraintSystem(world.universe, options);
    this.#allocation = new Allocation(world);
    this.#blockCopies = new BlockCopies(world);
    this.calls = new Calls(world, this.#allocation, (emit, routine, site) => this.#instantiate(emit, routine, site));
    this.system.link(world.memory.facts);

    const files = new Map<CUnit, ConstraintSystem>();
    for (const [routine, { shared }] of world.plan.routines) {
      if (!shared) continue;
      let file = files.get(routine.unit);
      if (!file) {
        files.set(routine.unit, (file = new ConstraintSystem(world.universe)));
        this.system.link(file);
      }
      file.link(this.#sharedInstance(routine).system);
    }
    this.#openTo(program);
  }

  get instanceCount(): number {
    return this.#all.length;
  }

  instancesOf(routine: Routine): readonly Instance[] {
    return this.#instances.get(routine) ?? [];
  }

  reasonFor(origin: Origin): Reason | undefined {
    let [low, high] = [0, this.#all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#all[middle].firstOrigin <= origin) low = middle + 1;
      else high = middle;
    }
    return this.#all[low - 1]?.reasonFor(origin);
  }

  /** Adds what the system's start-up code and unseen code do to the program. */
  #openTo({ entries, exposed, routines }: LinkedProgram): void {
    const { world } = this;
    const emit = new Emitter(this.system, NO_ORIGIN);
    for (const routine of entries.flatMap((entry) => entry.routines)) {
      for (const [index, { kind }] of (routine.body.signature?.parameters ?? []).entries()) {
        if (kind !== 'pointer') continue;
        emit.flow(world.memory.constantOf(world.libraryMemory()), this.#sharedInstance(routine).parameter(index));
      }
    }
    const named = [...new Set(routines.map((routine) => routine.entities))].flatMap((names) => [...names.values()]);
    const isVariable = ({ symbol }: Entity): boolean => symbol.shape.kind !== 'function';
    const undefinedVariables = named.filter((entity) => entity.provider === 'unknown' && isVariable(entity));
    for (const entity of new Set([...exposed, ...undefinedVariables])) {
      emit.flow(world.memory.constantOf(world.addressOf(entity)), world.escaped);
      if (!isVariable(entity)) this.calls.callFromOutside(emit, entity, true);
    }
  }

  #instantiate(emit: Emitter, routine: Routine, site: CallSite | undefined): Instance {
    const own = site && (this.#copyFor(routine, site) ?? this.#instanceByCall(routine, site));
    const instance = own ?? this.#sharedInstance(routine);
    if (own || !instance.plan.shared) emit.into.link(instance.system);
    return instance;
  }

  #copyFor(routine: Routine, site: CallSite): Instance | undefined {
    const { instance, call } = site;
    const plan = this.world.plan.routines.get(routine);
    const isDirect = directCallee(instance.routine, instance.graph, instance.graph.calls[call]) !== undefined;
    if (!(isDirect ? plan?.copiedAtDirectCalls : plan?.copiedAtIndirectCalls)) return undefined;
    let depth = 0;
    for (let outer: CallSite | undefined = site; outer; outer = outer.instance.caller) {
      if (outer.instance.routine === routine || (++depth > DEEPEST_COPY && !isDirect)) return undefined;
    }
    return this.#remembered(((instance.copies ??= [])[call] ??= new Map()), routine, site);
  }

  /** Call strings of length one. An allocator's calls are told apart already. */
  #instanceByCall(routine: Routine, { instance, call }: CallSite): Instance | undefined {
    if (this.world.precision !== 'deep' || !this.world.plan.routines.get(routine)?.splitByCall) return undefined;
    let calls = this.#byCall.get(instance.routine);
    if (!calls) this.#byCall.set(instance.routine, (calls = []));
    return this.#remembered((calls[call] ??= new Map()), routine, undefined);
  }

  #sharedInstance(routine: Routine): Instance {
    return this.#remembered(this.#shared, routine, undefined);
  }

  #remembered(known: Map<Routine, Instance>, routine: Routine, caller: CallSite | undefined): Instance {
    let instance = known.get(routine);
    if (instance) return instance;
    const plan = this.world.plan.routines.get(routine);
    if (!plan) throw new Error(`${routine.entity.name} is called, but was not planned`);
    const last = this.#all.at(-1);
    const firstOrigin = last ? last.firstOrigin + last.originCount : NO_ORIGIN + 1;
    instance = new Instance(this.world.universe, routine, graphOf(routine), plan, firstOrigin, caller);
    known.set(routine, instance);
    this.#all.push(instance);
    const siblings = this.#instances.get(routine);
    if (siblings) siblings.push(instance);
    else this.#instances.set(routine, [instance]);
    this.#generate(instance);
    return instance;
  }

  /** An instance that is made in the middle of another waits its turn, since chains of calls can be long. */
  #generate(instance: Instance): void {
    this.#waiting.push(instance);
    if (this.#isGenerating) return;
    this.#isGenerating = true;
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) this.#constrain(next);
    this.#isGenerating = false;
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
