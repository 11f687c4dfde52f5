/**
 * Where a cast, a member access or arithmetic takes a location. Memory that is used as something it was not made as is
 * never dropped: it gets a view with cells of its own, so that what is stored through one type is found through it again.
 */
import type { PointerShape, RecordShape, Shape } from '../../ir/shape.js';
import type { Entity } from '../../link/program.js';
import type { Move } from '../flow/graph.js';
import { inside, moveBytes, movePointers } from './arithmetic.js';
import { TAIL, type Kinship } from './kinship.js';
import {
  ANY_POINTER,
  elementOf,
  hasPointers,
  isSameRecord,
  isUntyped,
  leavesOf,
  offsetsOf,
  partsAt,
} from './layout.js';
import { fitOf, scalarsAt, type Fit } from './likeness.js';
import { NO_ORIGIN, type Memory } from './memory.js';
import { ANYWHERE, MemoryObject, type Location } from './objects.js';

export class Navigator {
  readonly #memory: Memory;
  readonly #kinship: Kinship;
  /** In a large program, objects times types is too many views, so each type has one for all reused memory. */
  readonly #reused: MemoryObject | undefined;
  readonly #fits = new Map<string, Map<string, Map<number, Fit>>>();
  readonly #typesOf: (code: Entity) => readonly Shape[];

  constructor(memory: Memory, kinship: Kinship, typesOf: (code: Entity) => readonly Shape[]) {
    this.#typesOf = typesOf;
    this.#kinship = kinship;
    this.#memory = memory;
    this.#reused = kinship.isStrict ? new MemoryObject({ kind: 'reused' }) : undefined;
  }

  get isStrict(): boolean {
    return this.#kinship.isStrict;
  }

  move(location: Location, move: Move): Location[] {
    const { object } = location;
    if (!object.hasCells) return this.#survives(object, move) ? [location] : [];
    // The views of untyped memory disagree on what lies at an offset.
    const isInUntyped = (move.kind === 'bytes' || move.kind === 'pointers') && isUntyped(object.shape);
    if (isInUntyped && !this.#reused && object.birth.kind !== 'foreign') return [object.at(ANYWHERE)];
    switch (move.kind) {
      case 'cast':
        return this.#cast(location, move.record);
      case 'field':
        return this.#field(location, move.record, move.offset);
      case 'overlay':
        return this.#overlay(location, move.record);
      case 'narrow':
        return this.#narrow(location, move.to);
      case 'text':
        return moveBytes(location, move.distance, this.isStrict);
      case 'bytes':
        return moveBytes(location, move.distance);
      case 'pointers':
        return movePointers(location, move.distance);
    }
  }

  /**
   * Where `*pointer` finds a scalar of that shape. In a large program one that meets untyped memory, or a member of
   * another type, is in reused memory: a single stray target would otherwise mix all types.
   */
  dereference(location: Location, shape: Shape): Location[] {
    const { object, offset } = location;
    const whole = object.shape;
    const { birth } = object;
    const isForeignScalar = birth.kind === 'foreign' && !object.view && birth.type === shape.id;
    if (!this.#reused || !object.hasCells || isForeignScalar) return [location];
    const kinship = this.#kinship;
    const isAlike = (other: Shape): boolean =>
      kinship.areAlike(other, shape) || (other.size === shape.size && kinship.areKin(other, shape));
    if (whole && offset !== ANYWHERE && scalarsAt(whole, offset).some(isAlike)) return [location];
    const members = whole && offset === ANYWHERE ? leavesOf(whole).filter((leaf) => isAlike(leaf.shape)) : [];
    const loose = this.#reuse(location, holderOf(shape), !isStorage(location));
    return [...members.map((leaf) => object.at(leaf.offset)), loose];
  }

  /** As a cast, for a type that a copy only may have. In a large program, looking alike is then not enough. */
  copiedAs(location: Location, record: RecordShape): Location[] {
    const { object, offset } = location;
    if (!object.hasCells) return [];
    if (!this.#reused || !object.shape || record.id === TAIL) return this.#cast(location, record);
    const isKin = (part: Shape): boolean => this.#kinship.areKin(part, record);
    const starts =
      offset === ANYWHERE ? offsetsOf(record, object.shape) : partsAt(object.shape, offset).some(isKin) ? [offset] : [];
    const parts = starts.flatMap((start) => this.#cast(object.at(start), record));
    return offset !== ANYWHERE && parts.length > 0 ? parts : [...parts, this.#reuse(location, record, true)];
  }

  /** Whether an object that is certainly something else has passed a cast to `record`, because the two begin alike. */
  isOnlyCousin({ object: { shape, isRoomy }, offset }: Location, record: RecordShape): boolean {
    if (!this.#reused || !shape || isRoomy || offset === ANYWHERE || record.union) return false;
    return this.#fit(shape, offset, record).likeness === 'cousin';
  }

  /** The object that holds the views of the memory at `location`. */
  ownerOfViews({ object }: Location): MemoryObject {
    return this.#reused ?? object.root;
  }

  #survives({ birth }: MemoryObject, move: Move): boolean {
    if (birth.kind === 'null') return move.kind === 'cast' || move.kind === 'narrow';
    if (move.kind === 'overlay') return birth.kind === 'unknown';
    if (move.kind === 'narrow' && this.#reused && birth.kind !== 'unknown') {
      if (birth.kind !== 'function') return move.to.to === 'bytes';
      return this.#typesOf(birth.entity).some((type) => isMeantFor(type, move.to));
    }
    if (birth.kind === 'unknown' || !('record' in move)) return true;
    return birth.kind === 'string' && !hasPointers(move.record);
  }

  #cast(location: Location, record: RecordShape): Location[] {
    const { object, offset } = location;
    const { shape, view, root } = object;
    if (!shape || isUntyped(shape)) return [this.#reuse(object.start, record, false)];
    if (offset === ANYWHERE) {
      const parts = offsetsOf(record, shape).map((start) => object.at(start));
      const beyond = this.#reuse(root.at(ANYWHERE), record, parts.length > 0);
      return [...new Set([...parts, ...this.#cast(object.start, record), beyond])];
    }

    const { likeness } = this.#fit(shape, offset, record);
    if (likeness === 'same') return [location];
    if (view && offset === 0) return this.#cast(view.base, record);
    if (view) return [this.#reuse(root.at(root.shape ? ANYWHERE : 0), record, likeness !== 'bytes')];
    const doubtful = likeness !== 'bytes' && !object.isRoomy;
    if (likeness === 'bytes' || likeness === 'unrelated') return [this.#reuse(location, record, doubtful)];
    return [this.#reused ? location : this.#view(location, record, doubtful).start];
  }

  #overlay(location: Location, union: RecordShape): Location[] {
    const { object, offset } = location;
    const parts = object.shape && offset !== ANYWHERE ? partsAt(object.shape, offset) : [];
    const isThere = (shape: Shape): boolean =>
      shape.kind === 'record' && parts.some((part) => isSameRecord(part, shape));
    if (isThere(union) || union.members.some((member) => isThere(member.shape))) return [location];
    return [location, this.#reuse(object.view?.base ?? location, union, !isStorage(location))];
  }

  #narrow(location: Location, to: PointerShape): Location[] {
    if (!this.#reused) return [location];
    if (to.to === 'bytes') return [isStorage(location) || location.offset === ANYWHERE ? location : this.#reused.start];
    if (to.to === 'function') return [];
    const { pointee } = to;
    const { object, offset } = location;
    const parts = object.shape && offset !== ANYWHERE ? partsAt(object.shape, offset) : [];
    if (parts.some((part) => this.#kinship.areKin(part, pointee))) return [location];
    if (to.to === 'other') {
      const isMeant = (part: Shape): boolean =>
        part.kind === 'pointer' && (part.to === 'void' || pointee.id === ANY_POINTER.id);
      return [isStorage(location) || offset === ANYWHERE || parts.some(isMeant) ? location : this.#reused.start];
    }
    const records = this.#kinship.layoutsOf(pointee);
    if (records.length === 0 || records.some((record) => record.union)) return [location];
    return records.flatMap((record) => this.#cast(location, record));
  }

  /** In a large program a related object passes a cast as it is, and only its members past the common start are reused memory. */
  #field(location: Location, record: RecordShape, offset: number): Location[] {
    const targets: Location[] = [];
    for (const start of this.#cast(location, record)) {
      const { shape } = start.object;
      const common = this.#reused && shape ? this.#fit(shape, start.offset, record).common : Infinity;
      if (offset < common) targets.push(inside(start, offset));
      if (common !== Infinity && (offset >= common || offset + memberSize(record, offset) > common)) {
        targets.push(inside(this.#reuse(start, record, true), offset));
      }
    }
    return targets;
  }

  #fit(shape: Shape, offset: number, record: RecordShape): Fit {
    let byShape = this.#fits.get(record.key);
    if (!byShape) this.#fits.set(record.key, (byShape = new Map()));
    let byOffset = byShape.get(shape.key);
    if (!byOffset) byShape.set(shape.key, (byOffset = new Map()));
    let fit = byOffset.get(offset);
    if (!fit) byOffset.set(offset, (fit = fitOf(shape, offset, record, this.#kinship)));
    return fit;
  }

  #reuse(base: Location, record: RecordShape, doubtful: boolean): Location {
    const { birth } = base.object;
    // Foreign objects times types is too many views as well, so each has only that of its own type.
    if (birth.kind === 'foreign' && birth.type === record.id)
      return this.#view(base.object.root.start, record, false).start;
    if (!this.#reused) return this.#view(base, record, doubtful).start;
    const view = this.#view(this.#reused.start, record, false);
    const { root } = base.object;
    if (!doubtful && birth.kind !== 'foreign' && root !== this.#reused && !root.reusedAs?.has(view)) {
      (root.reusedAs ??= new Set()).add(view);
      this.#noteView(root, view.start);
    }
    return view.start;
  }

  #view(base: Location, record: RecordShape, doubtful: boolean): MemoryObject {
    const { object } = base;
    const key = base.offset === 0 ? record.key : `${base.offset} ${record.key}`;
    let view = (object.views ??= new Map()).get(key);
    if (!view) {
      object.views.set(key, (view = new MemoryObject(object.birth, record, { base, doubtful })));
      if (!doubtful && object !== this.#reused) this.#noteView(object, view.start);
    }
    return view;
  }

  #noteView(object: MemoryObject, start: Location): void {
    const memory = this.#memory;
    memory.facts.include(memory.constantOf(start), memory.viewSetOf(object), NO_ORIGIN);
  }
}

/** Whether the memory at `location` is room that a pool could hand out, and not an object in use. */
export function isStorage({ object, offset }: Location): boolean {
  const { shape, birth, hasCells } = object;
  if (!hasCells) return false;
  if (!shape || isUntyped(shape) || !hasPointers(shape)) return true;
  if (offset === ANYWHERE) return birth.kind === 'heap' || leavesOf(shape).some((leaf) => leaf.repeated);
  return partsAt(shape, offset).some((part) => part.kind === 'array' && elementOf(part).kind !== 'pointer');
}

/** Whether it is the place of the scalars of one type that are kept in reused memory. */
export function isLooseScalar({ object }: Location): boolean {
  return object.birth.kind === 'reused' && object.shape?.key.startsWith('{') === true;
}

/** A scalar as a record of one member. */
export function holderOf(shape: Shape): RecordShape {
  const { id, name, size } = shape;
  const members = [{ name: '', offset: 0, shape, bitField: false }];
  return { kind: 'record', id, key: `{${shape.key}}`, name, size, union: false, members };
}

/** Whether a function is kept in pointers of that type: its own, or one with no parameters, which serves for any. */
function isMeantFor(code: Shape, { pointee }: PointerShape): boolean {
  return (
    pointee.kind === 'function' && ((pointee.parameters.length === 0 && !pointee.variadic) || pointee.id === code.id)
  );
}

function memberSize(record: RecordShape, offset: number): number {
  return partsAt(record, offset).find((part) => part !== record)?.size ?? 0;
}
