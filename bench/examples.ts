/**
 * `npm run bench examples`: installs the package, and runs its example analyses on the facts of real programs. It fails
 * if Andersen's misses an observed call, or has a target that Steensgaard's lacks.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { Argument, Command } from 'commander';
import type { Facts, Id } from '../examples/facts/facts.js';
import { corpusProgram, PROGRAM_NAMES, type ProgramName } from './corpus.js';
import { score, type Score } from './score.js';
import { startTable } from './table.js';

const ANALYSES = ['andersen', 'steensgaard'];

function run(cwd: string, command: string, args: readonly string[], input?: string): string {
  return execFileSync(command, args, { cwd, input, encoding: 'utf8', maxBuffer: Infinity });
}

/** Gives the package's folder. */
function install(folder: string): string {
  const packed = run('.', 'npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder]);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', ['install', '--silent', '--prefer-offline', '--no-audit', join(folder, packed.trim())]);
  return join(folder, 'node_modules/whither');
}

function scoreOf(name: ProgramName, printed: string): Score {
  const calls = printed.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  const placed = calls.filter(({ file }) => file !== undefined).map((call) => ({ ...call, complete: !call.outside }));
  const result = score(name, placed);
  if (!result) throw new Error(`no calls of ${name} have been observed`);
  return result;
}

/** How many values point somewhere, and of how many the second analysis has every target that the first has. */
async function compareSets(examples: string, text: string): Promise<{ values: number; contained: number }> {
  const load = (name: string): Promise<Record<string, unknown>> =>
    import(pathToFileURL(join(examples, `${name}.js`)).href);
  const readFacts = (await load('facts')).readFacts as (input: Readable) => Promise<Facts>;
  const facts = await readFacts(Readable.from([text]));
  const solve = async (name: string): Promise<(value: Id) => Id[]> =>
    ((await load(name))[name] as (facts: Facts) => { pointsTo(value: Id): Id[] })(facts).pointsTo;
  const [fine, coarse] = await Promise.all(ANALYSES.map(solve));
  let [values, contained] = [0, 0];
  for (const value of new Set([...facts.bodies.values()].flat().flatMap((it) => ('to' in it && it.to) || []))) {
    const targets = fine(value);
    if (targets.length === 0) continue;
    const wider = new Set(coarse(value));
    values++;
    if (targets.every((target) => wider.has(target))) contained++;
  }
  return { values, contained };
}

async function measure(names: readonly ProgramName[], installed: string): Promise<void> {
  const examples = join(installed, 'dist/examples/facts');
  const headings = [
    'Program',
    'Facts',
    'Observed calls found',
    'Andersen, a site',
    'Steensgaard, a site',
    'Sets contained',
  ];
  const printRow = startTable(headings);
  const grouped = (count: number): string => count.toLocaleString('en');
  for (const name of names) {
    const folder = corpusProgram(name);
    const text = run(folder, process.execPath, [join(installed, 'dist/whither.cjs'), 'facts', '--no-cache']);
    const scores = ANALYSES.map((analysis) =>
      scoreOf(name, run(folder, process.execPath, [join(examples, 'main.js'), analysis], text)),
    );
    const [{ observed, missed }] = scores;
    const { values, contained } = await compareSets(examples, text);
    printRow([
      name,
      grouped(text.split('\n').length - 1),
      `${grouped(observed - missed.length)} of ${grouped(observed)}`,
      ...scores.map(({ meanCallees }) => meanCallees.toFixed(1)),
      `${grouped(contained)} of ${grouped(values)}`,
    ]);
    for (const call of missed) console.error(`missed: ${call}`);
    if (missed.length > 0 || contained < values || values === 0) process.exitCode = 1;
  }
}

await new Command('npm run bench examples --')
  .addArgument(new Argument('[programs...]').choices(PROGRAM_NAMES).default(['lua', 'zlib']))
  .action(async (names: ProgramName[]) => {
    const folder = mkdtempSync(join(tmpdir(), 'whither-examples-'));
    try {
      await measure(names, install(folder));
    } finally {
      rmSync(folder, { recursive: true });
    }
  })
  .parseAsync();
