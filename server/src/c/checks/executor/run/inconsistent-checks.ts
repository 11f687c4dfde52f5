/**
 * A function that tests a pointer again and again expects it to be null anywhere. The one place that uses it untested
 * is then inconsistent, even if the way there is too long or too doubtful for the paths that were followed.
 */
import type { BlockId, Value } from '../../../ir/instructions.js';
import { pointerOf } from '../../program/describe.js';
import { subjectOf, successorsOf, testsForZero } from '../../program/flow.js';
import { DEEPEST } from '../budgets.js';
import { Cause, plainUse, type Step, type Use } from '../evidence.js';
import type { Frame } from './frame.js';
import { Weight } from './suppositions.js';

const FEWEST_TESTS = 2;

interface Visit {
  readonly block: BlockId;
  /** The block of the latest test that found the pointer null. */
  readonly test: BlockId;
  readonly turn: Turn;
}

interface Turn {
  readonly block: BlockId;
  readonly target: BlockId;
  readonly previous: Turn | undefined;
}

/** `isUnproven` tells the instructions that some path reached without knowing that its pointer was not null. */
export function findInconsistentChecks(frame: Frame, isUnproven: (at: Value) => boolean): Use[] {
  const search = new UseSearch(frame, isUnproven);
  const tests = new Map<string, BlockId[]>();
  frame.body.blocks.forEach((_, block) => {
    const spelling = search.testedIn(block);
    if (spelling !== undefined) tests.set(spelling, [...(tests.get(spelling) ?? []), block]);
  });
  return [...tests].flatMap(([spelling, blocks]) => {
    const uses = blocks.length >= FEWEST_TESTS ? search.usesAfter(spelling, blocks) : [];
    return uses.length === 1 ? uses : [];
  });
}

class UseSearch {
  constructor(
    private readonly frame: Frame,
    private readonly isUnproven: (at: Value) => boolean,
  ) {}

  testedIn(block: BlockId): string | undefined {
    const subject = this.subjectIn(block);
    return subject === undefined ? undefined : this.spell(subject);
  }

  /** The first dereferences on the ways from the null side of `tests`, while the pointer keeps its value. */
  usesAfter(spelling: string, tests: readonly BlockId[]): Use[] {
    const { blocks, instructions } = this.frame.body;
    const parts = this.partsOf(this.subjectIn(tests[0]) ?? 0);
    const uses: Use[] = [];
    const seen = new Set<BlockId>();
    const queue = tests.map((test) => this.nullSideOf(test));
    for (const { block, test, turn } of queue) {
      if (seen.has(block)) continue;
      seen.add(block);
      const last = blocks
        .valuesIn(block)
        .find((at) => this.pointerUsedAt(at, spelling) !== undefined || this.mayChange(at, parts));
      const pointer = last === undefined ? undefined : this.pointerUsedAt(last, spelling);
      if (last !== undefined && pointer !== undefined && this.isUnproven(last)) {
        const isInMemory = instructions.opOf(pointer) === 'load' && !this.frame.body.localNames.has(pointer);
        const origin = {
          kind: 'tested',
          time: 0,
          cause: Cause.Data,
          block: test,
          isInMemory,
          isOnlySign: true,
        } as const;
        const guard = this.guardOf(turn);
        const isGuarded = guard && guard.block !== test && (!isInMemory || this.mayStandForTest(guard.block));
        const supposed = isGuarded ? Weight.Crucial : Weight.None;
        const steps = [...new Set([firstOf(turn), guard ?? []].flat())].map(({ block, target }): Step => ({
          kind: 'turn',
          block,
          target,
          isEarlier: false,
        }));
        uses.push({ ...plainUse(last, pointer, origin, steps), supposed });
      }
      if (last !== undefined || tests.includes(block)) continue;
      for (const target of successorsOf(blocks.exitOf(block)))
        queue.push({ block: target, test, turn: { block, target, previous: turn } });
    }
    return uses;
  }

  /** The branch that leads straight to where `turn` does. */
  private guardOf(latest: Turn): Turn | undefined {
    const { blocks } = this.frame.body;
    // A loop's head is also entered from its own end.
    const isStraight = (block: BlockId, target: BlockId): boolean =>
      blocks.exitOf(block).op === 'jump' &&
      blocks.predecessorsOf(target).every((other) => other === block || other > target);
    let turn: Turn | undefined = latest;
    while (turn && isStraight(turn.block, turn.target)) turn = turn.previous;
    return turn && blocks.exitOf(turn.block).op !== 'jump' ? turn : undefined;
  }

  /** A test of another pointer may, and so may a switch. For a local, which never changes, any condition may. */
  private mayStandForTest(guard: BlockId): boolean {
    return this.frame.body.blocks.exitOf(guard).op !== 'branch' || this.subjectIn(guard) !== undefined;
  }

  private subjectIn(block: BlockId): Value | undefined {
    const { body } = this.frame;
    const { exit } = body.blocks.at(block);
    const subject = exit.op === 'branch' ? subjectOf(body, exit.condition) : undefined;
    return subject !== undefined && body.instructions.kindOf(subject) === 'pointer' ? subject : undefined;
  }

  private nullSideOf(test: BlockId): Visit {
    const { body } = this.frame;
    const { exit } = body.blocks.at(test);
    const target = exit.op !== 'branch' ? test : testsForZero(body, exit.condition) ? exit.then : exit.otherwise;
    return { block: target, test, turn: { block: test, target, previous: undefined } };
  }

  private pointerUsedAt(at: Value, spelling: string): Value | undefined {
    const { body } = this.frame;
    const instruction = body.instructions.at(at);
    if (instruction.op !== 'load' && instruction.op !== 'store') return undefined;
    const pointer = pointerOf(body, instruction.address);
    return this.spell(pointer) === spelling ? pointer : undefined;
  }

  /** Whether the pointer that `parts` compute may be another one after `at`, or nothing comes after it. */
  private mayChange(at: Value, parts: readonly Value[]): boolean {
    const { body, world } = this.frame;
    const instruction = body.instructions.at(at);
    if (at === parts[parts.length - 1] && instruction.op !== 'symbol' && instruction.op !== 'slot') return true;
    if (instruction.op === 'call' && world.neverReturns(at)) return true;
    const writes = this.frame.writesOf(at);
    return parts.some((part) => {
      const load = body.instructions.at(part);
      return load.op === 'load' && writes.some((write) => world.mayChange(write, world.access(load.address, 'cell')));
    });
  }

  /** The loads, members and casts that compute a pointer, ending with what they start from. */
  private partsOf(pointer: Value): Value[] {
    const parts = [pointer];
    for (const part of parts) {
      const step = this.frame.body.instructions.at(part);
      if (parts.length === DEEPEST) break;
      if (step.op === 'load') parts.push(step.address);
      else if (step.op === 'member') parts.push(step.base);
      else if (step.op === 'convert') parts.push(step.operand);
    }
    return parts;
  }

  private spell(pointer: Value): string {
    const parts = this.partsOf(pointer);
    const names = parts.map((part, index) => {
      const step = this.frame.body.instructions.at(part);
      if (step.op === 'symbol') return step.symbol;
      if (step.op === 'slot') return `&${step.slot}`;
      if (index === parts.length - 1) return `#${part}`;
      return step.op === 'member' ? `.${step.member}` : step.op === 'load' ? '*' : '';
    });
    return names.join('');
  }
}

function firstOf(latest: Turn): Turn {
  let turn = latest;
  while (turn.previous) turn = turn.previous;
  return turn;
}
