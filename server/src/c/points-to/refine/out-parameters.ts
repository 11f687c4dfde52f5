/** `char *text; format(&text);`: a local's address is followed forwards, which is far shorter than every store of its type is backwards. */
import type { Value } from '../../ir/instructions.js';
import type { Demand } from './demand.js';
import type { Frame } from './frames.js';
import { blockOperation } from './program/callers.js';
import { returnsOf, usersOf } from './program/origins.js';

export interface Store {
  readonly frame: Frame;
  readonly value: Value;
  readonly stored: Value;
}

/** The stores through the address of a scalar slot. Undefined if it is kept anywhere, or gets to unknown code. */
export function storesThroughSlot(demand: Demand, start: Frame, slot: number): Store[] | undefined {
  const { callers, world } = demand.index;
  const stores: Store[] = [];
  const seen = new Map<Frame, Set<Value>>();
  const addresses: [Frame, Value][] = [];
  const reach = (frame: Frame, value: Value): void => {
    const values = seen.get(frame) ?? new Set<Value>();
    if (values.size < values.add(value).size) addresses.push([frame, value]);
    seen.set(frame, values);
  };
  start.routine.body.instructions.forEachOf('slot', (step, value) => step.slot === slot && reach(start, value));

  for (const [frame, address] of addresses) {
    const { routine } = frame;
    const code = routine.body.instructions;
    demand.steps++;
    if (demand.isExhausted || returnsOf(routine.body).some(({ value }) => value === address)) return undefined;
    for (const value of usersOf(routine, address)) {
      const step = code.at(value);
      if (step.op === 'load' || (step.op === 'binary' && step.kind === 'integer')) continue;
      if (step.op === 'store' && step.value !== address && world.layouts.isCarrier(step.layout))
        stores.push({ frame, value, stored: step.value });
      else if (step.op === 'phi' || step.op === 'element' || (step.op === 'convert' && step.kind === 'pointer'))
        reach(frame, value);
      else if (step.op !== 'call' || blockOperation(routine, step)) return undefined;
      else {
        const { items, complete } = callers.calleesAt({ routine, value });
        const positions = [...step.arguments.keys()].filter((index) => step.arguments[index] === address);
        if (!complete || items.length === 0 || items.some(({ provider }) => provider === 'unknown')) return undefined;
        for (const callee of items.flatMap(({ routines }) => routines)) {
          const { signature, instructions } = callee.body;
          if (positions.some((index) => signature?.parameters.at(index)?.kind !== 'pointer')) return undefined;
          const inner = demand.frames.enter(frame, value, callee);
          instructions.forEachOf('parameter', (own, at) => positions.includes(own.index) && reach(inner, at));
        }
      }
    }
  }
  return stores;
}
