/** Says which values a match leaves out, and which of its rules are never chosen. */
import { coverageOf, faultsOf } from '../core/coverage.js';
import { asArgument } from '../core/examples.js';
import type { Coverage, Rule } from '../core/terms.js';
import { findingAt, type Range } from '../problem.js';
import type { Context } from './context.js';
import type { Scope } from './environment.js';

/** A long list pattern has a long example. */
const MAX_EXAMPLE = 200;

/** `place` is the keyword, or the name of a function that has clauses. */
export function checkMatch(
  context: Context,
  scope: Scope,
  rules: readonly Rule[],
  place: Range,
  name?: string,
): Coverage {
  const rows = rules.map(({ patterns }) => patterns);
  // An expansion repeats text that has been checked.
  if (context.application) return coverageOf(rows);
  const { missing, redundant } = faultsOf(rows);
  const { remarks } = context.output;
  if (missing) {
    const whole = name === undefined ? missing[0].text : [name, ...missing.map(asArgument)].join(' ');
    const example = whole.length > MAX_EXAMPLE ? `${whole.slice(0, MAX_EXAMPLE)}…` : whole;
    const what = whole === '_' ? 'the other exceptions' : `\`${example}\``;
    remarks.push(
      findingAt(
        context.file,
        place,
        'non-exhaustive-match',
        `no ${name === undefined ? 'rule' : 'clause'} matches ${what}`,
      ),
    );
  }
  // What looks like a variable may be a constructor from code that was not read.
  for (const patterns of (scope.isOpen() ? [] : redundant).map((index) => rows[index])) {
    const range = {
      start: Math.min(...patterns.map(({ start }) => start)),
      end: Math.max(...patterns.map(({ end }) => end)),
    };
    remarks.push(
      findingAt(
        context.file,
        range,
        'redundant-match',
        'this is never chosen: earlier patterns take all that it matches',
      ),
    );
  }
  return missing ? 'partial' : coverageOf(rows);
}
