import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { CodeAction, TextDocumentEdit, TextEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { LspClient, uriOf } from '../support/lsp-client.js';
import { scratch, writeFiles, type Files } from '../support/scratch.js';

async function start(files: Files, settings?: object) {
  const root = scratch(files);
  const capabilities = {
    workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['create' as const] } },
  };
  const client = await new LspClient().initialize([root], capabilities, settings);
  onTestFinished(() => client.stop());
  const status = async () => {
    await client.settled();
    const { state, message } = client.notifications.findLast(({ method }) => method === 'whither/status')?.params ?? {};
    return `${state}: ${message}`;
  };
  return { root, client, status };
}

const MAIN = 'int main(void) { return 0; }\n';
const COMMANDS = JSON.stringify([{ directory: '$ROOT', file: 'a.c', command: 'cc' }]);

test('guessed flags are ready, and half-typed code does not change that', async () => {
  const { root, client, status } = await start({ 'a.c': MAIN });
  await client.open(uriOf(root, 'a.c'), MAIN);
  expect(await status()).toBe('ready: 1 file analysed');
  for (const typed of ['int f(void) { if (', '#include "ab"']) {
    await client.change(uriOf(root, 'a.c'), MAIN + typed);
    expect(await status()).toBe('ready: 1 file analysed');
    expect(client.codes(uriOf(root, 'a.c'))).not.toEqual([]);
  }
});

test('a source that the database lacks joins the program once it is called', async () => {
  const { root, client, status } = await start({
    'a.c': MAIN,
    'b.c': 'void b(void) {}',
    'compile_commands.json': COMMANDS,
  });
  await client.open(uriOf(root, 'a.c'), MAIN);
  expect(await status()).toBe('ready: 1 file analysed');
  await client.change(uriOf(root, 'a.c'), 'void b(void); int main(void) { b(); }');
  expect(await status()).toBe('degraded: the compile database is out of date');
  await client.change(uriOf(root, 'a.c'), MAIN);
  expect(await status()).toBe('ready: 1 file analysed');
  await client.open(uriOf(root, 'b.c'), 'void b(void) {}');
  expect(await status()).toBe('degraded: the compile database is out of date');
});

test("an editor's setting has ${workspaceFolder}, and its misspelt folder is named", async () => {
  const files = { 'a.c': '#include <a.h>', 'inc/a.h': '', 'compile_commands.json': COMMANDS };
  expect(await (await start(files, { includePaths: ['${workspaceFolder}/inc'] })).status()).toBe(
    'ready: 1 file analysed',
  );
  expect(await (await start(files, { includePaths: ['inx'] })).status()).toMatch(
    /^degraded: .* names inx, which does not exist/,
  );
});

test.each([undefined, '{\n  // Ours.\n  "includePaths": ["."]\n}\n'])(
  'the quick fix for a missing header offers the folders that hold it, with whither.json as %j',
  async (configuration) => {
    const source = '#include <lib/a.h>\n';
    const files = { 'a.c': source, 'x/lib/a.h': '', 'y/z/lib/a.h': '', 'w/a.h': '', 'compile_commands.json': COMMANDS };
    const { root, client, status } = await start({ ...files, ...(configuration && { 'whither.json': configuration }) });
    const uri = uriOf(root, 'a.c');
    await client.open(uri, source);
    expect(await status()).toBe('degraded: 1 header missing');
    const diagnostics = client.published.get(uri)?.diagnostics ?? [];
    const request = { textDocument: { uri }, range: diagnostics[0].range, context: { diagnostics } };
    const actions = await client.connection.sendRequest<CodeAction[]>('textDocument/codeAction', request);
    expect(actions.map(({ title }) => title.split(' ', 2).join(' '))).toEqual([
      'Add x',
      'Add y/z',
      'Ignore missing-include',
    ]);

    const { changes = {}, documentChanges = [] } = actions[0].edit ?? {};
    const edits =
      changes[uriOf(root, 'whither.json')] ?? ((documentChanges[1] as TextDocumentEdit).edits as TextEdit[]);
    writeFiles(root, {
      'whither.json': TextDocument.applyEdits(TextDocument.create('', '', 0, configuration ?? ''), edits),
    });
    await client.notify('workspace/didChangeWatchedFiles', {
      changes: [{ uri: uriOf(join(root, 'whither.json')), type: 2 }],
    });
    expect(await status()).toBe('ready: 1 file analysed');
  },
);
