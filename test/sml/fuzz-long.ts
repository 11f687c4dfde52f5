/** `npm run fuzz sml [RUNS]`: the fuzz test of Standard ML for longer, on Poly/ML's sources. */
import { delimiter, join } from 'node:path';
import { polyMlSources } from '../../bench/sml/programs.js';
import { fuzz, runsAskedFor } from '../support/long-fuzz.js';

const runs = runsAskedFor(10_000);
const real = ['basis', 'mlsource', 'Tests/Succeed', 'Tests/Fail'].map((folder) => join(polyMlSources(), folder));
const env = { FUZZ_FOLDERS: ['test/sml/programs', ...real].join(delimiter) };
process.exitCode = (await fuzz(['test/sml/fuzz.test.ts'], runs, env)) ? 0 : 1;
