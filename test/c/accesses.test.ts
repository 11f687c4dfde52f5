// `/*?*/` stands before what is asked about. `//= write free` gives its line's accesses, with `?` before an unlikely one.
import { describe, expect, test } from 'vitest';
import { PRECISIONS } from '../../server/src/workspace/configuration/configuration.js';
import { linkAny } from './null-support.js';

const FILE = '/project/main.c';
const HEADERS = ['stddef', 'stdio', 'stdlib', 'string', 'sys/uio'].map((name) => `#include <${name}.h>\n`).join('');

function ask(source: string, { precision = 'balanced', isPointee = false } = {}) {
  const text = HEADERS + source.replace('/*?*/', '');
  const cursor = { file: FILE, text, offset: HEADERS.length + source.indexOf('/*?*/') };
  const [answer] = linkAny({ 'main.c': text }, { precision }).accesses?.(cursor, isPointee) ?? [];
  const lineOf = (offset: number) => text.slice(0, offset).split('\n').length;
  const marked = [...text.matchAll(/\/\/= (.*)/g)].flatMap(({ 1: kinds, index }) =>
    kinds.split(' ').map((kind) => `${lineOf(index)} ${kind}`),
  );
  const given = answer?.accesses.map(
    ({ kind, span, unlikely }) => `${lineOf(span.start)} ${unlikely ? '?' : ''}${kind}`,
  );
  return { answer, marked: marked.sort(), given: [...new Set(given)].sort() };
}

/** Each precision has all that is marked, and the usual one has no more. */
function check(source: string, { boundaries = [] as string[], isPointee = false } = {}) {
  const { answer, marked, given } = ask(source, { isPointee });
  expect(marked).not.toEqual([]);
  expect(given).toEqual(marked);
  expect([...new Set(answer.boundaries.map(({ kind, name }) => `${kind} ${name}`))]).toEqual(boundaries);
  for (const access of answer.accesses) expect(access.trace().length).toBeGreaterThan(0);
  const real = marked.filter((each) => !each.includes('?'));
  for (const precision of PRECISIONS) {
    const found = ask(source, { precision, isPointee }).given.map((each) => each.replace('?', ''));
    expect(found, precision).toEqual(expect.arrayContaining(real));
  }
}

describe('a variable', () => {
  test('is written through an alias, and not where another is', () =>
    check(`int /*?*/count, other;
void set(int *to) { *to = 1; } //= write
void reset(int *to) { *to = 0; }
int *kept;
int main(void) {
  set(&count); reset(&other);
  kept = &count;
  *kept += 2; //= read write
  return count + other; //= read
}`));

  test('that lives in no memory has the accesses that name it', () =>
    check(`int main(int argc, char **argv) {
  int n;
  n = argc; //= write
  { int n = 2; argc = n; }
  ++/*?*/n; //= read write
  return n; //= read
}`));

  test('that is a pointer is not what it points to, and its declaration reads nothing', () => {
    const source = (own: string, pointee: string) => `int x;
void point(int **at) { *at = &x; } ${own && '//= write'}
int main(void) {
  int *p;
  point(&p);
  */*?*/p = 1; //= ${own || pointee}
}`;
    check(source('read', ''));
    check(source('', 'write'), { isPointee: true });
  });

  test('is not likely to be freed, though a pointer that may lead to it is', () =>
    check(`int /*?*/fixed;
int main(int argc, char **argv) {
  int *p = argc ? &fixed : malloc(4);
  if (p != &fixed) free(p); //= ?free
}`));

  test('is found from a declaration that leaves no code, and through a macro', () => {
    check(`extern int /*?*/level;\nint level = 1; //= write\nint main(void) { return level; } //= read`);
    check(`struct { int a, b; } all;\n#define A all.a\nint main(void) { all.b = 1;\nreturn /*?*/A; } //= read`);
  });

  test("is read and written by the library, as its parameters' types say", () =>
    check(`char /*?*/name[16], copy[16];
int main(void) {
  strcpy(name, "a"); //= write
  strcpy(copy, name); //= read
  strcat(name, "b"); //= read write
  printf("%s", name); //= read
  scanf("%15s", name); //= write
  fread(name, 1, 4, stdin); //= write
  struct iovec part = { name, 4 };
  readv(0, &part, 1); //= write
  char *rest = name;
  strsep(&rest, ","); //= write
}`));
});

test.each([
  ['an atomic operation', '', '__atomic_fetch_add(&n, 1, 0); //= read write'],
  ['an older one', '', '__sync_lock_test_and_set(&n, 1); //= read write'],
  ['a checked sum', '', '__builtin_add_overflow(1, 2, &n); //= write'],
  [
    'an argument in `...`',
    '#include <stdarg.h>\nvoid set(int c, ...) { va_list l; va_start(l, c);\n*va_arg(l, int *) = 1; } //= write',
    'set(1, &n);',
  ],
  ['a pointer that is returned', 'int *get(void) { return &n; }', '*get() = 1; //= write'],
  [
    'a thread',
    '#include <pthread.h>\nvoid *run(void *data) { *(int *)data = 1; return 0; } //= write',
    'pthread_t t; pthread_create(&t, 0, run, &n);',
  ],
  [
    'a comparison of qsort',
    'int order(const void *a, const void *b) { return *(const int *)a; } //= read',
    'qsort(&n, 1, 4, order); //= read write',
  ],
  [
    "the compiler's memcpy",
    '',
    'int m = 0; __builtin_memcpy(&n, &m, 4); //= write\n__builtin_memcpy(&m, &n, 4); //= read',
  ],
  ['a count of printf', '', 'printf("%n", &n); //= write\nprintf("%p", &n);'],
  ['a cleanup', 'void done(int **p) { **p = 0; } //= write', '__attribute__((cleanup(done))) int *p = &n;'],
])('a variable is reached by %s', (_, declarations, statements) =>
  check(`int /*?*/n;\n${declarations}\nint main(void) {\n${statements}\n}`),
);

test('a search that is stopped leaves the next one whole', () => {
  const text = 'int n, *p = &n; int main(void) { *p = 1; return n; }';
  const [answers, cursor] = [linkAny({ 'main.c': text }), { file: FILE, text, offset: 4 }];
  let pauses = 0;
  const pause = () => {
    if (++pauses === 5) throw new Error('stop');
  };
  expect(() => answers.accesses?.(cursor, false, pause)).toThrow('stop');
  expect(
    answers
      .accesses?.(cursor, false)[0]
      .accesses.map(({ kind }) => kind)
      .sort(),
  ).toEqual(['read', 'write']);
});

describe('a member', () => {
  const POINT = 'struct point { int x, y; };\n';

  test('is told from its neighbours, and from that of another object', () =>
    check(`${POINT}struct point a, b;
void move(struct point *p) { p->y = 1; } //= write
void turn(struct point *p) { p->y = 2; }
void set(int *to) { *to = 3; } //= write
void put(int *to) { *to = 4; }
int main(void) {
  move(&a); turn(&b); set(&a.y); put(&a.x); put(&b.y);
  a.x = b.y;
  return a./*?*/y; //= read
}`));

  test('is touched by copies of what holds it', () =>
    check(`${POINT}struct line { struct point from, to; } one, two;
int sum(struct point p) { return p.x + p.y; }
struct point end(void) { return one.to; } //= read
int main(void) {
  one = two; //= write
  two.from = one.to; //= read
  one.from = two.to;
  memset(&one, 0, sizeof one); //= write
  memset(&one, 0, sizeof one.from);
  memcpy(&one.from, &two, sizeof one); //= write
  sum(one.to); //= read
  sum(one.from); end();
  return one.to./*?*/x; //= read
}`));

  test('that is a bit-field is told from those in its bytes', () =>
    check(`struct flags { unsigned low : 1, high : 1; char rest; } f;
int main(void) {
  f.high = 1; //= write
  f.low = f.rest = 1;
  memset(&f, 0, 1); //= write
  return f./*?*/high; //= read
}`));

  test('is told from the others in an array of structs, and read by a comparison of qsort', () =>
    check(`${POINT}struct point all[4];
int order(const void *a, const void *b) { return ((const struct point *)a)->y; } //= read
int main(int argc, char **argv) {
  all[argc].y = 1; //= write
  all[2].x = 1;
  all[1] = (struct point){ 1, 2 }; //= write
  qsort(all, 4, sizeof *all, order); //= read write
  return all[0]./*?*/y; //= read
}`));

  test('shares the bytes of a union, and is found at its offset', () =>
    check(`struct value { long tag; union { long bits; double real; } as; } v;
int main(void) {
  v.as.real = 1; //= write
  v.tag = 1;
  *(long *)((char *)&v + offsetof(struct value, as)) = 2; //= write
  *(long *)((char *)&v + offsetof(struct value, tag)) = 2;
  return v.as./*?*/bits; //= read
}`));

  test('is reached through a header that its struct begins with, and from a part of it', () =>
    check(`struct object { int marked; };
struct link { struct link *next; };
struct table { int marked; struct link link; };
void mark(struct object *o) { o->marked = 1; } //= write
void unmark(struct link *l) { ((struct table *)((char *)l - offsetof(struct table, link)))->marked = 0; } //= write
int main(void) {
  struct table *t = malloc(sizeof *t);
  mark((struct object *)t); unmark(&t->link);
  return t->/*?*/marked; //= read
}`));

  test('may be overrun from an earlier one by a length that is not known, but not from an array', () =>
    check(`struct job { char name[8]; int first, last; } job;
int main(int argc, char **argv) {
  memset(job.name, 0, argc);
  memset(&job.first, 0, argc); //= ?write
  return job./*?*/last; //= read
}`));

  test.each([
    'struct point { int x, /*?*/y; }; typedef struct point P;',
    'typedef struct { int x; /* { */ int /*?*/y; } P;',
    'typedef struct __attribute__((aligned(8))) point { int x; union { int /*?*/y; }; } P;',
  ])('at its declaration is that of every object: %s', (declaration) =>
    check(`${declaration}
struct other { int x, y; } c;
P a, b;
int main(void) {
  a.y = 1; //= write
  a.x = c.y = 1;
  return b.y; //= read
}`),
  );

  test('is followed through a table of addresses', () =>
    check(`struct { long port, limit; } config;
struct option { long *value; } options[] = { { &config.port } };
struct counter { long *value; } counter = { &config.limit };
int main(int argc, char **argv) {
  *options[argc].value = 1; //= write
  *counter.value = 1;
  return config./*?*/port; //= read
}`));
});

describe('what a pointer points to', () => {
  const program = (dereference: string) => `struct job { int id; };
void release(void *block) { free(block); } //= free
void destroy(struct job *job) { release(job); } //= free
void finish(struct job *job) { if (job) destroy(job); } //= free
void consider(struct job *job, int done) { if (done) destroy(job); } //= free
void *take(size_t size) { return malloc(size); }
int main(int argc, char **argv) {
  struct job *job = take(sizeof *job), *other = take(sizeof *other);
  other->id = 1;
  ${dereference} = 2; //= write
  consider(job, argc);
  finish(job); //= free
  release(other);
}`;

  test.each(['(/*?*/*job).id', 'job/*?*/->id', 'job/*?*/[0].id', '(job + 0)/*?*/->id', '(/*?*/*(job)).id'])(
    'is freed by wrappers of free, at %s',
    (dereference) => check(program(dereference)),
  );

  test('is freed by realloc, and by a free that is called through a pointer', () =>
    check(`void (*dispose)(void *) = free;
int main(int argc, char **argv) {
  int /*?*/*numbers = malloc(8);
  if (argc) dispose(numbers); //= free
  else return !realloc(numbers, 16); //= read free
}`));

  test('has a chain from where it is made to the free', () => {
    const { accesses } = ask(program('job/*?*/->id')).answer;
    const outermost = accesses.find(({ through }) => through === 'finish');
    expect(outermost?.trace().map(({ message }) => message)).toEqual([
      expect.stringMatching(/^`take` allocates it/),
      'it is passed to `finish`',
      'it is passed to `destroy`',
      'it is passed to `release`',
      '`free` frees it',
    ]);
  });
});

describe('the answer is incomplete if', () => {
  test.each([
    ['outside code is given the address', 'void fill(int *);', 'fill(&n);', 'function fill'],
    [
      'it is given a struct that holds the address',
      'struct box { int *p; } box; void fill(struct box *);',
      'box.p = &n; fill(&box);',
      'function fill',
    ],
    ['the address is in a variable of other code', 'extern int *shared;', 'shared = &n;', 'variable shared'],
    ['an unknown function is called with it', 'void (*find(void))(int *);', 'find()(&n);', 'function find'],
    ['assembly has it', '', '__asm__("" : : "r"(&n));', 'assembly main'],
  ])('%s', (_, declarations, statements, boundary) =>
    check(`${declarations}\nint /*?*/n;\nint main(void) { ${statements}\nreturn n; } //= read`, {
      boundaries: [boundary],
    }),
  );

  test('a library exports the variable', () =>
    check('int /*?*/n;\nint get(void) { return n; } //= read', { boundaries: ['export n'] }));

  test('but not if outside code gets another variable, or only holds this one for a callback', () =>
    check(`void fill(int *); void later(void (*)(void *), void *);
int /*?*/n, other;
void run(void *data) { *(int *)data = 1; } //= write
int main(void) { fill(&other); later(run, &n); }`));
});

test.each([
  'int main(void) { /*?*/return 0; }',
  'int /*?*/main(void) {}',
  'struct s { int n; } *p; int main(void) { return 2 /*?*/* p->n; }',
])('there is no memory at %s', (source) => expect(ask(source).answer).toBeUndefined());
