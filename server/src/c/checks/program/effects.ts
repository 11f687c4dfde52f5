/** What each function may write, and which accesses may overlap, by the points-to solution. */
import type { Pause } from '../../../analysis/language.js';
import type { Value } from '../../ir/instructions.js';
import type { Body } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';
import type { Cell, Possible } from '../../points-to/solution.js';
import { type CallGraph, type CallSite, type Key, sourceOf } from './call-graph.js';
import { writesThrough } from './library.js';
import { holdsBytes, isText, Targets } from './targets.js';

/**
 * Some memory, named in a way that survives edits elsewhere: the `cell` or whole `object` at the address `value`, or
 * all that the `call` at `value`, or the whole `routine`, may write.
 */
export interface Access {
  readonly id: number;
  readonly routine: Key;
  readonly value: Value;
  readonly extent: Extent;
}

const EXTENTS = ['cell', 'object', 'call', 'routine'] as const;
export type Extent = (typeof EXTENTS)[number];

/** Gives equal accesses the same object, from one check to the next. */
export class Accesses {
  private readonly byRoutine = new Map<Key, Map<number, Access>>();
  readonly all: Access[] = [];

  of(routine: Key, value: Value, extent: Extent): Access {
    let known = this.byRoutine.get(routine);
    if (!known) this.byRoutine.set(routine, (known = new Map()));
    const slot = value * EXTENTS.length + EXTENTS.indexOf(extent);
    let access = known.get(slot);
    if (!access) {
      access = { id: this.all.length, routine, value, extent };
      this.all.push(access);
      known.set(slot, access);
    }
    return access;
  }
}

/** A set of cells, as bits. */
class Footprint {
  bits = new Uint32Array(0);
  /** It includes memory that the analysis cannot name. */
  open = false;
  /** Code that was not analysed may run. */
  runsUnknownCode = false;
  writesText = false;
  readonly overlaps = new Map<Region, boolean>();

  get isEmpty(): boolean {
    return this.bits.length === 0 && !this.open && !this.writesText && !this.runsUnknownCode;
  }

  add(region: Region): void {
    this.open ||= region.open;
    this.writesText ||= region.isText;
    this.reserve((region.highest >> 5) + 1);
    for (const bit of region.bits) this.bits[bit >> 5] |= 1 << bit;
  }

  include(other: Footprint): void {
    this.open ||= other.open;
    this.writesText ||= other.writesText;
    this.runsUnknownCode ||= other.runsUnknownCode;
    this.reserve(other.bits.length);
    const { bits } = this;
    for (let word = 0; word < other.bits.length; word++) bits[word] |= other.bits[word];
  }

  holdsAny(region: Region): boolean {
    const { bits } = this;
    for (const bit of region.bits) if (bit >> 5 < bits.length && (bits[bit >> 5] & (1 << bit)) !== 0) return true;
    return false;
  }

  private reserve(words: number): void {
    if (words <= this.bits.length) return;
    const grown = new Uint32Array(words);
    grown.set(this.bits);
    this.bits = grown;
  }
}

/** A set of cells from the solution, renumbered in order of first use so that most footprints are short. */
interface Region {
  readonly bits: readonly number[];
  readonly highest: number;
  readonly open: boolean;
  readonly escaped: boolean;
  readonly isText: boolean;
  footprint?: Footprint;
}

export class Effects {
  private readonly targets: Targets;
  private readonly text: Region = { bits: [], highest: -1, open: false, escaped: true, isText: true };
  private readonly bitOfCell = new Map<Cell, number>();
  private readonly regions = new Map<Possible<Cell>, Region>();
  private readonly byRoutine = new Map<Routine, Footprint>();
  private readonly writtenBy = new Map<Access, Footprint>();
  private readonly readBy = new Map<Access, Region>();
  private readonly bytes = new Map<Access, boolean>();
  private readonly fields = new Map<Access, string>();
  private readonly byAnyFunction = new Footprint();
  private readonly byCallsFromOutside = new Footprint();

  constructor(
    private readonly graph: CallGraph,
    pause?: Pause,
  ) {
    this.targets = new Targets(graph.solution);
    for (const cycle of graph.cycles()) {
      const footprint = new Footprint();
      const parts = new Set<Region | Footprint>();
      for (const routine of cycle) {
        pause?.();
        this.collect(routine, parts, footprint);
      }
      combine(parts, footprint);
      for (const routine of cycle) this.byRoutine.set(routine, footprint);
      this.byAnyFunction.include(footprint);
      if (cycle.some(({ entity }) => graph.solution.isCalledFromOutside(entity)))
        this.byCallsFromOutside.include(footprint);
    }
  }

  /** Whether `write` may change what `read` reads. */
  mayChange(write: Access, read: Access): boolean {
    const field = write.extent === 'cell' ? this.fieldOf(read) : '';
    if (field !== '' && (this.fieldOf(write) || field) !== field) return false;
    const footprint = this.footprint(write);
    if (footprint.isEmpty) return false;
    const region = this.regionOf(read);
    if (region.isText || (footprint.writesText && this.isByte(read))) return true;
    let overlaps = footprint.overlaps.get(region);
    if (overlaps === undefined) {
      overlaps =
        (footprint.open && region.open) ||
        footprint.holdsAny(region) ||
        (footprint.runsUnknownCode && (region.escaped || this.byCallsFromOutside.holdsAny(region)));
      footprint.overlaps.set(region, overlaps);
    }
    return overlaps;
  }

  /** Whether what `read` reads keeps its first value for the whole run. */
  isNeverWritten(read: Access): boolean {
    const region = this.regionOf(read);
    if (this.byAnyFunction.writesText && this.isByte(read)) return false;
    return !region.escaped && !this.byAnyFunction.holdsAny(region);
  }

  private regionOf(access: Access): Region {
    let region = this.readBy.get(access);
    if (!region)
      this.readBy.set(
        access,
        (region = this.region(this.graph.routineAt(access.routine), access.value, access.extent !== 'cell')),
      );
    return region;
  }

  /** Whether a `char *` may point to what is read. */
  private isByte(read: Access): boolean {
    if (read.extent !== 'cell') return false;
    let isByte = this.bytes.get(read);
    if (isByte === undefined)
      this.bytes.set(read, (isByte = holdsBytes(this.graph.routineAt(read.routine), read.value)));
    return isByte;
  }

  private fieldOf(access: Access): string {
    if (access.extent !== 'cell') return '';
    let field = this.fields.get(access);
    if (field === undefined)
      this.fields.set(access, (field = fieldName(this.graph.routineAt(access.routine).body, access.value)));
    return field;
  }

  private footprint(access: Access): Footprint {
    let footprint = this.writtenBy.get(access);
    if (footprint) return footprint;
    const routine = this.graph.routineAt(access.routine);
    if (access.extent === 'routine') footprint = this.byRoutine.get(routine) ?? new Footprint();
    else if (access.extent === 'call') {
      const parts = new Set<Region | Footprint>();
      const site = this.graph.callsIn(routine).get(access.value);
      footprint = new Footprint();
      if (site) this.collectCallees(site, parts, footprint);
      combine(parts, footprint);
    } else {
      const region = this.regionOf(access);
      footprint = region.footprint ??= combine([region], new Footprint());
    }
    this.writtenBy.set(access, footprint);
    return footprint;
  }

  private collect(routine: Routine, parts: Set<Region | Footprint>, footprint: Footprint): void {
    const { instructions } = routine.body;
    for (const instruction of instructions) {
      if (instruction.op === 'store') parts.add(this.region(routine, instruction.address, false));
      else if (instruction.op === 'zero') parts.add(this.region(routine, instruction.address, true));
      else if (instruction.op === 'copy') parts.add(this.region(routine, instruction.to, true));
      else if (instruction.op === 'escape') footprint.runsUnknownCode = true;
    }
    for (const site of this.graph.callsIn(routine).values()) {
      this.collectCallees(site, parts, footprint);
      const call = instructions[site.value];
      const unseen = site.callees.filter((callee) => callee.provider !== 'source');
      if (call.op !== 'call' || unseen.length === 0) continue;
      call.arguments.forEach((argument, index) => {
        if (instructions[argument].kind === 'pointer' && unseen.some((callee) => writesThrough(callee, index)))
          parts.add(this.region(routine, argument, true));
      });
    }
  }

  private collectCallees(site: CallSite, parts: Set<Region | Footprint>, footprint: Footprint): void {
    if (!site.complete) footprint.runsUnknownCode = true;
    for (const callee of site.callbacks.length ? [...site.callees, ...site.callbacks] : site.callees) {
      if (callee.provider === 'unknown') footprint.runsUnknownCode = true;
      for (const routine of sourceOf(callee)) {
        const written = this.byRoutine.get(routine);
        if (written) parts.add(written);
      }
    }
  }

  private region(routine: Routine, address: Value, wholeObject: boolean): Region {
    if (isText(routine.body, address)) return this.text;
    const { solution } = this.graph;
    const cells = wholeObject ? this.targets.objectCells(routine, address) : this.targets.cells(routine, address);
    let region = this.regions.get(cells);
    if (!region) {
      const bits = cells.items.map((cell) => this.bitOf(cell));
      // A pointer with no targets belongs to code that nothing calls, where it may be anything.
      const open = !cells.complete || bits.length === 0;
      const escaped = open || cells.items.some((cell) => solution.isEscaped(cell));
      region = { bits, highest: bits.reduce((a, b) => Math.max(a, b), -1), open, escaped, isText: false };
      this.regions.set(cells, region);
    }
    return region;
  }

  private bitOf(cell: Cell): number {
    let bit = this.bitOfCell.get(cell);
    if (bit === undefined) this.bitOfCell.set(cell, (bit = this.bitOfCell.size));
    return bit;
  }
}

function combine(parts: Iterable<Region | Footprint>, into: Footprint): Footprint {
  for (const part of parts) {
    if (part instanceof Footprint) into.include(part);
    else into.add(part);
  }
  return into;
}

/** Struct members with different names are taken not to overlap, even where targets are unknown. */
function fieldName({ instructions }: Body, address: Value): string {
  const instruction = instructions[address];
  if (instruction?.op !== 'member' || instruction.record.union) return '';
  return instruction.record.members[instruction.member].name;
}
