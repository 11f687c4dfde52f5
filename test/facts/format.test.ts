import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { whither } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { factsText } from './support.js';

const PAGE = readFileSync('docs/facts.md', 'utf8');
const parsed = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const EVERYTHING = `#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <locale.h>
struct pair { int n; char *text; };
extern char *elsewhere;
void *unseen(void *);
static char *last(int n, ...) { va_list list; va_start(list, n); return va_arg(list, char *); }
int main(int argc, char **argv) {
  struct pair local = { 1, "one" }, *heap = malloc(sizeof *heap);
  *heap = local;
  char *(*pick)(int, ...) = last;
  unseen(pick(1, argv[argc], elsewhere, localeconv()));
}`;

test("the page's example is what the command writes", () => {
  const [source, lines] = ['c', 'json'].map(
    (language) => new RegExp(`\`\`\`${language}l?\\n([^]*?)\`\`\``).exec(PAGE)[1],
  );
  expect(factsText({ 'a.c': source })).toBe(lines);
});

test('every kind, class and field is written, and is on the page', () => {
  const facts = parsed(factsText({ 'a.c': EVERYTHING }));
  const distinct = (items) => [...new Set(items)].filter(Boolean).sort();
  const kinds = distinct(facts.map(({ kind }) => kind));
  const classes = distinct(facts.map((fact) => fact.class));
  expect(kinds.join(' ')).toBe(
    'address allocation block call copy escape header load member object offset parameter program return store unknown',
  );
  expect(classes.join(' ')).toBe('arguments function heap library local static string');
  const words = [...kinds, ...classes, ...distinct(facts.flatMap(Object.keys))];
  expect(words.filter((word) => !PAGE.includes(`\`${word}\``))).toEqual([]);
  expect(facts).toContainEqual(
    expect.objectContaining({
      kind: 'member',
      record: 'struct pair',
      member: 'text',
      offset: 8,
      type: 'char *',
      line: 10,
    }),
  );
  expect(facts).toContainEqual(
    expect.objectContaining({ class: 'heap', name: 'malloc()', type: 'struct pair', line: 10, column: 45 }),
  );
});

test('an object is declared before it is named, and programs share no id', () => {
  const shared = 'int cell; int *get(void) { return &cell; }';
  const main = 'int *get(void); int main(void) { return *get(); }';
  const facts = parsed(factsText({ 'shared.c': shared, 'one.c': main, 'two.c': main }));
  expect(facts.filter(({ kind }) => kind === 'program').map(({ name }) => name)).toEqual(['one.c', 'two.c']);
  const all = new Set();
  let declared;
  for (const fact of facts) {
    if (fact.kind === 'program') declared = new Set();
    for (const named of [fact.in, fact.object, fact.indirect ? undefined : fact.callee])
      if (named) expect(declared).toContain(named);
    if (fact.kind !== 'object') continue;
    expect(all).not.toContain(fact.id);
    for (const ids of [all, declared]) ids.add(fact.id);
  }
  expect(facts.filter(({ name }) => name === 'cell')).toHaveLength(2);
});

test('a long program comes whole, and the cache changes nothing', () => {
  const root = scratch({ 'a.c': `int cell, *table[] = { ${'&cell, '.repeat(6000)} }; int main(void) {}` });
  const env = { XDG_CACHE_HOME: scratch() };
  whither(root, ['check'], env);
  const [cached, fresh] = [[], ['--no-cache']].map((flags) => whither(root, ['facts', ...flags], env).stdout);
  expect(parsed(fresh).filter(({ kind }) => kind === 'store')).toHaveLength(6000);
  expect(cached).toBe(fresh);
});

test('a folder with no C is refused', () => {
  expect(whither(scratch({ 'a.sml': 'val x = 1' }), ['facts'])).toEqual({
    status: 2,
    stdout: '',
    stderr: 'whither: found no C file in .; give one, or a folder that has some\n',
  });
});
