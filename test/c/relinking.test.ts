/** An edit costs what it touches, and leaves what a fresh link gives. */
import { expect, test } from 'vitest';
import type { Answers } from '../../server/src/analysis/language.js';
import type { CUnit } from '../../server/src/c/ir/unit.js';
import { cLanguage } from '../../server/src/c/language.js';
import { sectionsOf } from '../../server/src/c/points-to/field/file/system.js';
import { Random } from '../support/random.js';
import { OPTIONS, readerOf } from './lower-support.js';

const SEEDS = Number(process.env.WHITHER_EDIT_SEEDS ?? 10);

/** Compiles only the files that have changed, as the workspace does. */
function editor() {
  const [compiler, linker] = [cLanguage.createCompiler(), cLanguage.createLinker()];
  const known = new Map<string, { text: string; unit: CUnit }>();
  const unitOf = (path: string, text: string) => {
    const earlier = known.get(path);
    if (earlier?.text === text) return earlier.unit;
    const unit = compiler.compile({ path, options: OPTIONS }, readerOf({ [path]: text }), undefined, earlier);
    known.set(path, { text, unit });
    return unit;
  };
  return (files: Record<string, string>) => {
    const units = Object.keys(files)
      .sort()
      .map((path) => unitOf(path, files[path]));
    return linker.link(units, { precision: 'balanced' });
  };
}

const PRELUDE = `#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
struct job { void (*run)(struct job *); struct job *next; void *data; };
struct task { void (*run)(struct job *); struct job *next; };
union either { struct job job; struct task task; };
extern jmp_buf *handler; extern struct job *queue;
struct job *make(void), *find(int); void work(struct job *), rest(struct job *), fail(void);
`;

/** A file has one choice from each row. */
const ROWS = [
  ['', 'struct job *queue;', 'struct job *queue = 0;', 'jmp_buf *handler;', 'static struct job one = { work };'],
  [
    ...[
      '',
      '',
      'void work(struct job *p) { queue = p->next; }',
      'void work(struct job *p) { if (!p->data) fail(); rest(p); }',
    ],
    '__attribute__((weak)) void work(struct job *p) { p->run(p); }',
    'static void own(struct job *p) { p->data = p; } void work(struct job *) __attribute__((alias("own")));',
  ],
  [
    '',
    '',
    'void rest(struct job *p) { work(p->next); }',
    'void rest(struct job *p) { p->run = work; p->next = find(1); }',
  ],
  [
    ...[
      '',
      '',
      'struct job *make(void) { return calloc(1, sizeof (struct job)); }',
      'struct job *make(void) { return find(0); }',
    ],
    'struct job *make(void) { struct job *p = malloc(sizeof *p); if (!p) fail(); p->run = rest; return p; }',
  ],
  ['', '', 'struct job *find(int n) { return n ? queue : 0; }', 'struct job *find(int n) { return make(); }'],
  [
    '',
    '',
    'void fail(void) { longjmp(*handler, 1); }',
    'void fail(void) { if (handler) longjmp(*handler, 1); exit(1); }',
  ],
  [
    ...['', 'char *strdup(const char *s) { return 0; }', 'union either both;', 'int broken = (work;'],
    'static int order(const void *a, const void *b) { fail(); return 0; } static void sort(void) __attribute__((constructor)); static void sort(void) { qsort(queue, 1, 1, order); }',
  ],
];
const STATEMENTS = [
  ...[
    'p = make();',
    'p = find(argc);',
    'p->run(p);',
    'p->run = work;',
    'queue = p;',
    'work(p);',
    'rest(queue);',
    'fail();',
  ],
  ...[
    '((struct task *) p)->run = rest;',
    '((union either *) p)->task.next = p;',
    'p->data = strdup("text");',
    'p = p->data;',
  ],
  ...['{ jmp_buf b; handler = &b; if (!setjmp(b)) work(p); handler = 0; }', 'memcpy(p, queue, argc);', ';', ';'],
];

function everything(answers: Answers, files: Record<string, string>) {
  const pointers = Object.entries(files).flatMap(([file, text]) =>
    [...text.matchAll(/\bp\b/g)].map(({ index }) => {
      const answer = answers.pointsTo?.(file, index);
      return answer && { ...answer, targets: answer.targets.map(({ name, span }) => `${name} ${span?.start}`).sort() };
    }),
  );
  return { warnings: answers.warnings?.(), calls: answers.calls?.(), bodiless: answers.bodiless?.(), pointers };
}

test('as definitions, statements and files come and go, the answers are those of a fresh link', () => {
  let warnings = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const [random, edit] = [new Random(seed), editor()];
    const choices = ['a', 'b', 'c'].map(() => ROWS.map((row) => (random.oneIn(2) ? random.pick(row) : '')));
    const statements = Array.from({ length: 6 }, () => random.pick(STATEMENTS));
    for (let turn = 0; turn < 25; turn++) {
      const row = random.below(ROWS.length);
      if (random.oneIn(2)) random.pick(choices)[row] = random.pick(ROWS[row]);
      else statements[random.below(statements.length)] = random.pick(STATEMENTS);
      const files: Record<string, string> = {
        '/main.c': `${PRELUDE}int main(int argc) { struct job *p = queue;\n${statements.join('\n')}\nreturn !p; }`,
      };
      choices.forEach((lines, at) => random.oneIn(15) || (files[`/${at}.c`] = PRELUDE + lines.join('\n')));
      const answers = edit(files);
      // What is not asked now is brought up to date later.
      if (random.oneIn(4)) continue;
      const found = everything(answers, files);
      expect(found, `seed ${seed}, turn ${turn}`).toEqual(everything(editor()(files), files));
      warnings += found.warnings?.length ?? 0;
    }
  }
  expect(warnings).toBeGreaterThan(SEEDS);
});

function moduleText(n: number, statement = '', member = '') {
  return `#include <stdlib.h>
    struct s${n} { void (*run)(struct s${n} *); struct s${n} *next; ${member} } all${n};
    struct t${n} { void (*run)(struct s${n} *); };
    void *allocate(unsigned long), step${n + 1}(void);
    static void f(struct s${n} *s) { s->next = s; } static void g(struct s${n} *s) {}
    void step${n}(void) { all${n}.run = f; all${n}.next = allocate(sizeof all${n}); ${statement} all${n}.run(&all${n}); step${n + 1}(); }`;
}

test('the same edit takes the same number of query steps in a program of 10 files and in one of 1,000', () => {
  const stepsIn = (count: number) => {
    const files = Object.fromEntries(Array.from({ length: count }, (_, n) => [`/${n}.c`, moduleText(n)]));
    files['/main.c'] = `#include <stdlib.h>
      void *allocate(unsigned long n) { void *p = malloc(n); if (!p) abort(); return p; }
      void step0(void); void step${count}(void) {} int main(void) { step0(); }`;
    const edit = editor();
    edit(files).warnings?.();
    const edits = [
      ...['all5.run = g;', '((struct t5 *) &all5)->run = g;', 'all5.next = malloc(sizeof (struct t5));', ''].map(
        (statement) => moduleText(5, statement),
      ),
      moduleText(5, '', 'char *name;'),
    ];
    return edits.map((text) => {
      const answers = edit({ ...files, '/5.c': text });
      answers.warnings?.();
      const statistics = answers.statistics();
      return [statistics['files relinked'], statistics['query steps']];
    });
  };
  const steps = stepsIn(10);
  for (const [relinked, count] of steps) expect([relinked, count > 0]).toEqual([1, true]);
  expect(stepsIn(1000)).toEqual(steps);
});

test('an edit in a long file replaces the system of one section', () => {
  const text = (statement: string) =>
    `static void (*hook)(void); static void a(void) {} static void b(void) {} static void set(void) { ${statement} }
    ${Array.from({ length: 1500 }, (_, n) => `int *p${n}; void f${n}(int *p) { p${n} = p; }`).join('\n')}
    int main(void) { set(); hook(); }`;
  const [unit] = [text('')].map((all) =>
    cLanguage.createCompiler().compile({ path: '/a.c', options: OPTIONS }, readerOf({ '/a.c': all })),
  );
  expect(sectionsOf(unit).length).toBeGreaterThan(4);
  const edit = editor();
  const results = ['hook = a;', 'hook = b;'].map((statement) => {
    const answers = edit({ '/a.c': text(statement) });
    return [
      answers
        .calls?.()
        .at(-1)
        ?.callees.map(({ name }) => name),
      answers.statistics()['sections relinked'],
    ];
  });
  expect(results).toEqual([
    [['a'], undefined],
    [['b'], 1],
  ]);
});
