/** What each technique is worth in Whither's own field solution. */
import { register } from 'node:module';
import type { SystemOptions, UniverseOptions } from '../../solver/src/index.js';
import { corpusProgram, type ProgramName } from '../corpus.js';
import { startTable } from '../table.js';
import { bestTrials, grouped } from './trials.js';

register('./raw-text.mjs', import.meta.url);
const { compile, pointsToSystem } = await import('./programs.js');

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

export function compareOnFieldSolution(name: ProgramName): void {
  const units = compile(corpusProgram(name));
  // The first solve runs the analysis's selectors and hooks. They remember, so the copies count the solver's work alone.
  const [consed, plain] = [true, false].map((hashConsing) => pointsToSystem(units, { hashConsing }));
  for (const system of [consed, plain]) system.solve();
  const maxWork = PATIENCE * consed.statistics().work;
  const makers = Object.entries(SETTINGS).map(
    ([label, options]) =>
      [label, () => (options.hashConsing === false ? plain : consed).copy({ ...options, maxWork })] as const,
  );
  const printRow = startTable([
    `Setting, on ${name}`.padEnd(32),
    'Steps',
    'Edges added',
    'Edges left',
    'Variables eliminated',
  ]);
  for (const [label, { complete, statistics }] of bestTrials(new Map(makers), 1)) {
    const counts = [statistics.work, statistics.edgesAdded, statistics.edges, statistics.collapsed].map(grouped);
    printRow([label, ...counts.map((count) => (complete ? count : `> ${count}`))]);
  }
}
