import { describe, expect, test } from 'vitest';
import { generateTwins } from './null-programs/generate.js';
import { paddedChecker, warningsOf } from './null-support.js';

/** `NULL_PROGRAMS=all` crosses each pair with every kind of control flow. */
const flows = process.env.NULL_PROGRAMS === 'all' ? 'all' : 'one';
const twins = [...generateTwins(1, flows)];

describe.each([
  ['alone', warningsOf],
  ['beside unrelated code', paddedChecker()],
])('%s', { timeout: 1_800_000 }, (_, warningsIn) => {
  test('every generated fault is reported', () => {
    const missed = twins.filter(({ faulty }) => !warningsIn(faulty).some(({ code }) => code === 'null-dereference'));
    expect(missed.map(({ name }) => name)).toEqual([]);
  });

  test('no repaired twin is reported', () => {
    expect(twins.filter(({ repaired }) => warningsIn(repaired).length > 0).map(({ name }) => name)).toEqual([]);
  });
});
