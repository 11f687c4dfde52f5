/** `npm run bench pointers`: holds points-to sets against what pointer parameters held in a real run. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Argument, Command } from 'commander';
import { corpusProgram, type ProgramName } from './corpus.js';
import { startTable } from './table.js';
import { requirePackages } from './tools.js';

interface Subject {
  readonly workload: string;
  /** The longest that the mean list may be, for pointers to structs and for others. */
  readonly most?: readonly [number, number];
}

const SUBJECTS = {
  lua: { workload: 'lua', most: [8, 20] },
  cjson: { workload: 'no-input', most: [14, 4.6] },
  zlib: { workload: 'no-input', most: [2.5, 2.5] },
  expat: { workload: 'no-input' },
  mujs: { workload: 'mujs' },
  jim: { workload: 'jim' },
} satisfies Partial<Record<ProgramName, Subject>>;
type Name = keyof typeof SUBJECTS;

const MOST_INCOMPLETE = 0.15;

interface Row {
  readonly place: string;
  readonly kind: 'struct' | 'other';
  readonly listed: number;
  readonly functions: number;
  readonly complete: boolean;
  readonly absent: readonly string[];
}

function observe(name: Name): Row[] {
  const here = (path: string): string => fileURLToPath(new URL(`pointers/${path}`, import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), 'whither-rows-'));
  const file = join(folder, 'rows');
  try {
    const words = [here('score.py'), corpusProgram(name), here(`workloads/${SUBJECTS[name].workload}.sh`)];
    const { stderr } = spawnSync('python3', [...words, '--rows', file], { encoding: 'utf8' });
    if (!existsSync(file)) throw new Error(`${name} could not be scored:\n${stderr}`);
    const lines = readFileSync(file, 'utf8').trimEnd().split('\n');
    return lines.map((line) => JSON.parse(line) as Row);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function meanOf(rows: readonly Row[], kind: Row['kind']): number {
  const own = rows.filter((row) => row.kind === kind);
  return own.reduce((sum, { listed }) => sum + listed, 0) / Math.max(own.length, 1);
}

function main(chosen: Name[]): void {
  requirePackages('Scoring pointers', ['gcc', 'binutils', 'python3', 'zlib1g-dev']);
  const print = startTable(['Program', 'Pointers', 'Missed', 'Incomplete', 'To structs', 'Others', 'Targets met']);
  for (const name of chosen.length > 0 ? chosen : (Object.keys(SUBJECTS) as Name[])) {
    const { most }: Subject = SUBJECTS[name];
    const rows = observe(name);
    const missed = rows.filter(({ absent, complete }) => complete && absent.length > 0);
    const withFunction = rows.filter(({ kind, functions }) => kind === 'struct' && functions > 0);
    const incomplete = rows.filter(({ complete }) => !complete).length / rows.length;
    const means = [meanOf(rows, 'struct'), meanOf(rows, 'other')];
    const isMet = most && incomplete <= MOST_INCOMPLETE && means.every((mean, index) => mean <= most[index]);
    const figures = [`${(100 * incomplete).toFixed(0)}%`, ...means.map((mean) => mean.toFixed(1))];
    print([name, String(rows.length), String(missed.length), ...figures, most ? (isMet ? 'yes' : 'no') : '']);
    for (const { place, absent } of missed.slice(0, 10)) console.error(`${place} also held ${absent[0]}`);
    for (const { place } of withFunction.slice(0, 10)) console.error(`${place} is to a struct, and lists a function`);
    if (missed.length > 0 || withFunction.length > 0 || isMet === false) process.exitCode = 1;
  }
}

new Command('npm run bench pointers --')
  .addArgument(new Argument('[programs...]', 'default: all').choices(Object.keys(SUBJECTS)))
  .action(main)
  .parse();
