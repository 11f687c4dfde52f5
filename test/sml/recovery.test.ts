import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { check, load } from './support.js';

test.each([
  'fun broken x = (x + ',
  'fun broken x = let val y = x in y',
  'fun broken x = let val y = x',
  'fun broken x = if x then 1',
  'fun broken x = case x of 1 -> 2',
  'fun broken x = "unclosed',
  'fun broken x = [x, x) + 1',
  'val broken = fn => 1',
])('one syntax error, and the rest is analysed: %s', (broken) => {
  const { findings, codes, raises } = load(`${broken}\nfun user n = broken n\nval first = hd [1]\n`);
  expect(codes, JSON.stringify(findings)).toEqual(['syntax', 'uncaught-exception Empty']);
  if (!broken.includes('"')) expect(raises('user')?.complete).toBe(false);
});

test('a structure survives a fault in one of its members', () => {
  check(`
structure S = struct
  fun broken x = let val y = x in y
  fun first xs = hd xs (*= warn syntax *)
end
val n = S.first [1] (*= warn uncaught-exception Empty *)`);
});

test('a type error is reported once, and the code around it still raises', () => {
  check(`
    fun f n = (hd n; size 1) (*= warn type-error *) (*= raises f: Empty *)
    val x = nowhere 1 (*= warn type-error *)
    val y = (x + 1, x ^ "a")`);
});

test.each([
  ['parentheses', `val x = ${'('.repeat(20_000)}1${')'.repeat(20_000)}`],
  ['operators', `val x = ${'1 :: '.repeat(20_000)}nil`],
  ['arguments', `fun x f = f ${'1 '.repeat(20_000)}`],
  ['parameters', `fun x ${'_ '.repeat(20_000)} = 1`],
  ['a list pattern', `fun x [${'_, '.repeat(20_000)}_] = 1`],
  ['a type', `type t = int ${'list '.repeat(20_000)}`],
  ['structures', `${'structure S = struct '.repeat(5000)}${'end '.repeat(5000)}`],
  [
    'an exponential type',
    `val x = let fun f0 x = (x, x) ${Array.from({ length: 8 }, (_, n) => `fun f${n + 1} x = f${n} (f${n} x)`).join(' ')} in 1 end`,
  ],
  [
    'functors',
    `functor F0 () = struct end ${Array.from({ length: 30 }, (_, n) => `functor F${n + 1} () = struct structure A = F${n} () and B = F${n} () end`).join(' ')}`,
  ],
])('too deep: %s', (_, program) => {
  const { codes, answers } = load(`${program}\nval first = hd [1]`);
  expect(new Set(codes)).toEqual(new Set(['limit', 'uncaught-exception Empty']));
  expect(answers.calls().length).toBeGreaterThan(0);
});

test('long is not deep', () => {
  const many = (item: (n: number) => string, separator: string) =>
    Array.from({ length: 5000 }, (_, n) => item(n)).join(separator);
  const { codes, values } = load(`
    val list = [${many(String, ', ')}]
    fun chain x = ${many((n) => `if x = ${n} then ${n} else `, '')} (${many(() => '()', '; ')}; 0)
    fun table ${many((n) => `${n} = ${n}`, ' | table ')} | table _ = 0
    fun f0 x = hd x
    ${many((n) => `fun f${n + 1} x = f${n} x`, '\n')}
    val last = f5000 [7]`);
  expect(codes).toEqual(['uncaught-exception Empty']);
  expect(values('last')?.samples).toEqual(['7']);
  expect(values('list')?.finite).toBe(false);
});

test('no damage to a program makes any question throw', () => {
  const random = new Random(1);
  const programs = readdirSync('test/sml/programs').map((name) => readFileSync(`test/sml/programs/${name}`, 'utf8'));
  let damaged = 0;
  for (let round = 0; round < 150; round++) {
    const words = random
      .pick(programs)
      .replace(/\(\*.*?\*\)/g, '')
      .split(/(?<=\W)/);
    for (let count = 0; count < 3; count++)
      words.splice(random.below(words.length), random.below(3), random.pick(words));
    const text = words.join('');
    const { answers, codes } = load(text, random.pick(['fast', 'balanced', 'deep']));
    answers.calls();
    for (const ask of ['raises', 'values', 'definitionAt'] as const)
      answers[ask]('/main.sml', random.below(text.length));
    if (codes.includes('syntax') || codes.includes('type-error')) damaged++;
  }
  expect(damaged).toBeGreaterThan(100);
});

test('what a broken body or an unread functor can get at is no longer known in full', () => {
  check(`
fun quiet () = ()
structure Hooks = struct val close = ref quiet end
fun broken () = (Hooks.close := ) (*= warn syntax *)
fun run () = !Hooks.close () (*= callees ? quiet *) (*= raises run: ? *)
fun apply f = f () (*= callees ? quiet *)
val _ = (run (), apply quiet)
structure S = Unread (val apply = apply) (*= warn missing-include *)`);
});
