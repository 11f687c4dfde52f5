/** The example analyses. A comment `// p: a b / a b c` gives the targets of `p` by Andersen, and by Steensgaard. */
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { callStrings } from 'whither/solver';
import { andersen } from '../../examples/facts/andersen.js';
import { steensgaard } from '../../examples/facts/steensgaard.js';
import { taint } from '../../examples/facts/taint.js';
import { factsOf, factsText } from './support.js';

const PROGRAMS = {
  'an assignment has a direction': `
    int a, b, *p, *q;
    int main(void) {
      p = &a; q = &b; p = q;
      int *x = p; // x: a b / a b
      int *y = q; // y: b / a b
    }`,
  'unification waits for a pointer': `
    int a, b; long none, p, q;
    int main(void) {
      p = none; q = none; p = (long)&a; q = (long)&b + 1;
      int *x = (int *)p; // x: a / a
      int *y = (int *)q; // y: b / b
    }`,
  'each call of a library function is its own': `
    #include <stdlib.h>
    #include <string.h>
    struct box { int *p; };
    int a, b;
    int main(void) {
      struct box *first = malloc(8), *second = calloc(1, 8), one, two; // first: malloc() / malloc()
      first->p = &a; second->p = &b;
      memcpy(&one, first, 8); memcpy(&two, second, 8);
      struct box three = two;
      int *x = one.p; // x: a / a
      int *y = three.p; // y: b / b
    }`,
  'calls through pointers, callbacks and variadic arguments': `
    #include <stdarg.h>
    #include <stdlib.h>
    int a, b, c, items[2];
    static int *any(int *fixed, ...) { va_list list; va_start(list, fixed); return va_arg(list, int *); }
    static int compare(const void *left, const void *right) { return 0; } // left: items / items
    int *(*pick)(int *, ...) = any;
    int main(void) {
      int *x = pick(&a, &b, &c); // x: b c / b c
      qsort(items, 2, sizeof(int), compare);
    }`,
  'what unseen code gives is not empty': `
    int **unseen(void); extern int *elsewhere;
    int main(int argc, char **argv) { // argv: (outside) / (outside)
      int *x = *unseen(); // x: (outside) / (outside)
      int *y = elsewhere; // y: (outside) / (outside)
      int *z = (int *)0x4000; // z: (outside) / (outside)
    }`,
};

test.each(Object.keys(PROGRAMS))('%s', async (name) => {
  const facts = await factsOf(PROGRAMS[name]);
  const analyses = [andersen(facts), steensgaard(facts)];
  const statements = [...facts.bodies.values()].flat();
  const marks = [...PROGRAMS[name].matchAll(/\/\/ (\w+): (.*)/g)];
  const found = marks.map(([, local]) => {
    const { to } = statements.find((statement) => statement.local === local);
    const names = ({ pointsTo }) => pointsTo(to).map((id) => facts.objects.get(id).name);
    return `// ${local}: ${analyses.map((analysis) => names(analysis).sort().join(' ')).join(' / ')}`;
  });
  expect(found).toEqual(marks.map(([mark]) => mark));
  for (const { system } of analyses) expect(system.inconsistencies()).toEqual([]);
});

const TAINTED = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char *same(char *text) { return text; }
static char *quoted(char *text) { char *copy = malloc(99); sprintf(copy, "'%s'", same(text)); return copy; }
int main(void) {
  char line[80], *home = getenv("HOME");
  fgets(line, sizeof line, stdin);
  system(strdup(line));
  system(same(home));
  system(same("date"));
  system(quoted(home));
  system(quoted("date"));
}`;

describe('taint', () => {
  const REAL = ['7 to 10', '7 to 12', '8 to 9'];
  test.each([
    [0, [...REAL, '7 to 11', '7 to 13']],
    [1, [...REAL, '7 to 13']],
    [2, REAL],
  ])('with call strings of length %i', async (length, expected) => {
    const flows = taint(await factsOf(TAINTED), callStrings(length));
    expect(flows.map(({ source, sink }) => `${source.line} to ${sink.line}`).sort()).toEqual(expected.sort());
  });
});

describe('the built command of the examples', () => {
  const run = (input, ...args) =>
    spawnSync(process.execPath, ['dist/examples/facts/main.js', ...args], { input, encoding: 'utf8' });

  test('prints indirect calls, and tainted commands', () => {
    const text = factsText({ 'a.c': 'void f(void) {}\nvoid (*p)(void) = f;\nint main(void) { p(); }' });
    for (const name of ['andersen', 'steensgaard'])
      expect(JSON.parse(run(text, name).stdout)).toEqual({
        file: 'a.c',
        line: 3,
        column: 18,
        callees: ['f'],
        outside: false,
      });
    expect(
      run(factsText({ 'a.c': TAINTED }), 'taint', '2')
        .stdout.trim()
        .split('\n'),
    ).toHaveLength(3);
  });

  test('refuses other input, and another version', () => {
    for (const input of ['', 'int x;', '{"format":"whither-facts","version":2}'])
      expect(run(input, 'andersen')).toMatchObject({ status: 2, stderr: expect.stringContaining('not version 1') });
    expect(run('', 'anderson')).toMatchObject({ status: 2, stderr: expect.stringContaining('usage') });
  });
});
