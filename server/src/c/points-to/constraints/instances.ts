/** Decides which instance of a routine serves a call, and keeps them all. */
import type { Origin } from '../../../../../solver/src/index.js';
import { detachedRoutine, type Routine } from '../../link/program.js';
import { NO_ORIGIN } from '../memory/memory.js';
import { directCallee } from '../plan/direct-calls.js';
import type { RoutinePlan } from '../plan/plan.js';
import type { Emitter } from './emitter.js';
import { Instance, type CallSite, type Reason } from './instance.js';
import type { World } from './world.js';

/** Copies inside copies end here. Only calls through pointers can nest this deep. */
const DEEPEST_COPY = 12;

export class Instances {
  /** By the key of a routine. */
  readonly byRoutine = new Map<string, Set<Instance>>();
  /** Those that are not copies, by the key of their routine; for `deep`, after that of the call that they serve. */
  readonly #shared = new Map<string, Instance>();
  readonly #origins: { first: Origin; instance: Instance }[] = [];
  #nextOrigin = NO_ORIGIN + 1;
  readonly #waiting: Instance[] = [];
  readonly #forgotten: Instance[] = [];
  #isGenerating = false;

  constructor(
    private readonly world: World,
    private readonly constrain: (instance: Instance) => void,
  ) {}

  /** How many parts of graphs have been given constraints, those since replaced too. */
  get generated(): number {
    return this.#nextOrigin;
  }

  shared(routine: Routine, context = ''): Instance {
    const key = context + routine.key;
    let instance = this.#shared.get(key);
    if (!instance || !this.byRoutine.get(routine.key)?.has(instance)) {
      this.#shared.set(key, (instance = this.#add(routine, undefined)));
      this.generate(instance);
    }
    return instance;
  }

  /** The instance for a call, or for callers outside the program. Its file links it only if it has no other. */
  serving(emit: Emitter, routine: Routine, site?: CallSite): Instance {
    const own = site && (this.#copyFor(routine, site) ?? this.#splitFor(routine, site));
    const instance = own ?? this.shared(routine);
    if (own || instance.plan.copiedAtDirectCalls) emit.into.link(instance.system);
    return instance;
  }

  forget(instances: readonly Instance[]): void {
    const all = [...instances];
    for (const instance of all) {
      this.byRoutine.get(instance.routine.key)?.delete(instance);
      this.#forgotten.push(instance);
      all.push(...instance.copies);
    }
  }

  /** The objects of a forgotten instance stay in the solver's tables. Once no answer names them, they need no program. */
  detachForgotten(): void {
    for (const instance of this.#forgotten.splice(0)) instance.routine = detachedRoutine(instance.routine);
  }

  /** An instance that is made in the middle of another waits its turn, since chains of calls can be long. */
  generate(instance: Instance): void {
    this.#origins.push({ first: (instance.firstOrigin = this.#nextOrigin), instance });
    this.#nextOrigin += instance.originCount;
    this.#waiting.push(instance);
    if (this.#isGenerating) return;
    this.#isGenerating = true;
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) this.constrain(next);
    this.#isGenerating = false;
  }

  reasonFor(origin: Origin): Reason | undefined {
    let [low, high] = [0, this.#origins.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#origins[middle].first <= origin) low = middle + 1;
      else high = middle;
    }
    return this.#origins[low - 1]?.instance.reasonFor(origin);
  }

  #copyFor(routine: Routine, site: CallSite): Instance | undefined {
    const { instance, call } = site;
    const plan = this.#planOf(routine);
    if (!plan.copiedAtDirectCalls) return undefined;
    const isDirect = directCallee(instance.routine, instance.graph, instance.graph.calls[call]) !== undefined;
    if (!isDirect && !plan.copiedAtIndirectCalls) return undefined;
    let depth = 0;
    for (let outer: CallSite | undefined = site; outer; outer = outer.instance.caller) {
      if (outer.instance.routine.key === routine.key || (++depth > DEEPEST_COPY && !isDirect)) return undefined;
    }

    const { copies } = instance.stateOf(call);
    const live = this.byRoutine.get(routine.key);
    let copy = copies.find((candidate) => live?.has(candidate));
    if (!copy) {
      copies.push((copy = this.#add(routine, site)));
      this.generate(copy);
    }
    return copy;
  }

  /** Call strings of length one. An allocator's calls are told apart already. */
  #splitFor(routine: Routine, { instance, call }: CallSite): Instance | undefined {
    const isSplit = this.world.precision === 'deep' && this.#planOf(routine).splitByCall;
    return isSplit ? this.shared(routine, `${instance.routine.key}\n${call}\n`) : undefined;
  }

  #add(routine: Routine, caller: CallSite | undefined): Instance {
    const instance = new Instance(this.world.universe, routine, this.#planOf(routine), caller);
    const siblings = this.byRoutine.get(routine.key);
    if (siblings) siblings.add(instance);
    else this.byRoutine.set(routine.key, new Set([instance]));
    return instance;
  }

  #planOf(routine: Routine): RoutinePlan {
    const plan = this.world.plan.routines.get(routine);
    if (!plan) throw new Error(`${routine.entity.name} is called, but was not planned`);
    return plan;
  }
}
