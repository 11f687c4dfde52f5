/**
 * Counts the warnings on real programs, and times `whither check` beside `whither calls`, and on Lua beside
 * `clang --analyze`. Usage: npm run bench checks -- [--runs 3] [--no-clang] [PROGRAM or FOLDER...]
 */
import { spawnSync } from 'node:child_process';
import { devNull } from 'node:os';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { WHITHER } from '../../test/support/command.js';
import { compileCommandsOf } from '../measure.js';
import { clangVersion } from './clang.js';
import type { Finding } from './findings.js';
import { countLabelled } from './labels.js';
import { flagsOf } from './mutants.js';
import { chosenPrograms, programFolder } from './programs.js';

interface Run {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly output: string;
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, 'no-clang': { type: 'boolean' } },
});

function run(command: readonly string[], cwd: string): Run {
  const script = 'TIMEFORMAT="%R %U %S"; time "$@"';
  const result = spawnSync('bash', ['-c', script, 'bash', ...command], { cwd, encoding: 'utf8', maxBuffer: Infinity });
  if (result.status !== 0 && result.status !== 1) throw new Error(`${command.join(' ')} failed:\n${result.stderr}`);
  const [seconds, user, system] = result.stderr.trim().replaceAll(',', '.').split(/\s+/).slice(-3).map(Number);
  return { seconds, cpuSeconds: user + system, output: result.stdout };
}

function median(runs: readonly Run[], measure: 'seconds' | 'cpuSeconds'): number {
  return runs.map((each) => each[measure]).sort((a, b) => a - b)[runs.length >> 1];
}

const round = (amount: number): number => Number(amount.toFixed(2));

const table: Record<string, Record<string, number>> = {};
for (const name of chosenPrograms(positionals)) {
  const root = programFolder(name);
  const whither = (command: string): Run =>
    run([process.execPath, WHITHER, command, '.', '--format', 'json', '--no-cache'], root);
  const pairs = Array.from({ length: Number(options.runs) }, () => [whither('calls'), whither('check')]);
  const [calls, check] = [pairs.map(([first]) => first), pairs.map(([, second]) => second)];
  const { diagnostics } = JSON.parse(check[0].output) as { diagnostics: Finding[] };
  const nulls = diagnostics.filter(({ code }) => code === 'null-dereference');
  const count = (wanted: string): number => diagnostics.filter(({ code }) => code === wanted).length;
  table[name] = {
    null: nulls.length,
    ...countLabelled(
      basename(name),
      nulls.map(({ file, line }) => `${file}:${line}`),
    ),
    longjmp: count('escaping-longjmp'),
    unchecked: count('unchecked-result'),
    'calls (s)': median(calls, 'seconds'),
    'check (s)': median(check, 'seconds'),
    ratio: round(median(check, 'seconds') / median(calls, 'seconds')),
    'CPU ratio': round(median(check, 'cpuSeconds') / median(calls, 'cpuSeconds')),
  };
  if (name !== 'lua' || options['no-clang']) continue;
  console.log(clangVersion());
  const files = compileCommandsOf(root).map((entry) =>
    run(['clang', '--analyze', ...flagsOf(entry), '-o', devNull, entry.file], entry.directory),
  );
  const seconds = files.reduce((sum, file) => sum + file.seconds, 0);
  table[name]['clang (s)'] = round(seconds);
  table[name]['check / clang'] = round(median(check, 'seconds') / seconds);
}
console.table(table);
