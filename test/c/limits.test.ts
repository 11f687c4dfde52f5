import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WHITHER } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const MOST_SECONDS = 40;
const MOST_MEGABYTES = 800;

/** Its last line has a null dereference, which shows that the rest of the file was analysed. */
const REST = '\nint main(void) { int *p = 0; return *p; }\n';
const MANY = 100_000;

const doubling = (times: number, first: string) =>
  `#define A0 ${first}\n${Array.from({ length: times }, (_, i) => `#define A${i + 1} A${i} A${i}\n`).join('')}`;
const nested = (open: string, inner: string, close: string) => open.repeat(MANY) + inner + close.repeat(MANY);

function check(root: string) {
  const args = [WHITHER, 'check', '--format', 'json', '--stats', '--no-cache'];
  const run = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8', timeout: MOST_SECONDS * 1000 });
  expect(Number(/peak memory \(MB\) +(\d+)/.exec(run.stderr)?.[1])).toBeLessThan(MOST_MEGABYTES);
  const { diagnostics } = JSON.parse(run.stdout) as { diagnostics: { code: string; message: string }[] };
  expect(diagnostics.map(({ code }) => code)).toContain('null-dereference');
  return diagnostics.map(({ code, message }) => `${code}: ${message}`).join('\n');
}

test.each([
  ['a header that includes itself twice', '#include "self.h"', /limit: Headers are nested more than 200 deep/],
  ['a macro that doubles forty times', `${doubling(40, '+ 1')}int a = A40;`, /limit: .* more than 2,000,000 tokens/],
  [
    'a string that doubles',
    `#define S(x) #x #x\n#define T(x) S(x)\nchar *s = ${'T('.repeat(40)}1${')'.repeat(40)};`,
    /limit: /,
  ],
  [
    'nested macro uses',
    `#define M(x) x\nint a = ${'M('.repeat(300)}1${')'.repeat(300)};`,
    /limit: Macro uses are nested/,
  ],
  ['nested parentheses', `int a = ${nested('(', '1', ')')};`, /limit: Nested more than 256/],
  ['nested blocks', `void f(void) ${nested('{', '', '}')}`, /limit: Nested more than 256/],
  ['nested initialisers', `int a[] = ${nested('{', '1', '}')};`, /limit: Nested more than 256/],
  ['nested structs', `${nested('struct {', 'int x;', '} a;')}`, /limit: Nested more than 256/],
  ['nested parentheses in #if', `#if ${nested('(', '1', ')')}\n#endif`, /limit: This condition is nested/],
])('%s gets a limit, and the rest is analysed', (_, text, message) => {
  expect(check(scratch({ 'main.c': text + REST, 'self.h': '#include "self.h"\n#include "self.h"\n' }))).toMatch(
    message,
  );
});

test.skipIf(process.platform === 'win32')('an #include of a device or a pipe is not read', () => {
  const root = scratch({ 'main.c': `#include "/dev/zero"\n#include "pipe.h"${REST}` });
  execFileSync('mkfifo', [join(root, 'pipe.h')]);
  const messages = check(root);
  expect(messages).toMatch(/missing-include: .*read the header '\/dev\/zero'/);
  expect(messages).toMatch(/missing-include: .*read the header 'pipe.h'/);
});

test('a binary file that is included gets one diagnostic', () => {
  const bytes = Buffer.from(Array.from({ length: MANY }, (_, i) => (i % 3 ? (i * i) % 251 : 0)));
  const lines = check(scratch({ 'main.c': `#include "data.h"${REST}`, 'data.h': bytes })).split('\n');
  expect(lines.filter((line) => !line.startsWith('null'))).toEqual([expect.stringMatching(/'data.h' is not text/)]);
});

test('a C++ header that is included gets one diagnostic', () => {
  const header = 'namespace n {\ntemplate <typename T> class box {\npublic:\n  T get() const;\n};\n}\n'.repeat(50);
  const lines = check(scratch({ 'main.c': `#include "box.h"${REST}`, 'box.h': header })).split('\n');
  expect(lines.filter((line) => !line.startsWith('null'))).toEqual([expect.stringMatching(/'box.h' is C\+\+/)]);
});
