import { copyFileSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EntryStore } from '../../server/src/workspace/cache/entry-store.js';
import { cacheFolder } from '../../server/src/workspace/cache/location.js';
import { UnitCache } from '../../server/src/workspace/cache/unit-cache.js';
import { FileStore } from '../../server/src/workspace/files/file-store.js';
import { scratch } from '../support/scratch.js';

const [A, B, C] = ['a', 'b', 'c'].map((digit) => digit.repeat(64));

test("the cache is in each platform's folder for caches", () => {
  expect([
    cacheFolder({}, 'linux', '/home/u'),
    cacheFolder({ XDG_CACHE_HOME: '/x' }, 'darwin', '/Users/u'),
    cacheFolder({ XDG_CACHE_HOME: 'relative' }, 'darwin', '/Users/u'),
    cacheFolder({ LOCALAPPDATA: 'D:\\Local' }, 'win32', 'C:\\Users\\u'),
    cacheFolder({}, 'linux', ''),
  ]).toEqual([
    '/home/u/.cache/whither',
    '/x/whither',
    '/Users/u/Library/Caches/whither',
    'D:\\Local\\whither',
    undefined,
  ]);
});

test('a damaged, cut or foreign entry is ignored', () => {
  const folder = scratch();
  const store = new EntryStore(folder);
  store.write(A, Buffer.from('payload'));
  expect(String(store.read(A))).toBe('payload');
  copyFileSync(join(folder, A), join(folder, B));
  expect(store.read(B)).toBeUndefined();
  const whole = readFileSync(join(folder, A));
  for (const bytes of [whole.subarray(0, -1), Buffer.concat([whole.subarray(0, -1), Buffer.from('D')]), '']) {
    writeFileSync(join(folder, A), bytes);
    expect(store.read(A)).toBeUndefined();
  }
});

test('a folder that cannot be made is no fault', () => {
  const store = new EntryStore(join(scratch({ file: '' }), 'file', 'cache'));
  store.write(A, Buffer.from('payload'));
  store.prune();
  expect(store.read(A)).toBeUndefined();
});

test('pruning removes the entries that were used longest ago, and nothing else', () => {
  const folder = scratch({ 'notes.txt': 'x'.repeat(1000) });
  const store = new EntryStore(folder, 300);
  [A, B, C].forEach((key, age) => {
    store.write(key, Buffer.alloc(100));
    utimesSync(join(folder, key), age, age);
  });
  store.read(A);
  store.prune();
  expect(readdirSync(folder)).toEqual([A, C, 'notes.txt']);
});

test('a unit is used only with the same texts, absent files, options and build', () => {
  const root = scratch({ 'a.c': 'a', 'h.h': 'h' });
  const [source, header, absent] = ['a.c', 'h.h', 'absent.h'].map((name) => join(root, name));
  const place = { folder: scratch(), build: '1' };
  const files = new FileStore();
  const job = { path: source, options: { macros: ['A'] } };
  const reads = new Map([source, header, absent].map((path) => [path, files.read(path)]));
  const packed = Buffer.from('a\nunit');
  const cache = new UnitCache(place);
  cache.save(job, packed, reads, files);

  expect(cache.load(job, new FileStore())).toEqual({ packed, reads });
  for (const path of reads.keys()) expect(cache.load(job, files.withBuffer(path, ''))).toBeUndefined();
  expect(cache.load({ ...job, options: { macros: [] } }, files)).toBeUndefined();
  expect(new UnitCache({ ...place, build: '2' }).load(job, files)).toBeUndefined();
});
