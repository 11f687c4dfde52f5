import { append } from '../collections/interner.js';
import { ABSENT, PairMap } from '../collections/pair-map.js';
import { Kind } from '../expressions/kinds.js';
import type { Resolver } from '../resolver.js';
import type { ConstraintSystem } from '../system.js';
import { type Hook, hookOf } from './hooks.js';

/** The guard of what holds whatever the solution is. */
const ALWAYS = 0;
const READERS_BETWEEN_PAUSES = 256;

/** How much of one system a solution has taken in, and why the system is part of it. */
export class Reader {
  /** The reason of each constraint that has been read. */
  readonly reasons: number[] = [];
  links = 0;
  alive = true;
  waiting = false;
  /** The systems that came in because this one links them, or because its hooks fired. */
  children: Set<Reader> | undefined;
  /** Systems that linked this one when it was in already. */
  otherParents: Set<Reader> | undefined;

  constructor(
    readonly system: ConstraintSystem,
    readonly parent: Reader | undefined,
    /** Names the facts of the form "this source has reached this variable" that brought the system in. */
    readonly guard: number,
    private readonly owner: Readers,
  ) {}

  /** Called when the system has something new. */
  wake(): void {
    if (!this.waiting) this.owner.unread.push(this);
    this.waiting = true;
  }

  /** Called when the system has dropped its link at `index`. */
  unlinked(other: ConstraintSystem, index: number): void {
    if (index >= this.links) return;
    this.links--;
    this.owner.unlinked.push([this, other]);
  }
}

interface Watch {
  readonly reader: Reader;
  readonly watched: number;
  readonly firings: Map<number, Reader>;
}

/** A constraint whose system has left. */
interface Leaver {
  readonly upper: number;
  readonly reason: number;
  readonly guard: number;
}

/**
 * Feeds a resolver the constraints of a system, of all that it links, and of all that hooks add. When a system leaves,
 * its constraints wait. An equal constraint that then arrives under the same guard takes the place of one, at no cost.
 */
export class Readers {
  readonly unread: Reader[] = [];
  readonly unlinked: [parent: Reader, child: ConstraintSystem][] = [];
  constraints = 0;
  /** One hook stands in two constraints, so its firings have no one guard. */
  hasSharedHook = false;
  /** Upper bounds of hooks that have left. They stay in the graph, and do nothing. */
  idleHooks = 0;
  private readonly readers = new Map<ConstraintSystem, Reader>();
  private readonly watches = new Map<number, Watch>();
  private readonly guards = new PairMap();
  private readonly leavers = new Map<string, Leaver[]>();
  private evicted: Reader[] = [];
  private readonly root: Reader;
  /** Keeps them alive. */
  private readonly adopted: Hook[] = [];

  constructor(
    private readonly resolver: Resolver,
    root: ConstraintSystem,
  ) {
    this.root = this.follow(root, undefined, ALWAYS);
  }

  get hasNews(): boolean {
    return this.unread.length > 0 || this.unlinked.length > 0;
  }

  readNews(pause?: () => void): void {
    for (const [parent, child] of this.unlinked.splice(0)) {
      const reader = this.readers.get(child);
      if (reader === undefined || parent.system.links?.includes(child)) continue;
      reader.otherParents?.delete(parent);
      if (reader.parent === parent) this.evict(reader);
    }
    this.readmit();
    let count = 0;
    for (const reader of this.unread) {
      if (++count % READERS_BETWEEN_PAUSES === 0) pause?.();
      if (reader.alive) this.read(reader);
    }
    this.unread.length = 0;
  }

  fire(hook: number, source: number): void {
    const watch = this.watches.get(hook);
    if (watch === undefined || watch.firings.has(source)) return;
    const guard = this.guardOf(this.guardOf(watch.reader.guard, watch.watched), source);
    const result = hookOf(this.resolver.universe, hook).resultFor(source);
    watch.firings.set(source, this.follow(result, watch.reader, guard));
  }

  /** Instances are never taken back one by one, so their hooks count as the root's. */
  adopt(hook: number, watched: number): void {
    this.adopted.push(hookOf(this.resolver.universe, hook));
    if (!this.watches.has(hook)) this.watches.set(hook, { reader: this.root, watched, firings: new Map() });
  }

  /** Sends away all that `hook` has added. */
  unfire(hook: number): void {
    const firings = this.watches.get(hook)?.firings;
    for (const reader of firings?.values() ?? []) if (reader.alive) this.evict(reader);
    firings?.clear();
  }

  unfireAll(): void {
    for (const hook of [...this.watches.keys()]) this.unfire(hook);
  }

  /** The constraints that have left and whose places nothing has taken. */
  takeLeavers(): Leaver[] {
    const leavers = [...this.leavers.values()].flat();
    this.leavers.clear();
    return leavers;
  }

  /** Takes in again the systems that were sent away, but that another system still links. */
  readmit(): void {
    for (const { system, otherParents } of this.evicted) {
      const parents = [...(otherParents ?? [])].filter(
        (parent) => parent.alive && parent.system.links?.includes(system),
      );
      for (const parent of parents.sort((a, b) => a.guard - b.guard)) this.follow(system, parent, parent.guard);
    }
    this.evicted = [];
  }

  /** The readers of the systems that are simplifications of others. */
  simplified(): Reader[] {
    return [...this.readers.values()].filter(({ system }) => system.original !== undefined);
  }

  /** Takes in the original of a simplified system too, for as long as that one stays. It changes no visible solution. */
  reveal(reader: Reader): void {
    const original = reader.system.original?.();
    if (original !== undefined) this.follow(original, reader, reader.guard);
  }

  /** Stops following every system. */
  close(): void {
    for (const reader of this.readers.values()) this.detach(reader);
  }

  private guardOf(outer: number, part: number): number {
    let guard = this.guards.get(outer, part);
    if (guard === ABSENT) this.guards.set(outer, part, (guard = this.guards.size + 1));
    return guard;
  }

  private follow(system: ConstraintSystem, parent: Reader | undefined, guard: number): Reader {
    let reader = this.readers.get(system);
    if (reader !== undefined) {
      if (parent !== undefined && parent !== reader.parent) (reader.otherParents ??= new Set()).add(parent);
      return reader;
    }
    this.readers.set(system, (reader = new Reader(system, parent, guard, this)));
    if (parent !== undefined) (parent.children ??= new Set()).add(reader);
    (system.readers ??= []).push(reader);
    reader.wake();
    return reader;
  }

  private read(reader: Reader): void {
    const { resolver } = this;
    const { log, links } = reader.system;
    for (let at = 3 * reader.reasons.length; at < log.length; at += 3) {
      const lower = log[at];
      const upper = log[at + 1];
      const isHook = resolver.universe.store.kind(upper) === Kind.Hook;
      const leaver = isHook || this.leavers.size === 0 ? undefined : this.claim(lower, upper, reader.guard);
      const reason = leaver?.reason ?? resolver.reasons.given(log[at + 2]);
      reader.reasons.push(reason);
      resolver.reasons.setConditional(reason, reader.guard !== ALWAYS);
      this.constraints++;
      if (isHook && this.watches.has(upper)) this.hasSharedHook = true;
      else if (isHook) this.watches.set(upper, { reader, watched: lower, firings: new Map() });
      if (leaver === undefined) resolver.resolve(lower, upper, reason);
      else resolver.reasons.setOrigin(reason, log[at + 2]);
    }
    while (links !== undefined && reader.links < links.length) this.follow(links[reader.links++], reader, reader.guard);
    reader.waiting = false;
  }

  /** Under another guard the newcomer might hold only because of what the leaver did. */
  private claim(lower: number, upper: number, guard: number): Leaver | undefined {
    const equals = this.leavers.get(`${lower} ${upper}`) ?? [];
    const index = equals.findLastIndex((leaver) => guard === ALWAYS || leaver.guard === guard);
    return index < 0 ? undefined : equals.splice(index, 1)[0];
  }

  private evict(top: Reader): void {
    top.parent?.children?.delete(top);
    const leaving = [top];
    for (const reader of leaving) {
      const { system, reasons, guard } = reader;
      for (const child of reader.children ?? []) leaving.push(child);
      this.detach(reader);
      this.evicted.push(reader);
      this.constraints -= reasons.length;
      reasons.forEach((reason, index) => {
        const upper = system.log[3 * index + 1];
        if (this.watches.delete(upper)) this.idleHooks++;
        append(this.leavers, `${system.log[3 * index]} ${upper}`, { upper, reason, guard });
      });
    }
  }

  private detach(reader: Reader): void {
    const { system } = reader;
    reader.alive = false;
    this.readers.delete(system);
    system.readers = system.readers?.filter((other) => other !== reader);
  }
}
