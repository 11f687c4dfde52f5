/** Of several reasons for one null, the surest decides, and the budgets keep it. */
import { expect, test } from 'vitest';
import { check, ranksOf, warningsOf } from './null-support.js';

const NODE = `
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>
  struct node { struct node *next; int key; char *name; };
  static struct node *make(void) { struct node *n = malloc(sizeof *n); if (!n) return 0; n->key = 0; return n; }`;

function storyOf(source: string) {
  return warningsOf(source).flatMap(({ trace }) => trace?.map(({ message }) => message));
}

test('a failed call is not crowded out by the guards before it', () => {
  const guards = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map((at) => `if (limits[${at}] < 0) return 0;`);
  const story = storyOf(`${NODE}
    static struct node *guarded(const int *limits) {
      ${guards.join('\n')}
      struct node *made = malloc(sizeof *made);
      if (!made) return 0;
      return made;
    }
    int *limits_now(void);
    int f(void) { return guarded(limits_now())->key; }`);
  expect(story.slice(0, 2)).toEqual(['suppose that `made` is null', '`guarded` returns null']);
});

test('nor by a size of zero, which the allocator copes with', () => {
  expect(
    ranksOf(`${NODE}
      void *(*hook)(size_t);
      int a, b;
      static void *take(size_t size) {
        if (size == 0) return 0;
        if (a) { if (b) return malloc(size + 1); return malloc(size + 2); }
        return malloc(size);
      }
      static struct node *sized(size_t size) { struct node *n = take(size); if (!n) return 0; n->key = 0; return n; }
      void f(struct node *all) { sized(all->next->key)->next = 0; }`),
  ).toEqual(['evident']);
});

test('late in a long function, a second call does not push out the first null', () => {
  const work = Array.from({ length: 150 }, (_, at) => `if (flags[${at}]) total = flags[${at}] > 1 ? 1 : 2;`);
  check(`${NODE}
    static char *copy(void) { char *text = strdup("x"); if (!text) return 0; return text; }
    int f(const int *flags) {
      int total = 0;
      ${work.join('\n')}
      struct node *n = make();
      n->name = copy(); //= warn null-dereference
      return total;
    }`);
});

test.each([
  [
    'a look-up that the function tests later',
    'struct node *n = find(all); int key = n->key; return n ? key : 0;',
    'evident',
  ],
  ['one that it tests, and goes on', 'struct node *n = find(all); if (!n) puts("none"); return n->key;', 'evident'],
  [
    'a failure, behind a test of some text',
    'struct node *n = noisy(all); return all->name[0] == 42 ? n->key : 0;',
    'evident',
  ],
  ['a failure, behind a test of a flag', 'struct node *n = noisy(all); return all->name[0] ? 0 : n->key;', 'doubtful'],
  ["a failure, behind the callee's data", 'return key_if(make(), all);', 'evident'],
  [
    'a null that one branch leaves, and later ones do not touch',
    'int *p = 0, a = 0, b = 0; if (all->next) p = &all->key; if (all->key) a = 1; if (all->name) b = 1; return *p + a + b;',
    'evident',
  ],
  [
    'a loop over data that runs no round',
    'struct node *last = 0; for (int i = 0; i < all->next->key; i++) last = all + i; return last->key;',
    'doubtful',
  ],
  ['a null that a macro copes with', 'return *COPY(all->name);', 'doubtful'],
])('%s', (_, code, rank) => {
  const source = `${NODE}
    #define COPY(text) ((text) ? (text) + 1 : 0)
    static int count(struct node *at) { int sum = 0; for (; at; at = at->next) sum += at->key; return sum; }
    static struct node *find(struct node *at) { for (; at; at = at->next) if (at->key == 3) return at; return 0; }
    static void fill(char *text) { for (int i = rand(); i > 0; i--) text[i] = 1; }
    static struct node *noisy(struct node *log) { struct node *n = make(); if (!n) fill(log->name); return n; }
    static int key_if(struct node *n, struct node *all) { return count(all->next) > 3 ? n->key : 0; }
    int f(struct node *all) { ${code} }`;
  expect(ranksOf(source)).toEqual([rank]);
});

test.each([
  [
    'a loop tests a pointer that no round leaves null',
    `static char *grow(char *text) { text = realloc(text, 9); if (!text) abort(); return text; }
     int f(void) { char *text = grow(0); while (text && getchar() > 0) text = grow(text); return *text; }`,
  ],
  [
    'a flag stands for the tests of a local',
    `int f(struct node *all) {
       const char *wanted = all->name;
       int found = !wanted, size = wanted ? 1 : 0;
       for (int c; (c = getchar()) > 0;) if (!found) found = wanted[size] == c;
       return found;
     }`,
  ],
  [
    'the library has set a variable anew',
    `#include <unistd.h>
     int f(int argc, char **argv) {
       if (getopt(argc, argv, "a::") != 'a' || optarg) return 0;
       return getopt(argc, argv, "b:") == 'b' ? *optarg : 0;
     }`,
  ],
  [
    'an empty buffer would have to have room',
    `struct buffer { char *text; size_t size, used; };
     char *grown(struct buffer *);
     static void extend(struct buffer *b, size_t by) { (b->size - b->used >= by + 1 ? b->text : grown(b))[by] = 0; }
     static size_t digits(int n) { size_t count = 0; for (; n; n /= 10) count += n % 3; return count; }
     static void add(struct buffer *b) { extend(b, digits(rand())); }
     void f(void) { struct buffer b = { 0 }; add(&b); }`,
  ],
  [
    'a search steps in its own test',
    'struct node *at; int f(void) { while ((at = at->next)) if (at->key > 0) break; return at->key; }',
  ],
  [
    'a switch stands for the tests of a member',
    `int f(struct node *all) {
       if (all->name) puts(all->name);
       switch (all->name ? rand() : 0) { case 2: return *all->name; }
       return 0;
     }`,
  ],
])('no warning where %s', (_, code) => check(`${NODE}\n${code}`));

test('unread code cannot cope with an address that is computed from null', () => {
  check(`${NODE}
    void take(const void *);
    void f(const char *line) {
      take(strchr(line, ':'));
      take(&((struct node *)0)->key);
      take(strchr(line, ']') + 1); //= warn unchecked-result
      take(&make()->key); //= warn null-dereference
    }`);
});
