/** `npm run bench calls`: how right, how precise and how costly `whither calls` is on real programs. It fails on a missed call. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command, Option } from 'commander';
import type { Precision } from '../server/src/analysis/language.js';
import { PRECISIONS } from '../server/src/workspace/configuration/configuration.js';
import { corpusProgram, PROGRAM_NAMES, type CompileCommand, type ProgramName } from './corpus.js';
import { compileCommandsOf, measure, type Measurement } from './measure.js';
import { score, type IndirectCall, type Score } from './score.js';
import { callsBySignature } from './signatures.js';
import { parseCount, startTable } from './table.js';

interface Options {
  readonly precision: Precision;
  readonly precisions?: boolean;
  readonly signatures?: boolean;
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

function scoreCells(result: Score | undefined): string[] {
  return result
    ? [foundIn(result), result.meanCallees.toFixed(2), String(result.medianCallees)]
    : ['none recorded', '', ''];
}

function incompleteShare(calls: readonly IndirectCall[]): string {
  if (calls.length === 0) return '';
  return `${((100 * calls.filter((call) => !call.complete).length) / calls.length).toFixed(1)}%`;
}

function signatureCell(name: ProgramName, root: string): string {
  const matched = callsBySignature(compileCommandsOf(root));
  if (!matched) console.error('Signature matching needs clang 16 or later, such as the Debian package clang-19.');
  const baseline = matched && score(name, matched);
  return baseline ? `${baseline.meanCallees.toFixed(2)} (${foundIn(baseline)})` : '';
}

function showPrograms(names: readonly ProgramName[], options: Options): void {
  const roots = names.map(corpusProgram);
  const print = startTable([
    ...['Program', 'Precision', 'Observed calls found', 'Callees a site', 'Median', 'Incomplete'],
    ...(options.signatures ? ['By signature'] : []),
    ...COST_HEADINGS,
  ]);
  const misses: string[] = [];
  names.forEach((name, index) => {
    const bySignature = options.signatures ? [signatureCell(name, roots[index])] : [];
    for (const precision of options.precisions ? PRECISIONS : [options.precision]) {
      const measurement = measure(roots[index], precision, options.runs);
      const result = score(name, measurement.calls);
      const incomplete = incompleteShare(measurement.calls);
      print([name, precision, ...scoreCells(result), incomplete, ...bySignature, ...costCells(measurement)]);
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
function showGrowth(name: ProgramName, { precision, runs }: Options): void {
  const commands = compileCommandsOf(corpusProgram(name));
  const print = startTable(['Program', 'Files', 'Lines', ...COST_HEADINGS]);
  const folder = mkdtempSync(join(tmpdir(), 'whither-growth-'));
  try {
    for (const tenths of GROWTH_TENTHS) {
      const share = commands.filter((_, index) => index % 10 < tenths);
      writeFileSync(join(folder, 'compile_commands.json'), JSON.stringify(share));
      print([name, String(share.length), String(countLines(share)), ...costCells(measure(folder, precision, runs))]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

new Command('npm run bench calls --')
  .addArgument(new Argument('[programs...]', 'default: all, or redis for --growth').choices(PROGRAM_NAMES))
  .addOption(
    new Option('--precision <name>', 'analyse at this precision').choices(PRECISIONS).default(DEFAULT_PRECISION),
  )
  .addOption(new Option('--precisions', 'show the three precisions side by side').conflicts('precision'))
  .option('--signatures', 'also show what matching by signature finds, which is slow on large programs')
  .option('--growth', "show how cost grows from a tenth of a program's files to all")
  .option('--runs <count>', 'take the median of this many runs', parseCount, 1)
  .action((chosen: ProgramName[], options: Options) => {
    const usual: ProgramName[] = options.growth ? ['redis'] : PROGRAM_NAMES;
    const names = chosen.length > 0 ? chosen : usual;
    if (options.growth) for (const name of names) showGrowth(name, options);
    else showPrograms(names, options);
  })
  .parse();
