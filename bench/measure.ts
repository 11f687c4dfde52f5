/** Times whole processes: `whither calls`, and the baseline, `gcc -fsyntax-only` on the same files one after another. */
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { manifest, ROOT } from '../scripts/project.mjs';
import type { Precision } from '../server/src/analysis/language.js';
import type { CallSite } from '../server/src/workspace/results.js';
import type { CompileCommand } from './corpus.js';
import type { IndirectCall } from './score.js';

export interface WhitherRun {
  readonly seconds: number;
  readonly calls: readonly IndirectCall[];
  /** What `--stats` printed, by label. */
  readonly statistics: ReadonlyMap<string, number>;
}

export interface Measurement extends WhitherRun {
  readonly baselineSeconds: number;
}

export function compileCommandsOf(root: string): CompileCommand[] {
  return JSON.parse(readFileSync(join(root, 'compile_commands.json'), 'utf8'));
}

function run(command: string, args: readonly string[], cwd: string): SpawnSyncReturns<Buffer> & { seconds: number } {
  const start = performance.now();
  const result = spawnSync(command, args, { cwd, maxBuffer: Infinity });
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== 0) throw new Error(`${command} failed in ${cwd}: ${result.error?.message ?? result.stderr}`);
  return { ...result, seconds };
}

function timeBaseline(root: string): number {
  return compileCommandsOf(root)
    .map((entry) => run('gcc', ['-fsyntax-only', ...entry.arguments.slice(1)], entry.directory).seconds)
    .reduce((sum, seconds) => sum + seconds, 0);
}

/** Reads one call a line, as the whole may be longer than a string can be. */
function indirectCallsIn(output: Buffer): IndirectCall[] {
  const calls: IndirectCall[] = [];
  let start = output.indexOf('\n') + 1;
  if (output.toString('utf8', 0, start) !== '{"calls": [\n') throw new Error('The output is not one call a line.');
  while (output.toString('utf8', start, start + 2) !== ']}') {
    const end = output.indexOf('\n', start);
    const { file, line, indirect, complete, callees }: CallSite = JSON.parse(
      output.toString('utf8', start, end).replace(/,$/, ''),
    );
    if (indirect) calls.push({ file, line, complete, callees: callees.map(({ name }) => name) });
    start = end + 1;
  }
  return calls;
}

function runWhither(root: string, precision: Precision): WhitherRun {
  const args = [
    join(ROOT, manifest.bin.whither),
    'calls',
    '--format',
    'json',
    '--stats',
    '--no-cache',
    '--precision',
    precision,
  ];
  const { stdout, stderr, seconds } = run(process.execPath, args, root);
  const rows = [...String(stderr).matchAll(/^(.+?) {2,}(\d+)$/gm)];
  const statistics = new Map(rows.map(([, label, amount]) => [label, Number(amount)]));
  return { seconds, calls: indirectCallsIn(stdout), statistics };
}

function median<Item>(items: readonly Item[], key: (item: Item) => number): Item {
  return items.toSorted((a, b) => key(a) - key(b))[items.length >> 1];
}

/** Takes turns between the two, so that both meet the same load, and gives the median of each. */
export function measure(root: string, precision: Precision, runs: number): Measurement {
  const pairs = Array.from({ length: runs }, () => ({
    baseline: timeBaseline(root),
    whither: runWhither(root, precision),
  }));
  return {
    ...median(pairs, ({ whither }) => whither.seconds).whither,
    baselineSeconds: median(pairs, ({ baseline }) => baseline).baseline,
  };
}
