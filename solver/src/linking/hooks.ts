import { Kind } from '../expressions/kinds.js';
import type { Universe } from '../expressions/universe.js';
import type { ConstraintSystem } from '../system.js';

type Run = (source: number, uses: readonly number[]) => ConstraintSystem;

/** A client's function, with what it has added for each source so far. */
export class Hook {
  private readonly results = new Map<number, ConstraintSystem>();

  /** `uses` are the expressions that the function is given. Without them, it may use any, and cannot be copied. */
  constructor(
    readonly run: Run,
    readonly uses: readonly number[] | undefined,
  ) {}

  resultFor(source: number): ConstraintSystem {
    let result = this.results.get(source);
    if (result === undefined) this.results.set(source, (result = this.run(source, this.uses ?? NOTHING)));
    return result;
  }
}

const NOTHING: readonly number[] = [];

/** Weak, so that a hook and all that it refers to go when the systems and schemes that hold it do. */
const registries = new WeakMap<Universe, WeakRef<Hook>[]>();

/** The upper bound that stands for `hook`. Its operands are what the hook uses, so they are renamed like any others. */
export function registerHook(universe: Universe, hook: Hook): number {
  const registry = registries.get(universe) ?? [];
  registries.set(universe, registry);
  return universe.store.fresh(Kind.Hook, 'set', undefined, registry.push(new WeakRef(hook)) - 1, hook.uses);
}

/** The same function with other expressions to use, and with no answers yet. */
export function copyHook(universe: Universe, sink: number, uses: readonly number[]): number {
  return registerHook(universe, new Hook(hookOf(universe, sink).run, uses));
}

export function hookOf(universe: Universe, sink: number): Hook {
  const hook = registries.get(universe)?.[universe.store.head(sink)].deref();
  if (hook === undefined) throw new Error('a hook was used after all the systems that held it were dropped');
  return hook;
}
