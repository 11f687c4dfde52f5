/** From a program's last solution by object to its next. */
import type { LinkSettings, Pause } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import type { Begun, Prepared } from './analysis.js';
import { changesBetween } from './plan/changes.js';
import { planProgram } from './plan/plan.js';
import { solveProgram } from './solve.js';
import { SolvedProgram } from './solved-program.js';
import { Stopwatch } from './stopwatch.js';

/** Replaced constraints leave their variables behind. Once they have grown the solver by this share, it starts afresh. */
const MOST_GROWTH = 0.25;
/** Not worth a fresh start, whatever the share. */
const LITTLE_GROWTH = 20_000;

/** Undefined if the program has outgrown the budget. */
type Solved = SolvedProgram | undefined;

/** Does all that leaves `earlier` as it is. If nothing of that can be kept, this is the whole solve. */
export function prepareUpdate(
  program: LinkedProgram,
  settings: LinkSettings,
  earlier: SolvedProgram | undefined,
  pause: Pause | undefined,
): Prepared<Solved> {
  const watch = new Stopwatch();
  const plan = watch.time('plan', () => planProgram(program, settings, { pause }));
  const afresh = (): Solved => solveProgram(program, settings, { plan, watch, pause });
  pause?.();
  const isKept = earlier && canUpdate(earlier, settings, program.units[0].pointerSize);
  const changes = isKept && watch.time('plan', () => changesBetween(earlier.generator.world.plan, plan));
  if (!changes) {
    const solved = afresh();
    return { begin: () => ({ interim: solved, finish: () => solved }) };
  }

  pause?.();
  const { generator, freshSize } = earlier;
  const finish = (): Solved => {
    const { complete } = watch.time('solve', () => generator.system.solve(pause));
    if (!complete) return afresh();
    const times = { ...watch.times, 'bodies redone': changes.routines.size };
    return new SolvedProgram(program, generator, { freshSize, times, earlier });
  };
  const begin = (): Begun<Solved> => {
    const lowerBounds = generator.system.snapshot();
    watch.time('make constraints', () => generator.update(program, plan, changes));
    const interim = new SolvedProgram(program, generator, { freshSize, times: {}, lowerBounds });
    return { interim, finish };
  };
  return { begin };
}

function canUpdate(earlier: SolvedProgram, settings: LinkSettings, pointerSize: number): boolean {
  const { generator, precision, freshSize } = earlier;
  return (
    precision === settings.precision &&
    generator.world.memory.pointerSize === pointerSize &&
    generator.instances.generated - freshSize <= Math.max(LITTLE_GROWTH, MOST_GROWTH * freshSize)
  );
}
