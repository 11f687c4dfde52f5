/** Runs fuzz tests for longer than `npm test` does, and ends them if they hang. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

const MOST_MINUTES_PER_INPUT = 5;

export function runsAskedFor(usual: number) {
  const runs = process.argv[2] ?? String(usual);
  if (!/^[1-9]\d*00$/.test(runs)) throw new Error(`The number of runs must be a multiple of 100, not '${runs}'.`);
  return runs;
}

/** Whether they all passed. */
export async function fuzz(tests: readonly string[], runs: string, variables: NodeJS.ProcessEnv = {}) {
  const lastInput = resolve('build/last-fuzz-input.txt');
  mkdirSync('build', { recursive: true });
  writeFileSync(lastInput, '');
  const env = { ...process.env, ...variables, FUZZ_RUNS: runs, FUZZ_LAST_INPUT: lastInput };
  // Threads end with their process.
  const args = ['run', '--reporter=dot', '--pool=threads', '--maxWorkers=1', '--testTimeout=0', ...tests];
  const child = spawn('vitest', args, { env, stdio: 'inherit' });
  const watch = setInterval(() => {
    if (Date.now() - statSync(lastInput).mtimeMs < MOST_MINUTES_PER_INPUT * 60_000) return;
    console.error(`\nNothing has happened for ${MOST_MINUTES_PER_INPUT} minutes. The last input is in ${lastInput}.`);
    child.kill('SIGKILL');
  }, 10_000);
  try {
    const [status] = await once(child, 'exit');
    return status === 0;
  } finally {
    clearInterval(watch);
  }
}
