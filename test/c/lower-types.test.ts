import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { effects, lower } from './lower-support.js';

/** The value of each constant expression. */
function evaluate(declarations: string, expressions: readonly string[]): string[] {
  const calls = expressions.map((expression) => `use(${expression});`).join('\n');
  return effects(lower(`${declarations}\nvoid use(); void f(void) { ${calls} }`)).map((line) => line.slice(4, -1));
}

const FIXED: [string, number][] = [
  ['-1 < 0u', 0],
  ['-1 < 0ul + 0', 0],
  ['-1L < 0u', 1],
  ['(unsigned char)300 + (signed char)200', -12],
  ['-7 / 2 * 10 + -7 % 2', -31],
  ['~0u >> 28', 15],
  ['sizeof(1 ? 1 : 2L) + sizeof(0x80000000) + sizeof(2147483648)', 20],
  ["'\\377' + 'ab' + L'\\u20ac'", 33_293],
  ['sizeof "a\\n\\u20ac" + sizeof L"ab" + sizeof u"a"', 22],
  ['(int)2.9 + (_Bool)256', 3],
  ['0 && 1 / 0', 0],
  ['sizeof(enum wide) + sizeof(enum small) + C', 17],
  ['__builtin_types_compatible_p(int[], int[3]) + __builtin_types_compatible_p(long, long long)', 1],
  ['_Generic(1 ? (void *)0 : (int *)0, int *: 1, default: 2)', 1],
  ['_Generic("a", char *: 1, default: 2) + _Generic((short)1 + 1.0f, float: 10, default: 20)', 11],
  ['sizeof(1 ? (void *)(1 * 0L) : (int *)8) + sizeof(*(1 ? (void *)(1 * 0L) : (int *)8))', 12],
  ['sizeof(word) + sizeof(four) + sizeof(_Complex double)', 40],
  ['(char *)&((struct tail *)0)->items[2] - (char *)0', 24],
];
const FIXED_DECLARATIONS = `enum wide { A = 1L << 40 }; enum __attribute__((packed)) small { B = 7, C };
  typedef int word __attribute__((mode(DI))); typedef float four __attribute__((vector_size(16)));
  struct tail { char c; long items[]; };`;

test('constant expressions have the values that C gives them', () => {
  expect(
    evaluate(
      FIXED_DECLARATIONS,
      FIXED.map(([expression]) => expression),
    ),
  ).toEqual(FIXED.map(([, value]) => String(value)));
});

const hasGcc = spawnSync('gcc', ['-dumpmachine'], { encoding: 'utf8' }).stdout?.startsWith('x86_64-linux') === true;

/** Has GCC assert each of our values. */
function holdAgainstGcc(declarations: string, expressions: readonly string[]) {
  const values = evaluate(declarations, expressions);
  const assertions = expressions.map((expression, index) => `_Static_assert((${expression}) == ${values[index]}, "");`);
  const input = [declarations, ...assertions].join('\n');
  const { status, stderr } = spawnSync('gcc', ['-w', '-fsyntax-only', '-xc', '-'], { input, encoding: 'utf8' });
  const lines = input.split('\n');
  const refuted = Array.from(stderr.matchAll(/:(\d+):\d+: error/g), ([, line]) => lines[Number(line) - 1]);
  const record = /\br\d+/.exec(refuted[0] ?? '')?.[0];
  const at = lines.findIndex((line) => line.endsWith(` ${record};`));
  expect(refuted, lines.slice(at - 1, at + 1).join('\n')).toEqual([]);
  expect(status).toBe(0);
}

const INTEGERS = ['char', 'unsigned char', 'short', 'unsigned short', 'int', 'unsigned', 'long', 'unsigned long long'];

test.runIf(hasGcc)('random records are laid out as GCC does', () => {
  const attribute = fc.constantFrom(
    '',
    '',
    '',
    '',
    '__attribute__((packed))',
    '__attribute__((aligned(2)))',
    '__attribute__((aligned(16)))',
  );
  const member = fc.record({ type: fc.nat(12), form: fc.nat(5), size: fc.nat(8), attribute });
  const record = fc.record({
    union: fc.nat(4),
    members: fc.array(member, { minLength: 1, maxLength: 6 }),
    attribute,
    pack: fc.constantFrom('', '', '', '1', '2', '4'),
  });
  const expressions: string[] = [];
  const declarations = fc
    .sample(record, { seed: 3, numRuns: Number(process.env.WHITHER_RUNS ?? 400) })
    .map(({ union, members, attribute, pack }, id) => {
      const fields = members.map(({ type, form, size, attribute }, index) => {
        const name = [...INTEGERS, 'void *', 'long double', 'float', '__int128', id % 4 > 0 ? `r${id - 1}` : 'double'][
          type
        ];
        if (form < 2 && type < INTEGERS.length)
          return `${name} ${form === 0 || size === 0 ? '' : `m${index}`} : ${size} ${attribute};`;
        expressions.push(`__builtin_offsetof(r${id}, m${index})`);
        return `${name} m${index}${form === 2 ? `[${size}]` : ''} ${attribute};`;
      });
      expressions.push(`sizeof(r${id})`, `_Alignof(r${id})`);
      return `#pragma pack(${pack})\ntypedef ${union === 0 ? 'union' : 'struct'} { ${fields.join(' ')} } ${attribute} r${id};`;
    });
  holdAgainstGcc(declarations.join('\n'), expressions);
});

test.runIf(hasGcc)('random arithmetic is folded as GCC does', () => {
  const leaf = fc.constantFrom('0', '1', '7', '200', '65535', '3u', '0xffffffff', '5L', '4000000000', '9ull', "'a'");
  const { term } = fc.letrec<{ term: string }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      leaf,
      fc
        .tuple(fc.constantFrom('-', '~', '!', ...INTEGERS.map((type) => `(${type})`)), tie('term'))
        .map(([sign, a]) => `(${sign}${a})`),
      fc
        .tuple(tie('term'), fc.constantFrom('+', '-', '*', '&', '|', '^', '<', '>=', '==', '&&', '||'), tie('term'))
        .map((parts) => `(${parts.join(' ')})`),
      fc.tuple(tie('term'), fc.constantFrom('/ 3', '% 5u', '>> 2')).map((parts) => `(${parts.join(' ')})`),
      fc.tuple(tie('term'), tie('term'), tie('term')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    ),
  }));
  const terms = fc.sample(term, { seed: 4, numRuns: 500 });
  holdAgainstGcc(
    '',
    terms.flatMap((each) => [`(int)(${each} % 1000003)`, `sizeof(${each})`]),
  );
  holdAgainstGcc(
    FIXED_DECLARATIONS,
    FIXED.map(([expression]) => expression),
  );
});
