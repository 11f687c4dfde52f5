/** The field solution, which is what `fast` gives. docs/memory-model.md names the rules. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ballast } from '../support/ballast.js';
import { FAST, PRELUDE } from './field-support.js';
import { link, programsIn } from './null-support.js';
import { check } from './points-to-support.js';

const holds = (text: string) => check(PRELUDE + text, FAST);

describe.each(['memory-cases', 'points-to-cases'])('all that is marked is found in %s', (folder) => {
  const programs = programsIn(join(import.meta.dirname, folder));
  test.each(programs)('%s', (_, sources) => check(sources, { ...FAST, atLeast: true }));

  test('also beside code that they never use, which changes no call', () => {
    for (const [name, sources] of programs) {
      const files = typeof sources === 'string' ? { 'main.c': sources } : sources;
      const indirectCalls = (all: Record<string, string>) =>
        link(all, FAST)
          .calls?.()
          .filter(({ indirect }) => indirect);
      expect(indirectCalls({ ...files, 'padding.c': ballast(20) }), name).toEqual(indirectCalls(files));
    }
  });
});

describe('cells', () => {
  test('a member has one for all objects, and another member has another', () =>
    holds(`
      struct ops { task open, close; };
      struct other { task open; };
      static struct ops a = { f, 0 }, b = { g, 0 };
      static struct other c = { g };
      int main(void) {
        a.open(); //= callees f g
        b.close(); //= callees
        c.open(); //= callees g
      }`));

  test('a variable has its own until its address is taken', () =>
    holds(`
      static void h(void) {}
      static task kept[2] = { f }, lent = g, other = h;
      static void run(task *slot) {
        (*slot)(); //= callees g h
      }
      int main(int argc, char **argv) {
        kept[argc](); //= callees f
        run(&lent); run(&other);
      }`));

  test('a function that nothing calls sees what its types hold', () =>
    holds(`
      struct job { task run; int *count; };
      static int total;
      static struct job job = { f, &total };
      static void fresh(struct job *j) {
        int *count = j->count;
        j->run(); //= callees f
        ++*count; //= count -> total
      }
      int main(void) {}`));

  test('targets of data pointers are variables, their only part of the type, blocks and strings', () =>
    holds(`
      struct inner { int n; };
      static struct { long id; struct inner in; } outer;
      int main(int argc, char **argv) {
        struct inner *made = malloc(sizeof *made); //= site A
        struct inner *p = argc ? &outer.in : made;
        const char *s = argc ? "text" : argv[0];
        p->n = 0; //= p -> outer.in @A
        return *s; //= s -> "text" @(library_memory)
      }`));
});

describe('rules', () => {
  test('cast: a record that is cast in sight shares each cell that lies under one of the other', () =>
    holds(`
      struct from { double weight; task run; };
      struct to { int a, b; task run; };
      struct apart { int a, b; task run; };
      int main(void) {
        struct from x = { 0, f };
        struct apart y = { 0, 0, g };
        ((struct to *)&x)->run(); //= callees f
      }`));

  test('common initial members: records that meet share only the cells that they reach alike', () =>
    holds(`
      struct a { int kind; task first; long n; task second; };
      struct b { int kind; task first; double d; task second; };
      struct c { int kind; task first; };
      static void *volatile any;
      int main(void) {
        static struct a a = { 0, f, 0, f };
        static struct c never_meets = { 0, g };
        any = &a;
        struct b *b = any;
        b->first(); //= callees f
        b->second(); //= callees +outside
      }`));

  test('union: one that is only a view shares the members of one type, and one that is made shares all', () =>
    holds(`
      struct a { long id; task run; }; struct b { long id; uintptr_t bits; }; struct c { double d; task run; };
      struct d { long id; uintptr_t bits; }; struct e { long id; task run; };
      union view { struct a a; struct b b; struct c c; };
      static union { struct d d; struct e e; } made;
      int main(int argc, char **argv) {
        union view *v = (union view *)argv;
        v->b.bits = made.d.bits = (uintptr_t)g;
        v->c.run = made.e.run = f;
        v->a.run(); //= callees f
        made.e.run(); //= callees f g
      }`));

  test('union: overlap is not transitive', () =>
    holds(`
      struct a { task run; }; struct b { task run; }; struct c { task run; };
      static union { struct a a; struct b b; } left;
      static union { struct b b; struct c c; } right;
      int main(void) {
        left.a.run = f; right.c.run = g;
        left.b.run(); //= callees f g
        left.a.run(); //= callees f
      }`));

  test('new object: the blocks of one pool do not meet', () =>
    holds(`
      struct timer { task run; }; struct socket { task run; };
      static char pool[64]; static size_t used;
      static void *take(size_t size) { return pool + (used += size); }
      int main(void) {
        struct timer *t = take(sizeof *t); struct socket *s = take(sizeof *s);
        t->run = f; s->run = g;
        t->run(); //= callees f
      }`));

  test('raw memory: what is laid in a pool is found by a cast of its bytes', () =>
    holds(`
      struct timer { task run; }; struct header { task run; };
      static char pool[64]; static size_t used;
      static void *take(size_t size) { return pool + (used += size); }
      int main(void) {
        struct timer *t = take(sizeof *t);
        t->run = f;
        ((struct header *)(pool + used))->run(); //= callees f
      }`));

  test('computed offset: an unknown offset reaches the members whose offsets are taken', () =>
    holds(`
      static void h(void) {}
      struct kind { long id; task listed, unlisted; };
      static size_t volatile offset = offsetof(struct kind, listed);
      static void *field(void *object) { return (char *)object + offset; }
      int main(void) {
        static struct kind kind = { 0, f, g };
        *(void **)field(&kind) = (void *)h;
        kind.listed(); //= callees f h
        kind.unlisted(); //= callees g
      }`));

  test('own type: a pointer that is read from a cell of its very type still knows its object', () =>
    holds(`
      struct base { long count; };
      struct first { struct base base; task run; int more; }; struct second { struct base base; task run; double other; };
      struct box { struct base *one, *two; };
      int main(int argc, char **argv) {
        static struct first first = { { 0 }, f };
        struct box box = { 0, &first.base };
        ((struct second *)((struct base **)&box)[argc])->run(); //= callees f
      }`));

  test('own type: a stray function does not get into a pointer of another type', () =>
    holds(`
      struct text; struct list;
      static int measure(struct text *t) { return 0; }
      static int count(struct list *l) { return 0; }
      struct a { int (*run)(struct text *); }; struct b { int (*run)(struct list *); };
      static void *volatile any;
      int main(void) {
        static struct a a = { measure }; static struct b b = { count };
        any = &a; any = &b;
        ((struct b *)any)->run(0); //= callees count
      }`));

  test('first member: a store to a `void *` of unknown place writes only a function that is meant for the member', () =>
    holds(`
      struct job; struct other;
      struct ops { void (*run)(struct job *); };
      static void right(struct job *job) {}
      static void wrong(struct other *other) {}
      static void set(void *object, void *function) { *(void **) object = function; }
      static struct ops ops;
      static void *table[1];
      int main(void) {
        set(&ops, (void *) right);
        set(table, (void *) wrong);
        ops.run(0); //= callees right
      }`));

  test('one tag: two structs share a pointer to a function only as far as its types agree', () =>
    check(
      {
        'main.c': `
          struct ops { long (*hash)(void *); void (*end)(void *); };
          static long wide(void *key) { return 0; }
          struct ops own = { wide }, *other(void);
          int main(void) {
            own.hash(0); //= callees wide
            other()->end(0); //= callees end
          }`,
        'other.c': `
          struct ops { int (*hash)(void *); void (*end)(char *); };
          static int narrow(void *key) { return 0; }
          static void end(char *text) {}
          struct ops *other(void) { static struct ops ops = { narrow, end }; return &ops; }`,
      },
      FAST,
    ));

  test.each([
    ['typedef struct parser *handle;', ''],
    ['struct parser; typedef struct parser *handle;', ''],
    ['typedef void *handle;', '+outside'],
  ])('handle: the users of a library do not open a struct that its header only names: %s', (header, outside) =>
    check(
      {
        'parser.h': header,
        'parser.c': `
          #include "parser.h"
          struct parser { void (*step)(void); void (*user)(void); };
          static void first(void) {}
          void reset(handle it, void (*user)(void)) { struct parser *p = it; p->step = first; p->user = user; }
          void parse(handle it) {
            struct parser *p = it;
            p->step(); //= callees first ${outside}
            p->user(); //= callees +outside
          }`,
      },
      FAST,
    ),
  );

  test('signature: a function that is cast may be given more arguments, and one that is not may not', () =>
    holds(`
      static void one(int n) {}
      static void two(int n, int m) {}
      static union { void (*one)(int); void (*two)(int, int); } either;
      static void *table[] = { (void *)one };
      int main(void) {
        either.one = one; either.two = two;
        either.two(1, 2); //= callees two
        ((void (*)(int, int, int))table[0])(1, 2, 3); //= callees one
      }`));

  test('a library function gets a model of its own at each call, also through a pointer', () =>
    holds(`
      static char a[4], b[4];
      static void *(*volatile obtain)(size_t) = malloc;
      int main(void) {
        char *x = strchr(a, 0), *y = strchr(b, 0);
        char *z = obtain(4); //= site Z
        *x = *y; //= x -> a
        *z = 0; //= z -> @Z
      }`));
});

describe.each([
  ['a fixed address', '(T)0x8000'],
  ['a parsed number', '(T)strtoul(argv[1], 0, 16)'],
  ['a narrow number', '(T)(uintptr_t)argc'],
  ['a number in a void pointer', '(T)as_pointer(argc)'],
  ['a function with no body', '(T)fetch()'],
  ['dlsym', '(T)dlsym(0, "name")'],
  ['assembly', '({ T out; __asm__("" : "=r"(out)); out; })'],
])('%s', (_, source) => {
  const program = (type: string, known: string, use: string) => `
    #include <dlfcn.h>
    struct device { task reset; };
    static struct device device = { f };
    typedef ${type} T;
    void *fetch(void);
    static void *as_pointer(long n) { return (void *)n; }
    static struct { T value; } cell = { ${known} };
    static void put(T value) { cell.value = value; }
    static T get(void) { return cell.value; }
    int main(int argc, char **argv) {
      put(argc ? ${source} : ${known});
      ${use}
    }`;

  test('stays beside a known function, through calls and memory', () =>
    holds(program('task', 'f', 'get()(); //= callees f +outside')));

  test('leaves what is read through it unknown', () =>
    holds(program('struct device *', '&device', 'get()->reset(); //= callees f +outside')));
});

describe('what is not a mark', () => {
  test('an address stays known through an integer, with a tag or an offset', () =>
    holds(`
      static uintptr_t volatile bits; static size_t volatile offset = 8;
      int main(void) {
        bits = (uintptr_t)f | 1;
        ((task)((bits + offset - 8) & ~(uintptr_t)1))(); //= callees f
      }`));

  test('a narrow number that rides in a void pointer leaves the types that share its containers known', () =>
    holds(`
      struct job { task run; };
      static struct { void *value; } entry;
      int main(int argc, char **argv) {
        static struct job job = { f };
        entry.value = argc ? (void *)(long)argc : &job;
        ((struct job *)entry.value)->run(); //= callees f
      }`));

  test('a wide number that is kept as user data is unknown itself, and leaves those types known too', () =>
    holds(`
      struct node { void *data; };
      struct job { task run; };
      struct header { task entry; };
      static struct node node;
      static struct job job = { f };
      static struct header own = { g };
      static void *at(long address) { return (void *) address; }
      int main(int argc, char **argv) {
        node.data = (void *) atol(argv[1]);
        node.data = &job;
        struct job *next = node.data;
        next->run(); //= callees f
        next = next + 0; //= next -> job +outside
        struct header *image = at(atol(argv[2]));
        image->entry(); //= callees g +outside
      }`));

  test('a record at a fixed address says nothing of unrelated types', () =>
    holds(`
      struct job { long id; task run; }; struct port { task reset; };
      static struct { void *value; } entry;
      int main(int argc, char **argv) {
        static struct job job = { 0, f };
        struct port *port = (struct port *)0x8000;
        entry.value = argc ? (void *)port : &job;
        ((struct job *)entry.value)->run(); //= callees f
        ((struct port *)entry.value)->reset(); //= callees +outside
      }`));

  test('a marker is no address', () =>
    holds(`
      int main(int argc, char **argv) {
        task t = argc > 1 ? (task)-1 : argc ? (task)1 : f;
        t(); //= callees f
      }`));

  test('outside code touches only what its types lead to', () =>
    holds(`
      struct given { task run; }; struct shown { task run; }; struct kept { task run; };
      void change(struct given *), show(const struct shown *);
      int main(void) {
        struct given a = { f }; struct shown b = { f }; struct kept c = { g };
        change(&a); show(&b);
        a.run(); //= callees f +outside
        b.run(); //= callees f
        c.run(); //= callees g
      }`));
});

test('outside code calls back, and hands back what it was given', () =>
  holds(`
    void later(void (*)(void *, task), void *);
    static int state;
    static void back(void *data, task then) {
      free(data); //= data -> state +outside
      then(); //= callees +outside
    }
    int main(void) { later(back, &state); }`));

test('records that each hold two of the one before cost little', () => {
  const nested = Array.from({ length: 40 }, (_, n) => `struct s${n + 1} { struct s${n} a, b; };`).join('\n');
  holds(`struct s0 { task run; }; ${nested}
    struct t { struct s39 a, b; };
    int main(int argc, char **argv) {
      struct s40 *whole = malloc(argc);
      ((struct s0 *)whole)->run = f;
      memcpy((struct t *)argv, whole, argc);
      (*(task *)((char *)whole + argc))(); //= callees f
    }`);
});
