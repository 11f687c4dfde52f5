/** What a question is told beyond its targets' names. docs/refinement.md names the rules. */
import { describe, expect, test } from 'vitest';
import { link, linkAny, placeIn } from './null-support.js';
import { check } from './points-to-support.js';

const PRELUDE = '#include <dlfcn.h>\n#include <stdint.h>\n#include <stdlib.h>\n#include <string.h>\n';
const holds = (text: string, precision = 'balanced') => check(PRELUDE + text, { precision });

/** Asks about the word after the comment that holds a question mark. */
function ask(program: string, precision = 'balanced') {
  const text = PRELUDE + program;
  const answers = linkAny(text, { precision });
  const place = ['/project/main.c', text.indexOf('/*?*/') + 5] as const;
  const answer = answers.pointsTo?.(...place);
  if (!answer) throw new Error('no pointer there');
  const why = (target: string) => answers.why?.(...place, target)?.map(({ message }) => message);
  return { ...answer, why, lineOf: (span) => placeIn(text, span) };
}

describe('by program point', () => {
  test.each([
    ['a store on one branch only', 'if (argc) current = &b;', 'a b'],
    ['a store on each branch', 'if (argc) current = &b; else current = &c;', 'b c'],
    ['a call that may write it', 'current = &b; maybe(argc);', 'a b c'],
    ['a store through a pointer that may lead there', 'current = &b; *alias = &c;', 'a b c'],
    ['a later round of a loop', 'current = &b; for (int *seen; argc--; current = &c) seen = current;', 'b c'],
  ])('%s', (_, statements, targets) =>
    holds(`
      static int a, b, c, *current = &a, **volatile alias = &current;
      ${statements.includes('maybe') ? 'static void maybe(int n) { if (n) *alias = &c; }' : ''}
      int main(int argc, char **argv) {
        ${statements}
        int *p = current;
        return *p; //= p -> ${targets}
      }`),
  );

  test.each(['volatile', '_Atomic'])('another thread may write what is %s', (qualifier) =>
    holds(`
      static int a, b, *${qualifier} current = &a;
      int main(void) {
        current = &b;
        int *p = current;
        return *p; //= p -> a b
      }`),
  );
});

describe.each(['fast', 'balanced'])('used as, at %s', (precision) => {
  test('a container gives a pointer only the objects of its type', () =>
    holds(
      `struct disk { long size; }; struct port { char *name; }; struct entry { void *value; };
      static struct entry entries[2];
      static struct disk disk; static struct port port;
      int main(int argc, char **argv) {
        entries[0].value = &disk; entries[1].value = &port;
        struct disk *d = entries[argc].value;
        return d->size; //= d -> disk
      }`,
      precision,
    ));

  test('a cast in sight, a pool and the room after a header all keep their object', () =>
    holds(
      `struct any { short family; char data[14]; }; struct inet { short family, port; int host; };
      struct header { size_t size; }; struct kept { struct any *any; };
      static struct kept kept; static struct inet inet; static char bytes[64];
      int main(int argc, char **argv) {
        struct header *h = malloc(sizeof *h + 16); //= site H
        kept.any = argc > 2 ? (struct any *)&inet : argc > 1 ? (struct any *)(bytes + 8) : (struct any *)(h + 1);
        if (argc) argv[0] = 0;
        struct any *p = kept.any;
        return p->family; //= p -> inet bytes @H
      }`,
      precision,
    ));

  test('a part of a derived object, and a message that is first cast to its header, keep their objects', () =>
    holds(
      `struct base { int kind; }; struct part { char *name; }; struct derived { struct base base; struct part part; };
      struct message { struct base base; long body; };
      static struct { struct base *base, *header; struct part *part; struct message *message; } kept;
      static struct derived derived; static struct part alone; static struct message built; static char bytes[64];
      void keep(struct base *base, struct base *header) { kept.base = base; kept.header = header; }
      void narrow(void) { kept.part = &((struct derived *)kept.base)->part; kept.message = (struct message *)kept.header; }
      int main(int argc, char **argv) {
        kept.part = &alone; kept.message = &built;
        keep(&derived.base, (struct base *)bytes);
        if (argc) narrow();
        struct part *p = kept.part;
        struct message *m = kept.message;
        p->name = 0; //= p -> alone derived.part
        return m->body; //= m -> built bytes
      }`,
      precision,
    ));

  test('an embedded record that is laid out like a header is one', () =>
    holds(
      `struct header { struct header *next; int kind; }; struct thread { struct header *next; int kind; long top; };
      static struct { double extra; struct thread thread; } whole; static struct { struct header *all; } kept;
      void link(struct thread *t) { kept.all = (struct header *)t; }
      int main(int argc, char **argv) {
        static struct header first;
        kept.all = &first;
        if (argc) link(&whole.thread);
        struct header *h = kept.all;
        return h->kind; //= h -> first ${precision === 'fast' ? 'whole' : 'whole.thread'}
      }`,
      precision,
    ));

  test('two structs of one tag do not hide each other', () =>
    holds(
      `struct a { long n; }; struct b { char *s; };
      static void other(void) { static struct b b; static struct entry { struct b *value; } e = { &b }; }
      int main(int argc, char **argv) {
        static struct a a; static struct entry { struct a *value; } e = { &a };
        struct a *p = e.value;
        other();
        return p->n; //= p -> a
      }`,
      precision,
    ));
});

describe('names', () => {
  test('a heap object is its type and the call that makes it so, and comes before other types', () => {
    const { targets } = ask(`
      struct table { int size; }; struct outer { long id; struct table table; } outer;
      static void *(*obtain)(size_t) = malloc;
      static struct table *table_new(void) { return obtain(sizeof(struct table)); }
      int main(int argc, char **argv) {
        struct table *t = argc > 1 ? table_new() : argc ? obtain(sizeof *t) : &outer.table;
        return /*?*/t->size;
      }`);
    const best = targets.toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
    expect(best.map(({ name, label }) => [name, label])).toEqual([
      ['obtain()', '`struct table` made by `obtain`'],
      ['table_new()', '`struct table` made by `table_new`'],
      ['outer.table', undefined],
    ]);
  });

  test("the library's memory is placed where the program gets it", () => {
    const { targets, lineOf } = ask('int main(void) {\nchar *home = getenv("HOME");\nreturn */*?*/home; }');
    expect(targets.map(({ label, span }) => [label, lineOf(span)])).toEqual([
      ["the C library's memory, from `getenv`", 'main.c:6'],
    ]);
  });

  test('a copy has the contents of its original, but is not it', () =>
    holds(`
      struct box { int *value; };
      static void *duplicate(const void *from, size_t size) { return memcpy(malloc(size), from, size); }
      int main(void) {
        int a, b;
        struct box first = { &a }, second = { &b };
        struct box *copy = duplicate(&first, sizeof first); //= site COPY
        int *p = copy->value; //= copy -> @COPY
        return *p + *second.value; //= p -> a
      }`));
});

describe.each(['fast', 'balanced'])('boundaries, at %s', (precision) => {
  test.each([
    ['function', 'fetch', 'fetch()', '`fetch` has no body'],
    ['variable', 'elsewhere', 'elsewhere', '`elsewhere` is defined outside'],
    ['dlsym', 'dlsym', 'dlsym(0, "x")', '`dlsym` finds it at run time'],
    ['assembly', 'main', '({ int *out; __asm__("" : "=r"(out)); out; })', 'inline assembly'],
    ['address', 'main', '(int *)0x8000', 'this is a fixed address'],
    ['number', 'main', '(int *)strtoul(argv[1], 0, 16)', 'a number is made into a pointer'],
  ])('%s', (kind, name, source, start) => {
    const answer = ask(
      `int *fetch(void); extern int *elsewhere; void unrelated(char **);
      struct cell { int *value; }; static struct cell cell;
      static int *get(struct cell *from) { return from->value; }
      int main(int argc, char **argv) {
        unrelated(argv);
        cell.value = ${source};
        if (argc) rand();
        int *p = get(&cell);
        return */*?*/p;
      }`,
      precision,
    );
    expect(answer.complete).toBe(false);
    expect(answer.boundaries).toEqual([{ kind, name, span: expect.anything() }]);
    const steps = answer.why('outside') ?? [];
    expect(steps[0]).toContain(start);
    expect(steps.join('\n')).toMatch(/stored in the field `value`[^]*read from the field `value`[^]*unknown value$/);
  });

  test('an export, and the function that a callback was given to', () => {
    const exported = ask('int first(int *p) { return */*?*/p; }', precision);
    expect(exported.boundaries).toMatchObject([{ kind: 'export', name: 'first' }]);
    const called = ask(
      'void later(void (*)(int *)), other(void); static void back(int *p) { ++*/*?*/p; } int main(void) { other(); later(back); }',
      precision,
    );
    expect(called.boundaries).toMatchObject([{ kind: 'function', name: 'later' }]);
    expect(called.why('outside')?.slice(0, 2)).toEqual([
      '`later` has no body, so what it gives or writes is unknown',
      expect.stringContaining('outside code gets hold of `back`'),
    ]);
  });

  test('a complete answer has none, and no chain from outside', () => {
    const answer = ask('int main(void) { int n, *p = &n; return */*?*/p; }', precision);
    expect([answer.boundaries, answer.why('outside')]).toEqual([[], undefined]);
  });
});

describe('code with no caller', () => {
  const program = (cursor: string, head: string) => `
    struct node { struct node *next; }; static struct node last, first = { &last };
    static int length(struct node *head) { int n = !${head}head; for (struct node *at = head; at; at = ${cursor}at->next) n++; return n; }
    int main(void) { struct node *made = malloc(sizeof *made); return !made + !first.next; }`;

  test('says so, and lists what has the right type and place', () => {
    for (const answer of [ask(program('/*?*/', '')), ask(program('', '/*?*/'))]) {
      expect(answer.uncalled).toBe('length');
      expect(answer.targets.map(({ name }) => name)).toEqual(['first', 'last', 'malloc()']);
    }
  });

  test.each([
    ['adds nothing to the answers of code that runs', 'void set(int *p) { current = &b; }', 'a'],
    ['counts if an interrupt may start it', 'void handler(void) { current = &b; }', 'a b'],
    [
      'counts if missing code may call it',
      'void set(int *p) { current = &b; } void parse(void); void go(void) { parse(); }',
      'a b',
    ],
  ])('%s', (_, code, targets) =>
    holds(`
      static int a, b, *current = &a;
      ${code}
      int main(void) {
        return *current; //= current -> ${targets}
      }`),
  );
});

test('a chain through memory shows the store and the load', () => {
  const answer = ask(`
    struct job { int *data; }; static int total;
    static void fill(struct job *job, int *data) {
      job->data = data; }
    int main(int argc, char **argv) {
      struct job job;
      if (argc) fill(&job, &total);
      int *p = job.data;
      return */*?*/p;
    }`);
  expect(answer.why('total')).toEqual([
    'the address of `total` is taken',
    'it is passed to `fill`, as `data`',
    'it is stored in the field `data`',
    'it is read from the field `data`, into `p`',
    'so this may point to `total`',
  ]);
});

test('an exhausted budget makes an answer coarser, never smaller, and what was asked before does not matter', () => {
  const hops = Array.from({ length: 3000 }, (_, n) => `static struct box *f${n + 1}(void) { return f${n}(); }`);
  const text = `struct box { int *value; }; static int a, b; static struct box near = { &a }, other = { &b };
    static struct box *f0(void) { return &near; }\n${hops.join('\n')}
    int main(void) { int *far = f3000()->value, *close = f1()->value; return *far + *close + !other.value; }`;
  const answers = link(text);
  const namesOf = (word: string) =>
    answers.pointsTo?.('/project/main.c', text.lastIndexOf(word))?.targets.map(({ name }) => name);
  expect(['close', 'far', 'close', 'far'].map(namesOf)).toEqual([['a'], ['a', 'b'], ['a'], ['a', 'b']]);
});

describe('a local whose address is passed', () => {
  test.each([
    ['through two calls', 'static void fill(int **out) { if (b) set(out, &b); }', 'a b'],
    [
      'kept for later',
      'static int **kept; static void late(void) { *kept = &b; } static void fill(int **out) { kept = out; late(); }',
      'a b',
    ],
    [
      'returned',
      'static int **same(int **out) { return out; } static void fill(int **out) { *same(out) = &b; }',
      'a b',
    ],
    ['copied as bytes', 'static void fill(int **out) { int *own = &b; memcpy(out, &own, sizeof own); }', 'a b'],
    ['only read', 'static int fill(int **out) { return **out; }', 'a'],
  ])('%s', (_, code, targets) =>
    holds(`
      static int a, b, c;
      static void set(int **out, int *value) { *out = value; }
      ${code}
      int main(void) {
        int *p = &a, *other;
        set(&other, &c);
        fill(&p);
        return *p + *other; //= p -> ${targets}
      }`),
  );
});

test.each([
  ['return find(argc);', 'it is set to null in `find`'],
  ['int *found = find(argc); if (!found) abort(); return found;', undefined],
])('the origin of a null: %s', (statements, origin) => {
  const answer = ask(`
    static int a;
    static int *find(int key) { if (key) return &a; return NULL; }
    static int *get(int argc) { ${statements} }
    int main(int argc, char **argv) { int *p = get(argc); return */*?*/p; }`);
  expect(answer.nullReason?.message).toBe(origin);
});
