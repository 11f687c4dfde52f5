import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SPELLING_QUERY } from '../../server/src/analysis/language.js';
import { TextChange } from '../../server/src/workspace/files/carry.js';
import { decodeText } from '../../server/src/workspace/files/decode.js';
import { FileStore } from '../../server/src/workspace/files/file-store.js';
import { findFiles } from '../../server/src/workspace/files/find-files.js';
import { LineIndex } from '../../server/src/workspace/files/line-index.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { Random } from '../support/random.js';

describe('decoding', () => {
  const text = 'int café; /* é */\nint b;\n';
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE', Buffer.from(text, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['lone CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['a final Ctrl-Z', Buffer.from(`${text}\x1a`)],
  ])('%s', (_, bytes) => expect(decodeText(bytes)).toBe(text));
});

test('columns count UTF-16 units, and stop at the end of the line', () => {
  const lines = new LineIndex('a\r\n😀b\nc');
  expect(lines.positionOf(5)).toEqual({ line: 2, column: 3 });
  expect(lines.offsetOf({ line: 2, column: 3 })).toBe(5);
  expect(lines.offsetOf({ line: 1, column: 2 })).toBe(1);
  expect(lines.offsetOf({ line: 1, column: 3 })).toBeUndefined();
  expect(lines.offsetOf({ line: 4, column: 1 })).toBeUndefined();
  expect(lines.lineText(1)).toBe('a');
});

test('lines that are carried over edits are those of the new text', () => {
  const random = new Random(1);
  let [text, lines] = ['', new LineIndex('')];
  for (let edit = 0; edit < 500; edit++) {
    const start = random.below(text.length + 1);
    const typed = Array.from({ length: random.below(4) }, () => random.pick(['a', '\n', '\r\n'])).join('');
    text = text.slice(0, start) + typed + text.slice(start + random.below(4));
    lines = new LineIndex(text, lines);
    const found = Array.from({ length: lines.lineCount }, (_, index) => lines.lineText(index + 1));
    expect(found).toEqual(text.split(/\r?\n/));
  }
});

test('offsets are carried over an edit', () => {
  const change = new TextChange('one two three', 'one 2222222 three');
  expect([1, 5, 8].map((offset) => change.forward(offset))).toEqual([1, 4, 12]);
  expect([1, 5, 12].map((offset) => change.backward(offset))).toEqual([1, undefined, 8]);
});

test('text between two distant edits is carried too', () => {
  const middle = Array.from({ length: 50 }, (_, index) => `int v${index};`).join('\n');
  const [before, after] = [`a\n${middle}\nb`, `longer\n${middle}\nc`];
  const change = new TextChange(before, after);
  for (const name of ['v0;', 'v25;', 'v49;']) {
    expect(change.forward(before.indexOf(name))).toBe(after.indexOf(name));
    expect(change.backward(after.indexOf(name))).toBe(before.indexOf(name));
  }
  expect([0, after.length - 1].map((offset) => change.backward(offset))).toEqual([undefined, undefined]);
});

test('a buffer hides its file under every name', () => {
  const root = scratch({ 'real/a.h': 'saved' });
  symlinkSync('real', join(root, 'link'));
  expect(new FileStore().withBuffer(join(root, 'link/a.h'), 'typed').read(join(root, 'real/a.h'))).toBe('typed');
  expect(new FileStore().withBuffer(join(root, 'real/a.h'), 'typed').read(join(root, 'link/a.h'))).toBe('typed');
});

test('a path in the wrong letter case can be spelled right', () => {
  const root = scratch({ 'Drivers/UART.h': '' });
  const spell = (name: string) => new FileStore().read(SPELLING_QUERY + join(root, name));
  expect(['DRIVERS/Uart.H', 'drivers/spi.h', 'other/uart.h'].map(spell)).toEqual([
    join(root, 'Drivers/UART.h'),
    undefined,
    undefined,
  ]);
});

test('only regular files are read', () => {
  const root = scratch({ 'folder.c/a': '' });
  execFileSync('mkfifo', [join(root, 'pipe.c')]);
  const files = new FileStore();
  for (const path of [join(root, 'pipe.c'), join(root, 'folder.c'), '/dev/zero'])
    expect(files.content(path)).toMatchObject({ text: undefined, problem: 'is not a regular file' });
});

test('a store keeps its text when buffers and the disk change', () => {
  const root = scratch({ 'a.c': 'saved', 'b.c': 'gone soon' });
  const [a, b, c] = ['a.c', 'b.c', 'c.c'].map((name) => join(root, name));
  const first = new FileStore();
  expect([a, b, c].map((path) => first.read(path))).toEqual(['saved', 'gone soon', undefined]);
  expect(first.withDiskChanges(new Set())).toBe(first);

  rmSync(b);
  writeFiles(root, { 'c.c': 'new' });
  const second = first.withBuffer(a, 'typed').withDiskChanges(new Set());
  expect([a, b, c].map((path) => second.read(path))).toEqual(['typed', undefined, 'new']);
  expect([a, b, c].map((path) => first.read(path))).toEqual(['saved', 'gone soon', undefined]);
  expect(second.withBuffer(a, undefined).read(a)).toBe('saved');
});

test('files are found once, through links and their loops, and not in hidden folders', () => {
  const top = scratch({ 'root/z/a.c': '', 'root/.git/b.c': '', 'root/node_modules/c.c': '', 'lib/d.c': '', 'e.c': '' });
  const root = join(top, 'root');
  symlinkSync(join(root, 'z'), join(root, 'alias'));
  symlinkSync(join(root, 'z/a.c'), join(root, 'a-link.c'));
  symlinkSync(top, join(root, 'z/up'));
  symlinkSync(join(top, 'lib'), join(root, 'lib'));
  symlinkSync('self', join(root, 'self'));
  const files = new FileStore().withBuffer(join(root, 'unsaved.c'), '');
  expect(findFiles(root, files).map((path) => relative(root, path))).toEqual(['lib/d.c', 'unsaved.c', 'z/a.c']);
});
