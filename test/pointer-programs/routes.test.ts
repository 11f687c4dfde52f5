/** Each route by itself, with each kind of storage: the smallest programs that can show a miss. */
import { expect, test } from 'vitest';
import type { Precision } from '../../server/src/analysis/language.js';
import { cLanguage } from '../../server/src/c/language.js';
import { PRECISIONS } from '../../server/src/workspace/configuration/configuration.js';
import { NO_FLAGS } from '../c/preprocess-support.js';
import { generateProgram, OUTSIDE } from './generate.js';
import { ALLOCATORS, MEMORY_ROUTES, ROUTES, VARIABLES, type Template } from './templates.js';

const compiler = cLanguage.createCompiler();
const options = { ...NO_FLAGS, systemFolders: ['/system'] };

/** What the routes use of `<sys/queue.h>`, which is not built in. */
const QUEUE = `#define TAILQ_ENTRY(type) struct { struct type *next, **previous; }
#define TAILQ_INIT(q) ((q)->tqh_first = 0, (q)->tqh_last = &(q)->tqh_first)
#define TAILQ_INSERT_TAIL(q, e, f) ((e)->f.previous = (q)->tqh_last, *(q)->tqh_last = (e), (q)->tqh_last = &(e)->f.next)
#define TAILQ_LAST(q, type) (*((struct type *)(q)->tqh_last)->tqh_last)`;

/** The precisions at which the call at the end of the route lacks the function that was sent along it. */
function missesOf(route: Template, storage: Template, precisions: readonly Precision[]) {
  const recipe = {
    journeys: 1,
    steps: 1,
    depth: 1,
    payloads: ['action' as const],
    routes: [route],
    storage: [storage],
  };
  const files = Object.entries(generateProgram(1, recipe).files).filter(([name]) => name !== OUTSIDE);
  const text = files
    .map(([, each]) => each)
    .join('')
    .replaceAll('#include "shared.h"', '');
  const read = (path: string) => ({ '/main.c': text, '/system/sys/queue.h': QUEUE })[path];
  const unit = compiler.compile({ path: '/main.c', options }, { read });
  expect(unit.findings).toEqual([]);
  const sent = /v0 = (\w+)/.exec(text)?.[1];
  return precisions.filter((precision) => {
    const calls = cLanguage.createLinker().link([unit], { precision }).callsAt?.('/main.c', text.indexOf('v1(1)'));
    return !calls?.[0].callees.some(({ name }) => name === sent);
  });
}

function missesByStorage(route: Template, precisions: readonly Precision[]) {
  const uses = (request: string) => route.statements.some((line) => line.startsWith(request));
  const kinds = uses('ALLOCATE') ? ALLOCATORS : uses('PLACE') ? [...ALLOCATORS, ...VARIABLES] : [ALLOCATORS[0]];
  return kinds
    .flatMap((storage) => missesOf(route, storage, precisions).map((at) => `${storage.title} (${at})`))
    .join(', ');
}

test.each(ROUTES)('a function pointer arrives by $title', (route) =>
  expect(missesByStorage(route, PRECISIONS)).toBe(''),
);

test.each(MEMORY_ROUTES)('at fast, a function pointer arrives by $title', (route) =>
  expect(missesByStorage(route, ['fast'])).toBe(''),
);
