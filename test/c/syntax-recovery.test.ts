import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { declarationsOf, read, readBody, show } from './syntax-support.js';

/** `§` marks where the one finding starts. */
describe('a broken statement spoils no other', () => {
  test.each([
    ['a = b + §; f();', "Expected an expression before ';'.", 'broken(a b) f();'],
    ['p->§; f();', "Expected a member's name before ';'.", 'broken(p) f();'],
    ['f(a, b§; c;', "Expected ')' before ';'.", 'broken(f a b) c;'],
    ['f(a)§); c;', "Expected ';' before ')'.", 'broken(f a) c;'],
    ['a = §b c = 1;', "Expected ';' after 'b'.", '(a = b); (c = 1);'],
    ['p-> §if (a) f();', "Expected a member's name before 'if'.", 'broken(p) if(a f(); _)'],
    ['if (a == §) f(); else c;', "Expected an expression before ')'.", 'if(broken(a) f(); c;)'],
    ['while (a §{ f(); } c;', "Expected ')' before '{'.", 'while(broken(a) {f();}) c;'],
    ['for (a = 0; a < §; a++) { f(); } c;', "Expected an expression before ';'.", 'broken(a a a) {f();} c;'],
    ['f(p) §{ f(); } c;', "Expected ';' before '{'.", 'broken(f p) {f();} c;'],
    ['T x = §, y; f();', "Expected an expression before ','.", 'x: T = broken(), y: T; f();'],
    ['T x[] = { a, b §c, f };', "Expected ',' or '}' before 'c'.", 'x: [] T = {a, broken(b c), f};'],
    ['T x[] = { a, b§; f();', "Expected ',' or '}' before ';'.", 'x: [] T = broken(a b); f();'],
    ['a = §T; f();', "Expected an expression, but 'T' is a type.", 'broken(a T) f();'],
    ['§else f();', "This 'else' has no 'if'.", 'broken(f)'],
    ['§a++ = 1; f();', 'This is not a valid expression.', 'broken(a) f();'],
    ['a; §@; b;', "Expected an expression before '@'.", 'a; broken() b;'],
    ['if (a) b; §} c; return;', "This '}' ends the function, but statements follow it.", 'if(a b; _) c; return(_)'],
  ])('%s', (marked, message, expected) => {
    const body = marked.replace('§', '');
    const { text, findings, tree } = readBody(body);
    expect(tree).toBe(expected);
    expect(findings).toMatchObject([
      { code: 'syntax', message, span: { start: text.lastIndexOf(body) + marked.indexOf('§') } },
    ]);
  });
});

describe('a broken declaration spoils no other', () => {
  const rest = 'static int table[] = { 1 }; int last(void) { return 0; }';
  test.each([
    'int a',
    'int a = 1',
    'int a =',
    'int a[] = { 1, 2;',
    'int f(void)',
    'int f(int a,',
    'int f(int a { return a; }',
    'void f(void) { if (1) { f(); }',
    'void f(void) { if (1) { f(); f(); } int b;',
    'void f(void) { if (1) f(); } f(); }',
    'struct s { int a; }',
    'struct s { int a; int +; int b; };',
    'enum e { A, B',
    'enum e { A, B;',
    'typedef',
    'typedef int T; struct s { int a; } T *f(T);',
    'int _Static_assert(1); _Static_assert(1);',
    'half',
    'return 0;',
    '}',
    ')',
    '"text"',
  ])('%s', (broken) => {
    const { nodes, findings } = read(`${broken}\n${rest}`);
    expect(nodes.slice(-2).map(show)).toEqual(read(rest).nodes.map(show));
    expect(findings.map(({ code }) => code)).toEqual(['syntax']);
  });

  test('a function that is never closed ends before the next', () => {
    const { nodes, findings } = read('void f(void) { int a; g(a);\nint g(int b) { return b; }');
    expect(nodes.map(show)).toEqual(['f: fn() void {a: int; g(a);}', 'g: fn(b: int) int {return(b)}']);
    expect(findings).toHaveLength(1);
  });
});

describe('size', () => {
  const N = 100_000;
  test.each([
    ['parentheses', `int a = ${'('.repeat(N)}1${')'.repeat(N)};`],
    ['unclosed parentheses', `int a = ${'('.repeat(N)};`],
    ['subscripts', `int a = ${'b['.repeat(N)}1${']'.repeat(N)};`],
    ['calls', `int a = ${'f('.repeat(N)}1${')'.repeat(N)};`],
    ['prefix operators', `int a = ${'!'.repeat(N)}1;`],
    ['casts', `int a = ${'(int)'.repeat(N)}1;`],
    ['conditions', `int a = ${'1 ? '.repeat(N)}1${' : 1'.repeat(N)};`],
    ['initialisers', `int a = ${'{'.repeat(N)}${'}'.repeat(N)};`],
    ['blocks', `void f() ${'{'.repeat(N)}${'}'.repeat(N)}`],
    ['statements', `void f() { ${'if (1) '.repeat(N)}; }`],
    ['functions', `${'void f() {'.repeat(N)}${'}'.repeat(N)}`],
    ['structures', `${'struct { '.repeat(N)}${'} a;'.repeat(N)}`],
    ['pointers', `int ${'*'.repeat(N)}a;`],
    ['arrays', `int a${'[1]'.repeat(N)};`],
    ['declarators', `int ${'('.repeat(N)}a${')'.repeat(N)};`],
    ['parameters', `int f${'(int '.repeat(N)}${')'.repeat(N)};`],
    ['typeof', `${'typeof('.repeat(N)}int${')'.repeat(N)} a;`],
    ['attributes', `int ${'__attribute__((a(int '.repeat(N)}${')))'.repeat(N)} a;`],
  ])('deep %s give one limit, and the rest is read', (_, text) => {
    const { nodes, findings } = read(`${text} int last;`);
    expect(findings.map(({ code }) => code)).toEqual(['limit']);
    expect(show(nodes.at(-1))).toBe('last: int;');
  });

  test.each([
    ['members', `${'struct s { int a; '.repeat(60)}${'int b; } ) '.repeat(60)}`],
    ['unclosed members', `${'struct s { int * int a; '.repeat(60)}`],
    ['members that run on', `${'struct { struct s { int a; '.repeat(60)}${'int b; } + '.repeat(60)}`],
    ['attributes', `int ${'__attribute__((a(struct { int b ))) '.repeat(60)};`],
  ])('broken %s are not read again at each level', (_, text) => {
    expect(read(text).findings).not.toEqual([]);
  });

  test.each([
    ['table', `int a[] = { ${'{ 1, f },'.repeat(N)} };`, 'initializer-list', N + 1],
    ['else if', `void f() { ${'if (a) b; else '.repeat(N)}; }`, 'if', N],
    ['labels', `void f() { switch (a) ${'case 1: '.repeat(N)}; }`, 'case', N],
    ['sum', `int a = ${'1 + '.repeat(N)}1;`, 'binary', N],
    ['commas', `int a = (${'1, '.repeat(N)}1);`, 'binary', N],
    ['assignments', `int a = ${'b = '.repeat(N)}1;`, 'assignment', N],
    ['conditions', `int a = ${'b ? 1 : '.repeat(N)}1;`, 'conditional', N],
    ['members', `int a = b${'->c'.repeat(N)};`, 'member', N],
  ])('a long %s is no nesting', (_, text, kind, expected) => {
    const { nodes, findings } = read(text);
    expect(findings).toEqual([]);
    expect(partsOf(nodes).filter((part) => part.kind === kind)).toHaveLength(expected);
  });
});

function partsOf(root: object) {
  const parts: { kind?: string; first?: number; last?: number }[] = [root];
  for (const part of parts)
    for (const value of Object.values(part as object)) if (value && typeof value === 'object') parts.push(value);
  return parts;
}

test('mutated and truncated text is read to its end, with every range inside its declaration', () => {
  const words = `typedef struct s { int a : 2 ; union { char * b [ 3 ] ; } ; } T ; enum e : int { A = 1 , B } ;
    static T t [ ] = { [ 0 ... 1 ] . a = sizeof ( T ) , { 1 } } ; int old ( a , b ) char * b ; { return a ; }
    extern void ( * g ( int , ... ) ) ( void ) asm ( "g" ) __attribute__ ( ( weak , aligned ( 8 ) ) ) ;
    API U f ( T * p , U u ) { __label__ x ; for ( int i = 0 ; i < 2 ; i ++ ) if ( ! p -> a ) goto * && x ; else do u = ( U ) 1 ; while ( 0 ) ;
    switch ( u ) { case 1 : default : x : break ; } asm ( "" : "=r" ( u ) ) ; [ [ a ] ] typeof ( u ) v = ( { u ? : 1 ; } ) ;
    _Static_assert ( 1 , "" ) ; return _Generic ( u , int : __builtin_offsetof ( T , b [ 1 ] ) , default : ( T ) { 0 } ) ; }`.split(
    /\s+/,
  );
  const edit = fc.tuple(fc.nat(words.length), fc.nat(3), fc.array(fc.constantFrom(...words), { maxLength: 2 }));
  const property = fc.property(fc.array(edit, { maxLength: 6 }), fc.nat(2 * words.length), (edits, length) => {
    const mutated = edits
      .reduce((list, [at, removed, added]) => list.toSpliced(at, removed, ...added), words)
      .slice(0, length);
    for (const declaration of declarationsOf(mutated.join(' '))) {
      const { node, findings } = declaration.parse();
      const { length } = declaration.tokens;
      const parts = partsOf(node);
      expect(parts.filter(({ first = 0, last = 0 }) => first < 0 || first > last || last >= length)).toEqual([]);
      expect(declaration.names.filter(({ text, token }) => declaration.tokens[token]?.text !== text)).toEqual([]);
      if (parts.some(({ kind }) => kind === 'broken')) expect(findings).not.toEqual([]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
});
