import { execSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { WHITHER, whither } from '../support/command.js';
import { HANDLERS, NULL_READ } from '../support/programs.js';
import { scratch } from '../support/scratch.js';

function json(cwd: string, args: string[], env?: NodeJS.ProcessEnv) {
  return JSON.parse(whither(cwd, [...args, '--format', 'json'], env).stdout);
}

describe('points-to', () => {
  const limit = {
    expression: 'limit',
    complete: true,
    mayBeNull: false,
    targets: ['high', 'low'].map((name) => ({ kind: 'variable', name, label: name, file: 'main.c', line: 2 })),
    boundaries: [],
  };

  test('prints JSON, with or without a compiler on PATH', () => {
    const root = scratch(HANDLERS);
    expect(json(root, ['points-to', 'main.c:7:11'])).toEqual(limit);
    expect(json(root, ['points-to', 'main.c:7:11'], { PATH: '' })).toEqual(limit);
  });

  test('names heap objects and boundaries, which `why` and `doctor` know too', () => {
    const root = scratch({
      'main.c': `#include <stdlib.h>
struct job { void (*run)(void); };
struct job *fetch(void);
void *(*obtain)(size_t) = malloc;
int main(int argc, char **argv) {
  struct job *job = argc ? fetch() : obtain(sizeof *job);
  job->run();
}`,
    });
    const fetch = { kind: 'function', name: 'fetch', file: 'main.c', line: 3 };
    expect(json(root, ['points-to', 'main.c:7:3'])).toMatchObject({
      targets: [{ kind: 'heap', name: 'obtain()', label: 'struct job made by obtain', type: 'struct job', line: 6 }],
      boundaries: [fetch],
    });
    expect(whither(root, ['points-to', 'main.c:7:3']).stdout).toContain('`fetch`, which has no body  main.c:3');
    const firstOf = (target: string) => json(root, ['why', 'main.c:7:3', target]).trace[0];
    expect(firstOf('outside')).toMatchObject({ line: 3, message: expect.stringContaining('`fetch` has no body') });
    for (const spelling of ['obtain()', '(*)()', '(*)()@main.c:6']) expect(firstOf(spelling).line).toBe(6);
    expect(json(root, ['doctor']).boundaries).toEqual([
      { ...fetch, answers: 1, remedy: expect.stringContaining('Add its source') },
    ]);
  });

  test('shows the source to people', () => {
    expect(whither(scratch(HANDLERS), ['points-to', 'main.c:7:13']).stdout).toBe(`main.c:7:11: limit may point to
    7 |   return *limit;
      |           ^~~~~
  variable  high  main.c:2
  variable  low   main.c:2
`);
  });

  test('gives the same place in a UTF-16 file with CRLF and an emoji on the line', () => {
    const text = HANDLERS['main.c'].replace('  return', '/*😀*/return').replaceAll('\n', '\r\n');
    const root = scratch({ ...HANDLERS, 'main.c': Buffer.from(`\ufeff${text}`, 'utf16le') });
    expect(json(root, ['points-to', 'main.c:7:15'])).toEqual(limit);
  });

  test('finds a file by another of its names', () => {
    const root = scratch(HANDLERS);
    symlinkSync('main.c', join(root, 'alias.c'));
    expect(whither(root, ['points-to', 'alias.c:7:11'])).toMatchObject({ status: 0, stderr: '' });
  });

  test('analyses a file outside the program by itself, and says so', () => {
    const root = scratch({ ...HANDLERS, 'compile_commands.json': '[{"file": "handlers.c", "command": "cc"}]' });
    const { stdout, stderr } = whither(root, ['points-to', 'main.c:7:11', '--format', 'json']);
    expect(JSON.parse(stdout).targets).toEqual(limit.targets);
    expect(stderr).toContain('analysed by itself');
  });
});

describe('calls', () => {
  test('prints JSON, with absolute paths for files that are not under the current folder', () => {
    const root = scratch(HANDLERS);
    const callees = [
      { name: 'on_close', file: join(root, 'handlers.c'), line: 3 },
      { name: 'on_open', file: join(root, 'handlers.c'), line: 2 },
    ];
    expect(json(scratch(), ['calls', root])).toEqual({
      calls: [
        { file: join(root, 'main.c'), line: 5, column: 3, caller: 'main', indirect: true, complete: true, callees },
      ],
    });
  });

  test('prints text, and statistics apart from it', () => {
    const { stdout, stderr } = whither(scratch(HANDLERS), ['calls', '--stats', '--precision', 'deep']);
    expect(stdout).toContain('main.c:5:3: main may call, indirectly:\n    on_close  handlers.c:3\n');
    expect(stderr).toMatch(/files compiled +2\n[^]*peak memory/);
  });

  test('draws two static functions of one name as two nodes, and a quote in a path stays text', () => {
    const source = (name: string) => `static void step(void) {}\nvoid ${name}(void) { step(); }\n`;
    const { stdout } = whither(scratch({ 'a".c': source('first'), 'b.c': source('second') }), [
      'calls',
      '--format',
      'dot',
    ]);
    expect(stdout).toContain('  "first" -> "step (a\\".c)";\n  "second" -> "step (b.c)";\n');
  });

  test('sends a large result whole through a pipe, and stops quietly when the reader does', () => {
    const root = scratch({ 'a.c': `void f(void) {}\nint main(void) {\n${'f();\n'.repeat(5000)}}\n` });
    expect(json(root, ['calls']).calls).toHaveLength(5000);
    const piped = execSync(
      `{ { "${process.execPath}" "${WHITHER}" calls --format json; echo $? >&2; } | head -1; } 2>&1`,
      { cwd: root },
    );
    expect(String(piped)).toBe('{"calls": [\n0\n');
  });
});

describe('check', () => {
  test('exits with 0 on a clean program, and with 1 on a warning', () => {
    expect(whither(scratch(HANDLERS), ['check'])).toEqual({
      status: 0,
      stdout: '0 errors and 0 warnings in 2 files\n',
      stderr: '',
    });
    const { status, stdout } = whither(scratch({ 'a.c': NULL_READ }), ['check', 'a.c', '--format', 'json']);
    expect(status).toBe(1);
    expect(JSON.parse(stdout).diagnostics).toMatchObject([
      { file: 'a.c', line: 3, code: 'null-dereference', severity: 'warning' },
    ]);
  });

  test("reports a header's fault once, and information does not fail it", () => {
    const root = scratch({ 'a.c': '#include "h.h"\n', 'b.c': '#include "h.h"\n', 'h.h': '#include "absent.h"\n' });
    const { status, stdout } = whither(root, ['check', '--format', 'json']);
    expect(JSON.parse(stdout).diagnostics).toMatchObject([
      { file: 'h.h', code: 'missing-include', severity: 'information' },
    ]);
    expect(status).toBe(0);
  });

  test('writes no control character from a source or a path', () => {
    const root = scratch({ 'a\x1b[1m.c': NULL_READ.replace('*p;', '*p; /* \x1b[2J \u202e */') });
    const { stdout } = whither(root, ['check']);
    expect(stdout).toContain('a\\x1b[1m.c:3:');
    expect(stdout).toContain('/* \\x1b[2J \\u202e */');
    expect(stdout).not.toContain('\x1b');
  });

  test('finds the one fault in examples/', () => {
    expect(json(resolve('examples/datalogger'), ['check']).diagnostics).toMatchObject([
      { file: 'logger.c', line: 25, code: 'null-dereference' },
    ]);
  });
});

test.each([
  [['check', 'nowhere'], 'nowhere is not a file or a folder'],
  [['check', 'docs'], 'found no source file in docs'],
  [['check', 'broken'], 'broken/compile_commands.json:2:11: malformed compile database: colon expected'],
  [['check', '--format', 'dot'], 'Allowed choices are text, json'],
  [['calls', '--precision', 'best'], 'Allowed choices are fast, balanced, deep'],
  [['cals'], "unknown command 'cals'"],
  [['points-to', 'main.c:7'], 'write FILE:LINE:COLUMN'],
  [['points-to', 'main.c:70:1'], 'main.c ends before line 70'],
  [['points-to', 'main.c:7:70'], 'line 7 of main.c has only 16 columns'],
  [['points-to', 'main.c:2:1'], 'main.c:2:1: there is no pointer here'],
  [['points-to', 'off.c:2:6'], 'conditional compilation leaves this code out'],
])('whither %j cannot run, and says why on one line', (args, message) => {
  const root = scratch({
    ...HANDLERS,
    'off.c': '#if 0\nint *p;\n#endif\n',
    'docs/a.txt': '',
    'broken/compile_commands.json': '[\n  {"file" "a.c"}]',
  });
  const { status, stdout, stderr } = whither(root, args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^whither: .*\n$/);
  expect(stderr).toContain(message);
});
