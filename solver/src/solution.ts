import { Chains, type Link, type Step } from './asking/chains.js';
import { Inconsistencies } from './asking/inconsistencies.js';
import { Journal, type Watcher } from './asking/journal.js';
import { Values } from './asking/values.js';
import type { SetVariable } from './expressions/types.js';
import { Readers } from './linking/readers.js';
import { Retraction } from './linking/retraction.js';
import type { Settings, SolveResult, Statistics } from './options.js';
import { Resolver } from './resolver.js';
import type { ConstraintSystem } from './system.js';

const COMPLETE: SolveResult = Object.freeze({ complete: true });
const STEPS_BETWEEN_CHECKS = 256;

/** A resolver, and all that is thrown away with it when solving starts afresh. */
class Attempt {
  readonly resolver: Resolver;
  readonly readers: Readers;
  readonly retraction: Retraction;
  readonly values: Values;
  inconsistencies: Inconsistencies | undefined;
  chains: Chains | undefined;
  /** It has kept up with every solve since `chains` was made, or a watcher came. */
  journal: Journal | undefined;

  constructor(root: ConstraintSystem, settings: Settings) {
    this.resolver = new Resolver(root.universe, settings, {
      fire: (hook, source) => this.readers.fire(hook, source),
      adopt: (hook, watched) => this.readers.adopt(hook, watched),
    });
    this.readers = new Readers(this.resolver, root);
    this.retraction = new Retraction(this.resolver, this.readers);
    this.values = new Values(this.resolver, () => root.solve());
  }
}

function reasonsOn(way: Link): Set<number> {
  const reasons = new Set<number>();
  for (let link: Link | undefined = way; link !== undefined; link = link.next) reasons.add(link.reason);
  return reasons;
}

/** The solved form of a system and of all that it links. It follows them as they change. */
export class Solution {
  private attempt: Attempt;
  private watcher: Watcher | undefined;
  /** Those of a solve that a limit has stopped. */
  private unfinishedChains: Chains | undefined;
  private solving = false;
  private settled = false;
  private restarts = 0;
  private workOfEarlierAttempts = 0;
  private workWhenSettled = 0;

  constructor(
    private readonly root: ConstraintSystem,
    private readonly settings: Settings,
  ) {
    this.attempt = new Attempt(root, settings);
  }

  get resolver(): Resolver {
    return this.attempt.resolver;
  }

  get values(): Values {
    return this.attempt.values;
  }

  get chains(): Chains {
    return this.chainsOf(this.attempt);
  }

  /** It is told of the solves that come after this moment. */
  watch(watcher: Watcher): void {
    this.watcher = watcher;
    this.attempt.journal ??= new Journal(this.resolver.sets);
  }

  get inconsistencies(): Inconsistencies {
    const { attempt } = this;
    return (attempt.inconsistencies ??= new Inconsistencies(attempt.resolver, () => this.chainsOf(attempt)));
  }

  solve(pause?: () => void): SolveResult {
    if (this.solving) return { complete: false };
    const { readers, resolver } = this.attempt;
    if (this.settled && !readers.hasNews && !resolver.hasPending) return COMPLETE;
    if (readers.unlinked.length > 0) {
      this.attempt.inconsistencies = undefined;
      // What was stopped halfway may be too large to finish, though what is left of it is not.
      if (!this.settled) this.startAfresh();
    }
    this.settled = false;
    this.solving = true;
    try {
      for (;;) {
        const exceeded = this.resolveAll(pause);
        if (exceeded !== undefined) return { complete: false, exceeded };
        pause?.();
        const outcome = this.attempt.retraction.run();
        if (outcome === 'settled') break;
        if (outcome === 'start afresh') this.startAfresh();
      }
    } finally {
      this.solving = false;
      this.unfinishedChains = undefined;
    }
    this.settled = true;
    this.tellNews();
    this.workWhenSettled = this.work;
    return COMPLETE;
  }

  /**
   * A simplified constraint stands for several of the client's. Where the shortest way has any, the originals of their
   * systems are taken in, and the way is sought again without the simplified ones.
   */
  chain(source: number, variable: number, isClosed?: (variable: number) => boolean): Step[] | undefined {
    let way = this.chains.search(source, variable, { isClosed });
    let steps: Step[] | undefined;
    while (way !== undefined) {
      steps = this.chains.stepsOf(way);
      const { readers, resolver } = this.attempt;
      const reasons = reasonsOn(way);
      const simplified = readers.simplified();
      const onTheWay = simplified.filter((reader) => reader.reasons.some((reason) => reasons.has(reason)));
      if (onTheWay.length === 0) break;
      const clashes = resolver.clashes.length;
      for (const reader of onTheWay) readers.reveal(reader);
      this.solve();
      if (this.resolver !== resolver) break;
      resolver.clashes.length = clashes;
      const avoided = new Set(simplified.flatMap((reader) => reader.reasons));
      way = this.chains.search(source, variable, { isClosed, avoids: (reason) => avoided.has(reason) });
    }
    return steps;
  }

  statistics(): Statistics {
    const { sets, bytes, calls } = this.resolver;
    const { variables, mergedProjections } = sets;
    const { edges, edgesAdded, collapsed, waves } = sets.graph;
    const sizes = {
      constraints: this.attempt.readers.constraints,
      variables,
      edges,
      instances: calls.instances.size,
      bytes,
    };
    const restarts = this.restarts + this.attempt.retraction.rebuilds;
    return { ...sizes, edgesAdded, collapsed, mergedProjections, waves, work: this.work, restarts };
  }

  private chainsOf(attempt: Attempt): Chains {
    if (!this.settled && attempt === this.attempt) return (this.unfinishedChains ??= new Chains(attempt.resolver));
    attempt.journal ??= new Journal(attempt.resolver.sets);
    return (attempt.chains ??= new Chains(attempt.resolver));
  }

  private tellNews(): void {
    const { attempt, watcher } = this;
    const news = attempt.journal?.take();
    if (news) attempt.chains?.inflows.follow(news, watcher);
    if (!watcher) return;
    for (const variable of news?.solutions.keys() ?? []) watcher.solutionChanged(variable as SetVariable);
    if (!news) watcher.allChanged();
    attempt.journal ??= new Journal(attempt.resolver.sets);
  }

  private get work(): number {
    return this.workOfEarlierAttempts + this.resolver.sets.work;
  }

  private resolveAll(pause: (() => void) | undefined): SolveResult['exceeded'] {
    const { readers, resolver } = this.attempt;
    for (let steps = 0; ; steps++) {
      if (steps % STEPS_BETWEEN_CHECKS === 0) {
        if (this.work - this.workWhenSettled > this.settings.maxWork) return 'work';
        if (resolver.bytes > this.settings.maxBytes) return 'memory';
        pause?.();
      }
      if (readers.hasNews) readers.readNews(pause);
      if (!resolver.step()) return undefined;
    }
  }

  /** Selectors and hooks remember their answers, so this runs none of the client's code twice. */
  private startAfresh(): void {
    this.workOfEarlierAttempts = this.workWhenSettled = this.work;
    this.restarts += this.attempt.retraction.rebuilds + 1;
    this.attempt.readers.close();
    this.attempt = new Attempt(this.root, this.settings);
  }
}
