import { describe, expect, test } from 'vitest';
import { check, ranksOf, warningsOf } from './null-support.js';

const NODE = `
  #include <assert.h>
  #include <stdio.h>
  #include <stdlib.h>
  struct node { struct node *next; int key; };`;

describe('a call that asks for the end of the program', () => {
  // The early return is real, so no summary can prove that the call ends the program.
  const report = (fatalIf: string) => `${NODE}
    int silent;
    void report(int level, const char *text) {
      if (silent) return;
      puts(text);
      ${fatalIf}
    }`;
  const use = (call: string) => `int f(struct node *n) { if (!n) ${call}; return n->key; }`;

  test.each([
    ['if (level & 4) exit(1);', 6, 2],
    ['if ((level & 6) == 6) exit(1);', 7, 2],
    ['if (level >= 3) abort();', 3, 2],
    ['if (level != 0) abort();', -1, 0],
    ['if (!level) return; abort();', 1, 0],
    ['switch (level) { case 1: break; case 5: exit(1); }', 5, 1],
  ])('%s', (fatalIf, fatal, harmless) => {
    expect(ranksOf(report(fatalIf) + use(`report(${fatal}, "none")`))).toEqual([]);
    expect(ranksOf(report(fatalIf) + use(`report(${harmless}, "none")`))).toEqual(['evident']);
  });

  test('through wrappers that pass the level on, or supply it', () => {
    const wrappers = `${report('if (level & 4) exit(1);')}
      void relay(const char *text, int level) { report(level, text); }
      void die(void) { relay("none", 4); }`;
    expect(ranksOf(wrappers + use('relay("none", 4)'))).toEqual([]);
    expect(ranksOf(wrappers + use('die()'))).toEqual([]);
    expect(ranksOf(wrappers + use('relay("none", 1)'))).toEqual(['evident']);
  });

  test('leaves the nulls of other paths alone', () => {
    check(`${report('if (level & 4) exit(1);')}
      int f(struct node *n, int bad) {
        if (!n) puts("none");
        if (bad) report(4, "bad");
        return n->key; //= warn null-dereference
      }`);
  });
});

test.each([
  ['unseen code may not return', 'void fail(void);', 'if (!n) fail();', ['doubtful']],
  ['nor may a handler that can be replaced', 'extern void (*fail)(void);', 'if (!n) fail();', ['doubtful']],
  ['code in sight does', 'void fail(void) { puts("none"); }', 'if (!n) fail();', ['evident']],
  ['and so does unseen code before more work', 'void fail(void);', 'if (!n) { fail(); puts("on"); }', ['evident']],
  ["Lua's errors do not", 'int luaL_error(void *, const char *, ...);', 'if (!n) luaL_error(0, "none");', []],
])('after a test for null, %s', (_, declaration, guard, ranks) => {
  expect(ranksOf(`${NODE} ${declaration} int f(struct node *n) { ${guard} return n->key; }`)).toEqual(ranks);
});

test.each([
  [
    'a guard of a public function',
    'int f(struct node *n) { int k = n->key; if (!n) return 0; return k + rand(); }',
    'evident',
  ],
  [
    'one of a static function',
    'static int f(struct node *n) { int k = n->key; if (!n) return 0; return k + rand(); }',
    'doubtful',
  ],
  ['a test before clean-up', 'void f(struct node *n) { n->key = 0; if (n) free(n); puts("done"); }', 'doubtful'],
])('%s comes after the use', (_, code, rank) => {
  expect(ranksOf(`${NODE} ${code}`)).toEqual([rank]);
});

describe('what only data can bring about is doubtful', () => {
  test.each([
    [
      'a search that runs off the end',
      'int f(struct node *at) { while (at) { if (at->key > 0) break; at = at->next; } return at->key; }',
    ],
    [
      'a value that matches no case',
      `int f(struct node *n) {
         int *p;
         switch (n->next->key + rand() % 1 + kind(n)) { case 1: p = &n->key; break; case 2: p = &n->next->key; break; default: p = 0; }
         return *p;
       }`,
    ],
    ['a failed look-up, handed on by a callee that copes', 'int f(struct node *all) { return *key_of(find(all, 3)); }'],
    [
      'one with the input among further arguments',
      'int f(struct node *all) { return find_for(all, "%d", getchar())->key; }',
    ],
    ['a result that an assertion has already settled', 'int f(struct node *n) { return slot(n, kind(n))->key; }'],
    ['a failed question about an open file', 'int f(void) { return *name_of(1); }'],
  ])('%s', (_, code) => {
    const source = `${NODE}
      #include <sys/stat.h>
      static int kind(struct node *n) { int sum = 0; for (; n; n = n->next) sum += n->key; return sum; }
      static struct node *find(struct node *at, int key) { for (; at; at = at->next) if (at->key == key) return at; return 0; }
      static struct node *find_for(struct node *all, const char *why, ...) { return find(all, 3); }
      static int *key_of(struct node *n) { if (!n) return 0; return &n->key; }
      static struct node *slot(struct node *n, int at) { assert(at == -1 || at >= 0); if (at == -1) return 0; return n + at; }
      static const char *name_of(int file) { struct stat about; return fstat(file, &about) ? 0 : "file"; }
      ${code}`;
    expect(ranksOf(source)).toEqual(['doubtful']);
  });
});

test('a null that a callee hands on is told from where it is made', () => {
  const [{ trace }] = warningsOf(`${NODE}
    static struct node *make(void) { struct node *n = malloc(sizeof *n); if (!n) return 0; return n; }
    static int *key_of(struct node *n) { if (!n) return 0; return &n->key; }
    void f(void) { *key_of(make()) = 1; }`);
  expect(trace?.map(({ message }) => message).slice(-4)).toEqual([
    '`make` returns null',
    'it comes back from this call',
    'given null, this call returns null',
    '`key_of(…)` is dereferenced',
  ]);
});

test('a missing test is told once, where it is missing, however many calls get there', () => {
  check(`${NODE}
    static struct node *pick(void) { static struct node one; return getchar() > 0 ? &one : 0; }
    static int show(int verbose) {
      if (verbose) return pick()->key; //= warn null-dereference
      return 0;
    }
    int main(void) { return show(1) + show(1); }`);
});

test('adding to a bare null makes an address of a number', () => {
  check(`
    char aligned(char *p) { return *((char *)0 + ((p - (char *)0 + 7) & ~7)); }
    char unset(int at) {
      char *p = 0;
      return p[at]; //= warn null-dereference
    }`);
});

test("other libraries' allocators fail, or do not, as their models say", () => {
  check(`
    typedef struct _GList { void *data; struct _GList *next, *prev; } GList;
    void *g_malloc(unsigned long), *g_try_malloc(unsigned long);
    char *g_strdup(const char *);
    GList *g_list_prepend(GList *, void *);
    void g_return_if_fail_warning(const char *, const char *, const char *);
    int is_valid(void);
    static int *make(void) {
      if (!is_valid()) { g_return_if_fail_warning("", "make", "is_valid ()"); return 0; }
      int *p = g_malloc(4);
      if (!p) return 0;
      return p;
    }
    void f(const char *name) {
      *make() = *g_strdup(name);
      *(int *)g_list_prepend(0, g_malloc(4))->data = 1;
      *(int *)g_try_malloc(4) = 1; //= warn unchecked-result
    }`);
});
