import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { checkSarif } from '../../server/src/cli/sarif-format.js';
import { whither } from '../support/command.js';
import { NULL_READ } from '../support/programs.js';
import { scratch } from '../support/scratch.js';

test.each([
  ['`a[i]` is null', '`a[i]` is null'],
  ['expected {0} or }', 'expected {{0}} or }}'],
  ['`table[i](1)` is no link', '`table[i] (1)` is no link'],
])('the message %s is written as %s', (message, text) => {
  const step = { file: '/a.c', line: 1, column: 1, endLine: 1, endColumn: 2, message };
  const diagnostic = { ...step, code: 'syntax', severity: 'error', fingerprint: '', trace: [step] } as const;
  const [result] = JSON.parse(checkSarif({ diagnostics: [diagnostic] })[0]).runs[0].results;
  expect([result.message, result.codeFlows[0].threadFlows[0].locations[0].location.message]).toEqual([
    { text },
    { text },
  ]);
});

test.each([
  ['a repository', { '.git/HEAD': '' }, '', 'lib/my%20src/a.c'],
  ['a submodule', { '.git/HEAD': '', 'lib/.git': 'gitdir: ../.git/modules/lib' }, 'lib', 'my%20src/a.c'],
])('in a subfolder of %s, paths start at its top', (_, marks, top, uri) => {
  const root = scratch({ ...marks, 'lib/my src/a.c': NULL_READ });
  const [run] = JSON.parse(whither(join(root, 'lib/my src'), ['check', '--format', 'sarif']).stdout).runs;
  expect(run.originalUriBaseIds).toEqual({ '%SRCROOT%': { uri: pathToFileURL(join(root, top, '/')).href } });
  expect(run.results[0].locations[0].physicalLocation.artifactLocation).toEqual({ uri, uriBaseId: '%SRCROOT%' });
});

test('a baseline still matches that has escaped brackets, and paths from the folder that it was made in', () => {
  const source = 'int main(void) {\n  int *p[1] = { 0 };\n  return *p[0];\n}\n';
  const result = {
    ruleId: 'null-dereference',
    message: { text: '`p\\[0\\]` can be null when it is dereferenced' },
    locations: [{ physicalLocation: { artifactLocation: { uri: 'a.c', uriBaseId: '%SRCROOT%' } } }],
    partialFingerprints: { 'whither/v1': '59f8d529351c051c:1' },
  };
  const root = scratch({
    '.git/HEAD': '',
    'src/a.c': source,
    'old.sarif': JSON.stringify({ version: '2.1.0', runs: [{ results: [result] }] }),
  });
  expect(whither(join(root, 'src'), ['check']).status).toBe(1);
  expect(whither(join(root, 'src'), ['check', '--baseline', '../old.sarif'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('besides 1 in the baseline'),
  });
});
