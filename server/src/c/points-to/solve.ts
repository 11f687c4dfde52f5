/** From a linked program to its points-to solution, at the best setting that fits the budget. */
import type { SystemOptions } from '../../../../solver/src/index.js';
import type { LinkSettings, Pause, Precision } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import { Generator } from './constraints/generator.js';
import { World } from './constraints/world.js';
import { changesBetween } from './plan/changes.js';
import { planProgram } from './plan/plan.js';
import { SolvedProgram } from './solved-program.js';

const COARSER: Readonly<Record<Precision, Precision | undefined>> = {
  deep: 'balanced',
  balanced: 'fast',
  fast: undefined,
};

export const BUDGET: SystemOptions = { maxBytes: 2 ** 30, maxWork: 2e9 };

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
  const plan = watch.time('plan', () => planProgram(program, settings));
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

  for (let precision = settings.precision; ;) {
    const world = new World(plan, precision, pointerSize);
    const generator = watch.time('make constraints', () => new Generator(world, program, budget, pause));
    const { complete } = watch.time('solve', () => generator.system.solve(pause));
    const coarser = COARSER[precision];
    freshSizes.set(generator, generator.instances.generated);
    if (complete || !coarser) return new SolvedProgram(program, generator, complete, watch.times);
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
