import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { createCompiler } from '../../server/src/c/compiler.js';
import { Machine } from './lower-interpreter.js';
import { lower, OPTIONS } from './lower-support.js';
import { verify } from './lower-verify.js';

test('control flow that jumps about computes what C says', () => {
  const unit = lower(`int main(void) {
    int sum = 0, n = 7, a = 1, b = 2;
    switch (n % 3) { case 0: do { sum += 1; case 2: sum += 10; case 1: sum += 100; } while ((n -= 3) > 0); }
    for (int i = 0; i < 3; i++) { int t = a; a = b; b = t; }
    goto inside;
    while (a < 40) { a *= 2; inside: a += b && a++; if (a & 1) continue; sum++; }
    return 1000 * sum + a; }`);
  expect(new Machine(unit).runMain()).toBe(326_046n);
});

const CSMITH_HEADERS = '/usr/include/csmith';

describe.runIf(existsSync(CSMITH_HEADERS) && spawnSync('gcc', ['--version']).status === 0)(
  'a program of Csmith',
  () => {
    const folder = mkdtempSync(join(tmpdir(), 'whither-'));
    afterAll(() => rmSync(folder, { recursive: true }));
    // The IR keeps neither the widths of bit-fields nor numbers above 2^53.
    const FEATURES = ['--no-bitfields', '--no-longlong', '--no-math64', '--no-unions', '--max-funcs', '4'];

    test.for(Array.from({ length: Number(process.env.WHITHER_RUNS ?? 4) }, (_, index) => index + 1))(
      'gives the checksum that GCC does, with seed %i',
      { timeout: 120_000 },
      (seed, { skip }) => {
        const [path, program] = [join(folder, 'main.c'), join(folder, 'main')];
        writeFileSync(path, execFileSync('csmith', ['--seed', String(seed), ...FEATURES], { cwd: folder }));
        execFileSync('gcc', ['-w', `-I${CSMITH_HEADERS}`, path, '-o', program]);
        const { stdout, status } = spawnSync(program, { encoding: 'utf8', timeout: 1000 });
        skip(status !== 0, 'it does not end');
        const read = (file: string) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);
        const unit = createCompiler().compile(
          { path, options: { ...OPTIONS, includeFolders: [CSMITH_HEADERS] } },
          { read },
        );
        expect([...unit.findings, ...verify(unit)]).toEqual([]);
        const machine = new Machine(unit);
        machine.runMain();
        expect(`checksum = ${machine.printed.at(-1)?.toString(16).toUpperCase()}\n`).toBe(stdout);
      },
    );
  },
);
