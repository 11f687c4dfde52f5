/** When the workspace analyses, and what it answers meanwhile. The language is a toy: each word points to the file's first. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { RegisteredLanguage } from '../../server/src/workspace/languages.js';
import type { Inspection } from '../../server/src/workspace/results.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { scratch, type Files } from '../support/scratch.js';

function toyWorkspace(files: Files) {
  const root = scratch(files);
  const links: string[] = [];
  const hooks = { onPause() {} };
  const toy: RegisteredLanguage<unknown, { path: string; text: string }> = {
    hasLocalAnswers: true,
    plan: ({ allFiles }) => ({ jobs: allFiles().map((path) => ({ path, options: {} })), findings: [], partial: false }),
    language: {
      id: 'toy',
      sourceEndings: ['.toy'],
      createCompiler: () => ({ compile: ({ path }, reader) => ({ path, text: reader.read(path) ?? '' }) }),
      createLinker: () => ({
        link(units, _, pause) {
          links.push(units.map(({ text }) => text.trim()).join(' | '));
          pause?.();
          const pointsTo = (file: string, start: number) => {
            const [name] = units.find(({ path }) => path === file)?.text.match(/\w+/) ?? [''];
            const targets = [{ kind: 'variable', name, span: { file, start, end: start } } as const];
            return { span: { file, start, end: start + 1 }, complete: true, mayBeNull: false, boundaries: [], targets };
          };
          return { findings: () => [], statistics: () => ({}), pointsTo };
        },
      }),
    },
  };
  const host = { languages: [toy], pause: () => hooks.onPause() };
  const workspace = new Workspace({ progress() {}, settled() {} }, host);
  workspace.configure({ roots: [root] });
  return { workspace, links, hooks, file: join(root, 'a.toy') };
}

function gist(inspection?: Inspection) {
  const { destinations, complete, extent } = inspection?.pointer ?? {};
  return { target: destinations?.[0].name, line: extent?.line, complete, updating: inspection?.updating };
}

test('a burst of edits is linked once', async () => {
  const { workspace, links, file } = toyWorkspace({ 'a.toy': 'first' });
  await workspace.settled();
  for (let version = 1; version <= 50; version++) workspace.setBuffer(file, { text: `v${version}`, version });
  expect((await workspace.settled()).versions.get(file)).toBe(50);
  expect(links).toEqual(['first', 'v50']);
});

test('in the middle of a solve, the last solution answers, at positions carried over the edit', async () => {
  const { workspace, hooks, file } = toyWorkspace({ 'a.toy': 'old\nword' });
  await workspace.settled();
  const asked: unknown[] = [];
  hooks.onPause = () => {
    for (const line of [3, 1]) asked.push(workspace.askAtOnce(['inspect', { file, line, column: 1 }])?.answer);
  };
  workspace.setBuffer(file, { text: 'new\nlines\nword', version: 1 });
  await workspace.settled();
  expect(gist(asked[0] as Inspection)).toEqual({ target: 'old', line: 3, complete: true, updating: true });
  // Only the new solution knows the new text.
  expect(asked[1]).toBeUndefined();
  const settled = await workspace.ask('inspect', { file, line: 3, column: 1 });
  expect(gist(settled)).toEqual({ target: 'new', line: 3, complete: true, updating: false });
});

test('an edit that arrives during a solve is not lost', async () => {
  const { workspace, links, hooks, file } = toyWorkspace({ 'a.toy': 'first' });
  hooks.onPause = () => void (links.length === 1 && workspace.setBuffer(file, { text: 'second', version: 1 }));
  expect((await workspace.settled()).versions.get(file)).toBe(1);
  expect(links).toEqual(['first', 'second']);
});

test.each([
  [500_000, { target: 'own', line: 1, complete: false, updating: true }],
  [100, gist()],
])('while %d more characters load, a file answers by itself: %j', async (size, expected) => {
  const { workspace, hooks, file } = toyWorkspace({ 'a.toy': 'own', 'b.toy': 'other'.padEnd(size) });
  let early: Inspection | undefined;
  hooks.onPause = () => void (early = workspace.askAtOnce(['inspect', { file, line: 1, column: 1 }])?.answer);
  await workspace.settled();
  expect(gist(early)).toEqual(expected);
});
