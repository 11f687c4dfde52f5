/** Builds terms for C's operators, in a normal form: the only comparisons are `==` and `<`, and `!x` is `x == 0`. */
import type { BinaryOperator } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import { TRUTH } from './ranges.js';
import { compareStrings } from './strings.js';
import type { Operator, Term, Terms } from './terms.js';

export function operate(terms: Terms, operator: Operator, left: Term, right: Term, unsigned: boolean): Term {
  if (left.kind === 'null') left = terms.constant(0);
  if (right.kind === 'null') right = terms.constant(0);
  switch (operator) {
    case 'strcmp':
      return compareStrings(terms, left, right);
    case '==':
      return equal(terms, left, right);
    case '!=':
      return not(terms, equal(terms, left, right));
    case '<':
      return less(terms, left, right, unsigned);
    case '>':
      return less(terms, right, left, unsigned);
    case '>=':
      return not(terms, less(terms, left, right, unsigned));
    case '<=':
      return not(terms, less(terms, right, left, unsigned));
    default:
      return calculate(terms, operator, left, right, unsigned);
  }
}

function not(terms: Terms, term: Term): Term {
  return equal(terms, term, terms.constant(0));
}

function equal(terms: Terms, left: Term, right: Term): Term {
  if (left === right) return terms.constant(1);
  if (left.kind === 'constant' && right.kind === 'constant') return terms.constant(0);
  if (left.kind === 'constant' || (right.kind !== 'constant' && right.id < left.id)) [left, right] = [right, left];
  if (baseOf(left) === baseOf(right) || (isNamedPlace(left) && isNamedPlace(right))) return terms.constant(0);
  const isNegation = (term: Term): boolean => term.kind === 'binary' && term.operator === '==' && isZero(term.right);
  if (isZero(right) && isNegation(left) && left.left.range === TRUTH) return left.left;
  return terms.binary('==', left, right, false);
}

function less(terms: Terms, left: Term, right: Term, unsigned: boolean): Term {
  if (left === right || (unsigned && isZero(right))) return terms.constant(0);
  if (left.kind === 'constant' && right.kind === 'constant') {
    const wraps = unsigned && left.number < 0 !== right.number < 0;
    return terms.constant(Number(left.number < right.number !== wraps));
  }
  if (unsigned && isZero(left)) return not(terms, not(terms, right));
  if (baseOf(left) === baseOf(right)) return terms.constant(Number(offsetOf(left) < offsetOf(right)));
  return terms.binary('<', left, right, unsigned);
}

function calculate(terms: Terms, operator: BinaryOperator, left: Term, right: Term, unsigned: boolean): Term {
  if (left.kind === 'constant' && right.kind === 'constant') {
    const value = fold(operator, left.number, right.number);
    // The width is not known here, so a result that wraps around stays a term.
    if (Number.isSafeInteger(value) && !(unsigned && value < 0)) return terms.constant(value + 0);
    return terms.binary(operator, left, right, false);
  }
  if (left.kind === 'constant' && '+*&|^'.includes(operator)) [left, right] = [right, left];
  if (right.kind === 'constant') {
    const { number } = right;
    if (operator === '+' || operator === '-') return terms.offset(left, operator === '+' ? number : -number);
    if (number === 0 && (operator === '*' || operator === '&')) return right;
    if (number === (operator === '*' || operator === '/' ? 1 : 0) && operator !== '%') return left;
    if (operator === '&') return mask(terms, left, right);
  }
  if (operator === '-' && left === right) return terms.constant(0);
  return terms.binary(operator, left, right, unsigned && operator === '%');
}

/** Sees through flags that were just set or cleared. */
function mask(terms: Terms, value: Term, bits: Term): Term {
  if (
    value.kind === 'binary' &&
    value.right.kind === 'constant' &&
    (value.operator === '|' || value.operator === '&')
  ) {
    const shared = fold('&', value.right.number, bits.number);
    const sets = value.operator === '|';
    if (shared === (sets ? bits.number : 0)) return terms.constant(shared);
    if (shared === (sets ? 0 : bits.number)) return mask(terms, value.left, bits);
  }
  return terms.binary('&', value, bits, false);
}

function fold(operator: BinaryOperator, a: number, b: number): number {
  if (!Number.isSafeInteger(a) || !Number.isSafeInteger(b)) return NaN;
  const isSmall = (a | 0) === a && (b | 0) === b;
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return Math.trunc(a / b);
    case '%':
      return a % b;
    case '<<':
      return a * 2 ** b;
    case '>>':
      return Math.floor(a / 2 ** b);
    case '&':
      return isSmall ? a & b : Number(BigInt(a) & BigInt(b));
    case '|':
      return isSmall ? a | b : Number(BigInt(a) | BigInt(b));
    default:
      return isSmall ? a ^ b : Number(BigInt(a) ^ BigInt(b));
  }
}

/** A conversion wraps a constant, and is taken to keep any other value. */
export function convert(terms: Terms, term: Term, to: LayoutType): Term {
  if (term.kind !== 'constant' || to.kind !== 'integer' || to.size === 0 || to.size > 4) return term;
  const modulus = 2 ** (8 * to.size);
  const wrapped = ((term.number % modulus) + modulus) % modulus;
  return terms.constant(to.signed && wrapped >= modulus / 2 ? wrapped - modulus : wrapped);
}

export function baseOf(term: Term): Term {
  return term.kind === 'offset' ? term.left : term;
}

export function offsetOf(term: Term): number {
  return term.kind === 'offset' ? term.number : 0;
}

function isZero(term: Term): boolean {
  return term.kind === 'constant' && term.number === 0;
}

function isNamedPlace(term: Term): boolean {
  return (term.kind === 'global' || term.kind === 'object') && term.range.low > 0;
}
