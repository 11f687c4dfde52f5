/** `npm run fuzz:sml [RUNS]`: the fuzz test of Standard ML for longer, on Poly/ML's sources. */
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { polyMlSources } from '../../bench/sml/programs.js';

/** So that a hang ends the run. */
const MILLISECONDS_PER_RUN = 200;

const runs = process.argv[2] ?? '10000';
if (!/^[1-9]\d*00$/.test(runs)) throw new Error(`The number of runs must be a multiple of 100, not '${runs}'.`);
const real = ['basis', 'mlsource', 'Tests/Succeed', 'Tests/Fail'].map((folder) => join(polyMlSources(), folder));
const env = { ...process.env, FUZZ_RUNS: runs, FUZZ_FOLDERS: ['test/sml/programs', ...real].join(delimiter) };
const timeout = 60_000 + Number(runs) * MILLISECONDS_PER_RUN;
const args = ['run', '--reporter=dot', '--testTimeout=60000', 'test/sml/fuzz.test.ts'];
process.exitCode = spawnSync('vitest', args, { env, stdio: 'inherit', timeout }).status === 0 ? 0 : 1;
