import { expect, test } from 'vitest';
import { whither } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const CLASH = 'constructor a, b : set\nvar X : set\na <= X\nX <= b\n';
const solve = (text, ...args) => whither(scratch({ 'f.constraints': text }), ['solve', 'f.constraints', ...args]);

test('solve prints solutions and inconsistencies as JSON, and ends with 1', () => {
  const { status, stdout } = solve(CLASH, '--format', 'json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    solutions: { X: ['a'] },
    inconsistencies: [{ line: 4, message: 'a cannot be included in b', trace: [{ line: 3 }, { line: 4 }] }],
  });
});

test('solve prints text and graphs', () => {
  const text = 'constructor a, b : set\nvar X, Y : set\na | b <= X\n';
  expect(solve(text)).toMatchObject({ status: 0, stdout: 'X: a b\nY:\n' });
  expect(solve(CLASH, '--format', 'dot').stdout).toMatch(/^digraph constraints \{.*label="X".*color=red.*\}\n$/s);
});

test('a fault is one line with its place, and status 2', () => {
  expect(solve('var X : set\nX <= (\n')).toEqual({
    status: 2,
    stdout: '',
    stderr: 'whither: f.constraints:2:7: expected an expression, but the line ends\n',
  });
});

test('check reports an inconsistency with its chain', () => {
  const { stdout } = whither(scratch({ 'f.constraints': CLASH }), ['check', '--format', 'json']);
  expect(JSON.parse(stdout).diagnostics).toMatchObject([
    { line: 4, code: 'inconsistent', trace: [{ line: 3 }, { line: 4 }] },
  ]);
});
