/** What is known at a point of a function, on one way of getting there. */
import type { Value } from '../../../ir/instructions.js';
import type { Access } from '../../program/accesses.js';
import type { Origin } from '../evidence.js';
import { baseOf } from './arithmetic.js';
import type { Decision, Trail } from './history.js';
import { impliedBits, impliedOrder, maskedRange, scaledRange } from './implications.js';
import * as ranges from './ranges.js';
import type { Range } from './ranges.js';
import type { Term } from './terms.js';

/** How a fact came to be known. */
export interface Reason {
  /** A `branch` was taken; a `callee` ended in one of its ways; or the program would have crashed otherwise. */
  readonly kind: 'branch' | 'callee' | 'survival';
  readonly time: number;
  /** For a branch, its position in the schedule, and the position at which its sides meet again. */
  readonly from: number;
  readonly until: number;
  /** The branch is a loop's own test. */
  readonly isLoopTest?: boolean;
  /** For a condition of a callee, what it has to do with a fault. */
  readonly weight: number | undefined;
  /** The origin to give a pointer that this shows to be null. */
  readonly origin: Origin | undefined;
}

/** Whether the branch chooses among the values that meet in a phi at `position`. */
export function choosesAt({ from, until, isLoopTest }: Reason, position: number): boolean {
  return (from < position || (from === position && isLoopTest === true)) && position <= until;
}

export const SURVIVAL: Reason = { kind: 'survival', time: 0, from: 0, until: 0, weight: undefined, origin: undefined };

export interface Fact {
  readonly term: Term;
  readonly range: Range;
  readonly reason: Reason;
}

/** What a place in memory is known to hold. */
export interface Binding {
  readonly address: Term;
  readonly size: number;
  readonly value: Term;
  readonly access: Access;
  /** The function put it there, and did not merely read it. */
  readonly written: boolean;
  /** All `size` bytes are zero, and `value` is what a pointer among them is. */
  readonly isStretch: boolean;
}

/** A change to memory. Without an address, only `access` tells what it touches. */
export interface Write {
  readonly access: Access;
  readonly address: Term | undefined;
  readonly size: number;
}

/** A `setjmp` that has returned for the first time, with the registers that it will return again with. */
export interface Handler {
  readonly at: Value;
  readonly registers: readonly (Term | undefined)[];
}

export class Path {
  /** Sorted by term. Like `memory` and `writes`, it is shared between paths and never changed in place. */
  facts: readonly Fact[] = [];
  memory: readonly Binding[] = [];
  /** Everything written since the function began. */
  writes: readonly Write[] = [];
  trail: Trail | undefined = undefined;
  decision: Decision | undefined = undefined;
  handler: Handler | undefined = undefined;
  /** When it last wrote memory that others can read. */
  writtenAt = -1;
  /** The path went against an earlier turn at this time, so older nulls prove nothing. `Infinity` is for all nulls. */
  contradictedAt = -1;
  /** When it last came to stand for several paths whose differences were forgotten, or -1. */
  widenedAt = -1;

  constructor(readonly registers: (Term | undefined)[]) {}

  fork(registers = this.registers.slice()): Path {
    const copy = new Path(registers);
    copy.facts = this.facts;
    copy.memory = this.memory;
    copy.writes = this.writes;
    copy.trail = this.trail;
    copy.contradictedAt = this.contradictedAt;
    copy.widenedAt = this.widenedAt;
    copy.decision = this.decision;
    copy.handler = this.handler;
    copy.writtenAt = this.writtenAt;
    return copy;
  }

  contradict(time: number): void {
    this.contradictedAt = Math.max(this.contradictedAt, time);
  }

  factOn(term: Term): Fact | undefined {
    const index = this.indexFor(term);
    return index < this.facts.length && this.facts[index].term === term ? this.facts[index] : undefined;
  }

  rangeOf(term: Term): Range {
    if (term.kind === 'constant' || term.kind === 'null') return term.range;
    if (term.kind === 'offset') return ranges.shift(this.rangeOf(term.left), term.number);
    const known = this.factOn(term)?.range ?? term.range;
    return term.kind === 'binary' && known.low !== known.high
      ? (ranges.intersect(known, this.derivedRange(term) ?? known) ?? known)
      : known;
  }

  /** Narrows `term` to `range`. False if the path cannot go that way, after which it must not be used. */
  assume(term: Term, range: Range, reason: Reason): boolean {
    if (term.kind === 'offset') return this.assume(term.left, ranges.shift(range, -term.number), reason);
    const before = this.rangeOf(term);
    const after = ranges.intersect(before, range);
    if (after === before || !after) return after !== undefined;
    if (term.kind === 'binary' && term.operator === '==') return this.assumeEquality(term, after, reason);
    if (term.kind === 'binary' && term.operator === '<') return this.assumeOrder(term, after, reason);
    // `a & b` and `a | b` on truth values, when they settle both.
    if (term.kind === 'binary' && term.range === ranges.TRUTH && after.low === Number(term.operator === '&'))
      return this.assume(term.left, after, reason) && this.assume(term.right, after, reason);
    this.record({ term, range: after, reason });
    return this.agreesOn(term);
  }

  /** Whether what is known of the terms that are computed from `operand` can still hold. */
  private agreesOn(operand: Term): boolean {
    if (operand.isPointer || !operand.isOperand) return true;
    for (const { term, range } of this.facts) {
      if (term.kind !== 'binary' || (baseOf(term.left) !== operand && baseOf(term.right) !== operand)) continue;
      const derived = this.derivedRange(term);
      if (derived && !ranges.intersect(derived, range)) return false;
    }
    return true;
  }

  private record(fact: Fact): void {
    fact.term.isTested ||= fact.reason.kind !== 'survival';
    const index = this.indexFor(fact.term);
    const replaces = index < this.facts.length && this.facts[index].term === fact.term;
    const earlier = replaces ? this.facts[index].reason : fact.reason;
    // The branch that narrowed the term before may enclose this one, and the fact must last as long as it does.
    if (earlier.until > fact.reason.until && fact.reason.kind === 'branch')
      fact = { term: fact.term, range: fact.range, reason: { ...fact.reason, until: earlier.until } };
    this.facts = this.facts.toSpliced(index, Number(replaces), fact);
  }

  private assumeEquality(test: Term, truth: Range, reason: Reason): boolean {
    const { left, right } = test;
    const holds = truth.low === 1;
    const a = this.rangeOf(left);
    const b = this.rangeOf(right);
    if (b.low === b.high) return this.assume(left, holds ? b : ranges.allBut(b.low), unlessCompared(right, reason));
    if (a.low === a.high) return this.assume(right, holds ? a : ranges.allBut(a.low), unlessCompared(left, reason));
    this.record({ term: test, range: truth, reason });
    if (!holds) return true;
    const derived = left.isPointer ? SURVIVAL : reason;
    return this.assume(left, b, derived) && this.assume(right, a, derived);
  }

  private assumeOrder(test: Term, truth: Range, reason: Reason): boolean {
    const { left, right } = test;
    const a = this.rangeOf(left);
    const b = this.rangeOf(right);
    const floor = test.unsigned ? 0 : -Infinity;
    if (!(test.unsigned && (a.high < 0 || b.high < 0))) {
      const holds = truth.low === 1;
      if (b.low === b.high)
        return this.assume(left, holds ? ranges.between(floor, b.low - 1) : ranges.between(b.low, Infinity), reason);
      if (a.low === a.high)
        return this.assume(right, holds ? ranges.between(a.low + 1, Infinity) : ranges.between(floor, a.low), reason);
    }
    this.record({ term: test, range: truth, reason });
    const least = Math.max(a.low, floor) + 1;
    if (truth.low === 0 || least === -Infinity || b.high < 0 || left.isPointer) return true;
    return this.assume(right, ranges.between(least, Infinity), reason);
  }

  /** What the operands' ranges say of a binary term. */
  private derivedRange(term: Term): Range | undefined {
    const { operator, left, right, unsigned } = term;
    if (operator === '|' && term.range === ranges.TRUTH) {
      const [a, b] = [this.rangeOf(left), this.rangeOf(right)];
      return ranges.between(a.low | b.low, a.high | b.high);
    }
    if (operator !== '==' && operator !== '<' && operator !== '&')
      return right.kind === 'constant' ? scaledRange(operator, this.rangeOf(left), right.number) : undefined;
    const a = this.rangeOf(left);
    const b = this.rangeOf(right);
    if (b.low !== b.high && a.low !== a.high && operator !== '&') {
      const implied = impliedOrder(this.facts, term);
      if (implied) return implied;
    }
    if (operator === '&') {
      const isKnown = a.low === a.high && b.low === b.high && Math.abs(a.low) < 2 ** 31 && Math.abs(b.low) < 2 ** 31;
      if (isKnown) return ranges.between(a.low & b.low, a.low & b.low);
      return impliedBits(this.facts, term) ?? maskedRange(this, term);
    }
    if (operator === '<') {
      if (unsigned && (a.low < 0 || b.low < 0)) return undefined;
      return a.high < b.low ? ranges.ONE : a.low >= b.high ? ranges.ZERO : undefined;
    }
    if (b.low === b.high) return !ranges.contains(a, b.low) ? ranges.ZERO : a.low === a.high ? ranges.ONE : undefined;
    return ranges.intersect(a, b) ? undefined : ranges.ZERO;
  }

  private indexFor({ id }: Term): number {
    const { facts } = this;
    let low = 0;
    let high = facts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (facts[middle].term.id < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Comparing two pointers is no sign that the author expects either to be null. */
function unlessCompared(other: Term, reason: Reason): Reason {
  return other.kind === 'constant' || !reason.origin ? reason : { ...reason, origin: undefined };
}
