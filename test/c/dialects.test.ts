/** C that only some compilers accept, or that needs a header which is not there. */
import { describe, expect, test } from 'vitest';
import { createCompiler } from '../../server/src/c/compiler.js';
import { effects, JOB, lower, lowerAny, MAIN, OPTIONS, readerOf } from './lower-support.js';
import { check } from './points-to-support.js';

const MISSING = '#include "generated.h"\n';
const codes = (source: string) => lowerAny(source).findings.map(({ code }) => code);

test('trigraphs are read in code, and left alone in comments and strings', () => {
  const source = `??=define PICK(a, b) ??/
      a ??=??= b
    ??=if 0
    ??=else
    int low, high; // really??/
    int *table??(2??) = ??< &PICK(lo, w), &high ??>;
    ??=endif
    int main(int n) ??<
      n ??!= ??-n ??' 1 ??!??! "what??!";
      int *p = table??(n??);
      return *p; //= p -> low high
    ??>`;
  lower(source);
  check(source);
});

describe('assembly makes what it names unknown, and nothing else', () => {
  test.each([
    "#asm\n  mov _p, r0 ; it's set\n#endasm",
    '#pragma asm\n  mov p, r0\n#pragma endasm',
    '__asm mov p, eax',
    '_asm push eax _asm pop p ; a remark',
    'if (x) { __asm mov p, eax }',
    '#define SET __asm mov p, eax\nSET;',
    '__asm\n  mov _p, a\n__endasm;',
    '__asm { mov p, eax }',
    '__asm volatile\n("" : "=r"(y) : "r"(&p));',
  ])('%j', (assembly) => {
    const source = `int x, y;
      int main(void) {
        int *p = &x, *q = &y;\n${assembly}
        x = *q; //= q -> y
        return *p; //= p -> x +outside
      }`;
    lower(source);
    check(source);
  });

  test('at file scope', () => {
    const source = `static void run(int *p) {
        *p = 0; //= p -> +outside
      }\n#asm\n  call _run\n#endasm\nint main(void) { return 0; }`;
    lower(source);
    check(source);
  });
});

test.each([
  ['(char *)p += 2;', 'p = &p[2]'],
  ['((char *)p)++;', 'p = &p[1]'],
  ['(char *)p = c;', 'p = c'],
])('a cast can be assigned to: %s', (statement, effect) => {
  expect(effects(lower(`int *p; char *c; void f(void) { ${statement} }`))).toEqual([effect]);
});

describe('a macro that is not defined', () => {
  test.each(['list_walk(p, all) { if (n) continue; else break; }', 'for_each(p, all) if (n) break;', 'FETCH(p) n++;'])(
    'makes its arguments unknown: %s',
    (use) => {
      const source = `int x, y, *all;
        int main(int n) {
          int *p = &x, *q = &y;
          ${use}
          n = *q; //= q -> y
          return *p; //= p -> x +outside
        }`;
      expect(codes(source)).toEqual(['type-error']);
      expect(codes(MISSING + source)).toEqual(['missing-include']);
      check(source, { faulty: true });
    },
  );

  test('may assign to its argument where it looks like a call, if its name is in capitals', () =>
    check(
      `${MISSING}int x, y;
      int main(void) {
        int *p = &x, *q = &y;
        FETCH(p);
        fetch(q);
        x = *q; //= q -> y
        return *p; //= p -> x +outside
      }`,
      { faulty: true },
    ));

  test.each(['REGISTER(run);', 'REGISTER(1, run)', 'ALIGNED(64) REGISTER("name", run);'])(
    'at file scope spoils no other declaration: %s',
    (use) => {
      const source = `${MISSING}int x;
        static void run(int *p) {
          *p = 0; //= p -> +outside
        }
        ${use}
        static int *give(void) { return &x; }
        FORMAT(1, 2) int main(void) {
          int *q = give();
          return *q; //= q -> x
        }`;
      expect(new Set(codes(source))).toEqual(new Set(['missing-include']));
      check(source, { faulty: true });
    },
  );

  test('may stand before a type that is not declared either, time and again', () => {
    const source = `${MISSING}ALIGNED(64) word_t first[2];\nALIGNED(64) word_t second[2];`;
    expect(codes(source)).toEqual(['missing-include']);
  });

  test('is told from a function with an implicit int', () => {
    lower('twice(); twice(n) int n; { return 2 * n; } apply(f) int (*f)(); { return f(); }');
  });
});

describe('where a header is missing', () => {
  test.each([
    'void f(void) { g("%" FORMAT_64, 1); }',
    'void f(int n) { switch (n) { case 1: n++; FALL_THROUGH case 2: n--; } }',
    'void f(int n) { DISPATCH(n) { case 1: n++; } }',
    '#ifndef WORD_SIZE\n#error Run configure\n#endif',
    '#if AT_LEAST(1, 2)\n#endif',
  ])('what it would explain is no syntax error: %j', (source) => {
    expect(codes(source)).toContain('syntax');
    const [, ...rest] = lowerAny(MISSING + source).findings;
    expect(rest).toMatchObject([{ code: 'missing-include', message: expect.stringContaining('incomplete') }]);
  });

  test.each(['void f(int n) { n = n +; }', 'void f(struct s *p) { p->next 1; }', '#endif'])(
    'what it would not explain still is: %j',
    (source) => {
      expect(codes(MISSING + source)).toEqual(['missing-include', 'syntax']);
    },
  );
});

test('a fault inside a system header is no syntax error', () => {
  const job = { ...JOB, options: { ...OPTIONS, systemFolders: ['/system'] } };
  const files = { [MAIN]: '#define line(a) a\n#include <io.h>', '/system/io.h': 'int line(char *, int);' };
  expect(createCompiler().compile(job, readerOf(files)).findings).toMatchObject([
    { code: 'missing-include', span: { file: MAIN }, unreadCode: true },
  ]);
});

test('a guess does not take a wrapper for the header that it wraps', () => {
  const job = { ...JOB, options: { ...OPTIONS, guessedFolders: ['/project', '/loop'] } };
  const files = {
    [MAIN]: '#include "events.h"\nloop_t loop;',
    '/project/events.h': '#pragma once\n#include <events.h>',
    '/loop/events.h': 'typedef int loop_t;',
  };
  expect(createCompiler().compile(job, readerOf(files)).findings).toEqual([]);
});

test("Microsoft's source annotations need no header", () => {
  const source = `int x;
    _Success_(return != 0) static int get(_In_ int n, _Out_writes_(n) int **out) { *out = &x; return n; }
    int main(void) {
      int *p;
      get(1, &p);
      return *p; //= p -> x
    }`;
  lower(source);
  check(source);
});

describe('C++', () => {
  test.each([
    '#include <vector>\nusing namespace std;\nint B::f() { vector<int> v; return v.size(); }',
    'struct P {\n  P() : x(0) {}\n  int get() const { return x; }\n  int x;\n};\nint f(const P &p, int n = 0);',
    'enum class Mode { on, off };\nint f(int n = 0);',
    'class EXPORT Leaf final : Base {\n  Leaf();\n};\nint f(int n = 0);',
    'struct Base {\n  virtual ~Base();\n};\nint f(int n = 0);',
    'extern "C" {\nint f(int n = 0);\n}',
  ])('in a file that is read as C gets one remark: %j', (source) => {
    expect(lowerAny(source).findings).toMatchObject([
      { code: 'missing-include', message: expect.stringContaining('This is C++') },
    ]);
  });

  test('is not seen in broken C that has its keywords as names', () => {
    const source =
      'enum class { a }; int f(int class, int virtual, enum class template) { return class ? virtual : +; }';
    expect(codes(source)).toEqual(['syntax']);
  });
});
