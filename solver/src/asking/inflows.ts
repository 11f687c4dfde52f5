import { EMPTY } from '../collections/bitsets.js';
import { IntList } from '../collections/int-list.js';
import { append } from '../collections/interner.js';
import { PagedMap } from '../collections/paged-map.js';
import { Kind } from '../expressions/kinds.js';
import type { SetExpr, SetVariable } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import type { News, Watcher } from './journal.js';
import { selectedFrom, type Selection, selectionsOf } from './selected.js';
import type { Leads } from './walk.js';

/** A selector's answer: it makes `from`, a source or a variable, of `source`. */
export type Answer = readonly [source: number, from: number];

/** A finished solution's constraints, by the variable that each leads to. It follows later solutions. */
export class Inflows {
  readonly readsInto = new Map<number, Selection[]>();
  /** Contravariant selections, by selector and then by the set that they select from. */
  readonly writes = new Map<number, Map<number, Set<Selection>>>();
  /** What each walk begins with. A walk replaces these lists, and never changes them. */
  readonly firstLeads = new Map<number, Omit<Leads, 'scanned'>>();
  /** Lists of three integers a cell: a lower bound, its reason, and the next cell. */
  private readonly cells = new IntList();
  private readonly firstCell = new PagedMap();
  private readonly lastCell = new PagedMap();
  /** By the variable that they select from. */
  private readonly selections = new Map<number, Selection[]>();
  /** For each covariant selector, how many selections there are from each set. */
  private readonly readSets = new Map<number, Map<number, number>>();
  /** By selector: the sources that it has been asked about. An answer that no set needs any more does no harm. */
  private readonly asked = new Map<number, Set<number>>();
  private readonly answers = new Map<number, Answer[]>();
  private writtenTo: Map<number, [selector: number, source: number][]> | undefined;

  constructor(readonly resolver: Resolver) {
    this.cells.extend(3);
    resolver.sets.atoms.forEach((lower, upper, reason) => {
      if (!resolver.reasons.isRetracted(reason)) this.add(lower, upper, reason);
    });
  }

  follow({ atoms, solutions }: News, watcher: Watcher | undefined): void {
    const { sets, reasons } = this.resolver;
    const bitsets = sets.graph.sets;
    this.firstLeads.clear();
    for (const [variable, old] of solutions) {
      const selections = this.selections.get(variable);
      if (!selections) continue;
      const set = sets.solutionOf(variable);
      const difference = bitsets.union(bitsets.difference(set, old), bitsets.difference(old, set));
      for (const selection of selections) {
        this.leave(selection, old);
        this.enter(selection, set);
        this.tell(watcher, selection, difference);
      }
    }
    atoms.forEach((lower, upper, reason) => {
      const selections = reasons.isRetracted(reason)
        ? this.remove(lower, upper, reason)
        : this.add(lower, upper, reason);
      for (const selection of selections) this.tell(watcher, selection, sets.solutionOf(lower));
      if (selections.length === 0 && watcher?.follows(lower as SetExpr)) watcher.inflowChanged(upper as SetVariable);
    });
  }

  forEachLowerBound(upper: number, visit: (lower: number, reason: number) => void): void {
    const { items } = this.cells;
    for (let cell = this.firstCell.get(upper); cell !== 0; cell = items[cell + 2]) visit(items[cell], items[cell + 1]);
  }

  /** All that a covariant selector has given in this solution. */
  answersOf(selector: number): readonly Answer[] {
    let answers = this.answers.get(selector);
    if (answers === undefined) this.answers.set(selector, (answers = this.ask(selector, this.readSets.get(selector))));
    return answers;
  }

  /** The contravariant selectors that give `variable`, each with the source that it gives it for. */
  writersOf(variable: number): readonly [selector: number, source: number][] {
    if (this.writtenTo === undefined) {
      this.writtenTo = new Map();
      for (const [selector, groups] of this.writes) this.addWriters(selector, this.ask(selector, groups));
    }
    return this.writtenTo.get(variable) ?? [];
  }

  private addWriters(selector: number, answers: readonly Answer[]): void {
    for (const [source, written] of answers) if (this.writtenTo) append(this.writtenTo, written, [selector, source]);
  }

  /** The answers that are new. */
  private ask(selector: number, among?: { keys(): Iterable<number> }): Answer[] {
    const { sets } = this.resolver;
    let all = EMPTY;
    for (const set of among?.keys() ?? []) all = sets.graph.sets.union(all, set);
    const asked = this.asked.get(selector) ?? new Set<number>();
    this.asked.set(selector, asked);
    const answers: Answer[] = [];
    for (const source of sets.sourcesIn(all)) {
      const selected = asked.has(source) ? [] : selectedFrom(this.resolver, selector, source);
      if (selected.length > 0) asked.add(source);
      for (const from of selected) answers.push([source, from]);
    }
    return answers;
  }

  private tell(watcher: Watcher | undefined, { variable, selector, covariant, target }: Selection, set: number): void {
    if (!watcher?.follows((covariant ? variable : target) as SetExpr)) return;
    const sources = covariant ? [] : this.resolver.sets.sourcesIn(set);
    const reached = covariant ? [target] : sources.flatMap((source) => selectedFrom(this.resolver, selector, source));
    for (const to of reached) watcher.inflowChanged(to as SetVariable);
  }

  /** Returns the selections that the atom stands for. */
  private add(lower: number, upper: number, reason: number): readonly Selection[] {
    const { resolver } = this;
    const isEdge = resolver.universe.store.kind(upper) === Kind.Variable;
    const selections = isEdge ? NO_SELECTIONS : selectionsOf(resolver, lower, upper, reason);
    for (const selection of selections) {
      append(this.selections, lower, selection);
      if (selection.covariant) append(this.readsInto, selection.target, selection);
      this.enter(selection, resolver.sets.solutionOf(lower));
    }
    if (selections.length > 0) return selections;
    const cell = this.cells.extend(3);
    const { items } = this.cells;
    items[cell] = lower;
    items[cell + 1] = reason;
    if (this.lastCell.get(upper) === 0) this.firstCell.set(upper, cell);
    else items[this.lastCell.get(upper) + 2] = cell;
    this.lastCell.set(upper, cell);
    return selections;
  }

  /** All the atoms of a constraint are retracted together. */
  private remove(lower: number, upper: number, reason: number): readonly Selection[] {
    const isEdge = this.resolver.universe.store.kind(upper) === Kind.Variable;
    const leaving = isEdge ? NO_SELECTIONS : takeOut(this.selections, lower, reason);
    for (const selection of leaving) {
      if (selection.covariant) takeOut(this.readsInto, selection.target, reason);
      this.leave(selection, this.resolver.sets.solutionOf(lower));
    }
    const { items } = this.cells;
    let last = 0;
    for (let cell = this.firstCell.get(upper); cell !== 0; cell = items[cell + 2]) {
      if (items[cell + 1] !== reason) last = cell;
      else if (last === 0) this.firstCell.set(upper, items[cell + 2]);
      else items[last + 2] = items[cell + 2];
    }
    this.lastCell.set(upper, last);
    return leaving;
  }

  private enter(selection: Selection, set: number): void {
    const { selector } = selection;
    if (selection.covariant) {
      const counts = this.readSets.get(selector) ?? new Map<number, number>();
      const count = counts.get(set) ?? 0;
      this.readSets.set(selector, counts.set(set, count + 1));
      const answers = count === 0 ? this.answers.get(selector) : undefined;
      if (answers) for (const answer of this.ask(selector, new Set([set]))) answers.push(answer);
      return;
    }
    const groups = this.writes.get(selector) ?? new Map<number, Set<Selection>>();
    const group = groups.get(set) ?? new Set<Selection>();
    this.writes.set(selector, groups.set(set, group.add(selection)));
    if (group.size === 1 && this.writtenTo) this.addWriters(selector, this.ask(selector, new Set([set])));
  }

  /** No key is left that is not some variable's solution, since other sets may be collected. */
  private leave(selection: Selection, set: number): void {
    const counts = this.readSets.get(selection.selector);
    const groups = this.writes.get(selection.selector);
    const count = counts?.get(set) ?? 0;
    if (count > 1) counts?.set(set, count - 1);
    else counts?.delete(set);
    groups?.get(set)?.delete(selection);
    if (groups?.get(set)?.size === 0) groups.delete(set);
  }
}

const NO_SELECTIONS: readonly Selection[] = [];

function takeOut(lists: Map<number, Selection[]>, key: number, reason: number): Selection[] {
  const all = lists.get(key) ?? [];
  const kept = all.filter((selection) => selection.reason !== reason);
  if (kept.length > 0) lists.set(key, kept);
  else lists.delete(key);
  return all.filter((selection) => selection.reason === reason);
}
