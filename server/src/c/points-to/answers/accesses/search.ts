/** Finds the uses whose address may lead into some memory. Each test is dearer than the one before, and sees fewer. */
import { addTo } from '../../../../analysis/collections.js';
import type { Pause } from '../../../../analysis/language.js';
import type { Routine } from '../../../link/program.js';
import type { PointsToAnalysis } from '../../analysis.js';
import type { Point } from '../../refine/program/callers.js';
import { Escape } from '../../refine/program/writes.js';
import { NO_BUDGET, Refinement } from '../../refine/refinement.js';
import type { Budget } from '../../refine/demand.js';
import { AddressedScalars } from './addressed.js';
import { callsOfWrappers } from './free-wrappers.js';
import { best, Evidence, LayoutTest } from './layout-test.js';
import { Leads, type Follower, type Lead, type Parameter } from './leads.js';
import type { Memory } from './memory.js';
import { ObjectTest, refine, type Verdict } from './object-test.js';
import { forEachUse, type Accessing, type Use } from './uses.js';

export interface Hit {
  readonly use: Use;
  readonly evidence: Evidence;
  readonly lead: Lead;
  /** The calls that pass the address on, from the lead to the use. */
  readonly passes: readonly Exclude<Follower, { use: Use }>[];
}

/** One question may take as many steps of refinement as this many hovers. What is left keeps the field solution's answer. */
const REFINEMENTS = 200;
/** With no budget to share, leads are refined together only to save setting up a solver for each. */
const BATCH = 500;

export class AccessSearch {
  readonly objects: ObjectTest;
  readonly #layout: LayoutTest;
  readonly #routines: readonly Routine[];
  readonly #verdicts = new Map<Lead, Verdict>();

  constructor(
    private readonly analysis: PointsToAnalysis,
    private readonly memory: Memory,
    private readonly pause: Pause | undefined,
  ) {
    const { index } = analysis;
    this.#routines = this.#routinesToRead();
    this.#layout = new LayoutTest(memory, index.world.layouts, this.#routines);
    this.objects = new ObjectTest(
      index,
      memory,
      this.#layout,
      new AddressedScalars(memory, this.#layout, this.#routines, pause),
    );
  }

  run(): Hit[] {
    const byRoutine = this.#gatherLeads();
    const all = byRoutine.flat();
    for (let at = 0; at < all.length; at += BATCH) this.#judge(all.slice(at, at + BATCH), NO_BUDGET);
    const { budget } = this.analysis;
    const coarse = byRoutine
      .map((leads) => leads.filter((lead) => this.#verdicts.get(lead)?.isCoarse))
      .filter((leads) => leads.length > 0);
    // What would be shown first is made sure of first.
    const rank = (leads: readonly Lead[]): number => best(leads.map((lead) => this.#verdicts.get(lead)?.evidence ?? 0));
    let stepsLeft = REFINEMENTS * budget.steps;
    for (const leads of coarse.sort((a, b) => rank(b) - rank(a)))
      if (stepsLeft > 0) stepsLeft -= this.#judge(leads, budget);

    const hits = this.#spread(({ evidence }) => evidence);
    const isEscaped =
      this.memory.boundaries.some(({ kind }) => kind !== 'pool') || hits.some(({ use }) => use.kind === 'escape');
    return isEscaped ? this.#spread(({ evidence, ifEscaped }) => best([evidence, ifEscaped])) : hits;
  }

  /** A variable whose address gets nowhere is used only where it is named. */
  #routinesToRead(): readonly Routine[] {
    const { program, index } = this.analysis;
    const { referents, ofAnyObject, boundaries } = this.memory;
    const isPrivate = referents.every((referent) =>
      referent.kind === 'slot'
        ? index.writes.escapeIn(referent.routine, referent.slot) === Escape.None
        : referent.kind === 'variable' && index.writes.escapeOf(referent.entity) === Escape.None,
    );
    if (!isPrivate || ofAnyObject.size > 0 || boundaries.length > 0) return program.routines;
    return program.routines.filter((routine) =>
      referents.some((referent) =>
        referent.kind === 'variable'
          ? routine.entities.get(referent.entity.symbol.id) === referent.entity
          : 'routine' in referent && referent.routine === routine,
      ),
    );
  }

  #gatherLeads(): Lead[][] {
    const { index } = this.analysis;
    const byRoutine = new Map<Routine, Lead[]>();
    const leads = new Leads(index, (lead) => {
      if (isPlainAccess(lead) && this.memory.isNeighbour(lead)) return;
      const fit = lead.view && this.#layout.fit(lead.view, lead.extent);
      if (fit?.isSettled) this.#verdicts.set(lead, { evidence: fit.evidence, ifEscaped: 0, isCoarse: false });
      else if (fit?.evidence !== Evidence.None) addTo(byRoutine, lead.served?.routine ?? lead.routine, lead);
    });
    const frees: Accessing[] = [];
    for (const routine of this.#routines) {
      this.pause?.();
      forEachUse(index, routine, (use) => {
        if (use.kind === 'free') frees.push(use);
        leads.add(use);
      });
      routine.body.instructions.forEachOf('call', ({ place }, value) =>
        this.#addModel(leads, { routine, value }, place),
      );
    }
    for (const use of callsOfWrappers(index, frees)) leads.add(use);
    return [...byRoutine.values()];
  }

  /** A model shows what its function does through the pointers that it finds in memory, as `readv` does. */
  #addModel(leads: Leads, served: Point, place: number): void {
    const { index } = this.analysis;
    for (const callee of index.callers.calleesAt(served).items) {
      for (const model of callee.provider === 'model' ? callee.routines : []) {
        if (model.body.instructions.find('load') < 0) continue;
        forEachUse(index, model, (inner) => {
          if (inner.kind !== 'escape')
            leads.addInModel({ ...inner, routine: served.routine, place, call: served.value, callee }, inner, served);
        });
      }
    }
  }

  /** The leads share a refinement. Returns the steps that it took. */
  #judge(leads: readonly Lead[], budget: Budget): number {
    this.pause?.();
    const refinement = new Refinement(this.analysis.index, budget);
    const sets = leads.map((lead) => refine(refinement, lead).set);
    leads.forEach((lead, at) => {
      const sources = refinement.sourcesOf(sets[at]);
      // As for a hover, memory that nothing is seen to fill keeps the coarser answer.
      if (sources.length === 0) return;
      const verdict = this.objects.verdictOn(lead, sources);
      if (verdict.evidence > 0 || verdict.ifEscaped > 0) this.#verdicts.set(lead, verdict);
      else this.#verdicts.delete(lead);
    });
    return refinement.steps;
  }

  /** From the leads on to their uses, the likely ones first, each by its shortest way. */
  #spread(evidenceOf: (verdict: Verdict) => Evidence): Hit[] {
    const hits = new Map<Use, Hit>();
    const reached = new Set<Parameter>();
    for (const evidence of [Evidence.Likely, Evidence.Unlikely]) {
      const leads = [...this.#verdicts].filter(([, verdict]) => evidenceOf(verdict) === evidence);
      const ways = leads.map(([lead]) => ({ lead, follower: lead.follower, passes: [] as Hit['passes'] }));
      for (const { lead, follower, passes } of ways) {
        if ('use' in follower) {
          const { use } = follower;
          if (!hits.has(use) && this.#isMade(use)) hits.set(use, { use, evidence, lead, passes });
        } else if (reached.size < reached.add(follower.parameter).size) {
          const longer = [...passes, follower];
          for (const next of follower.parameter.followers) ways.push({ lead, follower: next, passes: longer });
        }
      }
    }
    return [...hits.values()];
  }

  /** The uses were listed by the field solution's callees, of which refining leaves fewer. */
  #isMade({ routine, call, callee }: Use): boolean {
    if (call === undefined) return true;
    const { items, complete } = this.analysis.callees(routine, call);
    return callee ? items.includes(callee) : !complete;
  }
}

/** Whether the lead is itself the address of a load or a store. */
function isPlainAccess({ value, follower }: Lead): boolean {
  return (
    'use' in follower &&
    follower.use.address === value &&
    follower.use.call === undefined &&
    follower.use.kind !== 'escape'
  );
}
