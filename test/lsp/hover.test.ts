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
    '`p` has no known target\n\nIt may be null.\n\nIt may also come from outside the analysed code.\n\n*Updating…*',
  );
});

test('ten targets are shown, and every kind among them', () => {
  const variables = Array.from({ length: 30 }, (_, index): Destination => ({ kind: 'variable', name: `v${index}` }));
  const text = hover({ destinations: [...variables, { kind: 'heap', name: 'struct node' }] });
  expect(text).toContain('may point to 31 targets\n\n**Variables**\n\n- `v0`');
  expect(text).toContain('- `v8`\n- and 21 more\n\n**Heap objects**\n\n- `struct node`');
});

test('remarks come before a list that is long enough to scroll', () => {
  const destinations = Array.from({ length: 7 }, (_, index): Destination => ({ kind: 'variable', name: `v${index}` }));
  expect(hover({ destinations, complete: false })).toMatch(/7 targets\n\nIt may also come.*\n\n- `v0`/);
  expect(hover({ destinations: destinations.slice(6), complete: false })).toMatch(/- `v6`\n\nIt may also come/);
});

test('a heap object is named by its field, its type and its call', () => {
  const labelOf = (name: string) =>
    hover({ destinations: [{ kind: 'heap', name, type: 'struct disk' }] }).split('- ')[1];
  expect(labelOf('open()')).toBe('`struct disk` from `open()`');
  expect(labelOf('open().base.link')).toBe('`base.link` in `struct disk` from `open()`');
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
    value: '`p` may point to 1 target\n\n- `x` a.c:1',
  });
});

test('a string literal says it already', () => {
  const destinations: Destination[] = [{ kind: 'string', name: '"a"' }];
  const pointer = { expression: 'L"a"', extent, complete: true, mayBeNull: false, destinations };
  expect(hoverOf({ coverage: 'analysed', pointer, updating: false }, PLACE_LINKS)).toBeNull();
  expect(hover({ destinations })).toContain('may point to 1 target');
});
