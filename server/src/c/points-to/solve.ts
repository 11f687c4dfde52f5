/** From a linked program to its points-to solution, at the best setting that fits the budget. */
import type { SystemOptions } from '../../../../solver/src/index.js';
import type { LinkSettings, Pause, Precision } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import { Generator } from './constraints/generator.js';
import { World } from './constraints/world.js';
import { planProgram, type Plan } from './plan/plan.js';
import { SolvedProgram } from './solved-program.js';
import { Stopwatch } from './stopwatch.js';

const COARSER: Readonly<Record<Precision, Precision | undefined>> = {
  deep: 'balanced',
  balanced: 'fast',
  fast: undefined,
};

/** The work is about twelve times what 150,000 lines take. */
const BUDGET: SystemOptions = { maxBytes: 2 ** 30, maxWork: 3e7 };
/** A small program that takes more steps than this is given the rules for large ones. */
const SMALL_WORK = 3e6;

interface SolveOptions {
  readonly budget?: SystemOptions;
  /** The program's plan, if it has been made. */
  readonly plan?: Plan;
  readonly watch?: Stopwatch;
  readonly pause?: Pause;
}

export function solveProgram(
  program: LinkedProgram,
  settings: LinkSettings,
  options: SolveOptions = {},
): SolvedProgram {
  const { budget = BUDGET, watch = new Stopwatch(), pause } = options;
  let plan = options.plan ?? watch.time('plan', () => planProgram(program, settings, { pause }));
  const attempt = (rules: Plan, precision: Precision, limits: SystemOptions): SolvedProgram => {
    const world = new World(rules, precision, program.units[0].pointerSize);
    const generator = watch.time('make constraints', () => new Generator(world, program, limits, pause));
    const { complete } = watch.time('solve', () => generator.system.solve(pause));
    const freshSize = generator.instances.generated;
    return new SolvedProgram(program, generator, { isFinished: complete, freshSize, times: watch.times });
  };
  if (!plan.kinship.isStrict) {
    const solved = attempt(plan, settings.precision, {
      ...budget,
      maxWork: Math.min(SMALL_WORK, budget.maxWork ?? Infinity),
    });
    if (solved.isFinished) return solved;
    plan = watch.time('plan', () => planProgram(program, settings, { asLarge: true, pause }));
  }
  for (let precision = settings.precision; ;) {
    const solved = attempt(plan, precision, budget);
    const coarser = COARSER[precision];
    if (solved.isFinished || !coarser) return solved;
    precision = coarser;
  }
}
