/** `npm run bench`: how right, how precise and how costly `whither calls` is on real programs. It fails on a missed call. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import type { Precision } from '../server/src/analysis/language.js';
import { PRECISIONS } from '../server/src/workspace/configuration/configuration.js';
import { corpusProgram, PROGRAM_NAMES, type CompileCommand, type ProgramName } from './corpus.js';
import { compileCommandsOf, measure, type Measurement } from './measure.js';
import { score, type Score } from './score.js';
import { callsBySignature } from './signatures.js';
import { parseCount, startTable } from './table.js';

interface Options {
  readonly precisions?: boolean;
  readonly growth?: boolean;
  readonly runs: number;
}

const DEFAULT_PRECISION: Precision = 'balanced';
const COST_HEADINGS = ['Time', 'gcc', 'Ratio', 'Processor', 'Compile', 'Link', 'Peak memory'];
const GROWTH_TENTHS = [1, 2, 5, 10];

function costCells({ seconds, baselineSeconds, statistics }: Measurement): string[] {
  const time = (amount: number): string => `${amount.toFixed(2)} s`;
  const phase = (name: string): string => time((statistics.get(`${name} (ms)`) ?? NaN) / 1000);
  const ratio = `${(seconds / baselineSeconds).toFixed(1)}×`;
  return [
    time(seconds),
    time(baselineSeconds),
    ratio,
    phase('processor time'),
    phase('compile'),
    phase('link'),
    `${statistics.get('peak memory (MB)')} MB`,
  ];
}

function foundIn({ observed, missed }: Score): string {
  return `${observed - missed.length} of ${observed}`;
}

function showPrograms(names: readonly ProgramName[], precisions: readonly Precision[], runs: number): void {
  const roots = names.map(corpusProgram);
  const print = startTable([
    'Program',
    'Precision',
    'Observed calls found',
    'Callees a site',
    'By signature',
    ...COST_HEADINGS,
  ]);
  const misses: string[] = [];
  names.forEach((name, index) => {
    const matched = callsBySignature(compileCommandsOf(roots[index]));
    const baseline = matched && score(name, matched);
    const bySignature = baseline ? `${baseline.calleesPerSite.toFixed(2)} (${foundIn(baseline)})` : '';
    if (!matched) console.error('Signature matching needs clang 16 or later, such as the Debian package clang-19.');
    for (const precision of precisions) {
      const measurement = measure(roots[index], precision, runs);
      const result = score(name, measurement.calls);
      const found = result ? foundIn(result) : 'none recorded';
      print([name, precision, found, result?.calleesPerSite.toFixed(2) ?? '', bySignature, ...costCells(measurement)]);
      for (const miss of result?.missed ?? []) misses.push(`Missed in ${name} (${precision}): ${miss}`);
    }
  });
  for (const miss of misses) console.error(miss);
  if (misses.length > 0) process.exitCode = 1;
}

function countLines(commands: readonly CompileCommand[]): number {
  return commands.reduce((sum, { file }) => sum + readFileSync(file, 'latin1').split('\n').length - 1, 0);
}

/** Each share is spread evenly over the program's files, and holds the smaller shares. */
function showGrowth(name: ProgramName, runs: number): void {
  const commands = compileCommandsOf(corpusProgram(name));
  const print = startTable(['Program', 'Files', 'Lines', ...COST_HEADINGS]);
  const folder = mkdtempSync(join(tmpdir(), 'whither-growth-'));
  try {
    for (const tenths of GROWTH_TENTHS) {
      const share = commands.filter((_, index) => index % 10 < tenths);
      writeFileSync(join(folder, 'compile_commands.json'), JSON.stringify(share));
      print([
        name,
        String(share.length),
        String(countLines(share)),
        ...costCells(measure(folder, DEFAULT_PRECISION, runs)),
      ]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

new Command('npm run bench --')
  .addArgument(new Argument('[programs...]', 'default: all, or redis for --growth').choices(PROGRAM_NAMES))
  .option('--precisions', 'show the three precisions side by side')
  .option('--growth', "show how cost grows from a tenth of a program's files to all")
  .option('--runs <count>', 'take the median of this many runs', parseCount, 1)
  .action((chosen: ProgramName[], { precisions, growth, runs }: Options) => {
    const usual: ProgramName[] = growth ? ['redis'] : PROGRAM_NAMES;
    const names = chosen.length > 0 ? chosen : usual;
    if (growth) for (const name of names) showGrowth(name, runs);
    else showPrograms(names, precisions ? PRECISIONS : [DEFAULT_PRECISION], runs);
  })
  .parse();
