/** From a linked program to its points-to solution, at the best setting that fits the budget. */
import type { SystemOptions } from '../../../../solver/src/index.js';
import type { LinkSettings, Precision } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import { Generator } from './constraints/generator.js';
import { World } from './constraints/world.js';
import { planProgram } from './plan/plan.js';
import { SolvedProgram } from './solved-program.js';

const COARSER: Readonly<Record<Precision, Precision | undefined>> = {
  deep: 'balanced',
  balanced: 'fast',
  fast: undefined,
};

export const BUDGET: SystemOptions = { maxBytes: 2 ** 30, maxWork: 2e9 };

export function solveProgram(program: LinkedProgram, settings: LinkSettings, budget = BUDGET): SolvedProgram {
  const times: Record<string, number> = {};
  const timed = <Result>(phase: string, run: () => Result): Result => {
    const start = performance.now();
    const result = run();
    times[`${phase} (ms)`] = (times[`${phase} (ms)`] ?? 0) + performance.now() - start;
    return result;
  };

  const plan = timed('plan', () => planProgram(program, settings));
  const pointerSize = program.units[0].pointerSize;
  for (let precision = settings.precision; ;) {
    const generator = timed(
      'make constraints',
      () => new Generator(new World(plan, precision, pointerSize), program, budget),
    );
    const { complete } = timed('solve', () => generator.system.solve());
    const coarser = COARSER[precision];
    if (complete || !coarser) return new SolvedProgram(program, generator, complete, times);
    precision = coarser;
  }
}
