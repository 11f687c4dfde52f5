/** Strong updates: where each way to a load has a store that certainly writes its cell, no other store can reach it. */
import type { Instruction, Load, Value } from '../../ir/instructions.js';
import type { Entity } from '../../link/program.js';
import { constantAt } from '../field/file/addresses.js';
import { namedCallee } from '../field/link/sites.js';
import type { Frame } from './frames.js';
import { callAt } from './program/callers.js';
import { Escape } from './program/writes.js';
import type { Values } from './values.js';

export interface LastStore {
  readonly frame: Frame;
  readonly value: Value;
  readonly stored: Value;
}

/** An address, as a distance from a variable or from a value that is not looked into. A slot's `value` is negated. */
interface Address {
  readonly root: Entity | Frame;
  readonly value: number;
  readonly offset: number | undefined;
}

/** How many instructions one search looks at. */
const LONGEST_SEARCH = 400;

/** Undefined if some way has none. */
export function lastStores(values: Values, frame: Frame, load: Value): LastStore[] | undefined {
  const { body } = frame.routine;
  const { address, layout } = body.instructions.at(load) as Load;
  const wanted = resolve(frame, address);
  if (frame.isPinned || wanted.offset === undefined) return undefined;
  const search = new Search(values, wanted, layout.size);
  const block = body.blocks.holding(load);
  const outcome = search.from(frame, [[block, body.blocks.valuesIn(block).indexOf(load)]]);
  return outcome === 'written' ? search.stores : undefined;
}

type Outcome = 'written' | 'untouched' | 'unknown';

class Search {
  readonly stores: LastStore[] = [];
  #left = LONGEST_SEARCH;
  /** It is a local whose address goes nowhere. */
  readonly #isPrivate: boolean;

  constructor(
    private readonly values: Values,
    private readonly wanted: Address,
    private readonly size: number,
  ) {
    const { root, value } = wanted;
    this.#isPrivate =
      value < 0 && 'routine' in root && values.demand.index.writes.escapeIn(root.routine, ~value) === Escape.None;
  }

  /** Goes back from each block and position. It is `untouched` if some way gets to the routine's entry. */
  from(frame: Frame, starts: [block: number, end: number][]): Outcome {
    const { blocks } = frame.routine.body;
    const seen = new Set<number>();
    let outcome: Outcome = 'written';
    for (const [block, end] of starts) {
      const { instructions, predecessors } = blocks.at(block);
      let here: Outcome = 'untouched';
      for (let at = end - 1; at >= 0 && here === 'untouched'; at--) here = this.#step(frame, instructions[at]);
      if (here === 'unknown' || this.#left-- < 0) return 'unknown';
      if (here === 'written') continue;
      if (block === 0) outcome = 'untouched';
      else if (predecessors.length === 0) return 'unknown';
      for (const earlier of predecessors)
        if (seen.size < seen.add(earlier).size) starts.push([earlier, blocks.valuesIn(earlier).length]);
    }
    return outcome;
  }

  #step(frame: Frame, value: Value): Outcome {
    const step = frame.routine.body.instructions.at(value);
    const { wanted } = this;
    if (this.#left-- < 0 || (frame === wanted.root && value === wanted.value)) return 'unknown';
    if (step.op === 'call') return this.#call(frame, value);
    if (step.op === 'escape' || step.op === 'unknown') return this.#isPrivate ? 'untouched' : 'unknown';
    if (step.op !== 'store' && step.op !== 'copy' && step.op !== 'zero') return 'untouched';
    const address = step.op === 'copy' ? step.to : step.address;
    const written = resolve(frame, address);
    if (written.root !== wanted.root || written.value !== wanted.value) {
      const isApart = this.#isPrivate || (isVariable(written) && isVariable(wanted)) || this.#isNumber(frame, step);
      return isApart ? 'untouched' : 'unknown';
    }
    if (written.offset === undefined || wanted.offset === undefined) return 'unknown';
    const distance = written.offset - wanted.offset;
    if (distance >= this.size || (step.layout.size > 0 && -distance >= step.layout.size)) return 'untouched';
    const isCarrier = this.values.demand.index.world.layouts.isCarrier(step.layout);
    if (step.op !== 'store' || distance !== 0 || step.layout.size !== this.size || !isCarrier) return 'unknown';
    this.stores.push({ frame, value, stored: step.value });
    return 'written';
  }

  /** `p->count = 0` writes no pointer. */
  #isNumber({ routine }: Frame, step: Instruction): boolean {
    const isMember = step.op === 'store' && routine.body.instructions.opOf(step.address) === 'member';
    return isMember && !this.values.demand.index.world.layouts.isCarrier(step.layout);
  }

  #call(frame: Frame, value: Value): Outcome {
    const { routine } = frame;
    const callee = namedCallee(routine, callAt({ routine, value }));
    // A `longjmp` may come back after any later store.
    if (callee?.name.includes('setjmp') || callee?.symbol.attributes.returnsTwice) return 'unknown';
    if (this.#isPrivate) return 'untouched';
    if (callee?.provider !== 'source' || callee.routines.length !== 1) return 'unknown';
    const inner = this.values.demand.frames.enter(frame, value, callee.routines[0]);
    const { blocks } = inner.routine.body;
    const ends = blocks.keys().filter((block) => blocks.exitOf(block).op === 'return');
    return inner.caller
      ? this.from(
          inner,
          ends.map((block) => [block, blocks.valuesIn(block).length]),
        )
      : 'unknown';
  }
}

function isVariable({ root, value }: Address): boolean {
  return value < 0 || !('routine' in root);
}

function resolve(start: Frame, address: Value): Address {
  let [frame, value] = [start, address];
  let offset: number | undefined = 0;
  for (;;) {
    const code = frame.routine.body.instructions;
    const step = code.at(value);
    const entity = step.op === 'symbol' ? frame.routine.entities.get(step.symbol) : undefined;
    const { caller, call } = frame;
    const argument =
      step.op === 'parameter' && caller
        ? callAt({ routine: caller.routine, value: call }).arguments.at(step.index)
        : undefined;
    if (entity) return { root: entity, value: 0, offset };
    if (step.op === 'slot') return { root: frame, value: ~step.slot, offset };
    if (caller && argument !== undefined) [frame, value] = [caller, argument];
    else if (step.op === 'convert' && step.fromPointee) value = step.operand;
    else if (step.op === 'member' || step.op === 'element') {
      const count = step.op === 'member' ? step.record.members[step.member].offset : constantAt(code, step.index);
      const scale = step.op === 'member' ? 1 : (step.backwards ? -1 : 1) * Math.max(step.element.size, 1);
      offset = offset === undefined || count === undefined ? undefined : offset + count * scale;
      value = step.base;
    } else return { root: frame, value, offset };
  }
}
