/** Solves one system under several settings, in turns. */
import type { ConstraintSystem, SetExpr, Statistics, Variable } from '../../solver/src/index.js';

export interface Trial {
  readonly seconds: number;
  readonly complete: boolean;
  readonly statistics: Statistics;
}

export function cpuSeconds(run: () => void): number {
  const before = process.cpuUsage();
  run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Solves, and makes every variable's lower bounds ready, which inductive form otherwise puts off. */
function tryOut(system: ConstraintSystem): Trial {
  const { universe } = system;
  const constraints = system.constraints();
  const variables = constraints
    .flatMap(({ lower, upper }) => [lower, upper])
    .filter((expr) => universe.isVariable(expr));
  const probe = constraints.find(({ lower }) => universe.inspect(lower))?.lower as SetExpr;
  const seconds = cpuSeconds(() => {
    if (system.solve().complete) for (const variable of variables) system.reaches(probe, variable as Variable<'set'>);
  });
  return { seconds, complete: system.solve().complete, statistics: system.statistics() };
}

/** The quickest of each. The settings take turns, so that all meet the same load and an equally warm compiler. */
export function bestTrials(makers: ReadonlyMap<string, () => ConstraintSystem>, runs: number): Map<string, Trial> {
  const best = new Map<string, Trial>();
  for (let run = 0; run < runs; run++) {
    for (const [label, make] of makers) {
      const earlier = best.get(label);
      if (earlier?.complete === false) continue;
      const trial = tryOut(make());
      if (!earlier || trial.seconds < earlier.seconds) best.set(label, trial);
    }
  }
  return best;
}

export function grouped(count: number): string {
  return count.toLocaleString('en');
}
