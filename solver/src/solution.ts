import type { Settings, SolveResult, Statistics } from './options';
import { Resolver } from './resolver';
import type { ConstraintSystem } from './system';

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

const STEPS_BETWEEN_CHECKS = 256;

/** The solved form of a system and of all that it links. It follows them as they grow. */
export class Solution {
  readonly resolver: Resolver;
  private readonly readers = new Map<ConstraintSystem, Reader>();
  private readonly unread: Reader[] = [];
  private constraints = 0;
  private solving = false;

  constructor(
    root: ConstraintSystem,
    private readonly settings: Settings,
  ) {
    this.resolver = new Resolver(root.universe, settings, (hook, source) => this.follow(root.runHook(hook, source)));
    this.follow(root);
  }

  solve(): SolveResult {
    if (this.solving) return { complete: false };
    this.solving = true;
    try {
      for (let steps = 0; ; steps++) {
        const exceeded = steps % STEPS_BETWEEN_CHECKS === 0 ? this.exceededLimit() : undefined;
        if (exceeded !== undefined) return { complete: false, exceeded };
        if (this.unread.length > 0) this.readAll();
        if (!this.resolver.step()) return { complete: true };
      }
    } finally {
      this.solving = false;
    }
  }

  statistics(): Statistics {
    const { variables, graph, images, work } = this.resolver.sets;
    const { edges, edgesAdded, collapsed, waves } = graph;
    const { constraints, bytes } = this;
    return { constraints, variables, edges, edgesAdded, collapsed, mergedProjections: images.hubs, waves, work, bytes };
  }

  private get bytes(): number {
    return this.resolver.sets.bytes + this.resolver.universe.selections.bytes;
  }

  private exceededLimit(): SolveResult['exceeded'] {
    if (this.resolver.sets.work > this.settings.maxWork) return 'work';
    return this.bytes > this.settings.maxBytes ? 'memory' : undefined;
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
        this.resolver.resolve(log[reader.constraints], log[reader.constraints + 1]);
        this.constraints++;
      }
      while (links !== undefined && reader.links < links.length) this.follow(links[reader.links++]);
      reader.sleep();
    }
    this.unread.length = 0;
  }
}
