/**
 * `log(FATAL, "…")`: the arguments by which a caller asks a function to end the program. Such a function may still have
 * some way to return, so this is a belief of the caller's and no proof.
 */
import { isDeepStrictEqual } from 'node:util';
import { memo } from '../../../analysis/queries/memo.js';
import type { BinaryOperator, BlockId, Value } from '../../ir/instructions.js';
import { VOID } from '../../ir/layout-type.js';
import type { Body } from '../../ir/unit.js';
import type { Entity, Routine } from '../../link/program.js';
import { Stratum } from '../../strata.js';
import { type CallGraph, sourceOf } from './call-graph.js';
import { subjectOf, successorsOf, testsForZero } from './flow.js';
import { roleOf } from './library.js';

/** It holds if `argument & mask` is, or is not, in an interval. */
export interface ArgumentTest {
  readonly index: number;
  readonly mask: number;
  readonly low: number;
  readonly high: number;
  readonly isInside: boolean;
}

/** `always` is for a wrapper that itself supplies such an argument. */
export type FatalTests = readonly ArgumentTest[] | 'always';

type Operand = Pick<ArgumentTest, 'index' | 'mask'>;

const ALL_BITS = -1;
const NONE: readonly never[] = [];

export function asksToStop(tests: FatalTests, constantAt: (index: number) => number | undefined): boolean {
  return (
    tests === 'always' ||
    tests.some(({ index, mask, low, high, isInside }) => {
      const argument = constantAt(index);
      if (argument === undefined) return false;
      const value = mask === ALL_BITS ? argument : argument & mask;
      return (low <= value && value <= high) === isInside;
    })
  );
}

export class FatalArguments {
  readonly of: (routine: Routine) => FatalTests;

  constructor(
    private readonly graph: CallGraph,
    private readonly neverReturns: (entity: Entity) => boolean,
  ) {
    const find = (routine: Routine): FatalTests => this.#find(routine);
    this.of = memo<Routine, FatalTests>(graph.program.engine, Stratum.Effects, find, { equals: isDeepStrictEqual });
  }

  #find(routine: Routine): FatalTests {
    const { body, entity } = routine;
    const { layout } = entity.symbol;
    // In `xopen(name, FATAL)` the flag is about a failure, and the caller waits for the result.
    if (layout.kind !== 'function' || layout.result.id !== VOID) return NONE;
    const back = this.graph.followedCycles.backEdgesOf(routine);
    const stopping = new Set<BlockId>();
    const tests: ArgumentTest[] = [];
    for (const site of this.graph.callsIn(routine).values()) {
      const call = body.instructions.at(site.value);
      if (call.op !== 'call' || site.callees.length !== 1) continue;
      const [callee] = sourceOf(site.callees[0]);
      const inner = callee && !back.includes(callee) ? this.of(callee) : NONE;
      const stops = this.neverReturns(site.callees[0]) && roleOf(site.callees[0]) !== 'failed-assertion';
      if (stops || asksToStop(inner, (index) => numberAt(body, call.arguments.at(index))))
        stopping.add(body.blocks.holding(site.value));
      else if (inner !== 'always')
        for (const test of inner) {
          const passed = operandOf(body, call.arguments.at(test.index));
          if (passed) tests.push({ ...test, index: passed.index, mask: test.mask & passed.mask });
        }
    }
    if (stopping.size === 0) return tests.length === 0 ? NONE : tests;
    const returning = blocksThatReturn(body, stopping);
    if (!returning.has(0)) return 'always';
    for (const block of returning) tests.push(...testsInto(body, block, (side) => !returning.has(side)));
    return tests;
  }
}

function blocksThatReturn({ blocks }: Body, stopping: ReadonlySet<BlockId>): Set<BlockId> {
  const returning = new Set<BlockId>();
  blocks.forEach(({ exit }, block) => exit.op === 'return' && !stopping.has(block) && returning.add(block));
  for (const block of returning)
    for (const earlier of blocks.predecessorsOf(block)) if (!stopping.has(earlier)) returning.add(earlier);
  return returning;
}

/** The tests of an argument that send the end of `block` to a fatal side. */
function testsInto(body: Body, block: BlockId, isFatal: (side: BlockId) => boolean): ArgumentTest[] {
  const exit = body.blocks.exitOf(block);
  if (!successorsOf(exit).some(isFatal)) return [];
  if (exit.op === 'switch') {
    const operand = operandOf(body, exit.value);
    const cases = exit.cases.filter(({ target }) => isFatal(target));
    return operand ? cases.map(({ low, high }) => ({ ...operand, low, high, isInside: true })) : [];
  }
  const test = exit.op === 'branch' ? testOf(body, exit.condition) : undefined;
  return exit.op === 'branch' && test ? [{ ...test, isInside: test.isInside === isFatal(exit.then) }] : [];
}

/** The values for which `value OPERATOR 0` holds, or for `!=` does not. */
const INTERVALS: Partial<Record<BinaryOperator, readonly [low: number, high: number]>> = {
  '==': [0, 0],
  '!=': [0, 0],
  '<': [-Infinity, -1],
  '<=': [-Infinity, 0],
  '>': [1, Infinity],
  '>=': [0, Infinity],
};

function testOf(body: Body, condition: Value): ArgumentTest | undefined {
  const [subject, isNegated] = [subjectOf(body, condition), testsForZero(body, condition)];
  const step = body.instructions.at(subject);
  const interval = step.op === 'binary' ? INTERVALS[step.operator] : undefined;
  if (step.op !== 'binary' || !interval) {
    const operand = operandOf(body, subject);
    return operand && { ...operand, low: 0, high: 0, isInside: isNegated };
  }
  const [operand, bound] = [operandOf(body, step.left), numberAt(body, step.right)];
  if (!operand || bound === undefined) return undefined;
  const isInside = (step.operator === '!=') === isNegated;
  return { ...operand, low: bound + interval[0], high: bound + interval[1], isInside };
}

/** A parameter that is a number, or some of its bits. */
function operandOf(body: Body, value: Value | undefined): Operand | undefined {
  let mask = ALL_BITS;
  while (value !== undefined) {
    const step = body.instructions.at(value);
    if (step.op === 'parameter') return step.kind === 'pointer' ? undefined : { index: step.index, mask };
    const bits = step.op === 'binary' && step.operator === '&' ? numberAt(body, step.right) : undefined;
    mask &= bits ?? ALL_BITS;
    value = step.op === 'convert' ? step.operand : step.op === 'binary' && bits !== undefined ? step.left : undefined;
  }
  return undefined;
}

function numberAt({ instructions }: Body, value: Value | undefined): number | undefined {
  return value === undefined ? undefined : instructions.numberOf(value);
}
