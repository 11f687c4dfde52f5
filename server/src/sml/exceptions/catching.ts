/** What the arms of a match on exceptions surely take. */
import { coverageOf } from '../core/coverage.js';
import type { Exception, Pattern, Rule } from '../core/terms.js';

const MAX_ROWS = 300;

/** The pattern's alternatives, without the names that `as` gives them. */
function alternativesOf(pattern: Pattern): Pattern[] {
  if (pattern.kind === 'or') return pattern.items.flatMap(alternativesOf);
  return pattern.kind === 'bind' && pattern.inner ? alternativesOf(pattern.inner) : [pattern];
}

/** The exceptions that the pattern can match; undefined if it can match any. */
export function exceptionsOf(pattern: Pattern): Exception[] | undefined {
  const alternatives = alternativesOf(pattern);
  const named = alternatives.flatMap((alternative) => (alternative.kind === 'exception' ? alternative.exception : []));
  return named.length === alternatives.length ? named : undefined;
}

/** Follows a match arm by arm. An exception is caught once the arms so far cover all its arguments. */
export class Catcher {
  catchesAll = false;
  readonly caught: Exception[] = [];
  readonly #payloads = new Map<string, (Pattern | undefined)[][]>();

  /** `isUnique`: whether all the exceptions of that name that can arrive here are the one in the pattern. */
  constructor(readonly isUnique: (exception: Exception) => boolean) {}

  add({ patterns }: Rule): this {
    for (const pattern of alternativesOf(patterns[0])) {
      if (pattern.kind === 'any' || pattern.kind === 'bind') this.catchesAll = true;
      if (pattern.kind !== 'exception' || !this.isUnique(pattern.exception) || this.catches(pattern.exception.key))
        continue;
      const rows = this.#payloads.get(pattern.exception.key) ?? [];
      this.#payloads.set(pattern.exception.key, rows);
      // Further arms are each judged alone, so that the cost stays linear.
      const row = [pattern.payload];
      if (rows.length < MAX_ROWS) rows.push(row);
      if (coverageOf(rows.at(-1) === row ? rows : [row]) === 'total') this.caught.push(pattern.exception);
    }
    return this;
  }

  catches(key: string): boolean {
    return this.catchesAll || this.caught.some((exception) => exception.key === key);
  }
}
