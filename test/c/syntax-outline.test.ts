import { expect, test } from 'vitest';
import { Preprocessor } from '../../server/src/c/preprocess/preprocessor.js';
import { declarationsOf, show } from './syntax-support.js';

test.each([
  ['int a = f(1, 2), *b, (*c)(int d), (e)(void), *g(int h);', 'object a!, object b, object c, function e, function g'],
  [
    'typedef struct s { enum e { A = f(1, B), C } m; struct used *p; } T, *P;',
    'typedef T!, typedef P!, tag s!, tag e!, enumerator A!, enumerator C!',
  ],
  ['int (__cdecl f)(void) {} int g [[a]] (void), (*(h))();', 'function f! | function g, object h'],
  ['_Complex _Float32 f(void); _Complex z;', 'function f | object z'],
  ['struct s;; union u { int a; };', 'tag s | tag u!'],
  ['struct s *f(void) { struct local { int a; } b; } int c;', 'function f! | object c'],
  ['int f(a, b) int a; char *b; { } int g(U); int h;', 'function f! | function g | object h'],
  ['typedef int T; T a; unsigned T2; U b; c;', 'typedef T! | object a | object T2 | object b | object c'],
  ['typeof(int (*)(int a)) b; _Static_assert(1, ""); asm("");', 'object b |  | '],
  ['struct s { int a; } static const b = { 1 }, c;', 'object b!, object c, tag s!'],
  ['struct s { int a; } typedef const T;', 'typedef T!, tag s!'],
  ['struct s { int a; } static inline __attribute__((cold)) f(void) {}', 'function f!, tag s!'],
])('the names in %s', (text, expected) => {
  const names = declarationsOf(text).map(({ names }) =>
    names.map(({ kind, text, defined }) => `${kind} ${text}${defined ? '!' : ''}`).join(', '),
  );
  expect(names.join(' | ')).toBe(expected);
});

test('specifiers and attributes are known without parsing', () => {
  const [definition, alias] = declarationsOf(`
    static __inline__ __attribute__((__constructor__(1), used)) void f(int a __attribute__((unused))) {}
    extern int g(void) asm("h") [[gnu::weak]];`);
  expect(definition).toMatchObject({
    storage: 'static',
    inline: true,
    isFunctionDefinition: true,
    attributes: ['constructor', 'used'],
  });
  expect(alias).toMatchObject({
    storage: 'extern',
    inline: false,
    isFunctionDefinition: false,
    attributes: ['asm', 'weak'],
  });
  expect(alias.tokens[alias.names[0].token].text).toBe('g');
});

test('a declaration is parsed with the names before it, whenever that happens', () => {
  const [early, , late] = declarationsOf('int a = (T) - 1; typedef int T; int b = (T) - 1;');
  expect([late, early].map((declaration) => show(declaration.parse().node))).toEqual([
    'b: int = (<T> (- 1));',
    'a: int = (T - 1);',
  ]);
});

test('a header gives the same declarations only where its words mean the same', () => {
  const preprocessor = new Preprocessor();
  const headers = { '/h.h': 'int a = (T) - 1;' };
  const last = (before: string) => declarationsOf(`${before}\n#include "h.h"\n`, headers, preprocessor).at(-1);
  const cast = last('typedef int T;');
  expect(last('typedef long T; int other;')).toBe(cast);
  expect(show(last('enum { T };')?.parse().node)).toBe('a: int = (T - 1);');
  expect(last('typedef int T;\n#pragma pack(1)')?.packAt(0)).toBe(1);
  expect(last('typedef int T;')).toBe(cast);
});

test('a declaration may have includes inside it', () => {
  const headers = { '/items.h': 'A, B,', '/braces.h': '{ 1 }', '/body.h': 'f();' };
  const text = 'enum {\n#include "items.h"\n};\nint a[] =\n#include "braces.h"\n, b; void g() {\n#include "body.h"\n}';
  const trees = declarationsOf(text, headers).map((declaration) => show(declaration.parse().node));
  expect(trees).toEqual(['enum {A B};', 'a: [] int = {1}, b: int;', 'g: oldfn() void {f();}']);
});

test('#pragma pack is followed', () => {
  const pragmas = [
    'pack(2)',
    'pack(push, outer, 1)',
    'pack(push)',
    'pack(4)',
    'weak a',
    'pack(pop)',
    'pack(push, 8)',
    'pack(pop, outer)',
    'pack()',
  ];
  const declarations = declarationsOf(pragmas.map((pragma) => `#pragma ${pragma}\nint a;\n`).join(''));
  expect(declarations.map((declaration) => declaration.packAt(0))).toEqual([2, 1, 1, 4, 4, 1, 8, 2, undefined]);
});
