import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { declarationsOf, read, readBody, show } from './syntax-support.js';

function checkBody(body: string, tree: string) {
  expect(readBody(body)).toMatchObject({ tree, findings: [] });
}

function checkFile(text: string, tree: string) {
  const { nodes, findings } = read(text);
  expect({ tree: nodes.map(show).join(' '), findings }).toEqual({ tree, findings: [] });
}

describe('expressions', () => {
  test.each([
    ['a, b, c;', '((a , b) , c);'],
    ['a = !b++ - -c--;', '(a = ((! (b ++)) - (- (c --))));'],
    ['a = b / *p;', '(a = (b / (* p)));'],
    ['a ? b, c : f ?: p;', '(a ? (b , c) : (f ? _ : p));'],
    ['a[b, c[0]];', 'a[(b , c[0])];'],
    ['f("a" L"b", \'c\', 0x1p-3f);', 'f("a"L"b", \'c\', 0x1p-3f);'],
    ['(T)&a; (b)&a; (T)*p; (T)(a); (f)(a);', '(<T> (& a)); (b & a); (<T> (* p)); (<T> a); f(a);'],
    ['sizeof(T) * a; sizeof (a)[0]; sizeof (T){1}.x;', '((sizeof <T>) * a); (sizeof a[0]); (sizeof <T>{1}.x);'],
    ['__alignof__ a + _Alignof(T *);', '((alignof a) + (alignof <ptr T>));'],
    ['__real__ a = __imag__ (b);', '((__real__ a) = (__imag__ b));'],
    ['p = &(struct s){ .T = 1 }; p->T;', '(p = (& <struct s>{.T 1})); p->T;'],
    ['a = __extension__ ({ T t = 1; t; });', '(a = ({t: T = 1; t;}));'],
    ['p = a && &&out;', '(p = (a && &&out));'],
    ['_Generic(a, enum e: f, T *: b, default: c)(1);', 'generic(a, <enum e> f, <ptr T> b, _ c)(1);'],
    ['__builtin_va_arg(p, int (*)(void));', 'va-arg(p <ptr fn() int>);'],
    ['__builtin_offsetof(struct s, x.y[a]);', 'offsetof(<struct s>.x.y[a]);'],
    [
      '__builtin_choose_expr(__builtin_types_compatible_p(T, typeof(a)), b, c);',
      'choose(compatible(<T> <typeof(a)>) b c);',
    ],
    ['__builtin_convertvector(a, T);', '__builtin_convertvector(a, (sizeof <T>));'],
  ])('%s', checkBody);

  test('operators group as C says', () => {
    const levels = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
    const infixes = levels.flatMap((level, index) => level.split(' ').map((text) => ({ text, level: index + 2 })));
    const [PREFIX, POSTFIX] = [20, 21];
    interface Sample {
      text: string;
      tree: string;
      level: number;
    }
    const at = (level: number, sample: Sample) => (sample.level >= level ? sample.text : `(${sample.text})`);
    const { any } = fc.letrec<{ any: Sample }>((tie) => ({
      any: fc.oneof(
        { maxDepth: 5, depthSize: 'max' },
        fc.constantFrom('a', 'b', '1').map((text) => ({ text, tree: text, level: POSTFIX })),
        fc.tuple(tie('any'), fc.constantFrom(...infixes), tie('any')).map(([x, { text, level }, y]) => ({
          text: `${at(level, x)} ${text} ${at(level + 1, y)}`,
          tree: `(${x.tree} ${text} ${y.tree})`,
          level,
        })),
        fc.tuple(tie('any'), fc.constantFrom('=', '<<=', '*='), tie('any')).map(([x, text, y]) => ({
          text: `*${at(PREFIX, x)} ${text} ${y.text}`,
          tree: `((* ${x.tree}) ${text} ${y.tree})`,
          level: 0,
        })),
        fc.tuple(tie('any'), tie('any'), tie('any')).map(([x, y, z]) => ({
          text: `${at(2, x)} ? ${y.text} : ${at(1, z)}`,
          tree: `(${x.tree} ? ${y.tree} : ${z.tree})`,
          level: 1,
        })),
        fc.tuple(fc.constantFrom('-', '!', '&', '*', '++', '(T)'), tie('any')).map(([text, x]) => ({
          text: `${text} ${at(PREFIX, x)}`,
          tree: `(${text.replace('(T)', '<T>')} ${x.tree})`,
          level: PREFIX,
        })),
        fc.tuple(tie('any'), fc.constantFrom('->m', '[a]', '(a, b)', '()', '--')).map(([x, text]) => ({
          text: `${at(POSTFIX, x)} ${text}`,
          tree: text === '--' ? `(${x.tree} --)` : x.tree + text,
          level: POSTFIX,
        })),
      ),
    }));
    fc.assert(
      fc.property(any, ({ text, tree }) => checkBody(`${text};`, `${tree};`)),
      { seed: 1, numRuns: 1500 },
    );
  });

  test('a range has the parentheses inside it, and not those around it', () => {
    const [declaration] = declarationsOf('int n = ((long)(a) + (b).c);');
    const ranges: string[] = [];
    JSON.stringify(declaration.parse().node, (_, node) => {
      if (node?.kind && 'first' in node)
        ranges.push(
          declaration.tokens
            .slice(node.first, node.last + 1)
            .map(({ text }) => text)
            .join(''),
        );
      return node;
    });
    expect(ranges).toEqual(['intn=((long)(a)+(b).c);', '(long)(a)+(b).c', '(long)(a)', 'long', 'a', '(b).c', 'b']);
  });
});

describe('statements', () => {
  test.each([
    ['if (a) if (b) f(); else c;', 'if(a if(b f(); c;) _)'],
    ['if (a) ; else if (b) break; else continue;', 'if(a empty if(b break continue))'],
    [
      'for (T i = 0, *q; i; i++) do a; while (b); for (;;) return;',
      'for(i: T = 0, q: ptr T; i (i ++) do(b a;)) for(_ _ _ return(_))',
    ],
    ['switch (a) case 1 ... 3: default: f();', 'switch(a {case(1 3) default f();})'],
    ['{ __label__ x, y; goto *p; T: int z; goto T; x: }', '{labels(x y) goto*(p) label(T) z: int; goto(T) label(x)}'],
    ['__attribute__((fallthrough)); [[likely]] a; [[maybe_unused]] T t;', 'empty a; t: T @maybe_unused;'],
    ['asm volatile goto ("" : [x] "=r"(a) : "m"(*p), "i"(1) : "cc" : out);', 'asm(=r a|m (* p), i 1|cc|out);'],
    ['__asm__("" ::: "memory");', 'asm(||memory|);'],
    ['int inner(int T) { return T * a; } T * q;', 'inner: fn(T: int) int {return((T * a))} q: ptr T;'],
    ['T * a; { int T; T * a; } T (b);', 'a: ptr T; {T: int; (T * a);} b: T;'],
    ['{ typedef char a; (a)-1; } (a)-1;', '{typedef a: char; (<a> (- 1));} (a - 1);'],
    ['enum { T }; T * a;', 'enum {T}; (T * a);'],
    ['struct { int T; } s; T *q;', 's: struct {T: int;}; q: ptr T;'],
    ['register i; auto x = 1; __auto_type y = p;', 'register i: int; auto x: inferred = 1; y: inferred = p;'],
  ])('%s', checkBody);
});

describe('declarations', () => {
  test.each([
    ['int *const *a[2][3], (*b)[], (c);', 'a: [2] [3] ptr const ptr int, b: ptr [] int, c: int;'],
    ['void (*signal(int, void (*)(int)))(int);', 'signal: fn(int, ptr fn(int) void) ptr fn(int) void;'],
    [
      'int f(int a[static 2], int [*], int (), int (b), ...), g();',
      'f: fn(a: [static 2] int, [] int, oldfn() int, b: int, ...) int, g: oldfn() int;',
    ],
    ['typedef int T; int f(int (T), T T);', 'typedef T: int; f: fn(fn(T) int, T: T) int;'],
    ['long static const unsigned long int a;', 'static a: const unsigned long long;'],
    [
      '_Complex long double a; _Float32 _Complex b; unsigned __int128 c;',
      'a: complex long double; b: complex float; c: unsigned int128;',
    ],
    [
      '_Atomic(int *) a; _Atomic long b; _BitInt(7) unsigned c;',
      'a: typeof(<ptr int>); b: atomic long; c: unsigned bits(7);',
    ],
    ['constexpr bool a = true; static thread_local int b;', 'constexpr a: bool = true; static thread b: int;'],
    [
      'typedef float _Float32; typedef int bool; bool typeof, asm, inline;',
      'typedef _Float32: float; typedef bool: int; typeof: bool, asm: bool, inline: bool;',
    ],
    [
      '_Alignas(long) char a; _Static_assert(1, "a" "b"); asm("nop");',
      'a: char @aligned((alignof <long>)); assert 1; asm(|||);',
    ],
    [
      'struct __attribute__((__packed__)) s { int a : 2, : 0; union { int b; }; char c[] };',
      'struct s {a: int bits 2, int bits 0; union {b: int;}; c: [] char;} @packed;',
    ],
    ['enum e : unsigned char { A [[deprecated]] = 1, B, };', 'enum e of unsigned char {A=1 B};'],
    ['int a[] = { [0 ... 2] = 1, [3].x = {}, [4] 5, y: 6, };', 'a: [] int = {[0..2] 1, [3].x {}, [4] 5, .y 6};'],
    [
      'int f(char *) __asm__("" "g") __attribute__((nonnull(1), const));',
      'f: fn(ptr char) int @nonnull(1) @const as g;',
    ],
    ['[[gnu::cleanup(g)]] int *__attribute__((x(a=b=, 1))) p;', 'p: ptr int @cleanup(g) @x;'],
    [
      '__declspec(dllimport) int __stdcall f(int (__cdecl *g)(void));',
      'f: fn(g: ptr fn() int @cdecl) int @dllimport @stdcall;',
    ],
    ['__interrupt void f(char __far *p) {}', 'f: fn(p: ptr char @far) void @interrupt {}'],
    ['char *f(a, b, c) char *c; register long a; { }', 'f: oldfn(register a: long, b: int, c: ptr char) ptr char {}'],
    ['main(n) { } static x = 1; *g();', 'main: oldfn(n: int) int {} static x: int = 1; g: oldfn() ptr int;'],
    ['void (*f(a))() int a; {}', 'f: oldfn(a: int) ptr oldfn() void {}'],
  ])('%s', checkFile);
});

describe('names from a missing header', () => {
  test.each([
    ['U x; U *y = 0; U const z; U (*g)(int);', 'x: U; y: ptr U = 0; z: const U; g: ptr fn(int) U;'],
    [
      '(U *)p; (U)a; (U)1; (u_t)-1; (U){0}; (U (*)(int))f;',
      '(<ptr U> p); (<U> a); (<U> 1); (<u_t> (- 1)); <U>{0}; (<ptr fn(int) U> f);',
    ],
    ['(U)-1; (g)(a); g(*p); U * 2; sizeof(U *);', '(U - 1); g(a); g((* p)); (U * 2); (sizeof <ptr U>);'],
    ['va_arg(p, U); offsetof(U, m);', 'va-arg(p <U>); offsetof(<U>.m);'],
  ])('%s', checkBody);

  test.each([
    ['U f(V, W *w), g(V, W);', 'f: fn(V, w: ptr W) U, g: fn(V, W) U;'],
    ['struct s { U a; V *b; };', 'struct s {a: U; b: ptr V;};'],
    [
      'API int CALL f(void) PRINTF(1, 2); API FILE *g(FILE *const h);',
      'f: fn() int @API @CALL @PRINTF; g: fn(h: const ptr FILE) ptr FILE @API;',
    ],
    ['word WINAPI f(LPVOID p) {} WORD w UNUSED;', 'f: fn(p: LPVOID) word @WINAPI {} w: WORD @UNUSED;'],
    ['int MAX; int __x, *__y;', 'MAX: int; __x: int, __y: ptr int;'],
  ])('%s', checkFile);
});

describe("other compilers' words", () => {
  test.each([
    ['void __interrupt(high_priority) f(void) {}', 'f: fn() void {}'],
    ['void f(void) interrupt 1 using 2 {}', 'f: fn() void {}'],
    ['void f(void) __interrupt(3) __using(1) {}', 'f: fn() void {}'],
    ['char port @ 0x05; char r @ "NOINIT"; char s @ (4 + 1) = 2;', 'port: char; r: char; s: char = 2;'],
    ['__sfr __at(0x80) P0; sbit LED = 0x90; int x _at_ 0x10;', 'P0: char; LED: bool = 0x90; x: int;'],
    ['char code table[2];', 'table: [2] char @code;'],
    [
      'int code, data, sfr, *using; int interrupt(int);',
      'code: int, data: int, sfr: int, using: ptr int; interrupt: fn(int) int;',
    ],
  ])('%s', checkFile);

  test.each([
    ['__pragma(warning(disable: 4)) f();', 'f();'],
    ['__try { f(); } __except (a) { b; } __try { c; } __finally { p; }', '{{f();} if(a {b;} _)} {{c;} {p;}}'],
    ['__asm { call f } a;', 'broken(call f) a;'],
  ])('%s', checkBody);
});
