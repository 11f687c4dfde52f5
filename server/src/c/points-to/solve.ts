/** From a linked program to its points-to solution, at the best setting that fits the budget. */
import type { SystemOptions } from '../../../../solver/src/index.js';
import type { LinkSettings, Pause, Precision } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import { Generator } from './constraints/generator.js';
import { World } from './constraints/world.js';
import { changesBetween } from './plan/changes.js';
import { planProgram, type Plan } from './plan/plan.js';
import { SolvedProgram } from './solved-program.js';

const COARSER: Readonly<Record<Precision, Precision | undefined>> = {
  deep: 'balanced',
  balanced: 'fast',
  fast: undefined,
};

/** The work is about twelve times what 150,000 lines take. */
export const BUDGET: SystemOptions = { maxBytes: 2 ** 30, maxWork: 3e7 };
/** A small program that takes more steps than this is given the rules for large ones. */
const SMALL_WORK = 3e6;

/** Replaced constraints leave their variables behind. Once they have grown the solver by this share, it starts afresh. */
const MOST_GROWTH = 0.25;
/** Not worth a fresh start, whatever the share. */
const LITTLE_GROWTH = 20_000;

export interface SolveOptions {
  /** The solution before an edit. It is spent: its constraints become those of the new one. */
  readonly earlier?: SolvedProgram;
  readonly pause?: Pause;
}

class Stopwatch {
  readonly times: Record<string, number> = {};

  time<Result>(phase: string, run: () => Result): Result {
    const start = performance.now();
    const result = run();
    const label = `${phase} (ms)`;
    this.times[label] = (this.times[label] ?? 0) + performance.now() - start;
    return result;
  }
}

const freshSizes = new WeakMap<Generator, number>();

export function solveProgram(
  program: LinkedProgram,
  settings: LinkSettings,
  budget = BUDGET,
  { earlier, pause }: SolveOptions = {},
): SolvedProgram {
  const watch = new Stopwatch();
  let plan = watch.time('plan', () => planProgram(program, settings));
  const { pointerSize } = program.units[0];
  if (earlier && canUpdate(earlier, settings, pointerSize)) {
    const { generator } = earlier;
    const changes = watch.time('plan', () => changesBetween(generator.world.plan, plan));
    if (changes) {
      watch.time('make constraints', () => generator.update(program, plan, changes));
      const { complete } = watch.time('solve', () => generator.system.solve());
      if (complete)
        return new SolvedProgram(program, generator, true, { ...watch.times, 'bodies redone': changes.routines.size });
      pause = undefined;
    }
  }

  const attempt = (rules: Plan, precision: Precision, limits: SystemOptions): SolvedProgram => {
    const world = new World(rules, precision, pointerSize);
    const generator = watch.time('make constraints', () => new Generator(world, program, limits, pause));
    const { complete } = watch.time('solve', () => generator.system.solve(pause));
    freshSizes.set(generator, generator.instances.generated);
    return new SolvedProgram(program, generator, complete, watch.times);
  };
  if (!plan.kinship.isStrict) {
    const solved = attempt(plan, settings.precision, {
      ...budget,
      maxWork: Math.min(SMALL_WORK, budget.maxWork ?? Infinity),
    });
    if (solved.isFinished) return solved;
    plan = watch.time('plan', () => planProgram(program, settings, true));
  }
  for (let precision = settings.precision; ;) {
    const solved = attempt(plan, precision, budget);
    const coarser = COARSER[precision];
    if (solved.isFinished || !coarser) return solved;
    precision = coarser;
  }
}

/** What `fast` has unified cannot be taken apart. */
function canUpdate(
  { generator, precision, isFinished }: SolvedProgram,
  settings: LinkSettings,
  pointerSize: number,
): boolean {
  const fresh = freshSizes.get(generator) ?? 0;
  return (
    isFinished &&
    precision === settings.precision &&
    precision !== 'fast' &&
    generator.world.memory.pointerSize === pointerSize &&
    generator.instances.generated - fresh <= Math.max(LITTLE_GROWTH, MOST_GROWTH * fresh)
  );
}
