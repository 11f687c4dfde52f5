import { EMPTY } from '../collections/bitsets.js';
import { IntList } from '../collections/int-list.js';
import { append } from '../collections/interner.js';
import { PagedMap } from '../collections/paged-map.js';
import { Kind, Trait, ZERO } from '../expressions/kinds.js';
import type { Resolver } from '../resolver.js';
import { selectedFrom, type Selection, selectionsOf } from './selected.js';

/** Carried by a walk that looks for all on-demand constants at once. */
export const ANY_ON_DEMAND = ZERO;

/** A constraint that brings a source to a variable. */
export interface Inflow {
  /** The source itself, or a variable. */
  readonly from: number;
  /** The source at `from`. */
  readonly carried: number;
  readonly reason: number;
  readonly because?: { readonly source: number; readonly variable: number };
}

type Found = (from: number, carried: number, reason: number, because?: Inflow['because'], selector?: number) => void;

/** A selector's answer: it makes `from`, a source or a variable, of `source`. */
type Answer = readonly [source: number, from: number];

/** A finished solution's constraints, by the variable that each leads to. */
export class Inflows {
  readonly readsInto = new Map<number, Selection[]>();
  /** Contravariant selections, by selector and then by the set that they select from. */
  readonly writes = new Map<number, Map<number, Selection[]>>();
  /** What each walk begins with. A walk replaces these lists, and never changes them. */
  readonly firstLeads = new Map<number, Omit<Leads, 'scanned'>>();
  /** Lists of three integers a cell: a lower bound, its reason, and the next cell. */
  private readonly cells = new IntList();
  private readonly firstCell = new PagedMap();
  /** For each covariant selector, the sets that it selects from. */
  private readonly readSets = new Map<number, Set<number>>();
  private readonly answers = new Map<number, Answer[]>();
  private writtenTo: Map<number, [selector: number, source: number][]> | undefined;

  constructor(readonly resolver: Resolver) {
    const { sets, reasons, universe } = resolver;
    const lastCell = new PagedMap();
    this.cells.extend(3);
    sets.atoms.forEach((lower, upper, reason) => {
      if (reasons.isRetracted(reason)) return;
      const isEdge = universe.store.kind(upper) === Kind.Variable;
      const selections = isEdge ? undefined : selectionsOf(resolver, lower, upper, reason);
      if (selections?.length) return selections.forEach((selection) => this.addSelection(selection));
      const cell = this.cells.extend(3);
      const { items } = this.cells;
      items[cell] = lower;
      items[cell + 1] = reason;
      if (lastCell.get(upper) === 0) this.firstCell.set(upper, cell);
      else items[lastCell.get(upper) + 2] = cell;
      lastCell.set(upper, cell);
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
      for (const [selector, groups] of this.writes) {
        for (const [source, written] of this.ask(selector, groups.keys()))
          append(this.writtenTo, written, [selector, source]);
      }
    }
    return this.writtenTo.get(variable) ?? [];
  }

  private ask(selector: number, among: Iterable<number> = []): Answer[] {
    const { sets } = this.resolver;
    let all = EMPTY;
    for (const set of among) all = sets.graph.sets.union(all, set);
    const answers: Answer[] = [];
    for (const source of sets.sourcesIn(all)) {
      for (const from of selectedFrom(this.resolver, selector, source)) answers.push([source, from]);
    }
    return answers;
  }

  private addSelection(selection: Selection): void {
    const { selector, covariant, target, variable } = selection;
    const set = this.resolver.sets.solutionOf(variable);
    if (covariant) {
      append(this.readsInto, target, selection);
      this.readSets.set(selector, (this.readSets.get(selector) ?? new Set<number>()).add(set));
    } else {
      const groups = this.writes.get(selector) ?? new Map<number, Selection[]>();
      this.writes.set(selector, groups);
      append(groups, set, selection);
    }
  }
}

/** What a walk has yet to follow of one selector, for one source that it carries. */
interface Leads {
  /** The sources that the selector makes the carried one of. */
  readonly makers: number[];
  /** The variables that it gives and that may hold the carried source. */
  variables: Answer[];
  /** The sets that `variables` has been held against. */
  readonly scanned: Set<number>;
  writes: [set: number, selections: Selection[]][];
}

/** One search back along inflows. Many selections lead back to the same variable, and it follows only the first. */
export class BackwardWalk {
  private readonly leads = new Map<number, Leads>();

  constructor(
    private readonly inflows: Inflows,
    private readonly avoids: (reason: number) => boolean = () => false,
  ) {}

  stepBack(here: number, carried: number, found: Found): void {
    const { inflows, avoids } = this;
    inflows.forEachLowerBound(here, (from, reason) => {
      if (this.mayBring(from, carried) && !avoids(reason)) found(from, carried, reason);
    });
    for (const selection of inflows.readsInto.get(here) ?? []) {
      if (!avoids(selection.reason)) this.followRead(selection, carried, found);
    }
    for (const [selector, source] of inflows.writersOf(here)) this.followWrites(selector, source, carried, found);
  }

  private followRead({ variable, selector, reason }: Selection, carried: number, found: Found): void {
    const { sets, universe } = this.inflows.resolver;
    if (this.isOnDemand(carried) && universe.store.selectors[selector].transparent)
      found(variable, carried, reason, undefined, selector);
    const leads = this.leadsOf(selector, carried);
    for (const source of leads.makers)
      if (sets.reaches(source, variable)) found(variable, source, reason, undefined, selector);
    const { size } = leads.scanned;
    if (leads.variables.length === 0 || leads.scanned.add(sets.solutionOf(variable)).size === size) return;
    leads.variables = leads.variables.filter(([source, from]) => {
      if (!sets.reaches(source, variable)) return true;
      found(from, carried, reason, { source, variable });
      return false;
    });
  }

  private followWrites(selector: number, source: number, carried: number, found: Found): void {
    const { sets, universe } = this.inflows.resolver;
    const number = universe.store.knownSourceNumber(source);
    const leads = this.leadsOf(selector, carried);
    if (leads.writes.length === 0) return;
    leads.writes = leads.writes.filter(([set, selections]) => {
      if (!sets.graph.sets.has(set, number)) return true;
      for (const { variable, target, reason } of selections) {
        if (this.mayBring(target, carried) && !this.avoids(reason))
          found(target, carried, reason, { source, variable });
      }
      return false;
    });
  }

  private leadsOf(selector: number, carried: number): Leads {
    const key = selector * 2 ** 31 + carried;
    let leads = this.leads.get(key);
    if (leads === undefined) {
      let first = this.inflows.firstLeads.get(key);
      if (first === undefined) {
        const answers = this.inflows.answersOf(selector).filter(([, from]) => this.mayBring(from, carried));
        first = {
          makers: answers.filter(([, from]) => from === carried).map(([source]) => source),
          variables: answers.filter(([, from]) => from !== carried),
          writes: [...(this.inflows.writes.get(selector) ?? [])],
        };
        this.inflows.firstLeads.set(key, first);
      }
      leads = { makers: first.makers, variables: first.variables, writes: first.writes, scanned: new Set() };
      this.leads.set(key, leads);
    }
    return leads;
  }

  private isOnDemand(carried: number): boolean {
    return carried === ANY_ON_DEMAND || this.inflows.resolver.universe.store.is(carried, Trait.OnDemand);
  }

  /** The solution tells for a source that it has. An on-demand one may be behind any variable. */
  private mayBring(from: number, carried: number): boolean {
    const { sets, universe } = this.inflows.resolver;
    if (from === carried) return true;
    if (!this.isOnDemand(carried)) return sets.reaches(carried, from);
    const isWanted = carried === ANY_ON_DEMAND && universe.store.is(from, Trait.OnDemand);
    return isWanted || universe.store.kind(from) === Kind.Variable;
  }
}
