/** The experiments of chapter 9 of Fähndrich's thesis, on its own formulation of Andersen's analysis. */
import { spawn } from 'node:child_process';
import { andersen } from '../../examples/facts/andersen.js';
import { readFacts } from '../../examples/facts/facts.js';
import type { SystemOptions } from '../../solver/src/index.js';
import { WHITHER } from '../../test/support/command.js';
import { corpusProgram, type ProgramName } from '../corpus.js';
import { startTable } from '../table.js';
import { bestTrials, grouped, type Trial } from './trials.js';

const THESIS_PROGRAMS = ['li', 'gawk', 'povray'];

interface Experiment {
  readonly options: SystemOptions;
  /** The thesis's name for it and its table, and then its edges and seconds for each of its programs. */
  readonly thesis?: { readonly name: string; readonly edges: readonly number[]; readonly seconds: readonly number[] };
}

const BASELINE = 'inductive, both';
const EXPERIMENTS: Record<string, Experiment> = {
  'forward, neither': {
    options: { cycleElimination: false, projectionMerging: false },
    thesis: { name: 'SF-Plain, 9.8', edges: [1356287, 754367, 2057472], seconds: [1199.05, 439.16, 2148.99] },
  },
  'forward, cycle elimination': {
    options: { projectionMerging: false },
    thesis: { name: 'SF-Online, 9.9', edges: [635866, 365473, 1182741], seconds: [60.85, 44.81, 138.39] },
  },
  'forward, projection merging': { options: { cycleElimination: false } },
  'forward, both (default)': { options: {} },
  'inductive, neither': {
    options: { form: 'inductive', cycleElimination: false, projectionMerging: false },
    thesis: { name: 'IF-Plain, 9.3', edges: [1146729, 1041525, 2171746], seconds: [3577.03, 2314.35, 8058.49] },
  },
  'inductive, cycle elimination': {
    options: { form: 'inductive', projectionMerging: false },
    thesis: { name: 'IF-Online, 9.4', edges: [10100, 18613, 51216], seconds: [15.8, 21.93, 50.76] },
  },
  [BASELINE]: {
    options: { form: 'inductive' },
    thesis: { name: 'IF-PM, 9.6', edges: [11567, 20007, 38242], seconds: [6.54, 14.54, 23.91] },
  },
};

/** An experiment is given up at this many times the default's work. */
const PATIENCE = 100;

async function trialsOn(name: ProgramName, runs: number): Promise<Map<string, Trial>> {
  const { stdout } = spawn(process.execPath, [WHITHER, 'facts', corpusProgram(name)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const { system } = andersen(await readFacts(stdout));
  system.solve();
  const { work, constraints, variables } = system.statistics();
  console.error(`${name} has ${grouped(constraints)} constraints on ${grouped(variables)} variables`);
  const makers = Object.entries(EXPERIMENTS).map(
    ([label, { options }]) => [label, () => system.copy({ ...options, maxWork: PATIENCE * work })] as const,
  );
  return bestTrials(new Map(makers), runs);
}

function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 1 ? 2 : ratio < 10 ? 1 : 0)}×`;
}

export async function compareWithThesis(names: readonly ProgramName[], runs: number): Promise<void> {
  const results: Map<string, Trial>[] = [];
  for (const name of names) results.push(await trialsOn(name, runs));
  const printTable = (
    title: string,
    ours: (trial: Trial, baseline: Trial) => string,
    theirs: (figures: NonNullable<Experiment['thesis']>, index: number) => string,
  ): void => {
    const printRow = startTable([title.padEnd(28), ...names, 'In the thesis', ...THESIS_PROGRAMS]);
    for (const [label, { thesis }] of Object.entries(EXPERIMENTS)) {
      const cells = results.map((trials) => {
        const [trial, baseline] = [label, BASELINE].map((key) => trials.get(key) as Trial);
        return (trial.complete ? '' : '> ') + ours(trial, baseline);
      });
      printRow([
        label,
        ...cells,
        thesis?.name ?? '',
        ...THESIS_PROGRAMS.map((_, index) => (thesis ? theirs(thesis, index) : '')),
      ]);
    }
    console.log();
  };
  const best = EXPERIMENTS[BASELINE].thesis?.seconds ?? [];
  printTable(
    'Time',
    ({ seconds }, baseline) => `${seconds.toFixed(2)} s, ${times(seconds / baseline.seconds)}`,
    ({ seconds }, index) => times(seconds[index] / best[index]),
  );
  printTable(
    'Edges',
    ({ statistics }) => grouped(statistics.edges),
    ({ edges }, index) => grouped(edges[index]),
  );
}
