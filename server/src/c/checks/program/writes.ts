/** What one function reads and writes. It is kept through edits that change neither its code nor its pointers. */
import type { Pause } from '../../../analysis/language.js';
import type { Value } from '../../ir/instructions.js';
import { areEqual } from '../../ir/same-code.js';
import type { Entity, Routine } from '../../link/program.js';
import type { CallGraph, CallSite } from './call-graph.js';
import { type Footprint, type Region, type Regions, TEXT } from './footprint.js';
import { writesThrough } from './library.js';
import { isText } from './text.js';

export function runsUnknownCode({ complete, callees, callbacks }: CallSite): boolean {
  const isUnknown = ({ provider }: Entity): boolean => provider === 'unknown';
  return !complete || callees.some(isUnknown) || callbacks.some(isUnknown);
}

interface OwnWrites {
  readonly regions: readonly Region[];
  readonly runsUnknownCode: boolean;
}

export class Writes {
  /** With all that its callees write. Absent until it is known. */
  total: Footprint | undefined;
  private readonly revision: object;
  private readonly regionsByAddress = new Map<number, Region>();
  private ownWrites: OwnWrites | undefined;

  constructor(
    private graph: CallGraph,
    public routine: Routine,
    private readonly regions: Regions,
  ) {
    this.revision = graph.solution.revision;
  }

  /** Becomes that of the same function in a later program, if all that it has said holds there. */
  moveTo(graph: CallGraph, routine: Routine): boolean {
    if (routine.body.instructions !== this.routine.body.instructions) return false;
    if (graph.solution.revision !== this.revision) return false;
    const earlier = this.graph.callsIn(this.routine);
    for (const site of graph.callsIn(routine).values()) if (!areAlike(site, earlier.get(site.value))) return false;
    [this.graph, this.routine] = [graph, routine];
    return true;
  }

  /** Without what its callees in the user's code write. */
  own(pause?: Pause): OwnWrites {
    return (this.ownWrites ??= this.collect(pause));
  }

  regionAt(address: Value, wholeObject: boolean): Region {
    const key = 2 * address + Number(wholeObject);
    let region = this.regionsByAddress.get(key);
    if (!region) this.regionsByAddress.set(key, (region = this.ask(address, wholeObject)));
    return region;
  }

  private ask(address: Value, wholeObject: boolean): Region {
    const { routine } = this;
    if (isText(routine.body, address)) return TEXT;
    const { solution } = this.graph;
    const cells = wholeObject ? solution.objectCells(routine, address) : solution.cells(routine, address);
    return this.regions.of(cells, solution);
  }

  private collect(pause: Pause | undefined): OwnWrites {
    const { instructions } = this.routine.body;
    const regions = new Set<Region>();
    let isOpen = false;
    const add = (address: Value, wholeObject: boolean): void => {
      pause?.();
      regions.add(this.regionAt(address, wholeObject));
    };
    for (const instruction of instructions) {
      if (instruction.op === 'store') add(instruction.address, false);
      else if (instruction.op === 'zero') add(instruction.address, true);
      else if (instruction.op === 'copy') add(instruction.to, true);
      else if (instruction.op === 'escape') isOpen = true;
    }
    for (const site of this.graph.callsIn(this.routine).values()) {
      isOpen ||= runsUnknownCode(site);
      const call = instructions[site.value];
      const unseen = site.callees.filter((callee) => callee.provider !== 'source');
      // A call with no callee is in code that only a host program runs, and may fill in whatever it is given.
      const isBlank = site.callees.length === 0;
      if (call.op !== 'call' || (unseen.length === 0 && !isBlank)) continue;
      call.arguments.forEach((argument, index) => {
        if (
          instructions[argument].kind === 'pointer' &&
          (isBlank || unseen.some((callee) => writesThrough(callee, index)))
        )
          add(argument, true);
      });
    }
    return { regions: [...regions], runsUnknownCode: isOpen };
  }
}

function areAlike(site: CallSite, earlier: CallSite | undefined): boolean {
  return (
    site.complete === earlier?.complete &&
    areEqual(site.callees, earlier.callees, isSameCallee) &&
    areEqual(site.callbacks, earlier.callbacks, isSameCallee)
  );
}

function isSameCallee(a: Entity, b: Entity): boolean {
  if (a.key !== b.key || a.provider !== b.provider) return false;
  if (a.provider === 'source') return areEqual(a.routines, b.routines, (x, y) => x.unit.path === y.unit.path);
  return a.symbol.shape.key === b.symbol.shape.key && areEqual(a.symbol.constParameters, b.symbol.constParameters);
}
