/** `npm run bench sml`: `whither check` against Poly/ML compiling the same program, and an edit against a cold start. With `--folder`, another program against that one. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { isSource } from '../server/src/sml/project/description.js';
import { WHITHER } from '../test/support/command.js';
import { LspClient, uriOf } from '../test/support/lsp-client.js';
import { writeFiles } from '../test/support/scratch.js';
import { compilerPrefix } from './sml/programs.js';
import { parseCount, startTable } from './table.js';

/** As an editor that watches files, so that the server need not. */
const CAPABILITIES = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };

function median(times: readonly number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1];
}

function time(command: string, args: readonly string[], cwd: string, accepted: RegExp, input?: string): number {
  const start = performance.now();
  const { stdout, stderr, error } = spawnSync(command, args, { cwd, input, encoding: 'utf8', maxBuffer: Infinity });
  const elapsed = performance.now() - start;
  if (error || !accepted.test(stdout) || /"severity": ?"error"/.test(stdout))
    throw new Error(`${command} failed: ${error?.message ?? (stderr || stdout).slice(-1000)}`);
  return elapsed;
}

/** Takes turns between the two, so that both meet the same load. */
function compare(root: string, names: readonly string[], runs: number): { poly: number; whither: number } {
  // An ordinary exit would add the 0.4 s that Poly/ML then sits idle.
  const ending = 'print "all compiled"; val () = OS.Process.terminate OS.Process.success;';
  const script = [...names.map((name) => `use "${name}";`), ending, ''].join('\n');
  const pairs = Array.from({ length: runs }, () => [
    time('poly', ['-q', '--error-exit'], root, /all compiled/, script),
    time(process.execPath, [WHITHER, 'check', '.', '--no-cache', '--format', 'json'], root, /"diagnostics"/),
  ]);
  return { poly: median(pairs.map(([poly]) => poly)), whither: median(pairs.map(([, whither]) => whither)) };
}

interface Replayed {
  readonly cold: number;
  readonly waits: readonly number[];
  readonly undos: readonly number[];
}

/** Adds a `raise` to one condition in each of `count` files, spread evenly over the program, and takes it out again. */
async function replayEdits(root: string, names: readonly string[], count: number): Promise<Replayed> {
  const start = performance.now();
  const client = await new LspClient(['--no-cache']).initialize([root], CAPABILITIES);
  await client.settled();
  const cold = performance.now() - start;

  const condition = /^(?:(?!\(\*|").)*?\bif (?=.* then\b)/m;
  const editable = names.filter((name) => condition.test(readFileSync(join(root, name), 'utf8')));
  const [waits, undos]: number[][] = [[], []];
  const settle = async (name: string, text: string): Promise<number> => {
    const before = performance.now();
    await client.change(uriOf(root, name), text);
    await client.settled();
    return performance.now() - before;
  };
  for (let edit = 0; edit < count; edit++) {
    const name = editable[Math.floor((edit * editable.length) / count)];
    const text = readFileSync(join(root, name), 'utf8');
    await client.open(uriOf(root, name), text);
    await client.settled();
    waits.push(await settle(name, text.replace(condition, '$&if 1 = 2 then raise General.Span else ')));
    undos.push(await settle(name, text));
    await client.close(uriOf(root, name));
  }
  client.stop();
  return { cold, waits, undos };
}

/** Takes turns between `whither check` on the two. */
function compareWithFolder(
  root: string,
  folder: string,
  runs: number,
): { base: number; other: number; megabytes: number } {
  const check = (cwd: string): number =>
    time(process.execPath, [WHITHER, 'check', '.', '--no-cache', '--format', 'json'], cwd, /"diagnostics"/);
  const pairs = Array.from({ length: runs }, () => [check(root), check(folder)]);
  const { stderr } = spawnSync(process.execPath, [WHITHER, 'check', '.', '--no-cache', '--stats'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const megabytes = Number(/peak memory \(MB\)\s+(\d+)/.exec(stderr)?.[1]);
  return { base: median(pairs.map(([base]) => base)), other: median(pairs.map(([, other]) => other)), megabytes };
}

function written(sources: Readonly<Record<string, string>>): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'whither-bench-')));
  writeFiles(root, { ...sources, 'program.mlb': Object.keys(sources).join('\n') });
  return root;
}

function ms(amount: number): string {
  return `${amount.toFixed(0)} ms`;
}

function editCells({ cold, waits, undos }: Replayed): string[] {
  return [
    ms(cold),
    ms(median(waits)),
    `${((100 * median(waits)) / cold).toFixed(1)}%`,
    ms(Math.max(...waits)),
    ms(median(undos)),
  ];
}

const {
  folder,
  runs,
  edits,
  lines: only,
} = new Command('npm run bench sml --')
  .option('--runs <count>', 'how many times to run each command', parseCount, 5)
  .option('--edits <count>', 'how many edits to replay', parseCount, 15)
  .option('--lines <count>', "measure only so much of Poly/ML's compiler", parseCount)
  .option('--folder <path>', "measure the program in this folder against Poly/ML's compiler")
  .parse()
  .opts<{ runs: number; edits: number; lines?: number; folder?: string }>();

const EDIT_COLUMNS = ['Cold start', 'Edit, median', 'Share', 'Slowest', 'Undo, median'];

if (folder === undefined) {
  const print = startTable(['Lines', 'Files', 'Poly/ML', 'check', 'Ratio', ...EDIT_COLUMNS]);
  for (const sources of (only ? [only] : [2000, 20_000, Infinity]).map(compilerPrefix)) {
    const [root, names] = [written(sources), Object.keys(sources)];
    const { poly, whither } = compare(root, names, runs);
    const replayed = await replayEdits(root, names, edits);
    rmSync(root, { recursive: true });
    const lines = Object.values(sources).reduce((sum, text) => sum + text.split('\n').length, 0);
    print([
      String(lines),
      String(names.length),
      ms(poly),
      ms(whither),
      (whither / poly).toFixed(2),
      ...editCells(replayed),
    ]);
  }
} else {
  const [root, own] = [written(compilerPrefix(Infinity)), realpathSync(folder)];
  const { base, other, megabytes } = compareWithFolder(root, own, runs);
  rmSync(root, { recursive: true });
  const names = readdirSync(own, { recursive: true, encoding: 'utf8' }).filter(isSource).sort();
  const cells = [
    ms(base),
    ms(other),
    (other / base).toFixed(2),
    `${megabytes} MB`,
    ...editCells(await replayEdits(own, names, edits)),
  ];
  startTable(["Poly/ML's", 'The folder', 'Ratio', 'Memory', ...EDIT_COLUMNS])(cells);
}
