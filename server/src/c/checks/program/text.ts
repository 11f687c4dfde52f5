/** Tells text and raw bytes from the memory that the checks follow. */
import type { Value } from '../../ir/instructions.js';
import { BOOLEAN, type LayoutType } from '../../ir/layout-type.js';
import type { Body } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';

/**
 * Whether an address is that of text or raw data: a `char *` that is loaded, returned or passed in, or moved along from
 * one. Such pointers have very many targets, and are taken to change no pointer and no wider number.
 */
export function isText({ instructions, signature }: Body, address: Value): boolean {
  const seen = new Set([address]);
  for (const value of seen) {
    const step = instructions.at(value);
    if (step.op === 'phi') step.operands.forEach((operand) => seen.add(operand));
    else if (step.op === 'element' && step.element.size === 1) seen.add(step.base);
    else if (step.op === 'convert' && step.from.kind === 'pointer' && step.from.to === 'bytes') seen.add(step.operand);
    else if (step.op !== 'constant' && step.op !== 'string') {
      const layout =
        step.op === 'load'
          ? step.layout
          : step.op === 'call'
            ? step.signature.result
            : step.op === 'parameter'
              ? signature?.parameters[step.index]
              : undefined;
      if (layout?.kind !== 'pointer' || layout.to !== 'bytes') return false;
    }
  }
  return true;
}

/** Whether what is at an address may be a `char`, or an array of them. */
export function holdsBytes({ body, entities }: Routine, address: Value): boolean {
  const step = body.instructions.at(address);
  let layout: LayoutType | undefined;
  if (step.op === 'member') layout = step.record.members[step.member].layout;
  else if (step.op === 'element') layout = step.element;
  else if (step.op === 'slot') layout = body.slots[step.slot].layout;
  else if (step.op === 'symbol') layout = entities.get(step.symbol)?.symbol.layout;
  else if (step.op === 'convert' || step.op === 'load' || step.op === 'call') layout = step.pointee;
  while (layout?.kind === 'array') layout = layout.element;
  return layout?.size === 1 && layout.id !== BOOLEAN;
}
