import { expect, test } from 'vitest';
import { pageOf } from '../../client/src/graph/page.js';
import { drawGraph } from '../../client/src/graph/svg.js';
import type { Target } from '../../server/src/analysis/findings.js';
import { FileStore } from '../../server/src/workspace/files/file-store.js';
import { graphOf } from '../../server/src/workspace/reports/graph.js';
import { Locator } from '../../server/src/workspace/reports/locator.js';
import type { GraphNode } from '../../server/src/workspace/results.js';

const file = '/a.c';
const files = new FileStore().withBuffer(file, 'p');

/** `edges` gives the targets of `p`, and of each object's field `next`. */
function graph(edges: Record<string, string[]>, opened: string[] = [], closed: string[] = []) {
  const targetsOf = (owner: string) =>
    (edges[owner] ?? []).map((name): Target => ({ kind: 'heap', name, object: name, hasPointers: name in edges }));
  const answers = {
    findings: () => [],
    statistics: () => ({}),
    pointsTo: () => ({ span: { file, start: 0, end: 1 }, complete: true, mayBeNull: false, targets: targetsOf('p') }),
    contentsOf: (object: string) => [{ field: 'next', complete: true, targets: targetsOf(object) }],
  };
  return (
    graphOf({ programs: [answers], file, offset: 0, locator: new Locator(files, files) }, { opened, closed })?.nodes ??
    []
  );
}

const draw = (nodes: readonly GraphNode[], opened: string[] = []) => drawGraph({ nodes }, new Set(opened));

test('a cycle is drawn once', () => {
  const nodes = graph({ p: ['a'], a: ['a', 'b'], b: ['a'] });
  expect(nodes.map(({ label, fields }) => [label, fields.flatMap(({ arrows }) => arrows)])).toEqual([
    ['p', ['object a']],
    ['a', ['object a', 'object b']],
    ['b', ['object a']],
  ]);
  const svg = draw(nodes);
  expect(svg.match(/class="arrow"/g)).toHaveLength(4);
  expect(svg).not.toContain('NaN');
});

test('a set of hundreds is folded, and unfolds a page at a time', () => {
  const edges = { p: Array.from({ length: 300 }, (_, index) => `n${index}`) };
  const folded = graph(edges);
  expect(folded).toHaveLength(7);
  expect(folded[6]).toMatchObject({ kind: 'fold', label: '295 more' });
  expect(graph(edges, [folded[6].id]).at(-1)?.label).toBe('285 more');
});

test("a field's large set is folded whole", () => {
  const edges = { p: ['a'], a: Array.from({ length: 80 }, (_, index) => `n${index}`) };
  const folded = graph(edges);
  expect(folded.map(({ label }) => label)).toEqual(['p', 'a', '80 targets']);
  expect(graph(edges, [folded[2].id]).at(-1)?.label).toBe('70 more');
});

test('boxes are drawn in the order of the arrows to them', () => {
  const svg = draw(graph({ p: ['a', 'b', 'c'], a: ['x'], c: ['y', 'z'] }));
  const top = (label: string) => Number(new RegExp(`([\\d.]+)\\)"><title>${label}<`).exec(svg)?.[1]);
  for (const [above, below] of ['ab', 'bc', 'xy', 'yz']) expect(top(above)).toBeLessThan(top(below));
});

test('a long chain stops at a node that can be expanded', () => {
  const edges = { p: ['0'], ...Object.fromEntries(Array.from({ length: 50 }, (_, n) => [n, [String(n + 1)]])) };
  const last = graph(edges).at(-1);
  expect(last).toMatchObject({ label: '9', expandable: true });
  expect(graph(edges, [last?.id ?? '']).slice(-2)).toMatchObject([
    { label: '9', expandable: false },
    { label: '10', expandable: true },
  ]);
});

test('a node that opened by itself can be collapsed, and no other opens in its place', () => {
  const edges = {
    p: ['a', '0'],
    a: ['x', 'y'],
    ...Object.fromEntries(Array.from({ length: 50 }, (_, n) => [n, [String(n + 1)]])),
  };
  const labels = (closed: string[]) => graph(edges, [], closed).map(({ label }) => label);
  expect(labels(['object a'])).toEqual(labels([]).filter((label) => label !== 'x' && label !== 'y'));
  expect(labels([])).toContain('x');
});

test('members that lead nowhere share a row until it is opened', () => {
  const fields = ['a', 'b', 'c'].map((name) => ({ name, complete: true, arrows: [] }));
  const [root, object] = graph({ p: ['s'] });
  const texts = (opened: string[]) =>
    [...draw([root, { ...object, fields }], opened).matchAll(/class="(?:field|more)".*?>([^<>]+)<\/text>/g)].map(
      (row) => row[1],
    );
  expect(texts([])).toEqual(['+ 3 lead nowhere']);
  expect(texts(['object s idle'])).toEqual(['− 3 lead nowhere', 'a', 'b', 'c']);
});

test("a crowded object's embedded struct is one row, but for the members that have been opened", () => {
  const [root, object] = graph({ p: ['s'] });
  const fields = ['a', 'b', 'c'].map((name) => ({
    name: `timer.${name}`,
    complete: true,
    arrows: name === 'b' ? [object.id] : [],
    fold: { id: name, count: 1 },
  }));
  const shown = (opened: string[]) => draw([root, { ...object, fields }], opened).match(/timer[^<]*/g);
  expect(shown([])).toEqual(['timer: 3 members', 'timer.b']);
  expect(shown(['object s in timer'])).toEqual(['timer: 3 members', 'timer.a', 'timer.b', 'timer.c']);
});

test("a user's text stays text, and the page may load nothing", () => {
  const svg = draw(graph({ p: ['"</text><b>\x1b'] }));
  expect(svg).toContain('&#34;&#60;/text&#62;&#60;b&#62;\ufffd');
  expect(svg).not.toContain('<b>');
  expect(pageOf()).toMatch(/content="default-src 'none'; style-src 'nonce-[^']+'; script-src 'nonce-[^']+'"/);
});
