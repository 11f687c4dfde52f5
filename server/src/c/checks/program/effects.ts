/** What each function may write, and which accesses may overlap, by the points-to solution. It follows edits. */
import type { Pause } from '../../../analysis/language.js';
import type { Value } from '../../ir/instructions.js';
import type { Body } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';
import type { Access } from './accesses.js';
import { type CallGraph, type Key, sourceOf } from './call-graph.js';
import { Footprint, type Region, Regions } from './footprint.js';
import { holdsBytes } from './text.js';
import { runsUnknownCode, Writes } from './writes.js';

const NOTHING = Footprint.of([]);

/** What has been worked out about an access. */
class Facts {
  region: Region | undefined;
  footprint: Footprint | undefined;
  isByte: boolean | undefined;

  constructor(
    readonly writes: Writes,
    /** Struct members with different names are taken not to overlap, even where targets are unknown. */
    readonly field: string,
  ) {}
}

export class Effects {
  private graph!: CallGraph;
  private regions: Regions | undefined;
  private byKey = new Map<Key, Writes>();
  private readonly facts = new Map<Writes, number[]>();
  /** By the id of an access. */
  private byAccess: (Facts | undefined)[] = [];
  private byAnyFunction = NOTHING;
  private byCallsFromOutside = NOTHING;
  /** The functions for whose accesses `mayChange` may not say what it said before the last update; all, if absent. */
  changed: ReadonlySet<Key> | undefined;

  update(graph: CallGraph, pause?: Pause): void {
    const { solution } = graph;
    const regions = this.regions?.escaped === solution.escaped ? this.regions : new Regions(solution.escaped);
    const earlier = regions === this.regions ? this.byKey : undefined;
    [this.graph, this.regions, this.byKey] = [graph, regions, new Map()];
    const changed = new Set<Key>();
    const grownOrShrunk = new Set<Routine>();
    const totals = { any: new Set<Footprint>(), fromOutside: new Set<Footprint>() };

    for (const { members, callees } of graph.cycles()) {
      const callsChanged = callees.some((callee) => grownOrShrunk.has(callee));
      let isStale = callsChanged;
      const cycle = members.map((routine) => {
        pause?.();
        const key = graph.keyOf(routine);
        let writes = earlier?.get(key);
        const before = writes?.total;
        if (!writes?.moveTo(graph, routine)) {
          writes = new Writes(graph, routine, regions);
          isStale = true;
          changed.add(key);
        }
        this.byKey.set(key, writes);
        return { key, writes, before };
      });
      const total = (!isStale && cycle[0].before) || this.totalOf(cycle, callees, pause);
      const differs = cycle.some(({ before }) => !before?.equals(total));
      for (const { key, writes, before } of cycle) {
        writes.total = before?.equals(total) ? before : total;
        if (writes.total !== before) grownOrShrunk.add(writes.routine);
        if (differs || callsChanged) changed.add(key);
      }
      totals.any.add(total);
      if (members.some(({ entity }) => solution.isCalledFromOutside(entity))) totals.fromOutside.add(total);
    }

    for (const [key, writes] of earlier ?? []) if (!this.byKey.has(key) || changed.has(key)) this.forget(writes);
    if (!earlier) [...this.facts.keys()].forEach((writes) => this.forget(writes));
    const fromOutside = Footprint.of([], [...totals.fromOutside]);
    this.changed = earlier && fromOutside.equals(this.byCallsFromOutside) ? changed : undefined;
    if (!this.changed) this.byCallsFromOutside = fromOutside;
    this.byAnyFunction = Footprint.of([], [...totals.any]);
  }

  /** Whether `write` may change what `read` reads. */
  mayChange(write: Access, read: Access): boolean {
    const [written, facts] = [this.factsOf(write), this.factsOf(read)];
    if (facts.field !== '' && written.field !== '' && written.field !== facts.field) return false;
    const footprint = (written.footprint ??= this.footprintOf(write, written));
    if (footprint.isEmpty) return false;
    const region = regionOf(read, facts);
    if (region.isText || (footprint.writesText && isByte(read, facts))) return true;
    return (
      (footprint.open && region.open) ||
      footprint.holdsAny(region) ||
      (footprint.runsUnknownCode && (region.escaped || this.byCallsFromOutside.holdsAny(region)))
    );
  }

  /** Whether what `read` reads keeps its first value for the whole run. */
  isNeverWritten(read: Access): boolean {
    const facts = this.factsOf(read);
    const region = regionOf(read, facts);
    if (this.byAnyFunction.writesText && isByte(read, facts)) return false;
    return !region.escaped && !this.byAnyFunction.holdsAny(region);
  }

  private totalOf(cycle: readonly { writes: Writes }[], callees: readonly Routine[], pause?: Pause): Footprint {
    const regions = new Set<Region>();
    for (const { writes } of cycle) {
      pause?.();
      for (const region of writes.own(pause).regions) regions.add(region);
    }
    const isOpen = cycle.some(({ writes }) => writes.own().runsUnknownCode);
    return Footprint.of([...regions], this.totalsOf(callees), isOpen);
  }

  private totalsOf(routines: readonly Routine[]): Footprint[] {
    const totals = new Set<Footprint>();
    for (const routine of routines) totals.add(this.byKey.get(this.graph.keyOf(routine))?.total ?? NOTHING);
    return [...totals];
  }

  private footprintOf(access: Access, facts: Facts): Footprint {
    const { writes } = facts;
    if (access.extent === 'routine') return writes.total ?? NOTHING;
    if (access.extent !== 'call') {
      const region = regionOf(access, facts);
      return (region.footprint ??= Footprint.of([region]));
    }
    const site = this.graph.callsIn(writes.routine).get(access.value);
    if (!site) return NOTHING;
    const callees = [...site.callees, ...site.callbacks].flatMap(sourceOf);
    return Footprint.of([], this.totalsOf(callees), runsUnknownCode(site));
  }

  private factsOf({ id, routine, value, extent }: Access): Facts {
    let facts = this.byAccess[id];
    if (facts) return facts;
    const writes = this.byKey.get(routine);
    if (!writes) throw new Error(`No function has the key ${routine}`);
    facts = new Facts(writes, extent === 'cell' ? fieldName(writes.routine.body, value) : '');
    while (this.byAccess.length < id) this.byAccess.push(undefined);
    this.byAccess[id] = facts;
    const ids = this.facts.get(writes);
    if (ids) ids.push(id);
    else this.facts.set(writes, [id]);
    return facts;
  }

  private forget(writes: Writes): void {
    for (const id of this.facts.get(writes) ?? []) this.byAccess[id] = undefined;
    this.facts.delete(writes);
  }
}

function regionOf({ value, extent }: Access, facts: Facts): Region {
  return (facts.region ??= facts.writes.regionAt(value, extent !== 'cell'));
}

/** Whether a `char *` may point to what is read. */
function isByte({ value, extent }: Access, facts: Facts): boolean {
  return (facts.isByte ??= extent === 'cell' && holdsBytes(facts.writes.routine, value));
}

function fieldName({ instructions }: Body, address: Value): string {
  const instruction = instructions[address];
  if (instruction?.op !== 'member' || instruction.record.union) return '';
  return instruction.record.members[instruction.member].name;
}
