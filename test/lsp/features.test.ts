import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { HANDLERS, NULL_READ } from '../support/programs.js';
import { scratch } from '../support/scratch.js';
import { Client, uriOf } from './client.js';

const WHOLE = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };

test('call hierarchy goes both ways, and marks indirect calls', async () => {
  const root = scratch({
    ...HANDLERS,
    'quit.c': '#include "handlers.h"\nvoid quit(void) { on_close(); on_close(); }\n',
  });
  const client = await new Client().initialize([root]);
  const prepare = (name: string, line: number, column: number) =>
    client.ask<lsp.CallHierarchyItem[]>('textDocument/prepareCallHierarchy', uriOf(root, name), line, column);

  const [onClose] = await prepare('handlers.c', 3, 8);
  expect(await prepare('quit.c', 2, 20)).toEqual([onClose]);
  const callers = await client.connection.sendRequest(lsp.CallHierarchyIncomingCallsRequest.type, { item: onClose });
  expect(callers?.map(({ from, fromRanges }) => [from.name, from.detail, fromRanges.length])).toEqual([
    ['main', 'indirect call · main.c', 1],
    ['quit', 'quit.c', 2],
  ]);
  const [main] = await prepare('main.c', 3, 5);
  const callees = await client.connection.sendRequest(lsp.CallHierarchyOutgoingCallsRequest.type, { item: main });
  expect(callees?.map(({ to, fromRanges }) => [to.name, to.uri, fromRanges[0].start.line])).toEqual(
    ['on_close', 'on_open'].map((name) => [name, uriOf(root, 'handlers.c'), 4]),
  );
});

test('inlay hints follow edits, and can be turned off', async () => {
  const root = scratch(HANDLERS);
  const client = await new Client().initialize([root]);
  const uri = uriOf(root, 'main.c');
  const hints = async () => {
    await client.settled();
    return client.connection.sendRequest(lsp.InlayHintRequest.type, { textDocument: { uri }, range: WHOLE });
  };
  expect(await hints()).toMatchObject([{ label: '→ 2 callees', position: { line: 4, character: 9 } }]);
  await client.open(uri, HANDLERS['main.c'].replace(': on_close', ': on_open'));
  expect(await hints()).toMatchObject([{ label: [{ value: '→ on_open' }] }]);
  await client.notify('workspace/didChangeConfiguration', { settings: { whither: { inlayHints: false } } });
  expect(await hints()).toEqual([]);
});

test('the status goes from loading to degraded, with the reason, and to ready; a wrong setting is named', async () => {
  const root = scratch({
    'a.c': '#include "far.h"\n',
    'compile_commands.json': '[{"file": "a.c", "command": "cc"}]',
    'lib/far.h': '',
  });
  const client = await new Client().initialize([root], {}, { includes: [] });
  const sent = (method: string) =>
    client.notifications.filter((one) => one.method === method).map(({ params }) => params);
  await client.settled();
  expect(sent('window/showMessage')).toMatchObject([{ message: expect.stringContaining('unknown key "includes"') }]);
  expect([sent('whither/status')[0], sent('whither/status').at(-1)]).toMatchObject([
    { state: 'loading' },
    { state: 'degraded', message: '1 header missing' },
  ]);
  await client.notify('workspace/didChangeConfiguration', { settings: { whither: { includePaths: ['lib'] } } });
  await client.settled();
  expect(sent('whither/status').at(-1)).toMatchObject({ state: 'ready' });
});

test('half-typed code keeps its last meaning, so answers elsewhere stay', async () => {
  const setter = 'int x, *shared;\nvoid set(void) {\n  shared = &x;\n}\n';
  const root = scratch({
    'set.c': setter,
    'main.c': 'extern int *shared;\nvoid set(void);\nint main(void) { set(); return *shared; }\n',
  });
  // The first server only fills the cache.
  await (await new Client().initialize([root])).settled();
  const client = await new Client().initialize([root]);
  await client.settled();
  await client.open(uriOf(root, 'set.c'), setter.replace('&x;', '(('));
  expect(await client.targets(uriOf(root, 'main.c'), 3, 33)).toEqual(['x']);
  expect(client.codes(uriOf(root, 'set.c'))).toContain('syntax');
  expect(await client.hover(uriOf(root, 'set.c'), 3, 4)).toMatch(/`x`[^]*Stale/);
  await client.change(uriOf(root, 'set.c'), setter.replace('&x;', '0;'));
  expect(await client.targets(uriOf(root, 'main.c'), 3, 33)).toEqual([]);
});

test('a file that is opened through a link is the same file', async () => {
  const root = scratch({ 'a.c': 'int main(void) { return 0; }\n' });
  const link = join(scratch(), 'link');
  symlinkSync(root, link);
  const client = await new Client().initialize([root]);
  await client.open(uriOf(link, 'a.c'), NULL_READ);
  await client.settled();
  expect([client.codes(uriOf(link, 'a.c')), client.codes(uriOf(root, 'a.c'))]).toEqual([
    ['null-dereference'],
    undefined,
  ]);
});

test('bad requests are refused, a cancelled one ends, and the server goes on', async () => {
  const root = scratch(HANDLERS);
  const client = await new Client().initialize([root]);
  const source = new lsp.CancellationTokenSource();
  const cancelled = client.connection.sendRequest('whither/calls', {}, source.token);
  source.cancel();
  await expect(cancelled).rejects.toMatchObject({ code: lsp.LSPErrorCodes.RequestCancelled });
  for (const method of ['whither/pointsTo', 'whither/why', 'whither/graph', 'textDocument/hover'])
    await expect(client.connection.sendRequest(method, {})).rejects.toMatchObject({
      code: lsp.ErrorCodes.InvalidParams,
    });
  for (const [line, column] of [
    [-5, 1],
    [7, -5],
    [1.5, 1],
    [2 ** 31, 2 ** 31],
  ])
    expect(await client.ask('whither/pointsTo', uriOf(root, 'main.c'), line, column)).toBeNull();
  await client.open('untitled:Untitled-1', NULL_READ);
  await client.change(uriOf(root, 'never-opened.c'), '');
  expect(await client.targets(uriOf(root, 'main.c'), 7, 11)).toEqual(['high', 'low']);
});

test('an analysis that runs out of memory is restarted, and then given up with a clear message', async () => {
  const root = scratch({ 'a.c': `int f(int *p) {\n${'  p = p + *p;\n'.repeat(100_000)}}\n` });
  const client = await new Client([], { WHITHER_MEMORY_MB: '32' }).initialize([root]);
  const messages = () =>
    client.notifications
      .filter(({ method }) => method === 'window/showMessage')
      .map(({ params }) => String(params.message).split(';')[0]);
  await expect
    .poll(messages, { timeout: 50_000 })
    .toEqual([
      'Whither is restarting, since the analysis ran out of memory',
      'Whither is restarting, since the analysis ran out of memory',
      'Whither has stopped, since the analysis ran out of memory',
    ]);
  await expect(client.settled()).rejects.toThrow('ran out of memory');
});

test("a hover's Why? link holds a question that the server answers", async () => {
  const root = scratch({ 'a%20b.c': HANDLERS['main.c'], 'handlers.h': HANDLERS['handlers.h'] });
  const client = await new Client().initialize([root], { experimental: { whither: { commandLinks: true } } });
  const hover = (await client.hover(uriOf(root, 'a%20b.c'), 7, 11)) ?? '';
  const [, query] = /`high`.*\[Why\?\]\(command:whither\.why\?(.*?)\)/.exec(hover) ?? [];
  const [question] = JSON.parse(decodeURIComponent(decodeURIComponent(query)));
  const { trace } = await client.connection.sendRequest<{ trace: object[] }>('whither/why', question);
  expect(trace[0]).toMatchObject({ file: join(root, 'a%20b.c'), line: 6 });
});

test('a hover says where a null comes from, unless a test has ruled it out', async () => {
  const source = `int other(void), x, *global;
int main(int argc, char **argv) {
  if (argc > 1) global = &x;
  int *p = global;
  if (!p) return other();
  return *p;
}
#define READ(q) (q ? *q : 0)
int other(void) { int *p = global; return READ(p) + (x ? *p : 0); }
`;
  const root = scratch({ 'a.c': source });
  const client = await new Client().initialize([root]);
  const hover = (line: number, column: number) => client.hover(uriOf(root, 'a.c'), line, column);
  expect(await hover(5, 8)).toMatch(/It may be null: .*global.* may hold null \(\[a\.c:4\]/);
  expect(await hover(6, 11)).not.toContain('null');
  for (const column of [48, 59]) expect(await hover(9, column)).toContain('It may be null');
});

test('a warning links to its page, and its quick fix silences it', async () => {
  const root = scratch({ 'a.c': NULL_READ });
  const client = await new Client().initialize([root]);
  const uri = uriOf(root, 'a.c');
  await client.open(uri, NULL_READ);
  await client.settled();
  const diagnostics = client.published.get(uri)?.diagnostics ?? [];
  const page = new URL(diagnostics[0].codeDescription?.href ?? '');
  expect([existsSync(fileURLToPath(page)), page.hash]).toEqual([true, '#null-dereference']);

  const asked = { textDocument: { uri }, range: WHOLE, context: { diagnostics } };
  const [fix] = await client.connection.sendRequest<lsp.CodeAction[]>('textDocument/codeAction', asked);
  await client.change(
    uri,
    TextDocument.applyEdits(TextDocument.create(uri, 'c', 1, NULL_READ), fix.edit?.changes?.[uri] ?? []),
  );
  await client.settled();
  expect(client.codes(uri)).toEqual([]);
});
