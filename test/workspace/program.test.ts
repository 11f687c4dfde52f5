import { availableParallelism } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import type { LinkSettings } from '../../server/src/analysis/language.js';
import { UnitCache } from '../../server/src/workspace/cache/unit-cache.js';
import { JobQueue } from '../../server/src/workspace/compile/job-queue.js';
import { helperCount, type StartHelper } from '../../server/src/workspace/compile/pool.js';
import { DEFAULT_CONFIGURATION } from '../../server/src/workspace/configuration/configuration.js';
import { FileStore } from '../../server/src/workspace/files/file-store.js';
import { LANGUAGES, type RegisteredLanguage } from '../../server/src/workspace/languages.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { Program } from '../../server/src/workspace/program.js';
import { scratch, writeFiles, type Files } from '../support/scratch.js';

const [C] = LANGUAGES.filter(({ language }) => language.id === 'c');

function update(program: Program, files: FileStore, more: { startHelper?: StartHelper; signal?: AbortSignal } = {}) {
  const signal = new AbortController().signal;
  const settings = { roots: [] };
  const project = {
    configuration: DEFAULT_CONFIGURATION,
    folder: '/',
    workspaceFolder: '/',
    findings: [],
    wrongPaths: [],
  };
  return program.update({
    files,
    settings,
    project,
    untrusted: [],
    signal,
    count() {},
    report() {},
    publish() {},
    ...more,
  });
}

/** A language whose files list the files that they read, and which logs its work. */
function toyProgram(sources: Files, onCompile = () => {}) {
  const root = scratch(sources);
  const compiled: string[] = [];
  const links: { units: readonly unknown[]; settings: LinkSettings }[] = [];
  const toy: RegisteredLanguage = {
    plan: ({ allFiles }) => ({
      jobs: allFiles().flatMap((path) => (path.endsWith('.toy') ? [{ path, options: {} }] : [])),
      findings: [],
      partial: false,
    }),
    language: {
      id: 'toy',
      sourceEndings: ['.toy'],
      createCompiler: () => ({
        compile({ path }, files) {
          compiled.push(basename(path));
          onCompile();
          const text = files.read(path) ?? '';
          if (text === 'crash') throw new Error('boom');
          return { text: files.read(join(dirname(path), text)) };
        },
      }),
      createLinker: () => ({
        link(units, settings) {
          links.push({ units, settings });
          return { findings: () => [], statistics: () => ({}) };
        },
      }),
    },
  };
  return {
    root,
    links,
    program: new Program({ path: root, kind: 'folder' }, toy),
    takeCompiled: () => compiled.splice(0).sort(),
  };
}

test('a change recompiles just the units that read the file, or looked for it', async () => {
  const { root, program, links, takeCompiled } = toyProgram({ 'a.toy': 'h', 'b.toy': 'h', 'c.toy': 'later', h: '1' });
  let files = new FileStore();
  await update(program, files);
  expect(takeCompiled()).toEqual(['a.toy', 'b.toy', 'c.toy']);

  await update(program, (files = files.withBuffer(join(root, 'h'), '1')));
  expect([takeCompiled(), links.length]).toEqual([[], 1]);

  await update(program, (files = files.withBuffer(join(root, 'h'), '2')));
  expect(takeCompiled()).toEqual(['a.toy', 'b.toy']);
  expect(links[1].units[2]).toBe(links[0].units[2]);

  writeFiles(root, { later: '3', 'd.toy': 'h' });
  await update(program, files.withDiskChanges(new Set()));
  expect(takeCompiled()).toEqual(['c.toy', 'd.toy']);
  expect(links[2].units).toEqual(['2', '2', '3', '2'].map((text) => ({ text })));
});

test('a fault or a binary file costs only that file, and makes the program partial', async () => {
  const { program, links } = toyProgram({ 'a.toy': 'crash', 'b.toy': 'b.toy', 'c.toy': Buffer.alloc(100) });
  const solved = await update(program, new FileStore());
  expect(solved?.findings.map(({ span, code, message }) => [basename(span.file), code, message.split('.')[0]])).toEqual(
    [
      ['a.toy', 'limit', 'this file made Whither fail (boom)'],
      ['c.toy', 'limit', 'this file is not text'],
    ],
  );
  expect(links).toMatchObject([{ units: [{ text: 'b.toy' }], settings: { partial: true } }]);
});

test('a fault after an edit is tried again with a fresh compiler', async () => {
  let calls = 0;
  const { root, program } = toyProgram({ 'a.toy': '' }, () => {
    if (++calls === 2) throw new Error('confused');
  });
  const files = new FileStore();
  await update(program, files);
  const solved = await update(program, files.withBuffer(join(root, 'a.toy'), 'edited'));
  expect([solved?.findings, calls]).toEqual([[], 3]);
});

test('an aborted update links nothing, and its work is kept', async () => {
  const controller = new AbortController();
  const { program, links, takeCompiled } = toyProgram({ 'a.toy': 'longest', 'b.toy': '' }, () => controller.abort());
  const files = new FileStore();
  expect(await update(program, files, { signal: controller.signal })).toBeUndefined();
  expect([takeCompiled(), links]).toEqual([['a.toy'], []]);
  await update(program, files);
  expect(takeCompiled()).toEqual(['b.toy']);
});

test('the two ends of a queue never overlap', () => {
  const front = new JobQueue(3);
  const back = new JobQueue(3, front.memory);
  expect([back.takeLast(), front.takeFirst(), back.takeLast(), front.takeFirst(), back.takeLast()]).toEqual([
    2,
    0,
    1,
    undefined,
    undefined,
  ]);
});

test('helpers start only for work that can be shared, and cores that exist', () => {
  const many = Array(200).fill(50_000);
  expect([helperCount([9e6, 1e4], 8), helperCount([1e4, 1e4], 8), helperCount(many, 1), helperCount(many, 2)]).toEqual([
    0, 0, 0, 1,
  ]);
});

test.skipIf(availableParallelism() < 2)('a helper thread makes the same units, from unsaved text too', async () => {
  const names = Array.from({ length: 600 }, (_, index) => `f${index}`);
  const root = scratch(
    Object.fromEntries(names.map((name) => [`${name}.c`, `#include "h.h"\nint *${name} = &SHARED;\n`])),
  );
  const files = new FileStore().withBuffer(join(root, 'h.h'), '#define SHARED shared\nextern int shared;\n');
  const units = async (startHelper?: StartHelper) => {
    const solved = await update(new Program({ path: root, kind: 'folder' }, C), files, { startHelper });
    return solved?.compiled.map(({ outcome, reads }) => ({ outcome, header: reads.get(join(root, 'h.h')) }));
  };

  let messages = 0;
  const shared = await units((task) => {
    const helper = new Worker(resolve('dist/analysis.cjs'), { workerData: task }).on('message', () => messages++);
    // Holds this thread back until the helper has taken a job.
    while (Atomics.wait(new Int32Array(task.queue), 0, 0, 10) === 'timed-out');
    return helper;
  });
  expect(messages).toBeGreaterThan(0);
  expect(shared).toEqual(await units());
});

test("an open file's warnings are told before the rest of the program is checked", async () => {
  const fault = (name: string) => `int ${name}(void) { int *p = 0; return *p; }\n`;
  const root = scratch({ 'open.c': fault('f'), 'other.c': fault('g') });
  const told: string[][] = [];
  const note = ({ diagnostics }) => void told.push(diagnostics.map(({ file }) => basename(file)));
  const workspace = new Workspace({ progress() {}, foretold: note, settled: note }, { languages: LANGUAGES });
  workspace.configure({ roots: [root] });
  workspace.setBuffer(join(root, 'open.c'), { text: fault('f'), version: 1 });
  await workspace.settled();
  expect(told).toEqual([['open.c'], ['open.c', 'other.c']]);
});

test("a command's question is answered again from the cache, without solving", async () => {
  const [root, cacheFolder] = [scratch({ 'a.c': 'int x, *p = &x;' }), scratch()];
  const ask = async (column: number) => {
    let solves = false;
    const listener = { progress: ({ phase }) => (solves ||= phase === 'solving'), settled() {} };
    const openCache = (folder: string) => new UnitCache({ folder, build: 'test' });
    const workspace = new Workspace(listener, { languages: LANGUAGES, openCache });
    workspace.configure({ roots: [root], cacheFolder, skipChecks: true });
    const { pointer } = await workspace.askOnce('inspect', { file: join(root, 'a.c'), line: 1, column });
    return { pointer, solves };
  };
  const first = await ask(9);
  expect(first).toMatchObject({ pointer: { destinations: [{ name: 'x' }] }, solves: true });
  expect([await ask(9), (await ask(13)).solves]).toEqual([{ ...first, solves: false }, true]);
});
