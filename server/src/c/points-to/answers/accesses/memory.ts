/** The memory that is asked about: which objects, and which bytes of each. */
import type { Boundary } from '../../../../analysis/findings.js';
import type { MemberAddress } from '../../../ir/instructions.js';
import type { RecordLayout, LayoutType } from '../../../ir/layout-type.js';
import type { MemberRef } from '../../../ir/unit.js';
import { isSharedWithOutside } from '../../../link/program.js';
import type { PointsToAnalysis } from '../../analysis.js';
import { elementOf } from '../../field/memory/parts.js';
import { Kind } from '../../field/name-table.js';
import type { Point } from '../../refine/program/callers.js';
import type { ProgramIndex } from '../../refine/program/index.js';
import { hasRoom, keyOf, layoutTypeOf, type Referent } from '../../refine/referents.js';
import { NO_BUDGET, Refinement } from '../../refine/refinement.js';
import { includesKind } from '../../refine/sources.js';
import type { Subobject } from '../../refine/subobjects.js';
import { boundariesOf, searchBoundaries } from '../boundaries.js';
import type { Pointer } from '../mentions.js';
import { pointedBy } from '../referents-of.js';
import { calledName, spanOfValue } from '../wording.js';
import { OBJECT, pieceOf, placesIn, shifted, viewOfDeclared, viewOfMember, type Extent, type View } from './extents.js';
import type { Subject } from './subjects.js';
import { boundaryOfShared } from './uses.js';

/** The bytes that are meant, in the objects of one type. With no type, anything may be laid there. */
export interface Footprint {
  readonly type: LayoutType | undefined;
  readonly extents: readonly Extent[];
  /** Objects of other types may be laid in those bytes. */
  readonly isRoom: boolean;
}

export class Memory {
  /** Distinct, by type and extents. */
  readonly footprints: Footprint[] = [];
  /** Those that stand for every object that has their type. */
  readonly ofAnyObject = new Set<Footprint>();
  readonly referents: Referent[] = [];
  /** Where the answer ends, whatever the code does with the memory. */
  readonly boundaries: Boundary[] = [];
  readonly #index: ProgramIndex;
  readonly #distinct = new Map<string, Footprint>();
  /** By the key of a referent. A block is here under each name that it has on its way out of its allocators. */
  readonly #byObject = new Map<string, Set<Footprint>>();
  readonly #byType = new Map<string, Footprint[]>();
  /** The members that are asked about. */
  readonly #members: MemberRef[] = [];

  constructor(
    private readonly analysis: PointsToAnalysis,
    subject: Subject,
  ) {
    this.#index = analysis.index;
    if (subject.kind === 'variable') for (const referent of subject.referents) this.#addWhole(referent);
    if (subject.kind === 'pointee') for (const pointer of subject.pointers) this.#addPointee(pointer);
    if (subject.kind === 'any member')
      for (const { record, member } of subject.members) this.#addAny(viewOfDeclared(record, member));
    if (subject.kind === 'any member') this.#members.push(...subject.members);
    for (const { routine, value } of subject.kind === 'member' ? subject.addresses : []) {
      this.#members.push(routine.body.instructions.at(value) as MemberAddress);
      const view = viewOfMember(routine, value) as View;
      const within = view.within.slice(view.isVariant && view.within.length > 1 ? 1 : 0);
      this.#addPointee({ routine, value: view.base, inMemory: false, pointee: within[0].record }, { ...view, within });
    }
  }

  /** Whether the value is the address of another member of the same struct, where bit-fields make bytes say too little. */
  isNeighbour({ routine, value }: Point): boolean {
    const other = this.#members.length > 0 ? routine.body.instructions.at(value) : undefined;
    if (other?.op !== 'member' || other.record.union) return false;
    return this.#members.every(
      ({ record, member }) =>
        record.key === other.record.key &&
        member !== other.member &&
        (record.members[member].bitField || record.members[other.member].bitField),
    );
  }

  /** Empty for an object that is not meant. The offsets are in its own type only where that is the footprint's. */
  footprintsOf(referent: Referent): Footprint[] {
    const own = this.#byObject.get(referent.kind === 'library' ? referent.kind : keyOf(referent)) ?? [];
    const layout = this.ofAnyObject.size > 0 ? layoutTypeOf(referent) : undefined;
    if (!layout) return [...own];
    let byType = this.#byType.get(layout.key);
    byType ??= [...this.ofAnyObject].flatMap(({ type, extents, isRoom }) => {
      const places = placesIn(layout, ({ id }) => id === type?.id);
      const inside = places?.flatMap((at) => extents.map((extent) => shifted(extent, at))) ?? [OBJECT];
      return inside.length > 0 ? { type: elementOf(layout), extents: inside, isRoom } : [];
    });
    this.#byType.set(layout.key, byType);
    return [...own, ...byType];
  }

  #addPointee(pointer: Pointer, member?: Omit<View, 'base'>): void {
    const index = this.#index;
    const { routine, value, inMemory } = pointer;
    const sourcesBy = (refinement: Refinement): ReturnType<Refinement['sourcesOf']> =>
      refinement.sourcesOf(inMemory ? refinement.contentsAt(routine, value) : refinement.valueOf(routine, value));
    const refined = sourcesBy(new Refinement(index, this.analysis.budget));
    const sources = refined.length > 0 ? refined : sourcesBy(new Refinement(index, NO_BUDGET));
    const type = index.types.layoutOf(elementOf(pointer.pointee));
    const { pointed, isCut } = pointedBy(index, sources, type);
    const isUnknown = includesKind(index.solution, sources, 'mark');
    const isUncalled = sources.some(({ kind }) => kind === 'uncalled');
    const view = member ?? (type.kind === 'record' ? wholeRecord(type) : undefined);
    for (const { referent, at } of pointed)
      if (referent.kind !== 'function') this.#addPart(referent, at, type, view, !member);
    // Where the objects are not all known, the type says which they may be.
    if (view && (isCut || isUnknown || isUncalled)) this.#addAny(view);
    else if (isCut || isUncalled)
      this.boundaries.push({ kind: isCut ? 'limit' : 'unfollowed', ...this.#placeOf(pointer) });
    if (isUnknown) this.boundaries.push(...boundariesOf(index, sources, pointer));
  }

  #placeOf({ routine, value }: Point): Pick<Boundary, 'name' | 'span'> {
    return { name: routine.entity.name, span: spanOfValue(routine, value) };
  }

  #addPart(
    referent: Referent,
    at: Subobject | undefined,
    type: LayoutType,
    view: Omit<View, 'base'> | undefined,
    isPointee: boolean,
  ): void {
    const layout = layoutTypeOf(referent);
    const part = at && (at.as(type) ?? (view ? undefined : type.size <= 1 ? at.outermost : at));
    const isWhole = part ? !part.parent : layout !== undefined && elementOf(layout).id === type.id;
    if ((isWhole && isPointee) || (!view && !part)) return this.#addWhole(referent, type);
    if (!view)
      return this.#add(
        referent,
        layout,
        [shifted({ start: 0, end: pieceOf(part as Subobject).size }, part?.offset ?? 0)],
        type.size <= 1,
      );
    const extent = extentOfView(view);
    const places = part ? [part.offset] : layout ? placesIn(layout, ({ id }) => id === type.id) : [];
    const inside = places?.map((offset) => shifted(extent, offset)) ?? [OBJECT];
    // An object that has no such part is being used as one.
    this.#add(referent, inside.length > 0 ? layout : type, inside.length > 0 ? inside : [extent], view.isArray);
  }

  #addWhole(referent: Referent, usedAs?: LayoutType): void {
    const layout = layoutTypeOf(referent) ?? (usedAs && usedAs.size > 1 ? usedAs : undefined);
    this.#add(referent, layout, [OBJECT], hasRoom(referent) && referent.kind !== 'string');
  }

  #addAny(view: Omit<View, 'base'>): void {
    const { solution, world } = this.#index;
    const { record } = view.within[0];
    this.ofAnyObject.add(this.#footprint(record, [extentOfView(view)], view.isArray));
    const marks = [Kind.Shown, Kind.Filled].map((kind) => world.names.ofMembers(kind, record));
    if (marks.some((set) => solution.holds(set, Kind.Mark)))
      this.boundaries.push(...searchBoundaries(this.#index, marks));
  }

  #footprint(layout: LayoutType | undefined, extents: readonly Extent[], isRoom: boolean): Footprint {
    const type = layout && layout.kind !== 'opaque' ? elementOf(layout) : undefined;
    const key = `${type?.key} ${isRoom} ${extents.map(({ start, end }) => `${start} ${end}`).join()}`;
    let footprint = this.#distinct.get(key);
    if (!footprint)
      this.#distinct.set(key, (footprint = this.footprints[this.footprints.push({ type, extents, isRoom }) - 1]));
    return footprint;
  }

  #add(referent: Referent, layout: LayoutType | undefined, extents: readonly Extent[], isRoom: boolean): void {
    const footprint = this.#footprint(layout, extents, isRoom);
    this.referents.push(referent);
    const keys =
      referent.kind === 'heap'
        ? this.#namesOf(referent).map((call) => keyOf({ ...referent, ...call }))
        : [referent.kind === 'library' ? referent.kind : keyOf(referent)];
    for (const key of keys) this.#byObject.set(key, (this.#byObject.get(key) ?? new Set<Footprint>()).add(footprint));
    if (referent.kind === 'variable' && isSharedWithOutside(referent.entity))
      this.boundaries.push(boundaryOfShared(referent.entity));
    if (referent.kind === 'library' && referent.from)
      this.boundaries.push({ kind: 'unfollowed', ...this.#placeOf(referent.from) });
    if (referent.kind === 'heap' && referent.block.isPooled) {
      const { name, span } = this.#placeOf(referent);
      this.boundaries.push({ kind: 'pool', name: calledName(referent.routine, referent.value) ?? name, span });
    }
  }

  /** The call itself, those that hand its block on, and those whose block it hands on. */
  #namesOf(call: Point): Point[] {
    const { allocators, callers } = this.#index;
    const closure = (next: (point: Point) => readonly Point[]): Point[] => {
      const reached = new Map([[`${call.value} ${call.routine.key}`, call]]);
      for (const point of reached.values())
        for (const { routine, value } of next(point))
          if (!reached.has(`${value} ${routine.key}`)) reached.set(`${value} ${routine.key}`, { routine, value });
      return [...reached.values()];
    };
    const inside = (point: Point): Point[] =>
      callers
        .calleesAt(point)
        .items.filter(({ provider }) => provider === 'source')
        .flatMap((callee) =>
          [...(allocators.of(callee)?.handedOn ?? [])].map((value) => ({ routine: callee.routines[0], value })),
        );
    return [
      ...closure((point) => (allocators.handsOn(point) ? callers.of(point.routine.entity) : [])),
      ...closure(inside),
    ];
  }
}

function wholeRecord(record: RecordLayout): Omit<View, 'base'> {
  return { within: [{ record, offset: 0 }], size: record.size, isArray: false };
}

function extentOfView({ within: [{ offset }], size }: Omit<View, 'base'>): Extent {
  return { start: offset, end: offset + Math.max(size, 1) };
}
