import type { Settings, SolveResult, Statistics } from './options.js';
import { Chains } from './asking/chains.js';
import { Inconsistencies } from './asking/inconsistencies.js';
import { Values } from './asking/values.js';
import { Resolver } from './resolver.js';
import type { ConstraintSystem } from './system.js';

/** How much of one system a solution has taken in. */
export class Reader {
  constraints = 0;
  links = 0;
  private waiting = false;

  constructor(
    readonly system: ConstraintSystem,
    private readonly queue: Reader[],
  ) {}

  /** Called when the system has something new. */
  wake(): void {
    if (!this.waiting) this.queue.push(this);
    this.waiting = true;
  }

  sleep(): void {
    this.waiting = false;
  }
}

const COMPLETE: SolveResult = Object.freeze({ complete: true });
const STEPS_BETWEEN_CHECKS = 256;

/** The solved form of a system and of all that it links. It follows them as they grow. */
export class Solution {
  readonly resolver: Resolver;
  readonly values: Values;
  readonly inconsistencies: Inconsistencies;
  private readonly readers = new Map<ConstraintSystem, Reader>();
  private readonly unread: Reader[] = [];
  private constraints = 0;
  private solving = false;
  private settled = false;
  private index: Chains | undefined;

  constructor(
    root: ConstraintSystem,
    private readonly settings: Settings,
  ) {
    this.resolver = new Resolver(root.universe, settings, (hook, source) => this.follow(root.runHook(hook, source)));
    this.values = new Values(this.resolver, () => this.solve());
    this.inconsistencies = new Inconsistencies(this.resolver, () => this.chains);
    this.follow(root);
  }

  solve(pause?: () => void): SolveResult {
    if (this.solving) return { complete: false };
    if (this.settled && this.unread.length === 0 && !this.resolver.hasPending) return COMPLETE;
    this.settled = false;
    this.index = undefined;
    this.solving = true;
    try {
      for (let steps = 0; ; steps++) {
        if (steps % STEPS_BETWEEN_CHECKS === 0) {
          const exceeded = this.exceededLimit();
          if (exceeded !== undefined) return { complete: false, exceeded };
          pause?.();
        }
        if (this.unread.length > 0) this.readAll();
        if (!this.resolver.step()) break;
      }
      this.settled = true;
      return COMPLETE;
    } finally {
      this.solving = false;
    }
  }

  statistics(): Statistics {
    const { variables, graph, mergedProjections, work } = this.resolver.sets;
    const { edges, edgesAdded, collapsed, waves } = graph;
    const { bytes, instances } = this.resolver;
    const sizes = { constraints: this.constraints, variables, edges, edgesAdded, instances: instances.count };
    return { ...sizes, collapsed, mergedProjections, waves, work, bytes };
  }

  get chains(): Chains {
    return (this.index ??= new Chains(this.resolver));
  }

  private exceededLimit(): SolveResult['exceeded'] {
    if (this.resolver.sets.work > this.settings.maxWork) return 'work';
    return this.resolver.bytes > this.settings.maxBytes ? 'memory' : undefined;
  }

  private follow(system: ConstraintSystem): void {
    if (this.readers.has(system)) return;
    const reader = new Reader(system, this.unread);
    this.readers.set(system, reader);
    (system.readers ??= []).push(reader);
    reader.wake();
  }

  private readAll(): void {
    for (const reader of this.unread) {
      const { log, links } = reader.system;
      for (; reader.constraints < log.length; reader.constraints += 3) {
        const reason = this.resolver.reasons.given(log[reader.constraints + 2]);
        this.resolver.resolve(log[reader.constraints], log[reader.constraints + 1], reason);
        this.constraints++;
      }
      while (links !== undefined && reader.links < links.length) this.follow(links[reader.links++]);
      reader.sleep();
    }
    this.unread.length = 0;
  }
}
