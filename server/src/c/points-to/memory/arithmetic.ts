/** Where adding to an address takes it, inside one object. */
import type { Shape } from '../../ir/shape.js';
import { elementOf, fold, hasLeafAt, hasPointers, isByte, leavesOf, partsAt } from './layout.js';
import { ANYWHERE, type Location } from './objects.js';

/** The middle of an array in a union is not folded, and must not become a location for each byte. */
export function inside({ object, offset }: Location, distance: number): Location {
  if (!object.shape) return object.start;
  const folded = fold(object.shape, offset + distance);
  return object.at(folded === 0 || hasLeafAt(object.shape, folded) ? folded : ANYWHERE);
}

function recordIn({ object, offset }: Location): Shape | undefined {
  return offset !== ANYWHERE && object.shape && elementOf(object.shape).kind === 'record' ? object.shape : undefined;
}

/** `roughly` spares a location for each member of each object that strays into code which scans text. */
export function moveBytes(location: Location, distance: number | undefined, roughly = false): Location[] {
  const shape = recordIn(location);
  if (!shape) return [location];
  const { object, offset } = location;
  const isText = partsAt(shape, offset).some((part) => part.kind === 'array' && isByte(part.element));
  if (distance === undefined) return [isText && (offset > 0 || !hasPointers(shape)) ? location : object.at(ANYWHERE)];

  const target = offset + distance;
  const parts = target < 0 ? [] : partsAt(shape, target);
  const folded = parts.length > 0 ? fold(shape, target) : undefined;
  const isMember = folded !== undefined && hasLeafAt(shape, folded);
  if (isText) {
    const leaves = isMember && (distance > 0 || parts.some((part) => part.kind === 'record'));
    return leaves && folded !== offset ? [location, inside(location, distance)] : [location];
  }
  return [isMember && !roughly ? inside(location, distance) : object.at(ANYWHERE)];
}

/** Indexes a pointer to pointers, which may be walking over neighbouring members of a struct. */
export function movePointers(location: Location, distance: number | undefined): Location[] {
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
