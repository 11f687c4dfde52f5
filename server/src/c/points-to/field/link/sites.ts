/** Joins the calls that a file has left open: those through a pointer, and those of a function that has a model. */
import type { ConstraintSystem, SetExpr, SetVariable } from '../../../../../../solver/src/index.js';
import { addTo } from '../../../../analysis/collections.js';
import { Signals } from '../../../../analysis/queries/signal.js';
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import type { FunctionLayout, LayoutType } from '../../../ir/layout-type.js';
import type { Entity, Routine } from '../../../link/program.js';
import type { Emitter } from '../emitter.js';
import { isUntypedPointer } from '../file/calls.js';
import { originCount } from '../file/context.js';
import { accepts } from '../functions.js';
import { Kind } from '../name-table.js';
import { localIndex, Role } from '../names.js';
import { addHandover, handoversAt } from './handovers.js';
import { ModelScheme } from './model-scheme.js';
import type { World } from './world.js';

/** A call, by the key of its body and its tag. */
export interface Site {
  readonly body: string;
  readonly tag: number;
  readonly signature: FunctionLayout;
  readonly count: number;
}

/** A model's constraints for one call in the user's code. */
export interface Instance {
  readonly key: string;
  /** The key of the model. */
  readonly model: string;
  readonly served: Site;
  readonly system: ConstraintSystem;
  readonly indirectCalls: Site[];
  /** The keys of the other models that it calls. */
  readonly models: string[];
}

export function namedCallee(
  { body, entities }: Pick<Routine, 'body' | 'entities'>,
  call: CallInstruction,
): Entity | undefined {
  const callee = body.instructions.at(call.callee);
  const entity = callee.op === 'symbol' ? entities.get(callee.symbol) : undefined;
  return entity?.isFunction ? entity : undefined;
}

export function instanceKey({ body, tag }: Pick<Site, 'body' | 'tag'>, model: string): string {
  return `${body} ${tag} ${model}`;
}

export class Sites {
  readonly instances = new Map<string, Instance>();
  /** By the key of a model: the calls through pointers in all its instances. */
  readonly #indirectCalls = new Map<string, Site[]>();
  readonly #schemes = new WeakMap<Routine, ModelScheme>();
  readonly #signals = new Signals<string>();

  /** `modelOf` takes an entity's key. `onInstance` is told of the types that each new instance needs rules for. */
  constructor(
    private readonly world: World,
    private readonly modelOf: (key: string) => Entity | undefined,
    private readonly onInstance: (types: ReadonlyMap<string, LayoutType>) => void,
  ) {}

  at(body: string, value: Value, { signature, arguments: given }: CallInstruction): Site {
    return { body, tag: this.world.table.tags.tagOf(body, value), signature, count: given.length };
  }

  /** `served` is the call in the user's code that `site` is, or lies behind. */
  add(emit: Emitter, site: Site, callee: Entity | undefined, served = site): void {
    const { world } = this;
    emit.origin = this.originOf(served);
    if (callee) return this.#call(emit, site, callee, served);
    const { origin } = emit;
    const models = this.local(site, Role.Punned);
    emit.select(this.local(site, Role.Callee), world.names.selector('models'), models);
    emit.system.onSource(
      models,
      (source, into) => {
        const name = world.table.nameOf(source);
        // During an edit the variable can still hold what another instruction of that number put there.
        const isCalled = name?.kind === Kind.Function && accepts(site.signature, site.count, name);
        const model = isCalled ? this.modelOf(name.id) : undefined;
        const inner = world.emitter(into);
        inner.origin = origin;
        if (model) this.#call(inner, site, model, served);
      },
      origin,
    );
  }

  originOf({ body, tag }: Site): number {
    return this.world.origins.reserve({ body, site: tag }, 1);
  }

  /** A query may ask about an instance before the solver has made it. */
  instance(key: string): Instance | undefined {
    const instance = this.instances.get(key);
    if (!instance) this.#signals.read(key);
    return instance;
  }

  indirectCallsIn(model: string): readonly Site[] {
    this.#signals.read(model);
    return this.#indirectCalls.get(model) ?? [];
  }

  local({ body, tag }: Site, role: number): SetVariable {
    return this.world.table.get(Kind.Local, body, localIndex(tag, role)) as SetVariable;
  }

  #call(emit: Emitter, site: Site, callee: Entity, served: Site): void {
    const { names } = emit;
    const routine = callee.provider === 'model' ? callee.routines.at(0) : undefined;
    const instance = routine && this.#instance(routine, served);
    if (instance) emit.system.link(instance.system);
    const key = instance?.key ?? callee.key;
    const { parameters } = routine?.body.signature ?? (callee.symbol.layout as FunctionLayout);
    for (let index = 0; index < site.count; index++) {
      const taker =
        index < parameters.length ? names.variable(Kind.Parameter, key, index) : names.variable(Kind.Extras, key);
      emit.include(this.local(site, Role.Argument + index), taker);
    }
    emit.include(names.variable(Kind.Result, key), this.local(site, Role.Value));
    // The file took it for a model, which makes its own blocks.
    if (!instance && isUntypedPointer(site.signature.result))
      emit.include(this.world.table.get(Kind.Block, site.body, site.tag) as SetExpr, this.local(site, Role.Value));
  }

  #instance(routine: Routine, served: Site): Instance {
    const { world } = this;
    const { body, entity } = routine;
    const key = instanceKey(served, entity.key);
    const known = this.instances.get(key);
    if (known) return known;
    const scheme = this.#schemeOf(routine);
    const { system } = world.emitter();
    const instance: Instance = { key, model: entity.key, served, system, indirectCalls: [], models: [] };
    this.instances.set(key, instance);
    scheme.copyInto(system, key, world.origins.reserve({ body: served.body, site: served.tag }, originCount(body)));
    for (const value of scheme.sites) {
      const call = body.instructions.at(value) as CallInstruction;
      const [site, callee] = [this.at(key, value, call), namedCallee(routine, call)];
      if (callee) instance.models.push(callee.key);
      else instance.indirectCalls.push(site);
      this.add(world.emitter(system), site, callee, served);
    }
    for (const value of scheme.handovers) {
      const site = this.at(key, value, body.instructions.at(value) as CallInstruction);
      for (const handover of handoversAt(routine.home, body, value, world.layouts))
        addHandover(world.emitter(system), this, site, handover, served);
    }
    for (const site of instance.indirectCalls) addTo(this.#indirectCalls, entity.key, site);
    for (const changed of instance.indirectCalls.length > 0 ? [key, entity.key] : [key]) this.#signals.touch(changed);
    this.onInstance(scheme.types);
    return instance;
  }

  #schemeOf(routine: Routine): ModelScheme {
    let scheme = this.#schemes.get(routine);
    if (scheme?.version !== routine.home.version)
      this.#schemes.set(routine, (scheme = new ModelScheme(this.world, routine)));
    return scheme;
  }
}
