/** Equal layout types are mostly one object, in all units, which saves memory. Only keys decide equality. */
import type { LayoutType } from './layout-type.js';

const MAX_REMEMBERED_LAYOUTS = 200_000;
const remembered = new Map<string, LayoutType>();

export function shared<S extends LayoutType>(layout: S): S {
  const known = remembered.get(layout.key);
  if (known) return known as S;
  if (remembered.size >= MAX_REMEMBERED_LAYOUTS) remembered.clear();
  remembered.set(layout.key, layout);
  return layout;
}
