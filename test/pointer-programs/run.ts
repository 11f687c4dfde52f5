/** Compiles and runs a generated program, with the compiler's hooks on each store. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OUTSIDE, type Program } from './generate.js';

const RECORDER = fileURLToPath(new URL('recorder.txt', import.meta.url));
const HOOKS = [
  ...['-g', '-no-pie', '-fno-builtin', '-fstack-reuse=none', '-fsanitize=kernel-address'],
  ...['instrumentation-with-call-threshold', 'stack', 'globals'].map((name) => `--param=asan-${name}=0`),
  ...['memcpy', 'memmove', 'memset', 'realloc', 'free'].map((name) => `-Wl,--wrap=${name}`),
];

/** What it printed, a line an item, with `FILE:LINE` in the place of each `CALLER`. */
export function compileAndRun(program: Program, folder: string): string[] {
  mkdirSync(folder);
  for (const [name, text] of Object.entries(program.files)) writeFileSync(join(folder, name), text);
  const run = (command: string, args: string[], input?: string) =>
    execFileSync(command, args, { cwd: folder, input, encoding: 'utf8', timeout: 120_000, maxBuffer: Infinity });
  const sources = Object.keys(program.files).filter((name) => name.endsWith('.c'));
  run('gcc', ['-w', '-c', '-o', 'recorder.o', '-x', 'c', RECORDER]);
  run('gcc', ['-w', '-pthread', ...HOOKS, '-o', 'program', 'recorder.o', ...sources, '-x', 'c', OUTSIDE]);
  const output = run(join(folder, 'program'), []);
  const callers = /(?<=^(?:write|free) \S+ \d+ )\S+$/gm;
  const addresses = [...new Set(output.match(callers))];
  const places = run('addr2line', ['-e', 'program'], addresses.join('\n')).split('\n');
  const placeOf = new Map(addresses.map((address, index) => [address, basename(places[index].replace(/ \(.*/, ''))]));
  return output
    .replace(callers, (address) => placeOf.get(address) as string)
    .trim()
    .split('\n');
}
