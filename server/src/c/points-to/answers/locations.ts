/** Addresses by object, as numbers, for the checks that must tell one buffer from another. */
import type { Value } from '../../ir/instructions.js';
import { pointerTo, type LayoutType } from '../../ir/layout-type.js';
import { isSharedWithOutside, type Routine } from '../../link/program.js';
import { addressesOf } from '../field/access-cells.js';
import { contains } from '../field/memory/containment.js';
import { elementOf } from '../field/memory/parts.js';
import { Kind } from '../field/name-table.js';
import type { Budget } from '../refine/demand.js';
import type { Point } from '../refine/program/callers.js';
import type { ProgramIndex } from '../refine/program/index.js';
import { keyOf, layoutTypeOf, type Referent } from '../refine/referents.js';
import { Refinement } from '../refine/refinement.js';
import { includesKind } from '../refine/sources.js';
import type { Subobject } from '../refine/subobjects.js';
import { OFFSETS, type Cell, type Possible } from '../solution.js';
import { pointedBy } from './referents-of.js';

export class Locations {
  readonly #numbers = new Map<string, number>();

  constructor(
    private readonly index: ProgramIndex,
    private readonly budget: Budget,
  ) {}

  at({ routine, value }: Point): Possible<Cell> {
    const { index } = this;
    const refinement = new Refinement(index, this.budget);
    const sources = refinement.sourcesOf(refinement.valueOf(routine, value));
    const declared = addressesOf(routine).pointeeOf(value);
    const pointee = declared && elementOf(declared);
    const { pointed, isCut } = pointedBy(index, sources, pointee);
    const items = pointed.flatMap(({ referent, at }) => {
      const key = keyOf(referent);
      const number = this.#numbers.get(key) ?? this.#numbers.set(key, this.#numbers.size).size - 1;
      return (at ? [at.offset] : this.#offsetsOf(pointee, referent)).map(
        (offset) => number * OFFSETS + (offset % OFFSETS),
      );
    });
    const isUnknown = includesKind(index.solution, sources, 'mark');
    const complete = !isUnknown && !isCut && !pointed.some(({ referent }) => this.#isGivenAway(referent, pointee));
    return { items: [...new Set(items)].sort((a, b) => a - b), complete };
  }

  #offsetsOf(wanted: LayoutType | undefined, referent: Referent): number[] {
    const layout = layoutTypeOf(referent);
    const found: number[] = [];
    const opened = new Set<string>();
    const parts: Subobject[] = layout ? [this.index.wholeOf(layout, referent.kind === 'heap')] : [];
    for (const part of parts) {
      const { type } = part;
      if (type.id === wanted?.id) found.push(part.offset);
      else if (type.kind === 'record' && opened.size < opened.add(type.key).size)
        type.members.forEach((_, member) => parts.push(part.member(member)));
    }
    return found.length > 0 ? found : [0];
  }

  /** Whether outside code can name it, or has been given an object of its type. */
  #isGivenAway(referent: Referent, pointee: LayoutType | undefined): boolean {
    const { solution, world } = this.index;
    if (referent.kind === 'library') return true;
    if (referent.kind === 'variable' && isSharedWithOutside(referent.entity)) return true;
    const layout = layoutTypeOf(referent);
    const own = layout && elementOf(layout).id;
    return ['', ...[pointee?.id, own].flatMap((type) => (type ? pointerTo(type) : []))].some((type) =>
      solution
        .namesIn(world.names.variable(Kind.Held, type))
        .some((region) => region.kind === Kind.Region && region.type?.id === own),
    );
  }
}

/** Rule *used as*. Only a pointer to `void` or to bytes says nothing of its object. */
export function mayOverlap({ world, types }: ProgramIndex, routine: Routine, first: Value, second: Value): boolean {
  const [a, b] = [first, second].map((address) => {
    const pointee = addressesOf(routine).pointeeOf(address);
    return pointee && types.layoutOf(elementOf(pointee));
  });
  if (!a || !b || b.kind !== 'record' || a.kind === 'opaque' || a.size === 1) return true;
  return a.kind === 'record' && (contains(world.layouts, a, b) || contains(world.layouts, b, a));
}
