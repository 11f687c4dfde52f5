/** `npm run bench solver`: what each of the solver's techniques is worth on real programs, and how it scales. */
import { Argument, Command, Option } from 'commander';
import { ConstraintSystem, Universe } from '../solver/src/index.js';
import { SHAPES } from '../test/solver/shapes.js';
import { PROGRAM_NAMES, type ProgramName } from './corpus.js';
import { compareOnFieldSolution } from './solver/field.js';
import { compareWithThesis } from './solver/thesis.js';
import { cpuSeconds } from './solver/trials.js';
import { parseCount, startTable } from './table.js';

const PARTS = ['thesis', 'field', 'sizes'];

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

await new Command('npm run bench solver --')
  .addArgument(
    new Argument('[programs...]', 'the field solution is that of the first')
      .choices(PROGRAM_NAMES)
      .default(['lua', 'jim', 'djpeg']),
  )
  .option('--runs <count>', 'take the best of so many runs', parseCount, 3)
  .addOption(new Option('--only <part>', 'measure one part').choices(PARTS))
  .action(async (names: ProgramName[], { runs, only }) => {
    const parts = only ? [only] : PARTS;
    if (parts.includes('thesis')) await compareWithThesis(names, runs);
    if (parts.includes('field')) compareOnFieldSolution(names[0]);
    if (parts.length > 1) console.log();
    if (parts.includes('sizes')) compareSizes(runs);
  })
  .parseAsync();
