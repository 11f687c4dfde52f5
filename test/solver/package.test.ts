import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/scratch.js';

const CLIENT = `
import { ConstraintSystem, covariant, Universe } from 'whither/solver';
const u = new Universe();
const list = u.declare('list', 'term', [covariant('term')]);
const system = new ConstraintSystem(u);
// @ts-expect-error A set is no term.
u.apply(list, u.zero);
// @ts-expect-error An argument is missing.
u.apply(list);
// @ts-expect-error The sides differ in sort.
system.include(u.variable('flow'), u.variable('term'), 0);
// @ts-expect-error The solver's tables are not for clients.
u.store;
`;

test('an installed copy has declarations that accept the tutorial and reject sort errors', () => {
  const root = scratch({ 'package.json': '{ "type": "module" }', 'client.ts': CLIENT });
  for (const path of ['package.json', 'dist/solver'])
    cpSync(path, join(root, 'node_modules/whither', path), { recursive: true });
  cpSync('examples/solver', root, { recursive: true });
  const sources = readdirSync(root).filter((name) => name.endsWith('.ts'));
  const args = [
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--noEmit',
    '--module',
    'nodenext',
    '--lib',
    'es2023',
    ...sources,
  ];
  expect(spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })).toMatchObject({ status: 0, stdout: '' });
});

test('each link of a page leads to something that the package has', () => {
  const { files } = JSON.parse(readFileSync('package.json', 'utf8'));
  const isShipped = (path) =>
    files.some((entry) => path === entry || path.startsWith(`${entry}/`) || join(dirname(path), '*.md') === entry);
  const targets = readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .flatMap((name) => [...readFileSync(join('docs', name), 'utf8').matchAll(/\]\((?!\w+:)([^)#\s]+)[^)\s]*\)/g)])
    .map(([, target]) => join('docs', target));
  expect(targets).toContain('examples/solver/types.ts');
  expect(targets.filter((path) => !existsSync(path) || !(isShipped(path) || path === 'README.md'))).toEqual([]);
});

test("the tutorial's code is that of the examples", () => {
  const squeeze = (text) => text.replace(/\s+/g, ' ');
  const examples = readdirSync('examples/solver').map((name) => readFileSync(join('examples/solver', name), 'utf8'));
  const tutorial = readFileSync('docs/solver.md', 'utf8')
    .split(/^## /m)
    .find((section) => section.startsWith('Tutorial'));
  const snippets = [...tutorial.matchAll(/```ts\n(.*?)\n```/gs)].map(([, code]) => squeeze(code));
  expect(snippets.length).toBeGreaterThan(0);
  for (const snippet of snippets) expect(squeeze(examples.join())).toContain(snippet);
});
