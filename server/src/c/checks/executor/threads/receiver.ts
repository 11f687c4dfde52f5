/** Checks functions on an assistant's thread. It guesses that no variable is constant, and its employer checks the guess. */
import { Blocks } from '../../../ir/packed/blocks.js';
import { Instructions } from '../../../ir/packed/instructions.js';
import { LocalNames } from '../../../ir/packed/local-names.js';
import type { Constant } from '../../../ir/packed/words.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import { ANY_CELL } from '../../../points-to/solution.js';
import type { Key } from '../../program/call-graph.js';
import { Footprint, TEXT, Trait } from '../../program/footprint.js';
import type { Reach } from '../../program/reach.js';
import type { Callee } from '../callees.js';
import { explore, type Exploration } from '../run/explorer.js';
import type { Summary } from '../summary.js';
import { World, type CodeOracle, type MemoryOracle } from '../world.js';
import { slotOf, type CheckReply, type CheckTask, type News, type SentList } from './tasks.js';

const UNTOLD = new Error('the task lacks what its check asks for');

function told<Answer>(answer: Answer | undefined): Answer {
  if (answer === undefined) throw UNTOLD;
  return answer;
}

export class Receiver {
  readonly #layoutTypes: LayoutType[] = [];
  readonly #callees: Callee[] = [];
  readonly #footprints: Footprint[] = [];
  /** By access, from 1 on. */
  readonly #reaches: Reach[] = [];
  readonly #summaries = new Map<Key | undefined, Summary>();

  check(task: CheckTask): CheckReply {
    const { key } = task;
    this.#learn(task.news);
    try {
      const exploration = this.#explore(task);
      this.#summaries.set(key, exploration.verdict.summary);
      return { key, exploration };
    } catch (error) {
      if (error === UNTOLD) return { key };
      throw error;
    }
  }

  #learn({ layoutTypes, callees, footprints, reaches }: News): void {
    for (const layout of layoutTypes) this.#layoutTypes.push(layout);
    for (const { isOwn, ...callee } of callees)
      this.#callees.push(isOwn ? { ...callee, summary: this.#summaries.get(callee.routine) } : callee);
    for (const { bits, traits } of footprints) this.#footprints.push(new Footprint(bits, traits));
    for (const reach of reaches) {
      if (typeof reach === 'number') this.#reaches.push(this.#footprints[reach]);
      else {
        const cells = reach.traits === Trait.Text ? TEXT : reach.traits === Trait.Anywhere ? ANY_CELL : reach.cells;
        this.#reaches.push({ cells, field: reach.field, isByte: reach.isByte });
      }
    }
  }

  #explore(task: CheckTask): Exploration {
    const [instructions, blocks, localNames] = task.lists.map((list) => this.#partsOf(list));
    const body = {
      symbol: task.symbol,
      instructions: new Instructions(...instructions),
      blocks: new Blocks(...blocks),
      localNames: new LocalNames(...localNames),
    };
    const targets = new Map(
      task.targets.map(([call, hasCallbacks, ids, usual]) => [
        call,
        {
          hasCallbacks,
          callees: ids.map((id) => this.#callees[id]),
          usual: usual === undefined ? usual : this.#callees[usual],
        },
      ]),
    );
    const code: CodeOracle = {
      access: (value, scope) => told(task.accesses.get(slotOf(value, scope))),
      symbol: (id) => told(task.symbols.get(id)),
    };
    const memory: MemoryOracle = {
      reachOf: (access) => this.#reaches[access - 1],
      fromOutside: () => this.#footprints[task.fromOutside],
      isConstant: () => false,
      firstValue: () => undefined,
    };
    return explore(body, new World({ ...task, targets }, code, memory));
  }

  #partsOf({ words, constants }: SentList): [Int32Array, Constant[]] {
    return [
      words,
      constants.map((constant) => (typeof constant === 'object' ? this.#layoutTypes[constant[0]] : constant)),
    ];
  }
}
