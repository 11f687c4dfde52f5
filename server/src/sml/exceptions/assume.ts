/** What follows from the outcome of a test, or from the rule that a match has chosen. */
import { isIrrefutable } from '../core/coverage.js';
import type { Pattern, Term } from '../core/terms.js';
import { CONS, FALSE, NIL, TRUE } from '../types/primitives.js';
import { reveal } from '../types/type.js';
import { ANY, exactly, isEmptyValue, lastName, operationOf, type Facts, type Interval } from './facts.js';

const INHABITED: Interval = { least: 1, most: Infinity };
const NON_ZERO: Interval = { ...ANY, isNonZero: true };

/** Not a real number, of which a comparison and its opposite can both be false. */
function isWhole({ type }: Term): boolean {
  const form = reveal(type);
  return form.kind === 'constructed' && (form.tycon.literals === 'int' || form.tycon.literals === 'word');
}

function assumeLess(facts: Facts, lesser: Term, greater: Term, gap: 0 | 1): void {
  const [low, high] = [facts.valueOf(lesser), facts.valueOf(greater)];
  const key = facts.keyOf(greater);
  const below = [...(high.below ?? []), ...(gap === 1 && key ? [key] : [])];
  facts.learn(facts.keyOf(lesser), { least: -Infinity, most: high.most - gap, below });
  facts.learn(key, { least: low.least + gap, most: Infinity });
}

function assumeEquality(facts: Facts, subject: Term, other: Term, isEqual: boolean): void {
  if (isEmptyValue(other)) return facts.learn(facts.keyOfSize(subject), isEqual ? exactly(0) : INHABITED);
  if (!isWhole(subject)) return;
  const interval = facts.valueOf(other);
  if (isEqual || (interval.least === 0 && interval.most === 0))
    facts.learn(facts.keyOf(subject), isEqual ? interval : NON_ZERO);
}

/** `andalso` and `orelse` are conditionals too. Where only one branch can give the outcome, that one was taken. */
function assumeConditional(facts: Facts, { branches, otherwise }: Term & { kind: 'if' }, outcome: boolean): void {
  const bodies = [...branches.map(({ body }) => body), otherwise];
  const mayGive = (body: Term): boolean => body.kind !== 'constructor' || body.constructor !== (outcome ? FALSE : TRUE);
  const taken = bodies.findIndex(mayGive);
  if (taken < 0 || taken !== bodies.findLastIndex(mayGive)) return;
  branches.slice(0, taken + 1).forEach(({ test }, index) => assume(facts, test, index === taken));
  assume(facts, bodies[taken], outcome);
}

export function assume(facts: Facts, test: Term, outcome: boolean): void {
  if (test.kind === 'if') return assumeConditional(facts, test, outcome);
  const operation = operationOf(test);
  if (!operation) return;
  const { name, operands } = operation;
  const [left, right] = operands;
  const operator = lastName(name);
  if (operator === 'not') return assume(facts, left, !outcome);
  if (/^(?:(?:List\.|Option\.)?(?:null|isNone|isSome)|Substring\.isEmpty)$/.test(name))
    return facts.learn(facts.keyOfSize(left), outcome === (operator === 'isSome') ? INHABITED : exactly(0));
  if (operands.length !== 2) return;
  if (operator === '=' || operator === '<>') {
    assumeEquality(facts, left, right, outcome === (operator === '='));
    assumeEquality(facts, right, left, outcome === (operator === '='));
  } else if (/^[<>]=?$/.test(operator) && isWhole(left)) {
    const isAscending = operator.startsWith('<') === outcome;
    assumeLess(
      facts,
      isAscending ? left : right,
      isAscending ? right : left,
      operator.endsWith('=') === outcome ? 0 : 1,
    );
  }
}

/** A rule that takes exactly the arguments with a zero, or with an empty value, at one place. */
export interface Exclusion {
  readonly column: number;
  readonly labels: readonly string[];
  readonly isSize: boolean;
}

function exclusionIn(pattern: Pattern, column: number, labels: readonly string[]): Exclusion | undefined {
  if (pattern.kind === 'record') {
    const tested = pattern.fields.filter(({ value }) => !isIrrefutable(value));
    return tested.length === 1 ? exclusionIn(tested[0].value, column, [...labels, tested[0].label]) : undefined;
  }
  if (pattern.kind === 'literal')
    return /^(?:0|0w0|"")$/.test(pattern.text) ? { column, labels, isSize: pattern.text === '""' } : undefined;
  const constructor = pattern.kind === 'construct' ? pattern.constructor : undefined;
  return constructor === NIL || (constructor?.name === 'NONE' && !constructor.span)
    ? { column, labels, isSize: true }
    : undefined;
}

export function exclusionOf(patterns: readonly Pattern[]): Exclusion | undefined {
  const column = patterns.findIndex((pattern) => !isIrrefutable(pattern));
  const isAlone = column >= 0 && patterns.every((pattern, index) => index <= column || isIrrefutable(pattern));
  return isAlone ? exclusionIn(patterns[column], column, []) : undefined;
}

function isInhabitedBy(pattern: Pattern | undefined): boolean {
  return pattern?.kind === 'construct' && (pattern.constructor === CONS || pattern.constructor.name === 'SOME');
}

/** `earlier` are of the rules before this one. `subject` is what a `case` looks at. */
export function assumeRule(
  facts: Facts,
  patterns: readonly Pattern[],
  earlier: Iterable<Exclusion>,
  subject?: Term,
): void {
  if (subject && isInhabitedBy(patterns[0])) facts.learn(facts.keyOfSize(subject), INHABITED);
  for (const { column, labels, isSize } of earlier) {
    let [pattern, term]: [Pattern | undefined, Term | undefined] = [patterns[column], subject];
    for (const wanted of labels) {
      const isWanted = ({ label }: { label: string }): boolean => label === wanted;
      pattern = pattern?.kind === 'record' ? pattern.fields.find(isWanted)?.value : undefined;
      term = term?.kind === 'record' ? term.fields.find(isWanted)?.value : undefined;
    }
    for (const key of [pattern?.kind === 'bind' && facts.keyOfVariable(pattern.variable), term && facts.keyOf(term)])
      if (key) facts.learn(isSize ? `#${key}` : key, isSize ? INHABITED : NON_ZERO);
  }
}
