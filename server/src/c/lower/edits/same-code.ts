/** Code that comes out as it was keeps its old arrays, on whose identity later passes key their caches. */
import type { Body } from '../../ir/unit.js';
import type { Lowered } from '../lowered.js';

export function keepUnchanged(lowered: Lowered, earlier: (symbol: string) => Body | undefined): Lowered {
  const bodies = lowered.bodies.map((body) => {
    const { code } = body;
    const old = earlier(code.symbol);
    if (
      !old ||
      !(['signature', 'system', 'slots', 'instructions', 'blocks'] as const).every((part) =>
        same(old[part], code[part]),
      )
    )
      return body;
    return { ...body, code: { ...code, instructions: old.instructions, blocks: old.blocks, slots: old.slots } };
  });
  return { ...lowered, bodies };
}

/** Compares plain data of small depth. Shapes go by their keys. */
function same(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return false;
  if (Array.isArray(one)) {
    if (!Array.isArray(other) || one.length !== other.length) return false;
    for (let index = 0; index < one.length; index++) if (!same(one[index], other[index])) return false;
    return true;
  }
  const [left, right] = [one as Record<string, unknown>, other as Record<string, unknown>];
  if (left.key !== undefined) return left.key === right.key;
  for (const field in left) if (!same(left[field], right[field])) return false;
  return true;
}
