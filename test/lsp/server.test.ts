import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ErrorCodes, type Location } from 'vscode-languageserver/node';
import { whither } from '../support/command.js';
import { HANDLERS, NULL_READ } from '../support/programs.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { Client, uriOf } from './client.js';

const CHOICE = {
  'main.c': '#include "choice.h"\nint a, b;\nint main(void) {\n  int *p = &CHOICE;\n  return *p;\n}\n',
  'choice.h': '#define CHOICE a\n',
};

test('hover shows pointers, indirect calls and functions, and nothing else', async () => {
  const root = scratch(HANDLERS);
  const client = await new Client().initialize([root]);
  const main = uriOf(root, 'main.c');
  expect(await client.hover(main, 7, 11)).toBe(
    `\`limit\` may point to 2 targets\n\n- \`high\` [main.c:2](${main}#L2,10)\n- \`low\` [main.c:2](${main}#L2,5)`,
  );
  expect(await client.hover(main, 5, 3)).toMatch(/^`handler` may call 2 functions\n\n- `on_close` \[handlers.c:3\]/);
  expect(await client.hover(main, 4, 38)).toMatch(/^`on_open` may be called by `main`/);
  for (const [line, column] of [
    [2, 5],
    [4, 27],
    [7, 4],
    [7, 500],
    [500, 1],
  ])
    expect(await client.hover(main, line, column)).toBeUndefined();
  for (const uri of ['untitled:Untitled-1', 'not a uri', uriOf(root, 'absent.c')])
    expect(await client.hover(uri, 1, 1)).toBeUndefined();
});

test('implementation gives the callees of a call', async () => {
  const root = scratch(HANDLERS);
  const client = await new Client().initialize([root]);
  const callees = await client.ask<Location[]>('textDocument/implementation', uriOf(root, 'main.c'), 5, 3);
  const range = (line: number, end: number) => ({ start: { line, character: 5 }, end: { line, character: end } });
  expect(callees).toEqual([range(2, 13), range(1, 12)].map((range) => ({ uri: uriOf(root, 'handlers.c'), range })));
});

test("own requests return the command line's JSON", async () => {
  const root = scratch({ ...HANDLERS, 'fault.c': NULL_READ.replace('main', 'fault') });
  const client = await new Client().initialize([root]);
  const command = (...args: string[]) =>
    JSON.parse(whither(scratch(), [...args, '--root', root, '--format', 'json']).stdout);
  expect(await client.connection.sendRequest('whither/calls', {})).toEqual(command('calls'));
  expect(await client.connection.sendRequest('whither/check', {})).toEqual(command('check'));
  expect(await client.ask('whither/pointsTo', uriOf(root, 'main.c'), 7, 11)).toEqual(
    command('points-to', `${root}/main.c:7:11`),
  );
});

test('a warning carries its version and its steps, and goes when the fix is typed', async () => {
  const root = scratch({ 'a b#é.c': NULL_READ });
  const client = await new Client().initialize([root]);
  const uri = uriOf(root, 'a b#é.c');
  await client.open(uri, NULL_READ);
  await client.settled();
  const step = expect.objectContaining({
    location: { uri, range: expect.objectContaining({ start: expect.objectContaining({ line: 1 }) }) },
  });
  expect(client.published.get(uri)).toMatchObject({
    version: 1,
    diagnostics: [
      {
        code: 'null-dereference',
        severity: 2,
        range: { start: { line: 2 } },
        relatedInformation: expect.arrayContaining([step]),
      },
    ],
  });

  await client.change(uri, NULL_READ.replace('int *p = 0', 'int n = 0, *p = &n'));
  await expect.poll(() => client.published.get(uri), { timeout: 30_000 }).toEqual({ uri, version: 2, diagnostics: [] });
  await client.close(uri);
  await client.settled();
  expect(client.codes(uri)).toEqual(['null-dereference']);
});

test('a storm of edits to a header settles on the last', async () => {
  const root = scratch(CHOICE);
  const client = await new Client().initialize([root]);
  await client.open(uriOf(root, 'choice.h'), CHOICE['choice.h']);
  for (let edit = 0; edit < 200; edit++) {
    await client.change(uriOf(root, 'choice.h'), `#define CHOICE ${edit % 2 ? 'b' : '(('}\n`);
    if (edit % 20 === 0) await client.hover(uriOf(root, 'main.c'), 5, 11);
  }
  expect(await client.targets(uriOf(root, 'main.c'), 5, 11)).toEqual(['b']);
  expect(client.codes(uriOf(root, 'main.c')) ?? []).toEqual([]);
});

test('files and flags that change on disk are followed', async () => {
  const root = scratch({ ...CHOICE, 'choice.h': '#ifndef CHOICE\n#define CHOICE a\n#endif\n' });
  const client = await new Client().initialize([root]);
  const main = uriOf(root, 'main.c');
  expect(await client.targets(main, 5, 11)).toEqual(['a']);
  writeFiles(root, { 'compile_flags.txt': '-DCHOICE=b\n', 'new/fault.c': NULL_READ.replace('main', 'fault') });
  expect(await client.targets(main, 5, 11)).toEqual(['b']);
  expect(client.codes(uriOf(root, 'new/fault.c'))).toEqual(['null-dereference']);

  // This client watches no files and asks nothing, so the server must look by itself.
  rmSync(join(root, 'new'), { recursive: true });
  await expect.poll(() => client.codes(uriOf(root, 'new/fault.c')), { timeout: 30_000 }).toEqual([]);
});

test("a client's notice of a change is enough", async () => {
  const root = scratch(HANDLERS);
  const client = await new Client().initialize([root], {
    workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
  });
  await client.settled();
  writeFiles(root, { 'compile_commands.json': '[\n}' });
  const uri = uriOf(root, 'compile_commands.json');
  await client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 1 }] });
  await expect.poll(() => client.codes(uri), { timeout: 30_000 }).toEqual(['syntax']);
  expect(await client.targets(uriOf(root, 'main.c'), 7, 11)).toEqual(['high', 'low']);
});

test('folders are separate programs, and can come and go', async () => {
  const [first, second] = [scratch(CHOICE), scratch({ ...CHOICE, 'choice.h': '#define CHOICE b\n' })];
  const client = await new Client().initialize([first], { workspace: { workspaceFolders: true } });
  const changeFolders = (added: string[], removed: string[]) => {
    const folders = (paths: string[]) => paths.map((path) => ({ uri: uriOf(path), name: path }));
    return client.notify('workspace/didChangeWorkspaceFolders', {
      event: { added: folders(added), removed: folders(removed) },
    });
  };
  const both = () => Promise.all([first, second].map((root) => client.targets(uriOf(root, 'main.c'), 5, 11)));
  await changeFolders([second], []);
  expect(await both()).toEqual([['a'], ['b']]);
  await changeFolders([], [first]);
  expect(await both()).toEqual([undefined, ['b']]);
});

test('an open file is analysed with no folder, and after it is deleted', async () => {
  const root = scratch(CHOICE);
  const client = await new Client().initialize([]);
  await client.open(uriOf(root, 'main.c'), CHOICE['main.c']);
  expect(await client.targets(uriOf(root, 'main.c'), 5, 11)).toEqual(['a']);
  rmSync(join(root, 'main.c'));
  expect(await client.targets(uriOf(root, 'main.c'), 5, 11)).toEqual(['a']);
});

test('an open file that the database leaves out gets diagnostics, but is no part of the workspace', async () => {
  const root = scratch({ 'a.c': '', 'b.c': NULL_READ, 'compile_commands.json': '[{"file": "a.c", "command": "cc"}]' });
  const client = await new Client().initialize([root]);
  await client.open(uriOf(root, 'b.c'), NULL_READ);
  expect(await client.connection.sendRequest('whither/check', {})).toEqual({ diagnostics: [] });
  expect(client.codes(uriOf(root, 'b.c'))).toEqual(['null-dereference']);
});

test('loading shows progress', async () => {
  const client = await new Client().initialize([scratch(HANDLERS)], { window: { workDoneProgress: true } });
  await expect.poll(() => [...new Set(client.progress)], { timeout: 30_000 }).toEqual(['begin', 'report', 'end']);
});

test('the server refuses early requests, and exits when its client does', async () => {
  const client = new Client();
  await expect(client.settled()).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  await client.initialize([scratch(HANDLERS)]);
  expect(await client.settled()).toBeNull();
  await client.connection.sendRequest('shutdown');
  client.process.stdin.end();
  expect((await once(client.process, 'exit'))[0]).toBe(0);
});
