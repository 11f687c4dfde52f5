import { expect, test } from 'vitest';
import { linksFor, PLACE_LINKS } from '../../server/src/lsp/hover-links.js';
import { hoverOf } from '../../server/src/lsp/hover.js';
import type { Destination, Reach } from '../../server/src/workspace/results.js';

const extent = { file: '/a.c', line: 1, column: 1, endLine: 1, endColumn: 2 };

function hover(reach: Partial<Reach>, updating = false) {
  const pointer = { expression: 'p', extent, complete: true, mayBeNull: false, destinations: [], ...reach };
  return (hoverOf({ coverage: 'analysed', pointer, updating }, PLACE_LINKS)?.contents as { value: string }).value;
}

test('no target is told apart from an unknown one', () => {
  expect(hover({})).toBe('`p` points to nothing: no address reaches it');
  expect(hover({ mayBeNull: true })).toBe('`p` is null here');
  expect(hover({ mayBeNull: true, complete: false }, true)).toBe(
    '`p` has no known target\n\nIt may also come from outside the analysed code.\n\n*Updating…*',
  );
});

test('null is mentioned with its origin', () => {
  const destinations: Destination[] = [{ kind: 'variable', name: 'x' }];
  const nullReason = { ...extent, message: '`find` may return null' };
  expect(hover({ destinations, mayBeNull: true })).not.toContain('null');
  expect(hover({ destinations, mayBeNull: true, nullReason })).toContain(
    'It may be null: `find` may return null ([a.c:1]',
  );
});

test('code with no caller says so, and is not called null or empty', () => {
  expect(hover({ mayBeNull: true, uncalled: 'walk' })).toBe(
    '`p` has no known target\n\nNothing calls `walk`, so this goes by what has the right type and place.',
  );
});

test('an incomplete answer names its nearest boundaries', () => {
  const boundaries = ['fetch', 'load', 'far'].map((name) => ({ kind: 'function' as const, name, extent }));
  expect(hover({ complete: false, boundaries })).toMatch(
    /code: `fetch`, which has no body \(\[a.c:1\].*; `load`, which has no body .*, among others\.$/,
  );
});

test('a long list folds by type and maker, in its order, and strings fold in any', () => {
  const many = (count: number, make: (index: number) => Destination) =>
    Array.from({ length: count }, (_, n) => make(n));
  const tables = many(12, () => ({ kind: 'heap', name: 'make()', label: '`Table` made by `make`' }));
  const strings = many(2, (n) => ({ kind: 'string', name: `"s${n}"` }));
  const variables = many(5, (n) => ({ kind: 'variable', name: `v${n}`, type: 'int' }));
  expect(hover({ destinations: [...tables, ...variables, ...strings] }).split('\n')).toEqual([
    '`p` may point to 19 targets',
    '',
    '- `Table` made by `make` in 12 places',
    '- 5 variables of type `int`: `v0`, `v1`, `v2`, …',
    '- 2 string literals: `"s0"`, `"s1"`',
  ]);
  expect(hover({ destinations: [...variables.slice(3), ...strings] })).toContain('- `v3`\n- `v4`\n- 2 string literals');
  const functions = many(30, (n) => ({ kind: 'function', name: `f${n}` }));
  expect(hover({ destinations: functions })).toMatch(/- `f9`\n- and 20 more$/);
});

test("a long list folds what is not of the pointer's type, unless nothing else is there", () => {
  const casts = Array.from({ length: 12 }, (_, n): Destination => ({ kind: 'variable', name: `v${n}`, isCast: true }));
  const own: Destination = { kind: 'variable', name: 'table', extent };
  expect(hover({ destinations: [own, ...casts] })).toMatch(/- `table` .*\n- 12 of other types, by way of casts$/);
  expect(hover({ destinations: casts })).toContain('`v0`');
});

test('remarks come before a list that is long enough to scroll', () => {
  const destinations = Array.from({ length: 7 }, (_, index): Destination => ({ kind: 'variable', name: `v${index}` }));
  expect(hover({ destinations, complete: false })).toMatch(/7 targets\n\nIt may also come.*\n\n- `v0`/);
  expect(hover({ destinations: destinations.slice(6), complete: false })).toMatch(/- `v6`\n\nIt may also come/);
});

test('a heap object is shown by its label, at its place', () => {
  const destinations: Destination[] = [{ kind: 'heap', name: 'open()', label: '`struct disk` made by `open`', extent }];
  expect(hover({ destinations })).toContain('- `struct disk` made by `open` at [a.c:1]');
});

test('a long solution of a constraint variable is cut', () => {
  const note = { extent, title: 'X : set', lines: Array.from({ length: 32 }, (_, index) => `c${index}`) };
  expect(hoverOf({ coverage: 'analysed', note, updating: false }, PLACE_LINKS)?.contents).toMatchObject({
    value: expect.stringMatching(/^\*\*X : set\*\*\n\n- `c0`\n[^]*- `c29`\n- and 2 more$/),
  });
});

test("a user's text stays text", () => {
  const name = '"`\n\n[x](command:y)"';
  const text = hover({
    destinations: [{ kind: 'string', name, extent: { ...extent, file: '/](command:z) <b>_a_b.c' } }],
  });
  expect(text.split('\n').at(-1)).toBe(
    '- `` "` [x](command:y)" `` [\\]\\(command:z\\) \\<b\\>\\_a_b.c:1](file:///%5D%28command%3Az%29%20%3Cb%3E_a_b.c#L1,1)',
  );
});

test('the pointer in `(*f)(x)` is the callee, but the one in `p->f(x)` is not', () => {
  const reach = (expression: string) => ({ expression, extent, complete: false, mayBeNull: false, destinations: [] });
  const verdict = (pointer: string, callee: string) =>
    hoverOf(
      { coverage: 'analysed', pointer: reach(pointer), call: { ...reach(callee), indirect: true }, updating: false },
      PLACE_LINKS,
    )?.contents;
  expect(verdict('f', '*f')).toMatchObject({ value: expect.stringContaining('has no known callee') });
  expect(verdict('p', 'p->f')).toMatchObject({ value: expect.stringContaining('has no known target') });
});

test('an editor that does not render Markdown gets no links', () => {
  const place = { textDocument: { uri: 'file:///a.c' }, position: { line: 0, character: 0 } };
  const links = linksFor({ textDocument: { hover: { contentFormat: ['plaintext'] } } }, place);
  const destinations: Destination[] = [{ kind: 'variable', name: 'x', extent }];
  const pointer = { expression: 'p', extent, complete: true, mayBeNull: false, destinations };
  expect(hoverOf({ coverage: 'analysed', pointer, updating: false }, links)?.contents).toEqual({
    kind: 'plaintext',
    value: 'p may point to 1 target\n\n- x a.c:1',
  });
});

test('a string literal says it already', () => {
  const destinations: Destination[] = [{ kind: 'string', name: '"a"' }];
  const pointer = { expression: 'L"a"', extent, complete: true, mayBeNull: false, destinations };
  expect(hoverOf({ coverage: 'analysed', pointer, updating: false }, PLACE_LINKS)).toBeNull();
  expect(hover({ destinations })).toContain('may point to 1 target');
});
