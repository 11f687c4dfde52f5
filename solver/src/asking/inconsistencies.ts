import { append } from '../collections/interner.js';
import { PairMap } from '../collections/pair-map.js';
import type { Expr, Origin } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { type Clash, SILENT } from '../trail.js';
import type { Chains } from './chains.js';

/** Two expressions that the constraints relate, but that cannot be so related. */
export interface Inconsistency {
  /**
   * `mismatch`: their constructors differ. `cycle`: the occurs check found that `lower` is part of its own value,
   * `upper`. `label`: two rows disagree about `label`.
   */
  readonly kind: 'mismatch' | 'cycle' | 'label';
  readonly lower: Expr;
  readonly upper: Expr;
  readonly label?: string;
  /** The origin of the constraint in which they met. */
  readonly origin: Origin;
  /** The origins of the constraints that lead from `lower` to `upper`. It is searched for when first read. */
  readonly chain: readonly Origin[];
}

/** Turns a resolver's clashes into inconsistencies, each once. */
export class Inconsistencies {
  private readonly found: Inconsistency[] = [];
  private readonly keys = new Set<string>();
  private read = 0;
  private readonly unifications = new Map<number, [other: number, reason: number][]>();
  private unificationsRead = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly chains: () => Chains,
  ) {}

  all(): readonly Inconsistency[] {
    const { clashes, reasons } = this.resolver;
    for (; this.read < clashes.length; this.read++) {
      const clash = clashes[this.read];
      const { kind, lower, upper, label } = clash;
      const origin = reasons.origin(clash.reason);
      const key = `${Math.min(lower, upper)} ${Math.max(lower, upper)} ${origin} ${label}`;

      if (this.keys.size === this.keys.add(key).size) continue;
      let chain: Origin[] | undefined;
      const search = (): Origin[] => (chain ??= this.chainOf(clash));
      this.found.push({
        kind,
        lower: lower as Expr,
        upper: upper as Expr,
        ...(label === undefined ? {} : { label }),
        origin,
        get chain(): Origin[] {
          return search();
        },
      });
    }
    return this.found;
  }

  /** A derived constraint on the way is replaced by the way between the two expressions whose meeting derived it. */
  private chainOf(clash: Clash): Origin[] {
    const { reasons } = this.resolver;
    const origins = new Set<Origin>();
    const expanded = new PairMap();
    const pending = this.reasonsOf(clash).reverse();
    for (let reason = pending.pop(); reason !== undefined; reason = pending.pop()) {
      const meeting = reasons.meeting(reason);
      if (meeting !== undefined && expanded.add(...meeting)) {
        pending.push(reason);
        for (const inner of this.between(...meeting).reverse()) pending.push(inner);
      } else if (reason !== SILENT) origins.add(reasons.origin(reason));
    }
    return [...origins];
  }

  private reasonsOf({ kind, lower, upper, reason, sides, causes }: Clash): number[] {
    if (sides !== undefined) return [...this.between(lower, sides[0]), reason, ...this.between(sides[1], upper)];
    if (kind === 'cycle') return [...this.between(lower, upper), reason];
    if (this.resolver.universe.store.isSet(lower)) return [...this.between(lower, upper, reason), reason];
    return [...(causes ?? []), reason];
  }

  private between(lower: number, upper: number, lastReason?: number): number[] {
    if (!this.resolver.universe.store.isSet(lower)) return this.unificationsBetween(lower, upper);
    const way: number[] = [];
    for (let link = this.chains().search(lower, upper, { lastReason }); link !== undefined; link = link.next) {
      way.push(link.reason);
    }
    return way;
  }

  /** The unifications that succeeded form a forest, so there is at most one way. */
  private unificationsBetween(from: number, to: number): number[] {
    const { items, length } = this.resolver.unifier.trail.fields;
    for (; this.unificationsRead < length; this.unificationsRead += 3) {
      const [lower, upper, reason] = items.subarray(this.unificationsRead, this.unificationsRead + 3);
      append(this.unifications, lower, [upper, reason]);
      append(this.unifications, upper, [lower, reason]);
    }
    const onward = new Map<number, [next: number, reason: number] | undefined>([[to, undefined]]);
    for (const [expr] of onward) {
      if (expr === from) break;
      for (const [other, reason] of this.unifications.get(expr) ?? []) {
        if (!onward.has(other)) onward.set(other, [expr, reason]);
      }
    }
    const way: number[] = [];
    for (let step = onward.get(from); step !== undefined; step = onward.get(step[0])) way.push(step[1]);
    return way;
  }
}
