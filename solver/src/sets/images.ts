import { BitsetBuilder, EMPTY, lowestBit } from '../collections/bitsets.js';
import { grown, IntList } from '../collections/int-list.js';
import { ABSENT, PairMap } from '../collections/pair-map.js';
import type { Selections } from '../expressions/selections.js';
import { Kind, ONE, Trait, ZERO } from '../expressions/kinds.js';
import type { Store } from '../expressions/store.js';
import { type Graph, NONE } from './graph.js';

/** How the images reach the rest of the Set solver. */
interface Bounds {
  addEdge(from: number, to: number): void;
  nodeOf(variable: number): number;
  standIn(expr: number, above: boolean): number;
}

/** Whether `expr` is a member of the sets that it is below. A strict application may yet be empty. */
export function isSource(store: Store, expr: number): boolean {
  if (store.is(expr, Trait.OnDemand | Trait.Strict)) return false;
  const kind = store.kind(expr);
  return kind !== Kind.Variable && kind !== Kind.Zero && kind !== Kind.Union && kind !== Kind.Intersection;
}

/** A union in a contravariant argument is one upper bound, but one from a client's selector is a list of them. */
export function takesUnionsApart(store: Store, selector: number): boolean {
  const { variance, projects } = store.selectors[selector];
  return variance === 'covariant' || projects === undefined;
}

/** Up to this many sources are selected one by one: a hub would cost more edges than it saves. */
const FEW = 3;

/**
 * What selectors make of whole sets of sources. The image of a set has two parts: the sources that were selected, and
 * a hub, a node that stands for all the variables that were selected. Every selection that meets the same set shares
 * them, so n selections over m sources cost n + m edges and not n × m. This is projection merging, with the merged
 * projection named by the set and not by the variable that holds it.
 */
export class Images {
  /** The two parts of the image that `find` or `extend` gave last. */
  selected = EMPTY;
  hub = NONE;
  hubs = 0;
  /** The first `hubs` of them are in use. */
  private readonly hubNodes = new IntList();
  private entryAt = new PairMap();
  private entries = new IntList();
  private readonly builder: BitsetBuilder;
  /** The nodes that the last scan selected, each once. */
  private readonly others = new IntList();
  private lastScanOf: Int32Array = new Int32Array(16);
  private scans = 0;

  constructor(
    private readonly store: Store,
    private readonly selections: Selections,
    private readonly graph: Graph,
    private readonly bounds: Bounds,
  ) {
    this.builder = new BitsetBuilder(graph.sets);
  }

  isWorthSharing(set: number): boolean {
    return this.graph.sets.exceeds(set, FEW);
  }

  /** Looks up the image of `set`. */
  find(selector: number, set: number): boolean {
    const entry = this.entryAt.get(selector, set);
    if (entry === ABSENT) return false;
    this.selected = this.entries.items[entry];
    this.hub = this.entries.items[entry + 1];
    return true;
  }

  /** Makes the image of `set` from that of its subset `old`. */
  extend(selector: number, set: number, old: number, oldSelected: number, oldHub: number): void {
    const { graph } = this;
    const covariant = this.store.selectors[selector].variance === 'covariant';
    this.selected = graph.sets.union(oldSelected, this.scan(selector, graph.sets.difference(set, old), covariant));
    if (oldHub !== NONE) this.addOther(oldHub);
    this.hub = this.others.length === 0 ? NONE : this.others.items[0];
    if (this.others.length > 1) {
      if (this.hubs === this.hubNodes.length) this.hubNodes.push(graph.addNode());
      this.hub = this.hubNodes.items[this.hubs++];
      graph.placeInWave(this.hub);
      this.connectOthers(this.hub, covariant);
    }
    this.remember(selector, set, this.selected, this.hub);
  }

  /** Connects what is selected from `set` straight to `target`. */
  connect(selector: number, set: number, target: number): void {
    const covariant = this.store.selectors[selector].variance === 'covariant';
    this.graph.deliver(this.graph.find(target), this.scan(selector, set, covariant));
    this.connectOthers(target, covariant);
  }

  forget(): void {
    this.entryAt = new PairMap();
    this.entries = new IntList();
  }

  /** The graph has been cleared, so the hubs can serve again. */
  clear(): void {
    this.forget();
    this.hubs = 0;
  }

  /** Forgets the images of dead sets, and marks what the others need. */
  markLiveSets(live: Uint8Array): void {
    const { entryAt, entries } = this;
    const needed: number[] = [];
    this.forget();
    entryAt.forEach((selector, set, entry) => {
      if (live[set] === 0) return;
      needed.push(entries.items[entry]);
      this.remember(selector, set, entries.items[entry], entries.items[entry + 1]);
    });
    for (const set of needed) live[set] = 1;
  }

  get bytes(): number {
    return this.entryAt.bytes + this.entries.bytes;
  }

  private remember(selector: number, set: number, selected: number, hub: number): void {
    this.entryAt.set(selector, set, this.entries.push(selected));
    this.entries.push(hub);
  }

  /** Returns the sources that are selected from `set`, and leaves all else that is selected in `others`. */
  private scan(selector: number, set: number, covariant: boolean): number {
    const { selections, store, builder } = this;
    const { sets } = this.graph;
    const splitsUnions = takesUnionsApart(store, selector);
    this.others.length = 0;
    this.scans++;
    for (let at = sets.start[set], end = sets.end[set]; at < end; at += 2) {
      const word = sets.pool[at];
      const bits = sets.pool[at + 1];
      const block = selections.block(selector, word, bits);
      let same = bits & selections.same(block);
      if (covariant && same !== 0) builder.addWord(word, same);
      else
        for (; same !== 0; same &= same - 1)
          this.sort(store.sources.items[(word << 5) | lowestBit(same)], false, false);
      for (let other = bits & selections.other(block); other !== 0; other &= other - 1) {
        this.sort(selections.result(block, lowestBit(other)), covariant, splitsUnions);
      }
    }
    sets.work += (sets.end[set] - sets.start[set]) >> 1;
    return builder.finish();
  }

  private sort(result: number, covariant: boolean, splitsUnions: boolean): void {
    const { store } = this;
    const isSplit = splitsUnions && store.kind(result) === Kind.Union;
    for (let index = isSplit ? store.arity(result) - 1 : 0; index >= 0; index--) {
      const member = isSplit ? store.operand(result, index) : result;
      if (covariant && isSource(store, member)) this.builder.add(store.sourceNumber(member));
      else if (member !== (covariant ? ZERO : ONE))
        this.addOther(this.bounds.nodeOf(this.bounds.standIn(member, covariant)));
      this.graph.sets.work++;
    }
  }

  /** Most selected variables soon lie on a few cycles, so this saves most edges. */
  private addOther(node: number): void {
    const root = this.graph.find(node);
    if (root >= this.lastScanOf.length) this.lastScanOf = grown(this.lastScanOf, root + 1);
    if (this.lastScanOf[root] === this.scans) return;
    this.lastScanOf[root] = this.scans;
    this.others.push(root);
  }

  private connectOthers(node: number, covariant: boolean): void {
    const { others, bounds } = this;
    for (let at = 0; at < others.length; at++) {
      const other = others.items[at];
      if (covariant) bounds.addEdge(other, node);
      else bounds.addEdge(node, other);
    }
  }
}
