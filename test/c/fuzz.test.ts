/** Feeds damaged C to the compiler. `npm run fuzz c` runs it for longer, on real programs. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { createCompiler } from '../../server/src/c/compiler.js';
import { cLanguage } from '../../server/src/c/language.js';
import { readFileContent } from '../../server/src/workspace/files/disk.js';
import { generateProgram } from '../pointer-programs/generate.js';
import { mutate, wordsOf } from '../support/mutate.js';
import { Random } from '../support/random.js';
import { verify } from './lower-verify.js';
import { NO_FLAGS } from './preprocess-support.js';

const EDITS_PER_FILE = 10;
const FILES = Number(process.env.FUZZ_RUNS ?? 100) / EDITS_PER_FILE;
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 0);
/** A file that keeps the text being read, since a hang reports nothing. */
const LAST_INPUT = process.env.FUZZ_LAST_INPUT;
/** Larger files are cut short, which is a mutation too. */
const MOST_CHARACTERS = 30_000;

/** A fault that depends on the edits before it does not shrink, and must not hold up the tests. */
const MOST_SHRINKS = 300;

const SAMPLES = (process.env.FUZZ_FOLDERS ?? 'server/src/c/library/models').split(delimiter).map((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.c'))
    .sort()
    .map((name) => resolve(join(folder, name))),
);

const SCRAPS = [
  ...'( ) [ ] { } ; , * & . -> ... = ? : # ## " \' \\ /* */ // <% %: @ \0 0 -1 1e999 0x 99999999999999999999 "s"'.split(
    ' ',
  ),
  ...'struct union enum typedef void int static extern const sizeof typeof _Generic _Atomic __auto_type asm'.split(' '),
  ...'if else for do while switch case default goto return break continue __label__ && ({ }) [[ ]] [] ()'.split(' '),
  ...['__attribute__((cleanup(free)))', '__attribute__((', '__builtin_va_arg(', '__builtin_offsetof(', '_Pragma('],
  ...[
    'if',
    'else',
    'endif',
    'elif 1',
    'define',
    'define int',
    'define f(...)',
    'include',
    'line 1',
    'pragma pack(1)',
  ].map((directive) => `\n#${directive} `),
  '\n#include __FILE__\n',
  ...[
    '__asm',
    '__asm mov',
    '__endasm',
    '\n#asm\n',
    '\n#endasm\n',
    '??<',
    '??>',
    '\n??=',
    '??/\n',
    'EACH(a, b)',
    '(char *)',
  ],
  '\\\n',
  '\r',
];

function sample(seed: number, random: Random) {
  const texts = new Map<string, string | undefined>();
  let path = '/generated/left.c';
  if (random.oneIn(3)) {
    const { files } = generateProgram(seed, { journeys: 3, steps: 3, depth: 2 });
    texts.set(path, Object.values(files).join('').replaceAll('#include "shared.h"', ''));
  } else {
    path = random.pick(random.pick(SAMPLES));
    texts.set(path, readFileSync(path, 'utf8').slice(0, MOST_CHARACTERS));
  }
  const read = (name: string) => (texts.has(name) ? texts : texts.set(name, readFileContent(name).text)).get(name);
  return { path, texts, files: { read } };
}

/** The smallest text found, by leaving out ever shorter stretches, that still `fails`. */
function shrink(text: string, fails: (text: string) => boolean) {
  let words = wordsOf(text);
  let attempts = 0;
  for (let size = words.length >> 1; size > 0; size = Math.floor(size / 1.5)) {
    for (let at = words.length - size; at >= 0 && attempts++ < MOST_SHRINKS; at -= size) {
      const fewer = words.toSpliced(at, size);
      if (fails(fewer.join(''))) words = fewer;
    }
  }
  return words.join('');
}

test.each(Array.from({ length: FILES }, (_, index) => FIRST_SEED + index))(
  'damaged text gives a well-formed unit, the same as from a fresh compiler (seed %i)',
  (seed) => {
    const random = new Random(seed);
    const { path, texts, files } = sample(seed, random);
    const job = { path, options: { ...NO_FLAGS, guessedFolders: [dirname(dirname(path)), '/usr/include/csmith'] } };
    const original = texts.get(path) ?? '';
    const compiler = createCompiler();
    const faultsOf = (text: string) => {
      texts.set(path, text);
      if (LAST_INPUT) writeFileSync(LAST_INPUT, `/* seed ${seed}, from ${path} */ ${text}`);
      try {
        const unit = compiler.compile(job, files);
        const misplaced = unit.findings.filter(({ span: { file, start, end } }) => {
          return !(0 <= start && start <= end && end <= (files.read(file)?.length ?? Infinity));
        });
        return [...verify(unit), ...misplaced.map(({ message }) => `misplaced: ${message}`)];
      } catch (error) {
        return [(error as Error).stack?.split('\n', 4).join()];
      }
    };

    for (let edit = 0; edit < EDITS_PER_FILE; edit++) {
      const text = mutate(original, random, SCRAPS);
      if (faultsOf(text).length === 0) continue;
      const smallest = shrink(text, (candidate) => faultsOf(candidate).length > 0);
      expect.fail(`${faultsOf(smallest).join('; ')}, for:\n${smallest}`);
    }
    const [edited, fresh] = [compiler, createCompiler()].map((each) => {
      const { findings, bodies } = each.compile(job, files);
      return JSON.stringify([findings, bodies.map(({ symbol, places }) => [symbol, places.spans.join()])], null, 1);
    });
    expect(edited).toBe(fresh);

    const answers = cLanguage.createLinker().link([compiler.compile(job, files)], { precision: 'balanced' });
    expect(() => [answers.findings(), answers.calls?.()]).not.toThrow();
  },
);

test.each([
  'void none(void); int a = -none(), b = none() << 1;',
  'struct box { struct box {}; struct box; } a; struct bag { struct bag { int *p; } b; } c;',
])('%s gives a well-formed unit', (text) => {
  expect(verify(createCompiler().compile({ path: '/main.c', options: NO_FLAGS }, { read: () => text }))).toEqual([]);
});
