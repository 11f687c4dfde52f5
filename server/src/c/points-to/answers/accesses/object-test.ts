/** Whether a lead may point into the memory: by the objects that a refinement finds, and by a search of what it leaves. */
import type { SetExpr } from '../../../../../../solver/src/index.js';
import { remembered } from '../../../../analysis/collections.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import { addressesOf } from '../../field/access-cells.js';
import { elementOf } from '../../field/memory/parts.js';
import { Kind } from '../../field/name-table.js';
import type { ProgramIndex } from '../../refine/program/index.js';
import { fitsScalar, layoutTypeOf } from '../../refine/referents.js';
import type { Refinement } from '../../refine/refinement.js';
import { includesKind, type Location, type Source, type Unrefined } from '../../refine/sources.js';
import { searchForGoal, type Goal } from '../object-search.js';
import type { Refined } from '../questions.js';
import { filterOf, type Pointed } from '../referents-of.js';
import type { SearchFilter } from '../search-filter.js';
import type { AddressedScalars } from './addressed.js';
import { pieceOf } from './extents.js';
import { best, Evidence, least, touches, type LayoutTest } from './layout-test.js';
import type { Lead } from './leads.js';
import type { Memory } from './memory.js';

export interface Verdict {
  readonly evidence: Evidence;
  /** What it is if outside code has the memory, and so may be where an unknown pointer came from. */
  readonly ifEscaped: Evidence;
  /** A larger budget may say less, or say it more firmly. */
  readonly isCoarse: boolean;
}

/** All the searches of one question may visit as many variables as this many hovers. What is left may be the memory. */
const SEARCHES = 200;

export function refine(refinement: Refinement, { routine, value, served }: Lead): Omit<Refined, 'sources'> {
  return { refinement, set: served ? refinement.valueIn(served, routine, value) : refinement.valueOf(routine, value) };
}

export class ObjectTest {
  readonly #goal: Goal;
  readonly #holds = new Map<string, boolean>();
  readonly #hasRegion = new Map<readonly SetExpr[] | undefined, boolean>();
  #stepsLeft: number;

  constructor(
    private readonly index: ProgramIndex,
    private readonly memory: Memory,
    private readonly layout: LayoutTest,
    private readonly scalars: AddressedScalars,
  ) {
    this.#goal = this.#newGoal();
    this.#stepsLeft = SEARCHES * index.searchSteps;
  }

  verdictOn(lead: Lead, sources: readonly Source[]): Verdict {
    const located = best(sources.map((source) => (source.kind === 'location' ? this.#ofLocation(lead, source) : 0)));
    const byType = this.#byType(lead);
    const isUnknown = includesKind(this.index.solution, sources, 'mark');
    const isOwn = lead.view ? this.layout.fit(lead.view, lead.extent).isOwnType : byType === Evidence.Likely;
    const ifEscaped = isUnknown && isOwn ? (lead.view ? byType : Evidence.Unlikely) : Evidence.None;
    let evidence = located;
    for (const source of sources) {
      if (source.kind !== 'unrefined' || source.isHidden || evidence >= byType) continue;
      const start = this.#startOf(lead, source);
      if (!start) continue;
      const { isReached, steps } = searchForGoal(this.index, start, this.#goal, this.#stepsLeft);
      this.#stepsLeft -= steps;
      if (isReached !== false) evidence = best([evidence, isReached || isOwn ? byType : Evidence.Unlikely]);
    }
    return { evidence, ifEscaped, isCoarse: evidence > located || ifEscaped > evidence };
  }

  /** One of the objects, and its way to the lead. */
  witness(lead: Lead, sources: readonly Source[]): Pointed | undefined {
    for (const wanted of [Evidence.Likely, Evidence.Unlikely])
      for (const source of sources)
        if (source.kind === 'location' && this.#ofLocation(lead, source) === wanted)
          return { referent: source.object.referent, at: source.at, source };
    const goal = this.#newGoal();
    for (const source of sources) {
      const start = source.kind === 'unrefined' && !source.isHidden ? this.#startOf(lead, source) : undefined;
      const found = start && searchForGoal(this.index, start, goal, SEARCHES * this.index.searchSteps).sighting;
      if (found) return { referent: found.referent, constant: found.way.variable, way: found.way, source };
    }
    return undefined;
  }

  pointeeOf({ routine, value, view }: Lead): LayoutType | undefined {
    const pointee = view ? view.within[0].record : addressesOf(routine).pointeeOf(value);
    return pointee && this.index.types.layoutOf(elementOf(pointee));
  }

  #newGoal(): Goal {
    const verdicts = new Map<string, Map<SetExpr, boolean> | null>();
    return {
      isWanted: (referent) => this.memory.footprintsOf(referent).length > 0,
      verdictsOf: (filter: SearchFilter) =>
        remembered(verdicts, `${filter.typing} ${filter.type?.id}`, () =>
          this.layout.admits(filter) ? new Map() : null,
        ) ?? undefined,
    };
  }

  #ofLocation({ view, extent }: Lead, { object: { referent }, at, standing }: Location): Evidence {
    const layout = layoutTypeOf(referent);
    const found = this.memory.footprintsOf(referent).map((footprint) => {
      if (at && layout && elementOf(layout).id === footprint.type?.id) {
        const evidence = touches(footprint, at.offset, view ?? pieceOf(at), extent);
        // One that is longer than an element goes on into the next.
        const wraps = extent.end < Infinity && at.offset + extent.end > footprint.type.size && at.outermost.isArray;
        const most = view
          ? best([this.layout.fitIn(footprint, view, extent).evidence, Evidence.Unlikely])
          : Evidence.Likely;
        return least(wraps ? Evidence.Likely : evidence, most);
      }
      const isWhole = footprint.extents.some(({ start }) => start < 0) || extent.start === -Infinity;
      if (!view) return isWhole ? Evidence.Likely : Evidence.Unlikely;
      return this.layout.fitIn(footprint, view, extent).evidence;
    });
    // It fails rule *used as*, yet two structs that begin alike may be used for each other.
    if (standing === 'hidden')
      return view && !this.layout.fit(view, extent).isOwnType && view.within[0].offset === 0
        ? least(best(found), Evidence.Unlikely)
        : Evidence.None;
    return best(found);
  }

  /** What speaks for the lead, given only that one of the objects gets to it. */
  #byType(lead: Lead): Evidence {
    if (lead.view) return this.layout.fit(lead.view, lead.extent).byField;
    const pointee = lead.usedAs ?? this.pointeeOf(lead);
    return pointee && this.scalars.isLikely(lead, pointee) ? Evidence.Likely : Evidence.Unlikely;
  }

  /** Undefined if the types rule the source out. */
  #startOf(lead: Lead, source: Unrefined): Unrefined | undefined {
    const pointee = this.pointeeOf(lead);
    // A member's address has been typed on its way.
    const isTyped = lead.routine.body.instructions.opOf(lead.value) === 'member';
    const filter = isTyped ? source.filter : filterOf(this.index.world.layouts, source, pointee);
    if (!lead.view && pointee && !filter.isFinal && !this.#mayHold(pointee)) return undefined;
    const mayBeCast = lead.view || filter.type || this.#byType(lead) === Evidence.Likely || this.#mayBeCast(source);
    return mayBeCast ? { ...source, filter } : undefined;
  }

  #mayHold(scalar: LayoutType): boolean {
    const { referents, ofAnyObject } = this.memory;
    return remembered(
      this.#holds,
      scalar.key,
      () => ofAnyObject.size > 0 || referents.some((referent) => fitsScalar(referent, scalar)),
    );
  }

  /** A pointer that is cast from a record carries that record's region, and one to an untyped block that block's. */
  #mayBeCast({ variable }: Unrefined): boolean {
    const { solution } = this.index;
    if (this.scalars.isTaken) return true;
    return remembered(this.#hasRegion, solution.sourcesOf(variable), () =>
      solution.namesIn(variable).some(({ kind, type }) => {
        if (kind === Kind.BlockRegion)
          return this.memory.referents.some(
            (referent) => referent.kind === 'heap' && (referent.block.isFilled || !referent.block.type),
          );
        return kind === Kind.Region && type?.kind === 'record' && this.layout.admits({ type, typing: 'declared' });
      }),
    );
  }
}
