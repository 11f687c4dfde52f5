/** Equal shapes are mostly one object, in all units, which saves memory. Only keys decide equality. */
import type { Shape } from './shape.js';

const MAX_REMEMBERED_SHAPES = 200_000;
const remembered = new Map<string, Shape>();

export function shared<S extends Shape>(shape: S): S {
  const known = remembered.get(shape.key);
  if (known) return known as S;
  if (remembered.size >= MAX_REMEMBERED_SHAPES) remembered.clear();
  remembered.set(shape.key, shape);
  return shape;
}
