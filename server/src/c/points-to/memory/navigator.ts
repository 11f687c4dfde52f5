/**
 * Where a cast, a member access or arithmetic takes a location. Memory that is used as something it was not made as is
 * never dropped: it gets a view with cells of its own, so that what is stored through one type is found through it again.
 */
import type { RecordShape, Shape } from '../../ir/shape.js';
import type { Move } from '../flow/graph.js';
import { elementOf, fold, hasPointers, isByte, isUntyped, leavesOf, offsetsOf, partsAt } from './layout.js';
import { likenessOf, type Likeness } from './likeness.js';
import { NO_ORIGIN, type Memory } from './memory.js';
import { ANYWHERE, MemoryObject, type Location } from './objects.js';

export class Navigator {
  readonly #memory: Memory;
  /** In a large program, objects times types is too many views, so each type has one for all reused memory. */
  readonly #reused: MemoryObject | undefined;
  readonly #likeness = new Map<string, Map<string, Likeness>>();

  constructor(memory: Memory, isLarge: boolean) {
    this.#memory = memory;
    this.#reused = isLarge ? new MemoryObject({ kind: 'reused' }) : undefined;
  }

  move(location: Location, move: Move): Location[] {
    const { object } = location;
    if (!object.hasCells) return this.#survives(object, move) ? [location] : [];
    switch (move.kind) {
      case 'cast':
        return this.#cast(location, move.record);
      case 'field':
        return this.#cast(location, move.record).map((start) => inside(start, move.offset));
      case 'bytes':
        return moveBytes(location, move.distance);
      case 'pointers':
        return movePointers(location, move.distance);
    }
  }

  /** The object that holds the views of the memory at `location`. */
  ownerOfViews({ object }: Location): MemoryObject {
    return this.#reused ?? object.root;
  }

  #survives({ birth }: MemoryObject, move: Move): boolean {
    if (birth.kind === 'null') return move.kind === 'cast';
    if (birth.kind === 'unknown' || !('record' in move)) return true;
    return birth.kind === 'string' && !hasPointers(move.record);
  }

  #cast(location: Location, record: RecordShape): Location[] {
    const { object, offset } = location;
    const { shape, view, root } = object;
    if (!shape || isUntyped(shape)) return [this.#reuse(location, record, false)];
    if (offset === ANYWHERE) {
      const parts = offsetsOf(record, shape).map((start) => object.at(start));
      const beyond = this.#reuse(root.at(ANYWHERE), record, parts.length > 0);
      return [...new Set([...parts, ...this.#cast(object.start, record), beyond])];
    }

    const likeness = this.#likenessOf(shape, offset, record);
    if (likeness === 'same') return [location];
    if (view && offset === 0) return this.#cast(view.base, record);
    if (view) return [this.#reuse(root.at(root.shape ? ANYWHERE : 0), record, likeness !== 'bytes')];
    if (likeness === 'bytes' || likeness === 'unrelated') return [this.#reuse(location, record, likeness !== 'bytes')];
    return [this.#view(location, record, likeness === 'cousin' || object.birth.kind !== 'heap').start];
  }

  #likenessOf(shape: Shape, offset: number, record: RecordShape): Likeness {
    let known = this.#likeness.get(record.key);
    if (!known) this.#likeness.set(record.key, (known = new Map()));
    const key = offset === 0 ? shape.key : `${shape.key}+${offset}`;
    let likeness = known.get(key);
    if (!likeness) known.set(key, (likeness = likenessOf(shape, offset, record)));
    return likeness;
  }

  #reuse(base: Location, record: RecordShape, doubtful: boolean): Location {
    if (!this.#reused || base.object.birth.kind === 'foreign') return this.#view(base, record, doubtful).start;
    const { start } = this.#view(this.#reused.start, record, false);
    if (!doubtful && base.object.root !== this.#reused) this.#noteView(base.object, start);
    return start;
  }

  #view(base: Location, record: RecordShape, doubtful: boolean): MemoryObject {
    const { object } = base;
    const key = `${base.offset} ${record.key}`;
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

function inside({ object, offset }: Location, distance: number): Location {
  return object.at(object.shape ? fold(object.shape, offset + distance) : 0);
}

function recordIn({ object, offset }: Location): Shape | undefined {
  return offset !== ANYWHERE && object.shape && elementOf(object.shape).kind === 'record' ? object.shape : undefined;
}

function moveBytes(location: Location, distance: number | undefined): Location[] {
  const shape = recordIn(location);
  if (!shape) return [location];
  const { object, offset } = location;
  const isText = partsAt(shape, offset).some((part) => part.kind === 'array' && isByte(part.element));
  if (distance === undefined) return [isText && (offset > 0 || !hasPointers(shape)) ? location : object.at(ANYWHERE)];

  const target = offset + distance;
  const parts = target < 0 ? [] : partsAt(shape, target);
  if (isText) {
    const leaves = distance > 0 ? parts.length > 0 : parts.some((part) => part.kind === 'record');
    return leaves ? [location, inside(location, distance)] : [location];
  }
  return [parts.length > 0 ? inside(location, distance) : object.at(ANYWHERE)];
}

/** Indexes a pointer to pointers, which may be walking over neighbouring members of a struct. */
function movePointers(location: Location, distance: number | undefined): Location[] {
  const shape = recordIn(location);
  if (!shape) return [location];
  const { object, offset } = location;
  const leaves = leavesOf(shape).filter((leaf) => leaf.offset >= offset && leaf.shape.kind === 'pointer');
  if (leaves[0]?.offset !== offset || leaves[0].repeated) return [location];
  if (distance !== undefined) return moveBytes(location, distance);

  const run: Location[] = [];
  let end = offset;
  for (const leaf of leaves) {
    if (leaf.offset !== end) continue;
    run.push(object.at(fold(shape, end)));
    end += leaf.shape.size;
  }
  return run;
}
