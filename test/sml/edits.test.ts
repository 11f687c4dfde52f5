import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { generateProgram } from './generated/programs.js';
import { load, PRECISIONS, Project } from './support.js';

const SEEDS = Number(process.env.SML_EDIT_SEEDS ?? 2);

/** Each stands for the condition `spent ()`, with which every generated function begins. */
const CONDITIONS = [
  'spent ()',
  '(raise Chr)',
  '(spent () orelse raise Span)',
  '(spent () handle Div => true)',
  '(spent () orelse 1 div !fuel = 0)',
  'List.exists (fn n => hd [] = n) [1]',
  '(let exception Stop of unit -> bool in (raise Stop spent) handle Stop f => f () end)',
  '(fuel := 7; spent ())',
  'null (CommandLine.arguments ())',
];

function filesOf(lines: readonly string[]) {
  const parts = lines.join('\n').split(/\n(?=val _)/);
  const files = Object.fromEntries(parts.map((text, part) => [`f${part}.sml`, text]));
  return { ...files, 'all.mlb': Object.keys(files).join(' ') };
}

describe.each(PRECISIONS)('at precision %s', (precision) => {
  test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
    'edits in bodies end as a cold start does (seed %i)',
    (seed) => {
      const random = new Random(seed);
      const original = generateProgram(40 + seed, 45).map(({ text }) => text);
      const editable = original.flatMap((text, index) => (text.includes('if spent ()') ? index : []));
      const [lines, project] = [[...original], new Project(precision)];
      const seen = new Set<string>();
      for (let round = 0; round < 10; round++) {
        const index = random.pick(editable);
        lines[index] = original[index].replace('if spent ()', `if ${random.pick(CONDITIONS)}`);
        const [settled, fresh] = [project.load(filesOf(lines)), load(filesOf(lines), precision)];
        expect(fresh.codes).not.toContain('type-error');
        expect(settled.findings).toEqual(fresh.findings);
        const asked = lines[index].slice(0, lines[index].indexOf(' ('));
        expect(settled.values(`${asked} (@`)).toEqual(fresh.values(`${asked} (@`));
        expect(settled.answers.indirectCallsIn(settled.at(lines[index])[0])).toEqual(
          fresh.answers.indirectCallsIn(fresh.at(lines[index])[0]),
        );
        const name = `${asked.replace('fun ', 'fun @')} (`;
        expect(settled.raises(name)).toEqual(fresh.raises(name));
        seen.add(JSON.stringify([fresh.findings.map(({ message }) => message), fresh.raises(name)?.raises.length]));
        if (random.oneIn(3)) while (settled.answers.prepare());
      }
      expect(seen.size).toBeGreaterThan(1);
    },
  );
});

describe('the work of an edit', () => {
  const BASE =
    'exception Bad val count = ref 0 fun check (n : int) = if n < 0 then raise Bad else n fun twice f x = f (f x)';
  const other = (index: number) =>
    `structure S${index} = struct val hook = ref check fun run n = twice (!hook) n div n val first = run ${index} end`;
  const own = (body: string) => `fun half n = n div 2 fun step (n : int) : int = ${body} val last = map step [1, 2]`;
  const BODIES = [
    'twice check n',
    'twice check (if n = 2 then raise Span else n)',
    'twice check (half n)',
    'twice check n',
  ];

  function workAmong(count: number, isPrepared: boolean) {
    const others = Object.fromEntries(Array.from({ length: count }, (_, index) => [`s${index}.sml`, other(index)]));
    const files = { 'all.mlb': `base.sml ${Object.keys(others).join(' ')} own.sml`, 'base.sml': BASE, ...others };
    const project = new Project();
    return BODIES.map((body, index) => {
      const { answers, findings } = project.load({ ...files, 'own.sml': own(body) });
      if (isPrepared && index === 0) while (answers.prepare());
      const statistics = answers.statistics();
      return {
        raisesSpan: findings.some(({ exception }) => exception === 'Span'),
        inferred: statistics['Standard ML files inferred'],
        steps: statistics['exception solving (steps)'],
        run: statistics['declarations in dry runs'],
      };
    }).slice(1);
  }

  test('for values does not grow either, and is none for a question that it has no bearing on', () => {
    const stepsAmong = (count: number) => {
      const others = Object.fromEntries(Array.from({ length: count }, (_, index) => [`s${index}.sml`, other(index)]));
      const files = { 'all.mlb': `base.sml ${Object.keys(others).join(' ')} own.sml`, 'base.sml': BASE, ...others };
      const project = new Project();
      return ['twice check n', 'twice half n'].flatMap((body) => {
        const { answers, values } = project.load({ ...files, 'own.sml': own(body) });
        return ['first = run 0', 'last'].map((place) => {
          const before = answers.statistics()['value solving (steps)'] ?? 0;
          expect(values(place)?.complete).toBe(true);
          return (answers.statistics()['value solving (steps)'] ?? 0) - before;
        });
      });
    };
    const steps = stepsAmong(10);
    expect(steps.map((count) => count > 0)).toEqual([true, true, false, true]);
    expect(stepsAmong(300)).toEqual(steps);
  });

  test.each([false, true])('does not grow with the files that it leaves alone (after idle time: %s)', (isPrepared) => {
    const [few, many] = [workAmong(10, isPrepared), workAmong(300, isPrepared)];
    expect(few.map(({ raisesSpan }) => raisesSpan)).toEqual([true, false, false]);
    expect(few[0].steps).toBeGreaterThan(0);
    few.forEach(({ steps, ...rest }, index) => {
      expect(many[index]).toMatchObject({ ...rest, inferred: 1, run: 3 });
      // The order in which nodes are visited may differ a little.
      expect(many[index].steps).toBeLessThanOrEqual(1.5 * steps);
    });
  });
});

test('a declaration is run again when a cell that it read holds something else', () => {
  const project = new Project();
  const codesWith = (size: number) =>
    project.load({
      'all.mlb': 'cells.sml set.sml use.sml',
      'cells.sml': 'val limit = ref 1 val table = Array.array (4, 1)',
      'set.sml': `val () = limit := ${size} val () = Array.update (table, 2, ${size} - 3)`,
      'use.sml': 'val a = Array.sub (table, !limit) val b = 1 div Array.sub (table, 2)',
    }).codes;
  const [subscript, div] = ['uncaught-exception Subscript', 'uncaught-exception Div'];
  expect([2, 4, 3, 2].map(codesWith)).toEqual([[], [subscript], [div], []]);
});
