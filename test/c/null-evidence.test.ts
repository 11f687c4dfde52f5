import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { generateTwins } from './null-programs/generate.js';
import { check, placeIn, programsIn, ranksOf, warningsOf, type Sources } from './null-support.js';

const LIST = `
  #include <stdio.h>
  #include <stdlib.h>
  struct node { struct node *next; int key; };`;

describe('evidence decides', () => {
  test.each([
    ['a look-up that must fail', 'int f(struct node *all) { return find(all, 3)->key; }', 'doubtful'],
    ['one for what the input asks', 'int f(struct node *all) { return find(all, getchar())->key; }', 'evident'],
    ['a failed call', 'int f(void) { return make()->key; }', 'evident'],
    [
      'the same behind unrelated data',
      'int f(int **s) { struct node *n = make(); return s[0][1] ? n->key : 0; }',
      'evident',
    ],
    [
      'the same behind what the failure sets',
      'int f(int **s) { struct node *n = note(s); return s[0][1] ? 0 : n->key; }',
      'doubtful',
    ],
    [
      'a late test of a result',
      'int f(void) { struct node *n = unknown(); int key = n->key; return n ? key : 0; }',
      'evident',
    ],
    [
      'a late test of a parameter',
      'static int f(struct node *n) { int key = n->key; return n ? key : 0; }',
      'doubtful',
    ],
    [
      'an argument that chooses',
      'int f(int a) { struct node one = { 0 }, *n = a ? &one : 0; return n->key; }',
      'evident',
    ],
    [
      'a null written on the way out, behind data',
      'int f(int **s) { int *p = *s; if (!make()) p = 0; return s[1][rand()] ? *p : 0; }',
      'doubtful',
    ],
    ['a size that must be zero', 'int f(int n) { return *take(n + 1); }', 'doubtful'],
    ['a null that is printed', 'void f(char *s) { if (!s) printf("%d %s", 1, s); }', 'evident'],
  ])('%s', (_, code, rank) => {
    const source = `${LIST}
      struct node *unknown(void);
      void record(int **);
      static struct node *find(struct node *at, int key) { for (; at; at = at->next) if (at->key == key) return at; return 0; }
      static struct node *make(void) { struct node *n = malloc(sizeof *n); if (!n) return 0; n->key = 0; return n; }
      static void mark(int *row, int count) { for (int i = 0; i < count; i++) row[i] = i; }
      static struct node *note(int **s) { struct node *n = make(); if (!n) mark(*s, rand()); return n; }
      static char *take(int size) { char *p; if (size == 0) return 0; if (!(p = malloc(size))) abort(); return p; }
      ${code}`;
    expect(ranksOf(source)).toEqual([rank]);
  });

  test('a search by position, and a null that would have to equal another argument, are no warnings', () => {
    check(`${LIST}
      struct table { int count; struct node rows[9]; };
      static struct node *row(struct table *t, int index) {
        for (int i = 0; i < t->count; i++) if (i == index) return &t->rows[i];
        return 0;
      }
      int sum(struct table *t) { int all = 0; for (int i = 0; i < t->count; i++) all += row(t, i)->key; return all; }
      static char room[9];
      static char *clean(char *to, char *from) { if (to != from && !to) to = room; *to = 0; return to; }
      char *cleaned(char **all) { return clean(0, all[rand()]); }`);
  });

  test("a failed call's null is not excused by a callee's assertion", () => {
    check(`${LIST}
      #include <assert.h>
      static void start(struct node *n) { assert(n); }
      static struct node *make(void) { struct node *n = malloc(sizeof *n); if (!n) return 0; return n; }
      void f(void) { start(make()); } //= warn null-dereference`);
  });
});

test('a trace shows each change of the value, and no turn that does not matter', () => {
  const path = 'examples/datalogger/';
  const files = ['logger.c', 'logger.h', 'device.h'].map((name) => [name, readFileSync(path + name, 'utf8')]);
  const [{ trace }] = warningsOf(Object.fromEntries(files));
  expect(trace?.map(({ message }) => message)).toEqual([
    '`oldest` becomes `oldest->next`',
    'suppose that `oldest` is null',
    '`oldest` is dereferenced',
  ]);
});

test("a handler's trace goes through the jump", () => {
  const [{ trace }] = warningsOf(readFileSync('test/c/null-cases/handler-closes-unopened.c', 'utf8'));
  expect(trace?.map(({ message }) => message).join('; ')).toMatch(
    /this call jumps out; so `setjmp` returns again; `in` is passed/,
  );
});

test('a jump leaks what only a local holds and the function releases', () => {
  check(
    `${LIST}
    #include <setjmp.h>
    extern jmp_buf on_error;
    int luaL_error(void *state, const char *format, ...), plain(void), described(void);
    static void need(int holds) { if (!holds) longjmp(on_error, 1); }
    static int guarded(int holds) { if (setjmp(on_error)) return 1; need(holds); return 0; }
    static void drop(void *block) { free(block); }
    char *kept;
    void block(int n) {
      char *text = malloc(8);
      if (!text) need(0);
      need(n); //= warn leak-on-longjmp
      drop(text);
    }
    void file(void *state) {
      FILE *in = fopen("a", "r");
      if (!in) luaL_error(state, "cannot open");
      if (plain()) luaL_error(state, "cannot read"); //= warn leak-on-longjmp
      if (in) fclose(in);
    }
    void told(void) { char *text = malloc(8); described(); free(text); } //= warn leak-on-longjmp
    void released_first(int n) { char *text = malloc(8); free(text); need(n); }
    void stored(int n) { char *text = kept = malloc(8); need(n); free(text); }
    void caught(int n) { char *text = malloc(8); guarded(n); plain(); free(text); }
    void ruled_out(void) { char *text = malloc(8); need(1); free(text); }`,
    { functions: new Map([['described', { mayJump: true }]]) },
  );
});

describe('more code never takes a warning away', () => {
  const filesOf = (sources: Sources) => (typeof sources === 'string' ? { 'main.c': sources } : sources);
  const placesIn = (files) => warningsOf(files).map(({ span, code }) => `${placeIn(files, span)} ${code}`);
  const random = new Random(17);
  const cases = programsIn('test/c/null-cases').map(([, sources]) => filesOf(sources));
  const generated = [...generateTwins(17, 'one')].filter(() => random.oneIn(20)).map(({ faulty }) => faulty);
  const faulty = [...cases, ...generated]
    .map((files) => ({ files, places: placesIn(files) }))
    .filter(({ places }) => places.length > 0);

  /** Every function that it defines at the margin gets another name. */
  function renamed(text: string, suffix: string) {
    const names = [...text.matchAll(/^\w[^(){};=\n]*\b(\w+)\([^;{\n]*\{/gm)].map(([, name]) => name);
    return text.replace(new RegExp(`(?<![.>])\\b(${names.join('|')})\\b`, 'g'), `$1_${suffix}`);
  }

  test('an unrelated file, with a constructor', () => {
    expect(faulty.length).toBeGreaterThan(30);
    const others = cases.flatMap((files) =>
      Object.keys(files).length === 1 && files['main.c'].includes('static') ? files['main.c'] : [],
    );
    for (const { files, places } of faulty) {
      const other = `${renamed(random.pick(others), 'other')}
        static int begun; __attribute__((constructor)) static void begin(void) { begun = 1; }`;
      expect(placesIn({ ...files, 'unrelated.c': other })).toEqual(expect.arrayContaining(places));
    }
  });

  /** The function around a line, if it begins at the margin. */
  function functionAt(text: string, line: number) {
    const before = text.split('\n', line).join('\n');
    const start =
      [...before.matchAll(/^(?!if |else |for |while |switch )\w+ [\w *]*\([^;{\n]*\{/gm)].at(-1)?.index ?? text.length;
    let [end, depth] = [text.indexOf('{', start), 0];
    do depth += text[end] === '{' ? 1 : text[end] === '}' ? -1 : 0;
    while (++end < text.length && depth > 0);
    return text.slice(start, end);
  }

  test('copies of a faulty function', () => {
    const own = faulty.filter(({ places }) => places[0].startsWith('main.c'));
    expect(own.length).toBeGreaterThan(30);
    for (const { files, places } of own) {
      const original = functionAt(files['main.c'], Number(/\d+/.exec(places[0])));
      expect(original).toMatch(/\}$/);
      const copies = Array.from({ length: 1 + random.below(8) }, (_, index) => original.replace('(', `_copy${index}(`));
      const more = { ...files, 'main.c': [files['main.c'], ...copies].join('\n') };
      expect(placesIn(more)).toEqual(expect.arrayContaining(places));
    }
  });
});
