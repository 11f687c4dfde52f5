/** Makes the tasks of one assistant, and remembers what it has been told. */
import { remembered } from '../../../../analysis/collections.js';
import type { Value } from '../../../ir/instructions.js';
import type { PackedList } from '../../../ir/packed/words.js';
import type { Routine } from '../../../link/program.js';
import type { Access, Scope } from '../../program/accesses.js';
import { type Footprint, traitsOf } from '../../program/footprint.js';
import { isLocation } from '../../program/reach.js';
import type { Callee } from '../callees.js';
import type { Oracles } from '../oracles.js';
import type { Summary } from '../summary.js';
import type { Brief, CodeOracle, Named } from '../world.js';
import { slotOf, type CheckTask, type News, type SentList } from './tasks.js';

export class Sender {
  /** Those that the assistant has made, and still has. */
  readonly summaries = new Set<Summary>();
  readonly #layoutTypes = new Map<string, number>();
  readonly #callees = new Map<Callee, number>();
  readonly #footprints = new Map<Footprint, number>();
  #lastAccess = 0;

  constructor(private readonly oracles: Oracles) {}

  taskFor(routine: Routine): CheckTask {
    const { oracles } = this;
    const { symbol, instructions, blocks, localNames } = routine.body;
    const [brief, code] = [oracles.briefOf(routine), oracles.codeOf(routine)];
    const news: News = { layoutTypes: [], callees: [], footprints: [], reaches: [] };
    const symbols = new Map<string, Named>();
    instructions.forEachOf('symbol', ({ symbol: id }) => remembered(symbols, id, () => code.symbol(id)));
    const accesses = accessesOf(routine, brief, code);
    while (this.#lastAccess < oracles.accesses.last) {
      const reach = oracles.memory.reachOf(++this.#lastAccess);
      news.reaches.push(isLocation(reach) ? { ...reach, traits: traitsOf(reach.cells) } : this.#footprint(reach, news));
    }
    return {
      ...{ ...brief, kind: 'check', news, symbol, accesses, symbols },
      lists: [this.#list(instructions, news), this.#list(blocks, news), this.#list(localNames, news)],
      targets: Array.from(brief.targets, ([call, { hasCallbacks, callees, usual }]) => [
        call,
        hasCallbacks,
        callees.map((callee) => this.#callee(callee, news)),
        usual && this.#callee(usual, news),
      ]),
      fromOutside: this.#footprint(oracles.memory.fromOutside(), news),
    };
  }

  #list({ words, constants }: PackedList<unknown>, { layoutTypes }: News): SentList {
    return {
      words,
      constants: constants.map((constant) =>
        typeof constant === 'object'
          ? [indexIn(this.#layoutTypes, constant.key, () => layoutTypes.push(constant))]
          : constant,
      ),
    };
  }

  #callee(callee: Callee, { callees }: News): number {
    const isOwn = callee.summary && this.summaries.has(callee.summary);
    return indexIn(this.#callees, callee, () =>
      callees.push(isOwn ? { ...callee, summary: undefined, isOwn } : callee),
    );
  }

  #footprint(footprint: Footprint, { footprints }: News): number {
    return indexIn(this.#footprints, footprint, () => footprints.push(footprint));
  }
}

function indexIn<Item>(sent: Map<Item, number>, item: Item, send: () => void): number {
  return remembered(sent, item, () => (send(), sent.size));
}

/** Those that the check is likely to ask for. */
function accessesOf({ body: { instructions } }: Routine, { targets }: Brief, code: CodeOracle): Map<number, Access> {
  const accesses = new Map<number, Access>();
  const add = (value: Value, scope: Scope): Access =>
    remembered(accesses, slotOf(value, scope), () => code.access(value, scope));
  add(0, 'routine');
  for (const op of ['load', 'store'] as const) instructions.forEachOf(op, ({ address }) => add(address, 'cell'));
  instructions.forEachOf('zero', ({ address }) => add(address, 'object'));
  instructions.forEachOf('copy', ({ to, from }) => [to, from].forEach((address) => add(address, 'object')));
  instructions.forEachOf('call', (call, value) => {
    const callees = targets.get(value)?.callees ?? [];
    if (callees.length !== 1 || callees[0].writes === undefined) add(value, 'call');
    if (call.kind === 'pointer' && callees.some(givesZeros)) add(value, 'object');
    if (!callees.some(({ writtenThrough }) => writtenThrough.includes(true))) return;
    for (const argument of call.arguments) if (instructions.kindOf(argument) === 'pointer') add(argument, 'object');
  });
  return accesses;
}

function givesZeros({ zeroes, summary }: Callee): boolean {
  return zeroes || (summary?.outcomes.some(({ contents }) => contents.some(({ isStretch }) => isStretch)) ?? false);
}
