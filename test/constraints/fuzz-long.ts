/** `npm run fuzz constraints [RUNS]`: the fuzz test of the constraint language, for longer. */
import { fuzz, runsAskedFor } from '../support/long-fuzz.js';

process.exitCode = (await fuzz(['test/constraints/fuzz.test.ts'], runsAskedFor(100_000))) ? 0 : 1;
