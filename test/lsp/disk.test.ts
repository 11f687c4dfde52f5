/** What happens on disk, or stays there, leaves the server with the answers of a cold start. */
import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { CallsResult } from '../../server/src/workspace/results.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { Client, uriOf } from './client.js';

const WATCHES = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
const MAIN = 'void (*hook)(void);\nvoid set(void);\nint main(void) { set(); hook(); }\n';
const setter = (statement: string) =>
  `extern void (*hook)(void);\nvoid a(void) {}\nvoid b(void) {}\nvoid set(void) {\n${statement}\n}\n`;
const PROGRAM = { 'main.c': MAIN, 'set.c': setter('hook = a;') };

async function start(root: string) {
  const client = await new Client(['--no-cache']).initialize([root], WATCHES);
  await client.settled();
  return client;
}

async function callsOf(client: Client) {
  await client.settled();
  return (await client.connection.sendRequest<CallsResult>('whither/calls', {})).calls;
}

async function expectFresh(client: Client, root: string, callees?: string[]) {
  const calls = await callsOf(client);
  expect(calls).toEqual(await callsOf(await start(root)));
  if (callees) expect(calls.find(({ indirect }) => indirect)?.callees.map(({ name }) => name)).toEqual(callees);
}

test.each([
  ['saved and closed', 'hook = b', true],
  ['saved', 'hook = b', false],
  ['reloaded with conflict markers', '<<<<<<< HEAD\nhook = a;\n=======\nhook = b;\n>>>>>>> other', false],
])('code that does not parse loses its last meaning once it is %s', async (_, statement, closes) => {
  const root = scratch(PROGRAM);
  const client = await start(root);
  const before = await callsOf(client);
  await client.open(uriOf(root, 'set.c'), PROGRAM['set.c']);
  await client.change(uriOf(root, 'set.c'), setter(statement));
  expect(await callsOf(client)).toEqual(before);
  writeFiles(root, { 'set.c': setter(statement) });
  if (closes) await client.close(uriOf(root, 'set.c'));
  expect(await callsOf(client)).not.toEqual(before);
  await expectFresh(client, root);
});

test('a folder that is removed and made again is read again', async () => {
  const root = scratch(PROGRAM);
  const client = await start(root);
  rmSync(root, { recursive: true });
  expect(await callsOf(client)).toEqual([]);
  mkdirSync(root);
  expect(await callsOf(client)).toEqual([]);
  writeFiles(root, { ...PROGRAM, 'set.c': setter('hook = b;') });
  await expectFresh(client, root, ['b']);
});

test.each(['set.c', 'folder'])('a link that dangles at first is read once it is filled: %s', async (name) => {
  const [root, generated] = [scratch({ 'main.c': MAIN }), scratch()];
  symlinkSync(join(generated, name), join(root, name));
  const client = await start(root);
  writeFiles(generated, { [name === 'folder' ? 'folder/set.c' : name]: PROGRAM['set.c'] });
  await expectFresh(client, root, ['a']);
});

test.each([
  ['set.c', 'moved.c', PROGRAM],
  ['set.h', 'moved.h', { 'main.c': MAIN, 'set.c': '#include "set.h"\n', 'set.h': PROGRAM['set.c'] }],
])('an unmodified tab does not keep %s in the program once the file has moved', async (from, to, files) => {
  const root = scratch(files);
  const client = await start(root);
  await client.open(uriOf(root, from), PROGRAM['set.c']);
  await client.settled();
  renameSync(join(root, from), join(root, to));
  await expectFresh(client, root);
  renameSync(join(root, to), join(root, from));
  await expectFresh(client, root, ['a']);
});

test('a header that no watcher covers is followed, with no request to prompt it', async () => {
  const outside = scratch({ 'choice.h': '#define VALUE &argc\n' });
  const text = `#include "${outside}/choice.h"\nint main(int argc) { int *p = VALUE; return *p; }\n`;
  const root = scratch({ 'main.c': text });
  const client = await start(root);
  expect(client.codes(uriOf(root, 'main.c'))).toBeUndefined();
  writeFiles(outside, { 'choice.h': '#define VALUE 0\n' });
  await expect.poll(() => client.codes(uriOf(root, 'main.c')), { timeout: 20_000 }).toEqual(['null-dereference']);
});

test('changes that come together apply in turn, whatever their form', async () => {
  const root = scratch(PROGRAM);
  const [client, uri] = [await start(root), uriOf(root, 'set.c')];
  const range = (line: number, from: number, to: number) => ({
    start: { line, character: from },
    end: { line, character: to },
  });
  await client.open(uri, '');
  await client.notify('textDocument/didChange', {
    textDocument: { uri, version: 9 },
    contentChanges: [
      { text: setter('/* 🦊 */ hook = a;').replaceAll('\n', '\r\n') },
      { text: '\n', range: range(0, 0, 0) },
      { text: 'b', range: range(5, 17, 16) },
    ],
  });
  const { callees } = (await callsOf(client)).filter(({ indirect }) => indirect)[0];
  expect(callees).toMatchObject([{ name: 'b', line: 4 }]);
});
