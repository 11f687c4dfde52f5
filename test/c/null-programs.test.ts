import { expect, test } from 'vitest';
import { generateTwins } from './null-programs/generate.js';
import { warningsOf } from './null-support.js';

/** `NULL_PROGRAMS=all` crosses each pair with every kind of control flow. */
const flows = process.env.NULL_PROGRAMS === 'all' ? 'all' : 'one';
const twins = [...generateTwins(1, flows)];

test('every generated fault is reported', { timeout: 600_000 }, () => {
  const missed = twins.filter(({ faulty }) => !warningsOf(faulty).some(({ code }) => code === 'null-dereference'));
  expect(missed.map(({ name }) => name)).toEqual([]);
});

test('no repaired twin is reported', { timeout: 600_000 }, () => {
  expect(twins.filter(({ repaired }) => warningsOf(repaired).length > 0).map(({ name }) => name)).toEqual([]);
});
