import { Kind, Trait, ZERO } from '../expressions/kinds.js';
import type { Answer, Inflows } from './inflows.js';
import type { Selection } from './selected.js';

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

/** What a walk has yet to follow of one selector, for one source that it carries. */
export interface Leads {
  /** The sources that the selector makes the carried one of. */
  readonly makers: number[];
  /** The variables that it gives and that may hold the carried source. */
  variables: Answer[];
  /** The sets that `variables` has been held against. */
  readonly scanned: Set<number>;
  writes: [set: number, selections: Iterable<Selection>][];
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
