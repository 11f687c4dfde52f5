/** Feeds damaged constraint files to the parser and the solver. `npm run fuzz constraints` runs it for longer. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SolvedFile } from '../../server/src/constraints/solved-file.js';
import { mutate } from '../support/mutate.js';
import { Random } from '../support/random.js';

const EDITS_PER_SEED = 100;
const SEEDS = Number(process.env.FUZZ_RUNS ?? 500) / EDITS_PER_SEED;
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 0);
/** A file that keeps the text being read, since a hang reports nothing. */
const LAST_INPUT = process.env.FUZZ_LAST_INPUT;

const CASES = 'test/constraints/cases';
const SAMPLES = readdirSync(CASES)
  .sort()
  .map((name) => readFileSync(`${CASES}/${name}`, 'utf8').replace(/ *#.*/g, ''));

const SCRAPS = [
  ...'( ) [ ] { } , ; : | & ~ + - = <= ?= # 0 1 2 99999999999999999999 \0 \r \n 😀 \ud800'.split(' '),
  ...'constructor var if then pat proj system schema where end option set term flow row __proto__'.split(' '),
  ...['\noption form = inductive\n', '\noption hashConsing = off\n', '\nend\n'],
];

function faultsOf(text: string, random: Random) {
  if (LAST_INPUT) writeFileSync(LAST_INPUT, text);
  try {
    const solved = new SolvedFile('f', text);
    solved.solutions();
    const spans = solved.findings.flatMap(({ span, trace = [] }) => [span, ...trace.map((step) => step.span)]);
    for (let count = 0; count < 5; count++) {
      const offset = random.below(text.length + 2);
      const steps = solved.why(offset, solved.noteAt(offset)?.lines[0] ?? '') ?? [];
      spans.push(...steps.map(({ span }) => span), ...[solved.definitionAt(offset) ?? []].flat());
    }
    return spans.filter(({ start, end }) => !(0 <= start && start <= end && end <= text.length));
  } catch (error) {
    return [(error as Error).stack];
  }
}

test.each(Array.from({ length: SEEDS }, (_, index) => FIRST_SEED + index))(
  'damaged text is solved, and every place in the answers is inside it (seed %i)',
  (seed) => {
    const random = new Random(seed);
    for (let edit = 0; edit < EDITS_PER_SEED; edit++) {
      const text = mutate(random.pick(SAMPLES), random, SCRAPS);
      expect(faultsOf(text, random), text).toEqual([]);
    }
  },
);
