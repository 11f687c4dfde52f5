/** From a linked program to its points-to solution, by object, at the best setting that fits the budget. */
import type { SystemOptions } from '../../../../solver/src/index.js';
import type { LinkSettings, Pause, Precision } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import { Generator } from './constraints/generator.js';
import { World } from './constraints/world.js';
import { planProgram, type Plan } from './plan/plan.js';
import { SolvedProgram } from './solved-program.js';
import { Stopwatch } from './stopwatch.js';

/** The work is about eight times what 150,000 lines take. */
const BUDGET: SystemOptions = { maxBytes: 2 ** 30, maxWork: 2e7 };
/** A small program that takes more steps than this is given the rules for large ones. */
const SMALL_WORK = 3e6;

interface SolveOptions {
  readonly budget?: SystemOptions;
  /** The program's plan, if it has been made. */
  readonly plan?: Plan;
  readonly watch?: Stopwatch;
  readonly pause?: Pause;
}

/** Undefined if the program outgrows the budget even at `balanced`. */
export function solveProgram(
  program: LinkedProgram,
  settings: LinkSettings,
  options: SolveOptions = {},
): SolvedProgram | undefined {
  const { budget = BUDGET, watch = new Stopwatch(), pause } = options;
  let plan = options.plan ?? watch.time('plan', () => planProgram(program, settings, { pause }));
  const attempt = (precision: Precision, limits: SystemOptions): SolvedProgram | undefined => {
    const world = new World(plan, precision, program.units[0].pointerSize);
    const generator = watch.time('make constraints', () => new Generator(world, program, limits, pause));
    const { complete } = watch.time('solve', () => generator.system.solve(pause));
    const freshSize = generator.instances.generated;
    return complete ? new SolvedProgram(program, generator, { freshSize, times: watch.times }) : undefined;
  };
  if (!plan.kinship.isStrict) {
    const maxWork = Math.min(SMALL_WORK, budget.maxWork ?? Infinity);
    const solved = attempt(settings.precision, { ...budget, maxWork });
    if (solved) return solved;
    plan = watch.time('plan', () => planProgram(program, settings, { asLarge: true, pause }));
  }
  return (
    attempt(settings.precision, budget) ?? (settings.precision === 'deep' ? attempt('balanced', budget) : undefined)
  );
}
