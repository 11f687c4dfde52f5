import { describe, expect, test } from 'vitest';
import { createCompiler } from '../../server/src/c/compiler.js';
import { spanOf } from '../../server/src/c/ir/unit.js';
import { MODEL_SOURCES } from '../../server/src/c/library/models.js';
import { bodyOf, effects, lower, lowerAny, OPTIONS } from './lower-support.js';
import { verify } from './lower-verify.js';

const symbol = (source: string, id: string) => lower(source).symbols.find((each) => each.id === id);

describe('symbols', () => {
  test.each([
    ['int v;', { external: true, defined: true, repeatable: true }],
    ['int v; int v = 1; extern int v;', { defined: true, repeatable: false }],
    ['static const int v = 1;', { external: false, readOnly: true }],
    ['extern int v; int *p = &v;', { external: true, defined: false }],
    ['static int v(void); int v(void) { return 0; }', { external: false, defined: true }],
    ['inline int v(void) { return 0; }', { external: true, repeatable: true }],
    ['extern int v[]; int v[3];', { layout: { size: 12 } }],
    [
      'void v(const char *, char *) __attribute__((nonnull(2), noreturn)); void *p = v;',
      { constParameters: [true, false], attributes: { nonNull: [1], noReturn: true } },
    ],
    [
      'void w(void) {} void v(void) __attribute__((weak, alias("w")));',
      { defined: false, attributes: { weak: true, alias: 'w' } },
    ],
    ['void v(void) __asm__("w"); void *p = v;', { defined: false, attributes: { alias: 'w' } }],
    ['void w(void) {}\n#pragma weak v = w\n', { attributes: { weak: true, alias: 'w' } }],
    ['#pragma weak v\nvoid v(void) {}', { defined: true, attributes: { weak: true } }],
    ['void w(void) __asm__("v"); void w(void) {}', { external: true, attributes: { alias: 'w' } }],
    [
      'int *_Nullable v(int *a, int *_Nonnull, int b[static 1]); void *p = v;',
      { attributes: { returnsNullable: true, nonNull: [1, 2] } },
    ],
    ['typedef void VOID; int v(VOID) { return 0; }', { layout: { parameters: [], prototyped: true } }],
    ['static __attribute__((constructor)) void v(void) {}', { attributes: { runsUncalled: true } }],
  ])('%s', (source, expected) => expect(symbol(source, 'v')).toMatchObject(expected));

  test("a header's static code is lowered only if it is used", () => {
    const header =
      'static int a(void) { return 1; } static int b(void) { return a(); } static int c(void) { return 2; } int d(void) { return 3; } int e(void);';
    const unit = lower('#include "h.h"\nint f(void) { return b(); }', { '/project/h.h': header });
    expect(unit.bodies.map((body) => body.symbol)).toEqual(['a', 'b', 'd', 'f']);
    expect(unit.symbols.map(({ id }) => id).sort()).toEqual(['a', 'b', 'd', 'f']);
  });

  test('a real definition follows an inline-only one', () => {
    expect(effects(lower('extern inline int f(void) { return 1; } int f(void) { return 2; }'))).toEqual(['return 2']);
  });

  test('the function that an ifunc resolver picks is exposed', () => {
    const unit = lower('static void *pick(void) { return 0; } void v(void) __attribute__((ifunc("pick")));');
    expect(unit.exposed).toEqual(['pick']);
  });

  test("a call in a macro's body is placed at the macro", () => {
    const source = '#define CALL(g) g(1)\nvoid f(void (*p)(int)) { CALL(\np); }';
    const { instructions, places } = bodyOf(lower(source), 'f');
    const call = [...instructions].find(({ op }) => op === 'call');
    expect(spanOf(places, call?.place ?? 0).start).toBe(source.lastIndexOf('CALL'));
  });
});

describe('what is not understood', () => {
  const faults = (source: string) => lowerAny(source).findings.map(({ message }) => message.replace(/, so .*/, ''));

  test.each([
    ['int *f(void) { return nowhere; }', "'nowhere' is not declared", ['return *unknown']],
    ['void f(thing t) { }', "The type 'thing' is not declared", []],
    ['struct s; int *f(struct s *p) { return p->m; }', "'struct s' is not defined", ['escape $0', 'return *unknown']],
    [
      'struct s { int a; }; void f(struct s *p, int *q) { p->m = q; }',
      "'struct s' has no member 'm'",
      ['escape $0', '*unknown = $1'],
    ],
    [
      'int x; void f(void) { struct { int *a; } v = { .b = &x }; }',
      'It is not known which part of the object this sets',
      ['escape &x', 'v = *unknown'],
    ],
    ['void f(int n) { n(); }', "'int' is not a function", ['$0()']],
  ])('%s', (source, message, expected) => {
    expect(faults(source)).toEqual([message]);
    expect(effects(lowerAny(source))).toEqual(expected);
  });

  test('a missing header is named once, not each name that it would have declared', () => {
    const unit = lowerAny('#include "gone.h"\nvoid f(thing *t) { t->hook(FLAG); }');
    expect(unit.findings.map(({ code }) => code)).toEqual(['missing-include']);
  });

  test('a broken statement may do anything to what it names', () => {
    const unit = lowerAny('int x; int *f(void) { int *p = &x; p = = 1; return p; }');
    expect(effects(unit)).toEqual(['p = &x', 'escape &p', 'return p']);
  });

  test('a broken declaration exposes what it names', () => {
    expect(lowerAny('static void a(void) {} int x;\nvoid b(int @) { a(); }').exposed).toContain('a');
  });

  test('a broken member keeps its turn in an initialiser', () => {
    const unit = lowerAny('int x, y; struct { int *a @; int *b; } f = { &x, &y };');
    expect(effects(unit)).toContain('f.b = &y');
  });

  test('a parameter or a local that is declared void still holds what it is given', () => {
    expect(effects(lowerAny('void *f(void a) { void b = a; return b; }'))).toEqual(['return $0']);
  });

  test('a second definition is reported, and exposes what it names', () => {
    const unit = lowerAny('int x; int *f(void) { return 0; } int *f(void) { return &x; }');
    expect(unit.findings).toHaveLength(1);
    expect(unit.exposed).toContain('x');
  });

  test('a flood of faults is cut short, and counted', () => {
    const { findings } = lowerAny(Array.from({ length: 100 }, (_, i) => `int v${i} = u${i};`).join('\n'));
    expect(findings).toHaveLength(21);
    expect(findings[20].message).toMatch(/^80 more/);
  });

  test('a nested function may be announced, and even defined twice', () => {
    const unit = lowerAny('void f(void) { auto void g(void); g(); void g(void) {} void g(void) {} }');
    expect(unit.bodies.map((body) => body.symbol)).toEqual(['f.g', 'f.g.2', 'f']);
  });

  test('a case whose value is not known can still be reached', () => {
    expect(effects(lowerAny('void a(void); void f(int n) { switch (n) { case GONE: a(); } }'))).toEqual(['a()']);
  });
});

describe('long input', () => {
  const repeat = (count: number, make: (index: number) => string, between = ' ') =>
    Array.from({ length: count }, (_, index) => make(index)).join(between);
  const COUNT = 20_000;

  test.each([
    ['a sum', `int f(int n) { return ${repeat(COUNT, () => 'n', '+')}; }`],
    ['a conjunction', `int f(int n) { return ${repeat(COUNT, () => 'n', '&&')}; }`],
    ['assignments', `int f(int n) { return ${repeat(COUNT, () => 'n', '=')}; }`],
    ['conditionals', `int f(int n) { return ${repeat(COUNT, (i) => `n ? ${i} :`)} 0; }`],
    ['members', `struct s { struct s *m; }; void *f(struct s *p) { return p${repeat(COUNT, () => '->m')}; }`],
    ['else-ifs', `int f(int n) { ${repeat(COUNT, (i) => `if (n == ${i}) n = 0; else`)}; return n; }`],
    ['typedefs', `typedef int t0; ${repeat(COUNT, (i) => `typedef t${i} t${i + 1};`)} t${COUNT} f(void) { return 0; }`],
    ['a list of locals', `void f(int *p) { ${repeat(COUNT, (i) => `int *v${i} = p; if (*p) p = v${i >> 1};`)} }`],
    ['a list of redeclarations', repeat(COUNT, () => 'int f;')],
    ['a table', `int x; int *f[] = { ${repeat(COUNT, () => '&x,')} };`],
  ])(
    '%s of any length',
    (_, source) => {
      const unit = createCompiler().compile({ path: '/a.c', options: OPTIONS }, { read: () => source });
      expect(unit.findings).toEqual([]);
      expect(bodyOf(unit, 'f').instructions.length).toBeGreaterThan(0);
    },
    60_000,
  );

  test("a header's chain of types is followed without deep recursion", () => {
    const header = `typedef int t0; ${repeat(COUNT, (i) => `typedef t${i} t${i + 1};`)}`;
    expect(
      effects(lower(`#include "h.h"\nint f(void) { return sizeof(t${COUNT}); }`, { '/project/h.h': header })),
    ).toEqual(['return 4']);
  }, 60_000);

  test.each([
    ['pointers', `typedef int t0; ${repeat(1000, (i) => `typedef t${i} *t${i + 1};`)} t1000 v;`],
    [
      'members',
      `struct s0 { int m; }; ${repeat(1000, (i) => `struct s${i + 1} { struct s${i} a, b; };`)} struct s1000 v;`,
    ],
    ['functions', `typedef int t0; ${repeat(1000, (i) => `typedef t${i} (*t${i + 1})(t${i}, t${i});`)} t1000 v;`],
  ])('a type that nests %s too deeply meets a limit', (_, source) => {
    const unit = createCompiler().compile({ path: '/a.c', options: OPTIONS }, { read: () => source });
    expect(new Set(unit.findings.map(({ code }) => code))).toEqual(new Set(['limit']));
    expect(verify(unit)).toEqual([]);
  });
});

test.each([...MODEL_SOURCES])('the library model %s is lowered without a finding', (_, source) => {
  expect(lower(source).bodies.length).toBeGreaterThan(0);
});
