/** A linker that follows edits must give the answers of a new one, at every pointer and call. */
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Answers, Precision } from '../../server/src/analysis/language.js';
import { cLanguage } from '../../server/src/c/language.js';
import { NO_FLAGS } from './preprocess-support.js';

const START = `#include <stdlib.h>
#include <string.h>
struct job { struct job *next; void (*run)(void *); void *data; };
struct box { int *value; char room[32]; };
int one, two;
struct job *queue;
void foreign(void *);
static void *take(size_t size) { TAKE }
void *(*taker)(size_t) = take;
static void *same(void *p) { return p; }
static void first(void *data) { ((struct box *)data)->value = &one; }
static void second(void *data) { struct job *job = data; job->run(job->data); }
static void push(struct job *job) { job->next = queue; queue = job; }
static struct job *make(void (*run)(void *)) { struct job *job = take(sizeof *job); job->run = run; return job; }
static void copy(void *to, const void *from, size_t size) { memcpy(to, from, size); }
`;
/** An allocator, a constructor, and a function that is neither. */
const TAKES = [
  'void *block = malloc(size); if (!block) abort(); return block;',
  'struct job *job = malloc(sizeof *job); job->next = queue; return job;',
  'return queue->data;',
];
const STATEMENTS = [
  'job = taker(sizeof *job);',
  'job = make(first);',
  'job = make(second);',
  'job = take(sizeof *job);',
  'job = same(queue);',
  'job = (struct job *)box->room;',
  '{ void *(*through)(void *) = same; job = through(job); }',
  'job = &own;',
  'box = calloc(1, sizeof *box);',
  'job->data = box;',
  'job->data = job->next;',
  'job->run = second;',
  'job->run = free;',
  'job->run(job->data);',
  'box->value = &two;',
  'box = job->data;',
  'push(job);',
  'copy(&own, job, sizeof own);',
  'foreign(job);',
  'while (job->next) job = job->next;',
];
const FUNCTIONS = 3;
/** More loads than a question has steps for. */
const PADDING = `struct job *far(struct job *job) { ${'job = job->next; '.repeat(2100)} return job; }`;

function textOf(bodies: string[][], take = TAKES[0]) {
  const functions = bodies.map(
    (body, index) =>
      `void step${index}(struct job *job, struct box *box) { struct job own; ${body.join(' ')} push(job); box->value; }\n`,
  );
  const calls = bodies.map((_, index) => `step${index}(queue, &box);`);
  return `${START.replace('TAKE', take)}${functions.join('')}int main(void) { struct box box; ${calls.join(' ')} }\n`;
}

function everything(answers: Answers, text: string) {
  const pointers = [...text.matchAll(/\w+/g)].map(({ index }) => {
    const answer = answers.pointsTo?.('/main.c', index);
    const targets = answer?.targets.map(({ kind, name, span }) => [kind, name, span?.start]);
    return answer && [index, answer.complete, answer.mayBeNull, targets];
  });
  return { pointers, calls: answers.calls?.() };
}

function session(precision: Precision, padding: string) {
  const compiler = cLanguage.createCompiler();
  const linker = cLanguage.createLinker();
  const compile = (path: string, text: string) =>
    compiler.compile({ path, options: NO_FLAGS }, { read: (wanted) => (wanted === path ? text : undefined) });
  const padded = compile('/padding.c', `${START.split('\n')[2]}\n${padding}`);
  return (text: string) => {
    const units = [compile('/main.c', text), padded];
    return {
      edited: linker.link(units, { precision }),
      fresh: () => cLanguage.createLinker().link(units, { precision }),
    };
  };
}

const edit = fc.record({
  body: fc.nat(FUNCTIONS - 1),
  at: fc.nat(5),
  removed: fc.nat(1),
  take: fc.constantFrom(TAKES[0], TAKES[0], ...TAKES),
  added: fc.array(fc.constantFrom(...STATEMENTS), { maxLength: 2 }),
});

test.each([
  ['a small program', 'fast', ''],
  ['a small program', 'balanced', ''],
  ['a small program', 'deep', ''],
  ['a large program', 'balanced', PADDING],
] as const)('after edits to %s, %s answers equal fresh ones', (_, precision, padding) => {
  let updates = 0;
  fc.assert(
    fc.property(fc.array(edit, { minLength: 12, maxLength: 12 }), (edits) => {
      const link = session(precision, padding);
      const bodies = Array.from({ length: FUNCTIONS }, (): string[] => []);
      for (const { body, at, removed, added, take } of edits) {
        bodies[body].splice(at, removed, ...added);
        const text = textOf(bodies, take);
        const { edited, fresh } = link(text);
        if ('files relinked' in edited.statistics()) updates++;
        expect(everything(edited, text)).toEqual(everything(fresh(), text));
      }
    }),
    { seed: 5, numRuns: Number(process.env.WHITHER_EDIT_SEEDS ?? 8) },
  );
  expect(updates).toBeGreaterThan(30);
});

test('while an edit is solved, the new text is answered as far as its own code shows', () => {
  const [compiler, linker] = [cLanguage.createCompiler(), cLanguage.createLinker()];
  const seen: unknown[] = [];
  for (const first of ['&one', '&two /* moves what follows */']) {
    const text = `int one, two, *shared; void set(void) { shared = ${first}; } int main(void) { set(); return *shared; }`;
    const ask = (answers: Answers) =>
      seen.push(answers.pointsTo?.('/main.c', text.lastIndexOf('shared'))?.targets.map(({ name }) => name));
    const unit = compiler.compile({ path: '/main.c', options: NO_FLAGS }, { read: () => text });
    ask(linker.link([unit], { precision: 'balanced' }, undefined, ask));
  }
  expect(seen).toEqual([['one'], ['one'], ['two'], ['two']]);
});

test('a target goes when the statement that made it possible does, and only that file is linked again', () => {
  const link = session('balanced', '');
  const calleesIn = (body: string[]) => {
    const text = textOf([['job = make(first);', ...body, 'push(job);', 'job->run(box);']]);
    const { edited } = link(text);
    const [call] = edited.callsAt?.('/main.c', text.indexOf('run(box)')) ?? [];
    return { names: call.callees.map(({ name }) => name), redone: edited.statistics()['files relinked'] };
  };
  expect(calleesIn(['job->run = second;', 'job->data = second;']).names).toEqual(['first', 'second']);
  expect(calleesIn(['job->data = second;'])).toEqual({ names: ['first'], redone: 1 });
});

test('an allocator that stops being one leaves the calls of it complete', () => {
  const link = session('balanced', '');
  const body = ['job = taker(sizeof *job);', 'job = make(first);', 'job->data = box;'];
  link(textOf([body], TAKES[0]));
  const text = textOf([body], TAKES[2]);
  const calls = link(text).edited.callsAt?.('/main.c', text.indexOf('taker(sizeof'));
  expect(calls).toMatchObject([{ complete: true, callees: [{ name: 'take' }] }]);
});

test('an edit does not keep the program before it alive', async () => {
  const [compiler, linker] = [cLanguage.createCompiler(), cLanguage.createLinker()];
  const units: WeakRef<object>[] = [];
  const edit = (turn: number) => {
    const body = turn % 2 === 0 ? ['job = make(first);', 'job = same(job);', 'job->run(box);'] : [];
    const text = `${textOf([body])}void only${turn}(void) {}\nvoid (*hook)(void) = only${turn};\n`;
    const unit = compiler.compile({ path: '/main.c', options: NO_FLAGS }, { read: () => text });
    const answers = linker.link([unit], { precision: 'balanced' });
    units.push(new WeakRef(unit));
    return 'files relinked' in answers.statistics();
  };
  expect(Array.from({ length: 20 }, (_, turn) => edit(turn)).filter(Boolean).length).toBeGreaterThan(15);

  setFlagsFromString('--expose-gc');
  // The solver holds its hooks through `WeakRef`s, whose targets live until the event loop turns.
  await setImmediate();
  runInNewContext('gc')();
  expect(units.filter((unit) => unit.deref()).length).toBeLessThanOrEqual(3);
  expect(edit(20)).toBe(true);
});
