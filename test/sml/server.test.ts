/** Standard ML as an editor meets it. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type * as lsp from 'vscode-languageserver/node';
import { LspClient, uriOf } from '../support/lsp-client.js';
import { writeFiles } from '../support/scratch.js';

const FILES = {
  'table.sig': "signature TABLE = sig\n  val find : (string * 'a) list -> string -> 'a\nend\n",
  'table.sml': `structure Table :> TABLE = struct
  exception Missing
  fun find [] (_ : string) = raise Missing
    | find ((k, v) :: rest) key = if k = key then v else find rest key
end
`,
  'main.sml': `fun quiet () = 0
fun loud () = raise Domain
val hook = ref quiet
val () = hook := loud
fun run () = !hook ()
fun named name = Table.find [("loud", loud)] name ()
val answer = run ()
`,
};
type File = keyof typeof FILES;

let folder: string;
let client: LspClient;

beforeAll(async () => {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'whither-test-')));
  writeFiles(folder, FILES);
  client = await new LspClient(['--no-cache']).initialize([folder]);
  await client.settled();
});
afterAll(() => {
  client.stop();
  rmSync(folder, { recursive: true });
});

const ask = <Result>(method: string, file: File, line: number, column: number, more?: object) =>
  client.ask<Result>(method, uriOf(folder, file), line, column, more);
const placeOf = ({ uri, range }: lsp.Location) => `${uri.split('/').pop()}:${range.start.line + 1}`;

test('go to definition looks through a signature, into another file', async () => {
  expect(placeOf(await ask('textDocument/definition', 'main.sml', 6, 24))).toBe('table.sml:3');
  expect(placeOf(await ask('textDocument/definition', 'table.sml', 1, 20))).toBe('table.sig:1');
});

test('go to possible callee, from either end of `!hook` and from a name', async () => {
  const callees = async (line: number, column: number) =>
    (await ask<lsp.Location[]>('textDocument/implementation', 'main.sml', line, column)).map(placeOf).sort();
  expect(await callees(5, 14)).toEqual(['main.sml:1', 'main.sml:2']);
  expect(await callees(5, 15)).toEqual(['main.sml:1', 'main.sml:2']);
  expect(await callees(6, 24)).toEqual(['table.sml:3']);
});

test('why follows a callee of the result of a named function', async () => {
  const { trace } = await ask<{ trace: { line: number }[] }>('whither/why', 'main.sml', 6, 18, { target: 'loud' });
  expect([trace.at(0)?.line, trace.at(-1)?.line]).toEqual([2, 6]);
});

test('the call hierarchy has indirect callers', async () => {
  const [item] = await ask<lsp.CallHierarchyItem[]>('textDocument/prepareCallHierarchy', 'main.sml', 2, 5);
  const calls = await client.connection.sendRequest<lsp.CallHierarchyIncomingCall[]>('callHierarchy/incomingCalls', {
    item,
  });
  expect(calls.map(({ from }) => from.name).sort()).toEqual(['named', 'run']);
});

test('references and the outline are of the newest text', async () => {
  const references = await ask<lsp.Location[]>('textDocument/references', 'main.sml', 2, 5, {
    context: { includeDeclaration: false },
  });
  expect(references.map(placeOf)).toEqual(['main.sml:4', 'main.sml:6']);
  const uri = uriOf(folder, 'table.sig');
  await client.open(uri, `${FILES['table.sig']}exception Added`);
  const symbols = await client.connection.sendRequest<lsp.SymbolInformation[]>('textDocument/documentSymbol', {
    textDocument: { uri },
  });
  expect(symbols.map(({ name, containerName }) => [containerName, name].join('.'))).toEqual([
    '.TABLE',
    'TABLE.find',
    '.Added',
  ]);
  await client.close(uri);
});

test('a hover has the type, each `raise` and the values', async () => {
  expect(await client.hover(uriOf(folder, 'main.sml'), 7, 5)).toMatch(/answer : int[^]*Domain[^]*main\.sml:2[^]*\b0\b/);
});

test("a signature's `val` answers for the structures that match it, after edits too", async () => {
  const raised = async () => {
    await client.settled();
    return (await ask<{ raises: { name: string }[] }>('whither/raises', 'table.sig', 2, 7)).raises.map(
      ({ name }) => name,
    );
  };
  expect(await raised()).toEqual(['Table.Missing']);
  await client.open(uriOf(folder, 'table.sml'), FILES['table.sml'].replace('raise Missing', 'raise Empty'));
  expect(await raised()).toEqual(['Empty']);
  await client.close(uriOf(folder, 'table.sml'));
});
