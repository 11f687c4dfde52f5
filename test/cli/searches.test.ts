import { expect, test } from 'vitest';
import { whither } from '../support/command.js';
import { JOBS } from '../support/jobs.js';
import { scratch } from '../support/scratch.js';

const json = (root: string, ...args: string[]) => JSON.parse(whither(root, [...args, '--format', 'json']).stdout);
const messages = (root: string, ...args: string[]) =>
  json(root, ...args).trace.map(({ message }: { message: string }) => message);

test('callers lists the calls through pointers, and where the function is registered', () => {
  const root = scratch(JOBS);
  const expected = {
    callers: [{ name: 'run', file: 'jobs.c', line: 7, column: 39, indirect: true }],
    registrations: [{ file: 'jobs.c', line: 6, column: 51, message: '`start` is stored in an element of `handlers`' }],
    complete: true,
  };
  for (const spelling of ['start', 'start@jobs.c', 'jobs.c:4:14'])
    expect(json(root, 'callers', spelling)).toEqual(expected);
  expect(json(root, 'callers', 'jobs.h:2:6').callers).toMatchObject([{ name: 'main', line: 15, indirect: false }]);
  expect(whither(root, ['callers', 'helper@jobs.c']).stdout).toMatch(
    /unused\n +jobs\.c:9:21: void unused[^]*nothing can reach it/,
  );
});

test.each([
  ['leave', 'atexit', true],
  ['idle', 'on_idle', false],
  ['tick', 'install', false],
])('the caller of the callback %s is the call of %s', (name, handedTo, complete) =>
  expect(json(scratch(JOBS), 'callers', name)).toMatchObject({
    callers: [{ name: 'main', indirect: true, handedTo }],
    complete,
  }),
);

test('path gives a shortest chain, from an entry or from a function, and marks the indirect calls', () => {
  const root = scratch(JOBS);
  expect(json(root, 'path', 'set').trace).toMatchObject([
    { file: 'main.c', line: 15, message: '`main` calls `run`', indirect: false },
    { file: 'jobs.c', line: 7, message: '`run` may call `start`, by an indirect call', indirect: true },
    { file: 'jobs.c', line: 4, message: '`start` calls `set`', indirect: false },
  ]);
  expect(messages(root, 'path', 'set', '--from', 'start')).toEqual(['`start` calls `set`']);
  expect(messages(root, 'path', 'helper@main.c')).toEqual([
    '`main` hands `tick` to `install`, for an indirect call',
    '`tick` calls `helper`',
  ]);
  expect(messages(root, 'path', 'main')).toEqual(['`main` is an entry']);
  expect(messages(root, 'path', 'helper@jobs.c')).toEqual([]);
  expect(messages(root, 'path', 'set', '--from', 'finish')).toEqual([]);
});

test("a library's path starts at an export, and of two short chains has the direct one", () => {
  const source = `static void goal(void) {}
static void (*hook)(void) = goal;
static void a(void) { hook(); }
static void b(void) { goal(); }
void api(void) { a(); b(); }
`;
  expect(messages(scratch({ 'a.c': source }), 'path', 'goal')).toEqual([
    '`api` may be called by code that was not analysed',
    '`api` calls `b`',
    '`b` calls `goal`',
  ]);
});

test('both work in Standard ML', () => {
  const root = scratch({ 'a.sml': 'fun inc x = x + 1\nfun twice f x = f (f x)\nval n = twice inc 1\n' });
  expect(json(root, 'callers', 'inc').callers).toMatchObject([{ name: 'twice', indirect: true }, { name: 'twice' }]);
  expect(messages(root, 'path', 'inc')).toEqual([
    '`(top level)` calls `twice`',
    '`twice` may call `inc`, by an indirect call',
  ]);
});

test('accesses are grouped by kind and function, and each has a chain', () => {
  const root = scratch(JOBS);
  const { accesses, complete } = json(root, 'accesses', 'main.c:16:15');
  expect(complete).toBe(true);
  expect(accesses).toEqual([
    { kind: 'write', file: 'jobs.c', line: 3, column: 28, function: 'set' },
    { kind: 'free', file: 'jobs.c', line: 5, column: 39, function: 'finish', through: 'free' },
    { kind: 'free', file: 'jobs.c', line: 7, column: 39, function: 'run', through: 'finish' },
    { kind: 'free', file: 'main.c', line: 15, column: 3, function: 'main', through: 'run' },
    { kind: 'read', file: 'main.c', line: 16, column: 10, function: 'main' },
  ]);
  expect(whither(root, ['accesses', 'jobs.h:1:18']).stdout).toMatch(
    /`state` of any `struct job`:\nWrites .*\n {2}set\n {4}jobs\.c:3:28: /,
  );
  expect(messages(root, 'accesses', 'main.c:16:15', '--why', 'jobs.c:3').join('\n')).toMatch(
    /^`malloc` allocates it[^]*passed to `start`[^]*passed to `set`, as `to`\nit is written here$/,
  );
});

test.each([
  [['callers', 'helper'], 'ask about helper@jobs.c, helper@main.c'],
  [['callers', 'start@main.c'], 'start is not defined there: ask about start@jobs.c'],
  [['path', 'set', '--from', 'nobody'], 'neither defines nor calls a function named nobody'],
  [['callers', 'jobs.c:7:40'], 'may be several functions; ask about finish, start'],
  [['callers', 'main.c:16:3'], 'there is no function here'],
  [['callers', 'main.c:16'], 'write FILE:LINE:COLUMN'],
  [['accesses', 'main.c:16:3'], 'there is no variable or member here'],
  [['accesses', 'main.c:16:15', '--pointee'], 'there is no pointer to data here'],
  [['accesses', 'main.c:16:15', '--why', 'main.c:12'], 'main.c:12 is not among its accesses'],
])('%s is refused', (args, message) =>
  expect(whither(scratch(JOBS), args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  }),
);
