/** `npm run fuzz c [RUNS]`: the fuzz and property tests of C for longer, on real programs and on csmith's. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { corpusProgram } from '../../bench/corpus.js';
import { whither } from '../support/command.js';
import { fuzz, runsAskedFor } from '../support/long-fuzz.js';

const CSMITH_PROGRAMS = 20;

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

const runs = runsAskedFor(10_000);
const folder = mkdtempSync(join(tmpdir(), 'whither-csmith-'));
try {
  writeRandomPrograms(folder);
  const real = (['lua', 'zlib', 'redis', 'expat', 'djpeg'] as const).map(corpusProgram);
  const env = { FUZZ_FOLDERS: [folder, 'examples', ...real].join(delimiter) };
  const tests = ['fuzz', 'preprocess-edits', 'syntax-recovery'].map((name) => `test/c/${name}.test.ts`);
  const passed = await fuzz(tests, runs, env);
  process.exitCode = areReadWhole(folder) && passed ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
