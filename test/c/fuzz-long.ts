/** `npm run fuzz:c [RUNS]`: the fuzz and property tests of C for longer, on real programs and on csmith's. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { corpusProgram } from '../../bench/corpus.js';
import { whither } from '../support/command.js';

const CSMITH_PROGRAMS = 20;
/** So that a hang ends the run. */
const MILLISECONDS_PER_RUN = 1000;

function writeRandomPrograms(folder: string) {
  for (let seed = 1; seed <= CSMITH_PROGRAMS; seed++) {
    const args = ['--seed', String(seed), '--max-funcs', '4', '--output', `${seed}.c`];
    execFileSync('csmith', args, { cwd: folder });
  }
  writeFileSync(join(folder, 'compile_flags.txt'), '-I/usr/include/csmith\n');
}

/** They are valid C, so Whither must read all of them. */
function areReadWhole(folder: string) {
  const { stdout } = whither(folder, ['check', '--format', 'json', '--no-cache']);
  const { diagnostics } = JSON.parse(stdout) as { diagnostics: { code: string }[] };
  const faults = diagnostics.filter(({ code }) => ['syntax', 'type-error', 'limit', 'missing-include'].includes(code));
  for (const fault of faults) console.log(fault);
  return faults.length === 0;
}

const runs = process.argv[2] ?? '10000';
if (!/^[1-9]\d*00$/.test(runs)) throw new Error(`The number of runs must be a multiple of 100, not '${runs}'.`);
const folder = mkdtempSync(join(tmpdir(), 'whither-csmith-'));
try {
  writeRandomPrograms(folder);
  const real = (['lua', 'zlib', 'redis', 'expat', 'djpeg'] as const).map(corpusProgram);
  const env = { ...process.env, FUZZ_RUNS: runs, FUZZ_FOLDERS: [folder, 'examples', ...real].join(delimiter) };
  const tests = ['fuzz', 'preprocess-edits', 'syntax-recovery'].map((name) => `test/c/${name}.test.ts`);
  const timeout = 60_000 + Number(runs) * MILLISECONDS_PER_RUN;
  const { status } = spawnSync('vitest', ['run', '--reporter=dot', ...tests], { env, stdio: 'inherit', timeout });
  process.exitCode = areReadWhole(folder) && status === 0 ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
