/** Writes constraints in the terms of the memory model. Files and the linker share it. */
import type { ConstraintSystem, Selector, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { accessesTo, COPY, type Access } from './memory/access.js';
import { areAlikeInSight, overlay, type Stretch } from './memory/overlay.js';
import { ANYWHERE, Carrier, elementOf, ROOM, scalarOf, WHOLE, type Layouts, type Part } from './memory/parts.js';
import { Kind, type CellSets } from './name-table.js';
import type { Names } from './names.js';

/** The origin of a constraint that no one statement is the reason for. */
export const NO_ORIGIN = 0;

interface OverlayOptions {
  /** What lies before this offset is left out. */
  readonly start?: number;
  /** The first is copied to the second. */
  readonly isCopy?: boolean;
  /** The two are members of this union. */
  readonly union?: LayoutType;
  readonly isView?: boolean;
}

export class Emitter {
  origin = NO_ORIGIN;
  /** The types whose cells or regions it has named, by key. The linker adds the rules of each. */
  readonly types = new Map<string, LayoutType>();
  readonly nothing: SetExpr;
  readonly #emitted = new Set<number>();

  constructor(
    readonly system: ConstraintSystem,
    readonly names: Names,
    readonly layouts: Layouts,
  ) {
    this.nothing = system.universe.zero;
  }

  include(lower: SetExpr, upper: SetExpr): void {
    if (lower !== this.nothing && lower !== upper) this.system.include(lower, upper, this.origin);
  }

  select(from: SetVariable, selector: Selector, target: SetExpr): void {
    this.include(from, this.system.universe.select(selector, target));
  }

  union(first: SetExpr, second: SetExpr): SetExpr {
    if (first === this.nothing || second === this.nothing) return first === this.nothing ? second : first;
    return this.system.universe.union(first, second);
  }

  mention(layout: LayoutType): void {
    const type = elementOf(layout);
    if (!this.types.has(type.key) && this.layouts.carries(type)) this.types.set(type.key, type);
  }

  /** What a pointer to `layout` carries with it, to say how the memory is laid out. `offset` is of a member. */
  region(layout: LayoutType, offset = WHOLE): SetExpr {
    const type = elementOf(layout);
    if (type.kind === 'opaque' || type.kind === 'function') return this.nothing;
    this.mention(type);
    if (offset === ROOM || !this.layouts.carries(type)) return this.names.region(type, ROOM);
    return this.names.region(type, type.kind === 'record' ? offset : WHOLE);
  }

  /** `value` gets to a pointer of type `to` with no cast to say so. */
  reinterpret(value: SetExpr, from: LayoutType | undefined, to: LayoutType): void {
    if (to.kind === 'pointer' && to.to === 'record' && from?.id !== to.id)
      this.include(value, this.names.variable(Kind.Viewed, to.pointee.id));
  }

  /** `value` is only thought to get to a pointer of that type. If it is from outside, so is what the pointer leads to. */
  guess(value: SetVariable, type: LayoutType): void {
    if (type.kind === 'pointer' && type.to === 'record')
      this.select(value, this.names.selector('marks'), this.names.variable(Kind.Viewed, type.pointee.id));
  }

  /** A load finds what was stored. No statement is the reason for that. */
  connect({ written, read }: CellSets): void {
    if (this.#isNew(written, read)) this.system.include(written, read, NO_ORIGIN);
  }

  /** The two are the same memory. */
  join(first: Part, second: Part): void {
    const { names, layouts } = this;
    for (const [from, to] of [
      [first, second],
      [second, first],
    ]) {
      const isOfOneKind = layouts.carrierOf(from.layout) === layouts.carrierOf(to.layout);
      const target = isOfOneKind ? names.cell(to).read : names.inlet(to);
      this.#convert(names.cell(from).written, from.layout, target, to.layout);
    }
  }

  /** Members of two structs in a union. An integer that lies over a function is a number, so a call of it is incomplete. */
  #joinVariants(first: Part, second: Part): void {
    const { names, layouts } = this;
    const [code, other] = layouts.carrierOf(first.layout) === Carrier.Function ? [first, second] : [second, first];
    if (layouts.carrierOf(code.layout) !== Carrier.Function || layouts.carrierOf(other.layout) !== Carrier.Word)
      return this.join(first, second);
    this.include(names.cell(other).written, names.inlet(code));
    this.include(names.source(Kind.Number), names.cell(other).read);
  }

  #convert(value: SetVariable, from: LayoutType, target: SetVariable, to: LayoutType): void {
    this.include(value, target);
    this.reinterpret(value, from, to);
  }

  /** The code shows that the two are the same memory. */
  overlay(
    first: Stretch,
    second: Stretch,
    { start = -Infinity, isCopy = false, union, isView }: OverlayOptions = {},
  ): void {
    const { layouts, names } = this;
    overlay(layouts, first, second, {
      start,
      scalars: (a, b) => {
        if (!areAlikeInSight(layouts, a.layout, b.layout)) return;
        if (isCopy) this.#convert(names.cell(a).read, a.layout, names.cell(b).written, b.layout);
        else if (!union || (a.owner === union && b.owner === union)) this.join(a, b);
        else if (!isView || a.owner === union || b.owner === union || a.layout.id === b.layout.id)
          this.#joinVariants(a, b);
      },
      stored: (container, content) => {
        this.include(this.region(content, ANYWHERE), names.variable(Kind.Stored, container.id));
        this.include(names.region(container, ROOM), names.variable(Kind.Viewed, content.id));
      },
    });
  }

  /** Rule *computed offset*: an access at an unknown offset in its owner may be to this member, as may one of kind `as`. */
  reachByOffset(member: Part, as?: Carrier): void {
    const { names, layouts } = this;
    const part = scalarOf(member);
    const carrier = layouts.carrierOf(part.layout);
    if (!part.owner || carrier === undefined) return;
    const { written } = names.cell(part);
    for (const access of as === undefined ? accessesTo(carrier) : [as]) {
      const hub = names.byOffset('read', part.owner, access);
      if (!this.#isNew(written, hub)) continue;
      this.include(written, hub);
      this.include(names.byOffset('write', part.owner, access), names.inlet(part));
    }
  }

  /** What a load of `type` through `regions` finds beside the unnamed memory of that type: in other types' cells, and in its own. */
  load(
    regions: SetVariable,
    type: LayoutType,
    punned: SetVariable,
    own: SetVariable,
    access: Access = this.layouts.carrierOf(type) ?? COPY,
  ): void {
    this.mention(type);
    this.select(regions, this.names.selector('read', undefined, access), punned);
    this.select(regions, this.names.selector('readOwnType', type), own);
  }

  /** The same for a store. */
  store(
    regions: SetVariable,
    type: LayoutType,
    value: SetVariable,
    access: Access = this.layouts.carrierOf(type) ?? COPY,
  ): void {
    this.mention(type);
    this.select(regions, this.names.selector('write', undefined, access), value);
    this.select(regions, this.names.selector('writeOwnType', type), value);
  }

  #isNew(lower: SetExpr, upper: SetExpr): boolean {
    const key = lower * 2 ** 26 + upper;
    return this.#emitted.size < this.#emitted.add(key).size;
  }

  /** `value` may be in every pointer of an object of type `layout` that has no cell of its own. */
  fill(value: SetExpr, layout: LayoutType): void {
    const type = elementOf(layout);
    this.mention(type);
    if (type.kind === 'pointer' || isRecord(type)) this.include(value, this.names.variable(Kind.Filled, type.id));
  }

  /** Rule *outside*: the code of `marks` has a pointer to `pointee`, and through it all that the type leads to. */
  expose(marks: SetVariable, pointee: LayoutType, isConst = false): void {
    const type = elementOf(pointee);
    if (this.layouts.isCarrier(type)) {
      this.mention(type);
      if (!isConst) this.include(marks, this.names.variable(Kind.Filled, type.id));
      return this.exposeCell(marks, this.names.cell({ layout: type }), type, isConst);
    }
    if (!isRecord(type)) return;
    this.mention(type);
    this.include(marks, this.names.variable(Kind.Shown, type.id));
    if (!isConst) this.fill(marks, type);
  }

  /** The code of `marks` can read `cell`, a scalar of that type, and write it too unless it is `const`. */
  exposeCell(marks: SetVariable, cell: CellSets, type: LayoutType, isConst: boolean): void {
    this.connect(cell);
    if (!isConst) this.supply(marks, cell.written, type);
    this.give(marks, cell.read, type);
  }

  /** The code of `marks` puts a value of that type in `target`. */
  supply(marks: SetVariable, target: SetVariable, type: LayoutType): void {
    if (type.kind !== 'integer') this.include(marks, target);
    else if (this.layouts.isCarrier(type)) this.select(marks, this.names.selector('number'), target);
  }

  /** The code of `marks` gets `value`. It may call a function, and follow a pointer as far as the type says. */
  give(marks: SetVariable, value: SetExpr, type: LayoutType, isConst = false): void {
    if (type.kind === 'pointer') this.expose(marks, type.pointee, isConst);
    const carrier = this.layouts.carrierOf(type);
    if (value !== this.nothing && carrier !== Carrier.Data && carrier !== Carrier.Word)
      this.select(marks, this.names.selector('give'), value);
  }
}

/** Be it complete or not. */
export function isRecord(layout: LayoutType): boolean {
  return layout.kind === 'record' || (layout.kind === 'opaque' && layout.isRecord);
}
