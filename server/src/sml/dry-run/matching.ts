/** Holds the values of a dry run against patterns. */
import type { Pattern, Rule, Term } from '../core/terms.js';
import type { Attempt } from './attempt.js';
import { fieldOf, is, OPAQUE, type Datum, type Scope } from './data.js';

export const MISMATCH = Symbol();

type Matched = Scope | undefined | typeof MISMATCH;

function matchAll(
  attempt: Attempt,
  patterns: readonly Pattern[],
  values: readonly Datum[],
  outer: Scope | undefined,
): Matched {
  let scope: Matched = outer;
  for (let index = 0; index < patterns.length && scope !== MISMATCH; index++)
    scope = match(attempt, patterns[index], values[index], scope);
  return scope;
}

export function match(attempt: Attempt, pattern: Pattern, value: Datum, scope: Scope | undefined): Matched {
  attempt.charge(1);
  switch (pattern.kind) {
    case 'any':
      return scope;
    case 'bind': {
      const inner = attempt.define(pattern.variable, value, scope);
      return pattern.inner ? match(attempt, pattern.inner, value, inner) : inner;
    }
    case 'record': {
      let inner: Matched = scope;
      for (const { label, value: part } of pattern.fields)
        if (inner !== MISMATCH) inner = match(attempt, part, fieldOf(value, label), inner);
      return inner;
    }
    case 'or':
      for (const item of pattern.items) {
        const inner = match(attempt, item, value, scope);
        if (inner !== MISMATCH) return inner;
      }
      return MISMATCH;
    case 'literal':
      if (typeof value === 'object') break;
      attempt.noteComparison(value, attempt.literal(pattern.text));
      return value === attempt.literal(pattern.text) ? scope : MISMATCH;
    case 'vector':
      if (!is(value, 'vector')) break;
      return value.items.length === pattern.items.length
        ? matchAll(attempt, pattern.items, value.items, scope)
        : MISMATCH;
    case 'exception':
      if (!is(value, 'exception')) break;
      if (value.key !== pattern.exception.key || value.stamp !== attempt.stampOf(pattern.exception, scope))
        return MISMATCH;
      return pattern.payload ? match(attempt, pattern.payload, value.payload ?? OPAQUE, scope) : scope;
    case 'construct': {
      const { name, owner } = pattern.constructor;
      if (is(value, 'construct') ? value.tag !== name : owner.constructors.length > 1)
        return is(value, 'construct') ? MISMATCH : attempt.end('stuck');
      const payload = is(value, 'cell')
        ? attempt.run.store.read(value)[0]
        : is(value, 'construct')
          ? value.payload
          : OPAQUE;
      return pattern.payload ? match(attempt, pattern.payload, payload ?? OPAQUE, scope) : scope;
    }
  }
  return attempt.end('stuck');
}

export function choose(
  attempt: Attempt,
  term: Term & { rules: readonly Rule[] },
  values: readonly Datum[],
  outer: Scope | undefined,
): [Term, Scope | undefined] | undefined {
  attempt.choice = term;
  for (const { patterns, body } of term.rules) {
    const scope = matchAll(attempt, patterns, values, outer);
    if (scope !== MISMATCH) return [body, scope];
  }
  return undefined;
}
