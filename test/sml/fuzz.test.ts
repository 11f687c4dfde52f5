/** Feeds damaged Standard ML to every pass. `npm run fuzz sml` runs it for longer, on real programs. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { isSource } from '../../server/src/sml/project/description.js';
import { Random } from '../support/random.js';
import { generateProgram } from './generated/programs.js';
import { load, PRECISIONS, Project } from './support.js';

const EDITS_PER_FILE = 10;
const FILES = Number(process.env.FUZZ_RUNS ?? 150) / EDITS_PER_FILE;
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 0);
const LAST_INPUT = process.env.FUZZ_LAST_INPUT;
/** Larger files are cut short, which is a mutation too. */
const MOST_CHARACTERS = 12_000;
const MOST_SHRINKS = 1000;

const SAMPLES = (process.env.FUZZ_FOLDERS ?? 'test/sml/programs').split(delimiter).map((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter(isSource)
    .sort()
    .map((name) => join(folder, name)),
);

const SCRAPS =
  `( ) [ ] { } #[ , ; _ ... | = => -> : :> # #1 * . " #" \\ (* *) ' 'a ''a 0 ~1 0w1 0x 1e999 "s" \0 :: ref nil
  abstype and andalso as case datatype do else end exception fn fun handle if in infix infixr let local nonfix of op open
  orelse raise rec then type val with withtype while eqtype functor include sharing sig signature struct structure where
  int exn list Div List.map use`.split(/\s+/);

/** An ending, a text to damage, and one that keeps the source in the program. */
const DESCRIPTIONS = [
  [
    '.mlb',
    '$(SML_LIB)/basis/basis.mlb basis B = bas local "a.sml" in structure S = T end end ann "x" in open B a.sml end',
    'a.sml',
  ],
  [
    '.cm',
    'Library (1.0) structure S is\n$/basis.cm\n#if defined(A) || (B < 2)\nb.grm : yacc\n#else\na.sml\n#endif\n',
    'Group is a.sml',
  ],
];

function wordsOf(text: string): string[] {
  return text.match(/[\w']+|\s+|[^]/g) ?? [];
}

function mutate(text: string, random: Random) {
  const words = wordsOf(text);
  const names = words.flatMap((word, index) => (/^[\w']/.test(word) && !SCRAPS.includes(word) ? index : []));
  // One name for another leaves the syntax whole, and so reaches the later passes.
  for (let count = names.length > 0 ? random.below(12) : 0; count > 0; count--)
    words[random.pick(names)] = words[random.pick(names)];
  for (let count = random.below(random.oneIn(4) ? 40 : 4); count > 0; count--) {
    const [at, elsewhere] = [random.below(words.length + 1), random.below(words.length + 1)];
    const kind = random.below(3);
    if (kind === 0) words.splice(at, random.below(2), ` ${random.pick(SCRAPS)} `);
    else if (kind === 1) words.splice(at, 1 + random.below(random.oneIn(4) ? 30 : 2));
    else words.splice(at, 0, ...words.slice(elsewhere, elsewhere + random.below(20)));
  }
  return words.slice(0, random.oneIn(8) ? random.below(words.length) : undefined).join('');
}

function sample(seed: number, random: Random) {
  const text = random.oneIn(6)
    ? generateProgram(seed, 20)
        .map((line) => line.text)
        .join('\n')
    : readFileSync(random.pick(random.pick(SAMPLES)), 'latin1');
  return text.replace(/\(\*(?:(?!\(\*)[^])*?\*\)|^ +/gm, '').slice(0, MOST_CHARACTERS);
}

/** What goes wrong when every kind of question is asked. */
function faultOf(files: Record<string, string>, project: Project, seed: number) {
  const random = new Random(seed);
  try {
    const { answers, findings } = project.load(files);
    const spans = [...findings.flatMap(({ span, trace = [] }) => [span, ...trace.map((step) => step.span)])];
    for (const { span } of answers.calls()) spans.push(span);
    for (let count = 0; count < 4; count++) {
      const offset = random.below(files['a.sml'].length);
      for (const ask of ['values', 'definitionAt', 'noteAt', 'callsAt'] as const) answers[ask]('/a.sml', offset);
      for (const { name } of answers.raises('/a.sml', offset)?.raises ?? []) answers.why('/a.sml', offset, name);
    }
    const stray = spans.find(
      ({ file, start, end }) => !(0 <= start && start <= end && end <= files[file.slice(1)].length),
    );
    // Mutation makes nothing large, so a limit stands for a pass that went round in circles.
    return stray ? `misplaced: ${JSON.stringify(stray)}` : findings.find(({ code }) => code === 'limit')?.message;
  } catch (error) {
    return (error as Error).stack?.split('\n', 4).join();
  }
}

/** The smallest text found, by leaving out ever shorter stretches, that still `fails`. */
function shrink(text: string, fails: (text: string) => boolean) {
  let words = wordsOf(text);
  let attempts = 0;
  for (let size = words.length >> 1; size > 0; size = Math.floor(size / 1.5))
    for (let at = words.length - size; at >= 0 && attempts++ < MOST_SHRINKS; at -= size)
      if (fails(words.toSpliced(at, size).join(''))) words = words.toSpliced(at, size);
  return words.join('');
}

function textsOf({ findings }: ReturnType<typeof load>) {
  return findings.map((finding) => JSON.stringify(finding)).sort();
}

test.each(Array.from({ length: FILES }, (_, index) => FIRST_SEED + index))(
  'damaged text is answered for, as it is after a cold start (seed %i)',
  async (seed) => {
    // What a `WeakRef` names, such as the solver's hooks, is kept until the event loop turns.
    await setImmediate();
    const random = new Random(seed);
    const precision = random.pick(PRECISIONS);
    const project = new Project(precision);
    const original = sample(seed, random);
    const [ending, description, whole] = random.pick(DESCRIPTIONS);
    const described = { [`damaged${ending}`]: mutate(description, random), [`whole${ending}`]: whole };
    for (let edit = 0; edit < EDITS_PER_FILE; edit++) {
      const others = edit === 0 ? described : { 'b.sml': original.slice(-300) };
      const files = { ...others, 'a.sml': mutate(original, random) };
      if (LAST_INPUT) writeFileSync(LAST_INPUT, `(* seed ${seed}, ${precision} *)\n${files['a.sml']}`);
      const fault = faultOf(files, project, seed);
      if (fault) {
        const fails = (text: string) => Boolean(faultOf({ ...files, 'a.sml': text }, new Project(precision), seed));
        expect.fail(`${fault}, for ${JSON.stringify(others)} and:\n${shrink(files['a.sml'], fails)}`);
      }
      if (edit === EDITS_PER_FILE - 1) expect(textsOf(project.load(files))).toEqual(textsOf(load(files, precision)));
    }
  },
);
