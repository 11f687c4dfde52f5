import { expect, test } from 'vitest';
import * as lsp from 'vscode-languageserver/node';
import type { Graph } from '../../server/src/lsp/protocol.js';
import { whither } from '../support/command.js';
import { JOBS } from '../support/jobs.js';
import { scratch } from '../support/scratch.js';
import { Client, uriOf } from './client.js';

async function start(files: Record<string, string> = JOBS) {
  const root = scratch(files);
  const client = await new Client().initialize([root]);
  await client.settled();
  return { root, client, main: uriOf(root, 'main.c'), jobs: uriOf(root, 'jobs.c') };
}

test("the requests return the commands' JSON", async () => {
  const { root, client, main, jobs } = await start();
  const printed = (...args: string[]) =>
    JSON.parse(whither('/usr', [...args, '--root', root, '--format', 'json']).stdout);
  expect(await client.ask('whither/callers', jobs, 4, 14)).toEqual(printed('callers', 'start'));
  expect(await client.connection.sendRequest('whither/path', { function: 'set', from: 'run' })).toEqual(
    printed('path', 'set', '--from', 'run'),
  );
  expect(await client.ask('whither/accesses', main, 16, 15)).toEqual(printed('accesses', `${root}/main.c:16:15`));
  for (const method of ['callers', 'path', 'accesses'])
    expect(await client.ask(`whither/${method}`, main, 16, 3)).toBeNull();
  await expect(client.connection.sendRequest('whither/callers', { function: 'helper' })).rejects.toThrow(
    /helper@.*jobs\.c/,
  );
  await expect(client.connection.sendRequest('whither/callers', {})).rejects.toMatchObject({
    code: lsp.ErrorCodes.InvalidParams,
  });
});

test('a standard command gives places with messages', async () => {
  const { client, main } = await start();
  const place = { textDocument: { uri: main }, position: { line: 15, character: 14 } };
  const answer = await client.connection.sendRequest(lsp.ExecuteCommandRequest.type, {
    command: 'whither.findAccesses',
    arguments: [place],
  });
  expect(answer.title).toBe("Who writes, frees or reads 'job->state'.");
  expect(answer.locations[0]).toMatchObject({
    range: { start: { line: 2 } },
    message: 'Writes: set: static void set(int *to) { *to = 1; }',
  });
});

test("a function's hover says who calls it, and when nothing can", async () => {
  const { client, main, jobs } = await start();
  const hover = async (uri: string, line: number, column: number) =>
    (await client.hover(uri, line, column))?.replace(/\[(.*?)\]\(.*?\)/g, '$1');
  expect(await hover(jobs, 4, 14)).toBe(
    '`start` may be called by `run` (jobs.c:7) through a pointer. It is registered at jobs.c:6.',
  );
  expect(await hover(main, 15, 3)).toBe('`run` is called by `main` (main.c:15).');
  expect(await hover(main, 7, 14)).toMatch(
    /^`idle` is handed to `on_idle`, and may be called by code that was not analysed/,
  );
  expect(await hover(jobs, 9, 6)).toBe('`unused` is never called: nothing can reach it.');
  expect(await hover(jobs, 8, 14)).toMatch(/called by `unused`.*but nothing can reach it from an entry/);
  expect(await hover(main, 10, 5)).toBe('`main` is an entry.');
  expect(await hover(main, 12, 3)).toBeUndefined();
});

test('call hierarchy shows the call that hands a callback over', async () => {
  const { client, main } = await start();
  const [item] = await client.ask<lsp.CallHierarchyItem[]>('textDocument/prepareCallHierarchy', main, 6, 14);
  expect(await client.connection.sendRequest(lsp.CallHierarchyIncomingCallsRequest.type, { item })).toMatchObject([
    {
      from: { name: 'main', detail: 'indirect call · handed to install · main.c' },
      fromRanges: [{ start: { line: 12 } }],
    },
  ]);
});

test('an answer is placed in the text that it was asked about, whatever is typed meanwhile', async () => {
  const { client, main } = await start();
  await client.open(main, `\n${JOBS['main.c']}`);
  const asked = client.ask<{ accesses: { line: number }[] }>('whither/accesses', main, 17, 15);
  await client.change(main, `\n\n\n${JOBS['main.c']}`);
  expect((await asked).accesses.at(-1)?.line).toBe(17);
});

test('a search can be cancelled, and the next is answered', async () => {
  const { client, main } = await start();
  await client.open(main, `${JOBS['main.c']}\n`);
  const source = new lsp.CancellationTokenSource();
  const place = { textDocument: { uri: main }, position: { line: 15, character: 14 } };
  const asked = client.connection.sendRequest('whither/accesses', place, source.token);
  source.cancel();
  await expect(asked).rejects.toMatchObject({ code: lsp.LSPErrorCodes.RequestCancelled });
  expect(await client.ask('whither/accesses', main, 16, 15)).toMatchObject({ complete: true });
});

test('in the graph, a crowded struct folds each member, and an integer has no row', async () => {
  const numbers = Array.from({ length: 30 }, (_, index) => index);
  const { client, main } = await start({
    'main.c': `#include <stddef.h>
int ${numbers.map((n) => `v${n}`).join()};
struct big { size_t n; union { size_t bits; int *p; } u; int ${numbers.map((n) => `*m${n}`).join()}; } big = { (size_t)&v0, { 0 }, ${numbers.map((n) => `&v${n}`).join()} };
int main(void) { struct big *p = &big; return !p; }
`,
  });
  const graph = async (opened: string[]) => (await client.ask<Graph>('whither/graph', main, 4, 48, { opened })).nodes;
  const { id } = (await graph([]))[1];
  const [, { fields }, ...others] = await graph([id]);
  expect(others).toEqual([]);
  expect(fields.map(({ name }) => name)).toEqual(['u.p', ...numbers.map((n) => `m${n}`)]);
  expect((await graph([id, fields[8].fold?.id ?? ''])).map(({ label }) => label)).toEqual(['p', 'big', 'v7']);
});

test('in the graph, an integer that only a cast leads to is in the fold', async () => {
  const { client, main } = await start({
    'main.c':
      '#include <stddef.h>\nsize_t n; char text[8];\nint main(int argc, char **argv) { char *p = argc ? text : (char *)&n; return *p; }\n',
  });
  const graph = async (opened: string[]) => (await client.ask<Graph>('whither/graph', main, 3, 41, { opened })).nodes;
  const folded = await graph([]);
  expect(folded.map(({ label }) => label)).toEqual(['p', 'text', '1 more']);
  expect((await graph([folded[2].id])).map(({ label }) => label)).toEqual(['p', 'text', 'n']);
});
