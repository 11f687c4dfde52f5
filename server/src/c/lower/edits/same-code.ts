/** Code that comes out as it was keeps its old lists, so that later passes see at a glance that it has not changed. */
import { areEqual } from '../../../analysis/collections.js';
import type { Body } from '../../ir/unit.js';
import type { Lowered, LoweredBody } from '../lowered.js';

export function keepUnchanged(lowered: Lowered, earlier: (symbol: string) => Body | undefined): Lowered {
  const bodies = lowered.bodies.map((body) => {
    const { code } = body;
    const old = earlier(code.symbol);
    if (!old || !isSameCode(old, code)) return body;
    return { ...body, code: { ...code, instructions: old.instructions, blocks: old.blocks, slots: old.slots } };
  });
  return { ...lowered, bodies };
}

function isSameCode(old: Body, code: LoweredBody['code']): boolean {
  return (
    old.signature?.key === code.signature?.key &&
    old.system === code.system &&
    old.instructions.equals(code.instructions) &&
    old.blocks.equals(code.blocks) &&
    areEqual(old.slots, code.slots, (a, b) => a.name === b.name && a.place === b.place && a.layout.key === b.layout.key)
  );
}
