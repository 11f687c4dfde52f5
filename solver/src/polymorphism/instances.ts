import type { SchemaCall, Strategy } from './strategies.js';

/**
 * The instances of schemas, one for each context that a strategy picks. A system has one for its calls. A client that
 * makes each copy's constraints itself, as values come to need them, keeps its own.
 */
export class Instances<Instance> {
  private readonly made = new Map<string, Instance>();

  constructor(private readonly strategy: Strategy) {}

  get size(): number {
    return this.made.size;
  }

  /** The instance that serves `call`. `make` is asked for it if there is none yet. */
  serving(call: SchemaCall, make: (context: readonly number[]) => Instance): Instance {
    const context = this.strategy(call);
    const key = `${call.schema} ${context.join()}`;
    let instance = this.made.get(key);
    if (instance === undefined) this.made.set(key, (instance = make(context)));
    return instance;
  }
}
