import { Kind } from '../expressions/kinds.js';
import type { Universe } from '../expressions/universe.js';
import type { ConstraintSystem } from '../system.js';

/** A client's function, with what it has added for each source so far. */
export class Hook {
  private readonly results = new Map<number, ConstraintSystem>();

  constructor(private readonly run: (source: number) => ConstraintSystem) {}

  resultFor(source: number): ConstraintSystem {
    let result = this.results.get(source);
    if (result === undefined) this.results.set(source, (result = this.run(source)));
    return result;
  }
}

/** Weak, so that a hook and all that it refers to go when the systems that hold it do. */
const registries = new WeakMap<Universe, WeakRef<Hook>[]>();

/** The upper bound that stands for `hook`. */
export function registerHook(universe: Universe, hook: Hook): number {
  const registry = registries.get(universe) ?? [];
  registries.set(universe, registry);
  return universe.store.fresh(Kind.Hook, 'set', undefined, registry.push(new WeakRef(hook)) - 1);
}

export function hookOf(universe: Universe, sink: number): Hook {
  const hook = registries.get(universe)?.[universe.store.head(sink)].deref();
  if (hook === undefined) throw new Error('a hook was used after all the systems that held it were dropped');
  return hook;
}
