/** What the protocol's specification asks of a server. */
import { once } from 'node:events';
import { expect, test } from 'vitest';
import * as lsp from 'vscode-languageserver/node';
import { code, codeBlock, plain, withoutMarkup } from '../../server/src/lsp/markdown.js';
import { NULL_READ } from '../support/programs.js';
import { scratch } from '../support/scratch.js';
import { Client, uriOf } from './client.js';

test('requests after shutdown are refused, and so is a second initialize', async () => {
  const client = await new Client().initialize([scratch({ 'a.c': NULL_READ })]);
  const refusal = { code: lsp.ErrorCodes.InvalidRequest };
  await expect(client.connection.sendRequest('initialize', { capabilities: {} })).rejects.toMatchObject(refusal);
  expect(await client.connection.sendRequest('shutdown')).toBeNull();
  for (const method of ['textDocument/hover', 'whither/calls', 'shutdown', 'no/such'])
    await expect(client.ask(method, uriOf('/a.c'), 1, 1)).rejects.toMatchObject(refusal);
  await client.connection.sendNotification('exit');
  expect((await once(client.process, 'exit'))[0]).toBe(0);
});

test('settings are asked for at the start, and again when the client says that they have changed', async () => {
  const root = scratch({ 'a.c': NULL_READ });
  const client = new Client();
  let section: unknown = { severities: { 'null-dereference': 'error' } };
  client.connection.onRequest(lsp.ConfigurationRequest.type, ({ items }) =>
    items.map((item) => (item.section === 'whither' ? section : null)),
  );
  await client.initialize(
    [root],
    { workspace: { configuration: true } },
    { severities: { 'null-dereference': 'hint' } },
  );
  const severity = async () => (
    await client.settled(),
    client.published.get(uriOf(root, 'a.c'))?.diagnostics[0].severity
  );
  expect(await severity()).toBe(lsp.DiagnosticSeverity.Error);
  section = null;
  await client.notify('workspace/didChangeConfiguration', { settings: null });
  expect(await severity()).toBe(lsp.DiagnosticSeverity.Hint);
});

test('a client that claims nothing gets plain text, bare diagnostics, no fixes and no requests', async () => {
  const root = scratch({ 'a.c': NULL_READ });
  const [client, uri, asked] = [new Client(), uriOf(root, 'a.c'), [] as string[]];
  client.connection.onRequest((method) => void asked.push(method));
  const { capabilities } = await client.connection.sendRequest(lsp.InitializeRequest.type, {
    processId: null,
    rootUri: uriOf(root),
    capabilities: {},
  });
  expect(Object.keys(capabilities).filter((key) => key === 'codeActionProvider' || key === 'workspace')).toEqual([]);
  await client.notify('initialized', {});
  await client.open(uri, NULL_READ);
  await client.settled();
  const { diagnostics, ...rest } = client.published.get(uri) as lsp.PublishDiagnosticsParams;
  expect(rest).toEqual({ uri });
  expect(Object.keys(diagnostics[0])).toEqual(['range', 'severity', 'code', 'source', 'message']);
  expect(diagnostics[0].message).toMatch(/^[^`]*'p'[^`]*$/);
  expect(await client.ask('textDocument/hover', uri, 3, 11)).toMatchObject({
    contents: { kind: 'plaintext', value: expect.stringMatching(/^p is null here[^`\\*[]*$/) },
  });
  expect(await client.ask('textDocument/codeAction', uri, 3, 11, { context: { diagnostics } })).toEqual([]);
  expect([asked, client.progress]).toEqual([[], []]);
});

test.each(['*p', 'a `b` c', '"\\n"', '`', 'x_[1]**'])("plain text has a user's %s as it is", (text) =>
  expect(withoutMarkup(`**${plain(text)}** ${code(text)} ${code('y')}\n\n${codeBlock('c', [text])}`)).toBe(
    `${text} ${text} y\n\n${text}`,
  ),
);
