/** `npm run bench solver`: what each of the solver's techniques is worth on real programs, and how it scales. */
import { register } from 'node:module';
import { Argument, Command } from 'commander';
import { ConstraintSystem, Universe } from '../solver/src/index.js';
import type { SetExpr, Statistics, SystemOptions, UniverseOptions, Variable } from '../solver/src/index.js';
import { SHAPES } from '../test/solver/shapes.js';
import { corpusProgram, PROGRAM_NAMES, type ProgramName } from './corpus.js';
import { parseCount, startTable } from './table.js';

register('./solver/raw-text.mjs', import.meta.url);
const { compile, pointsToSystem } = await import('./solver/programs.js');

const SETTINGS: Record<string, SystemOptions & UniverseOptions> = {
  'forward (default)': {},
  'forward, no cycle elimination': { cycleElimination: false },
  'forward, no projection merging': { projectionMerging: false },
  'forward, neither': { cycleElimination: false, projectionMerging: false },
  'forward, no hash-consing': { hashConsing: false },
  inductive: { form: 'inductive' },
  'inductive, no cycle elimination': { form: 'inductive', cycleElimination: false },
  'inductive, no projection merging': { form: 'inductive', projectionMerging: false },
};

/** A setting is given up at this many times the default's work. */
const PATIENCE = 10;

interface Trial {
  readonly seconds: number;
  readonly complete: boolean;
  readonly statistics: Statistics;
}

function cpuSeconds(run: () => void): number {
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

function compareTechniques(names: readonly ProgramName[], runs: number): void {
  const headings = [
    'Program',
    'Setting'.padEnd(32),
    'Time',
    'Ratio',
    'Steps',
    'Edges added',
    'Edges left',
    'Variables eliminated',
  ];
  const printRow = startTable(headings);
  for (const name of names) {
    const units = compile(corpusProgram(name));
    // The first solve runs the analysis's selectors and hooks. They remember, so the copies time the solver alone.
    const [consed, plain] = [true, false].map((hashConsing) => pointsToSystem(units, { hashConsing }));
    for (const system of [consed, plain]) system.solve();
    const { work, constraints, variables } = consed.statistics();
    const best = new Map<string, Trial>();
    // The settings take turns, so that all meet the same load and an equally warm compiler.
    for (let run = 0; run < runs; run++) {
      for (const [label, options] of Object.entries(SETTINGS)) {
        const earlier = best.get(label);
        if (earlier?.complete === false) continue;
        const trial = tryOut(
          (options.hashConsing === false ? plain : consed).copy({ ...options, maxWork: PATIENCE * work }),
        );
        if (!earlier || trial.seconds < earlier.seconds) best.set(label, trial);
      }
    }
    const [baseline] = best.values();
    for (const [label, { seconds, complete, statistics }] of best) {
      const counts = [statistics.work, statistics.edgesAdded, statistics.edges, statistics.collapsed].map(grouped);
      const costs = [`${seconds.toFixed(2)} s`, `${(seconds / baseline.seconds).toFixed(1)}×`];
      printRow([name, label, ...costs.map((cost) => (complete ? cost : `> ${cost}`)), ...counts]);
    }
    console.error(`${name} has ${grouped(constraints)} constraints on ${grouped(variables)} variables`);
  }
  console.log(
    "\nFähndrich's thesis, on its largest programs: cycle elimination up to 50×, projection merging 10× more,",
  );
  console.log('and inductive form 2.5× as fast as forward form.\n');
}

function grouped(count: number): string {
  return count.toLocaleString('en');
}

function compareSizes(runs: number): void {
  const printRow = startTable(['Shape', '100,000 variables', '1,000,000 variables', 'Ratio']);
  for (const [name, shape] of Object.entries(SHAPES)) {
    const time = (size: number): number =>
      cpuSeconds(() => {
        const system = new ConstraintSystem(new Universe());
        system.lowerBounds(shape(system, size));
      });
    const [small, large] = [100_000, 1_000_000].map((size) =>
      Math.min(...Array.from({ length: runs }, () => time(size))),
    );
    printRow([name, `${small.toFixed(3)} s`, `${large.toFixed(3)} s`, `${(large / small).toFixed(1)}×`]);
  }
}

new Command('npm run bench solver --')
  .addArgument(new Argument('[programs...]').choices(PROGRAM_NAMES).default(['lua', 'sqlite', 'redis']))
  .option('--runs <count>', 'take the best of so many runs', parseCount, 3)
  .option('--no-techniques', 'leave out the real programs')
  .option('--no-sizes', 'leave out the chain, the ring and the tree')
  .action((names: ProgramName[], { runs, techniques, sizes }) => {
    if (techniques) compareTechniques(names, runs);
    if (sizes) compareSizes(runs);
  })
  .parse();
