import { describe, expect, test } from 'vitest';
import { isAssertedAway } from '../../server/src/workspace/reports/assertions.js';
import { check, warningsOf } from './null-support.js';

const LIST = `
  #include <stdlib.h>
  #include <string.h>
  struct node { struct node *next; int key; };`;

describe('a null is followed', () => {
  test('through a long chain of wrappers, in memory', () => {
    check(`
      static int *shared;
      static int e(void) { return *shared; }
      static int d(void) { return e(); }
      static int c(void) { return d(); }
      static int b(void) { return c(); }
      static int a(void) { return b(); }
      int main(int argc, char **argv) {
        shared = &argc;
        a();
        shared = 0;
        return a(); //= warn null-dereference
      }`);
  });

  test('through an index that the input chooses', () => {
    check(`
      static int one, *table[] = { &one, &one, 0 };
      static int get(int index) { return *table[index]; }
      int main(int argc, char **argv) {
        int *row[2] = { &one, 0 }, sum = *table[argc % 2];
        for (int i = 0; table[i]; i++) sum += *table[i];
        if (table[argc % 3]) sum += *table[argc % 3];
        if (argv[0][0] == 'a') sum += *row[argc > 1]; //= warn null-dereference
        if (argv[0][0] == 'b') sum += get(argc); //= warn null-dereference
        return sum;
      }`);
  });

  test('through a function that calls itself', () => {
    check(`${LIST}
      static int x;
      static struct node *find(struct node *at, int key) { return !at || at->key == key ? at : find(at->next, key); }
      static int down(int *p, int depth) { return depth == 0 ? *p : down(p, depth - 1); }
      static int *stops_early(int n) { if (n == 0) return NULL; if (n == 1) return &x; return stops_early(n - 1); }
      int main(int argc, char **argv) {
        struct node only = { NULL, 1 };
        int sum = down(&x, 5) + *stops_early(5);
        if (argv[0][0] == 'a') sum += down(NULL, 5); //= warn null-dereference
        return sum + find(&only, argc)->key; //= warn null-dereference
      }`);
  });

  test('from a _Nullable parameter, whose function is at fault', () => {
    check(`
      static int careless(int *_Nullable p) { return *p; } //= warn null-dereference
      static int careful(int *_Nullable p) { return p ? *p : 0; }
      static int counted(int *_Nullable p, int count) { return count > 0 ? *p : 0; }
      int main(void) { return careful(0) + counted(0, 0) + careless(0); }`);
  });

  test('into one function of a large table', () => {
    check(`
      static int a(int *p) { return 1; } static int b(int *p) { return 2; } static int c(int *p) { return 3; }
      static int d(int *p) { return *p; }
      static int (*const table[])(int *) = { a, b, c, d };
      int main(void) {
        int sum = table[0](0);
        return sum + table[3](0); //= warn null-dereference
      }`);
  });

  test('out of a zeroed array, a returned struct and a late round of a loop', () => {
    check(`${LIST}
      static int x;
      struct result { int ok, *value; };
      static struct result parse(int n) { struct result r = { 0, NULL }; if (n == 1) r = (struct result){ 1, &x }; return r; }
      int zeroed(void) {
        int **row = calloc(10, sizeof *row);
        return row ? *row[4] : 0; //= warn null-dereference
      }
      int returned(int n) {
        struct result first = parse(n), second = parse(2);
        int sum = first.ok ? *first.value : 0;
        return sum + *second.value; //= warn null-dereference
      }
      int late(void) {
        int *p = &x, sum = 0;
        for (int i = 0; i < 100; i++) {
          sum += *p; //= warn null-dereference
          if (i == 50) p = NULL;
        }
        return sum;
      }`);
  });

  test('off the end of a list that nothing stops a loop at', () => {
    check(`${LIST}
      struct task { struct task *after; };
      void run(struct task *);
      void end(struct node *last) { last->next = NULL; }
      int sum(struct node *head) {
        int all = 0;
        for (struct node *at = head; head; at = at->next) all += at->key; //= warn null-dereference
        return all;
      }
      struct node *known(struct node *at) { while (at->key != 1) at = at->next; return at; }
      void ring(struct task *task) { for (;; task = task->after) run(task); }`);
  });
});

describe('no warning comes of', () => {
  test('a search that has just succeeded, unless it keeps a state', () => {
    check(`${LIST}
      int main(int argc, char **argv) {
        if (getenv("A")) return *getenv("A");
        if (getenv("B")) return *getenv("C"); //= warn unchecked-result
        if (strtok(NULL, " ")) return *strtok(NULL, " "); //= warn unchecked-result
        return 0;
      }`);
  });

  test('a pointer that a host program fills in', () => {
    check(`
      static int (*service)(void);
      static int on_load(int (**look_up)(void *)) { (*look_up)(&service); return service(); }
      int (*plugin)(int (**)(void *)) = on_load;
      int main(void) { return 0; }`);
  });

  test('a jump that a constant, or a constant table, rules out', () => {
    check(`
      #include <setjmp.h>
      static jmp_buf target;
      static int is_strict;
      static void leave(void) { longjmp(target, 1); }
      static void stay(void) { if (is_strict) leave(); }
      static const struct policy { void (*fail)(void); } hard = { leave }, soft = { stay };
      static void work(const struct policy *policy) { policy->fail(); }
      int main(void) {
        work(&soft);
        work(&hard); //= warn escaping-longjmp
      }`);
  });
});

test.each([
  ['assert(p);', true],
  ['assert(n && p != NULL);', true],
  ['assert(p->key > 0);', true],
  ['assert(n);', false],
  ['assert(p || n);', false],
  ['assert(!p);', false],
  ['/* assert(p); */', false],
  ['if (n) assert(p);', false],
  ['if (n) { assert(p); }', false],
])('`%s`, compiled away, withdraws a warning: %s', (between, isWithdrawn) => {
  const source = `#define NDEBUG
    #include <assert.h>
    ${LIST}
    static struct node only;
    int main(int n, char **argv) {
      struct node *p = n > 1 ? NULL : &only;
      ${between}
      return p->key;
    }`;
  const [warning] = warningsOf(source);
  expect(isAssertedAway(warning, { read: () => source })).toBe(isWithdrawn);
});

test.each([
  ['assert(!key || found);', '', 1],
  ['', 'assert(out || !node->key);', 1],
  ['assert(key);', 'assert(!out || node->key);', 2],
])('in callees, `%s` and `%s`, compiled away, leave %d of two warnings', (beforeReturn, beforeUse, left) => {
  const source = `#define NDEBUG
    #include <assert.h>
    ${LIST}
    static struct node only;
    static struct node *find(int key) { struct node *found = NULL; if (key > 1) found = &only; ${beforeReturn} return found; }
    static void get(struct node *node, int *out) { ${beforeUse} if (node->key) *out = 1; }
    int main(int n, char **argv) {
      only.key = rand();
      if (rand()) get(&only, NULL);
      return find(n)->key;
    }`;
  expect(warningsOf(source).filter((warning) => !isAssertedAway(warning, { read: () => source }))).toHaveLength(left);
});

test('`error` returns only if its status is 0', () => {
  check(`${LIST}
    void error(int status, int number, const char *format, ...);
    int main(void) {
      int *fatal = malloc(4), *mild = malloc(4);
      if (!fatal) error(1, 0, "no memory");
      if (!mild) error(0, 0, "no memory");
      *fatal = 0;
      return *mild; //= warn null-dereference
    }`);
});

test('a size beside a null pointer may say that the pointer is not used', () => {
  check(`${LIST}
    struct table { int size, *slots; };
    static int spare;
    static void put(struct table *t) { if (t->size == 0) t->slots = &spare; *t->slots = 1; }
    int sizes[4];
    void unknown(int which) { struct table t = { sizes[which], NULL }; put(&t); }
    void known(void) {
      struct table t = { 1, NULL };
      put(&t); //= warn null-dereference
    }`);
});
