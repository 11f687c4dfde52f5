/**
 * What each of a path's suppositions has to do with a fault. Those about the program's input can all come true. Those
 * about its data structures often cannot, because of invariants that no single function shows.
 */
import { Cause, type Origin } from '../evidence.js';
import { choosesAt, type Fact, type Path, type Reason } from '../symbolic/path.js';
import { contains, countMissing, intersect, isZero } from '../symbolic/ranges.js';
import type { Term, Terms } from '../symbolic/terms.js';
import type { Frame } from './frame.js';

export const Weight = {
  /** It only leads to where the null is made. */
  None: 0,
  /** It chose one side of a branch whose sides have met again, perhaps the side that does not set the pointer. */
  Detour: 1,
  /** Without it there is no null, or its use is not reached. */
  Crucial: 2,
  /** A callee copes with a null argument, or a size of zero, which is no sign that this caller passes one. */
  Defensive: 3,
} as const;

/** Whose null it is: a caller's, a callee's, or from an origin in this function. */
export type Owner = 'caller' | 'callee' | Origin;

export function weightOf(frame: Frame, path: Path, fact: Fact, owner: Owner): number {
  if (fact.reason.weight === Weight.Defensive) return Weight.Defensive;
  if (typeof owner !== 'object') return dependenceOf(fact, owner, frame.position);
  // Whether a call fails depends on nothing, so only what has been written since can tell.
  const isOfFailure = owner.cause === Cause.Failure && owner.kind !== 'constant';
  if (isOfFailure && !(isFlag(fact) && mayTellOf(frame, path, fact.term, owner))) return Weight.None;
  if (owner.kind === 'callee' && isAskedFirst(frame, fact.reason, owner)) return Weight.Crucial;
  if (owner.kind === 'constant' && passesNoAssignment(frame, path, fact.reason, owner)) return Weight.None;
  if (fact.reason.time !== owner.time || owner.kind !== 'callee') return dependenceOf(fact, owner, frame.position);
  return owner.cause === Cause.Caller ? Weight.Crucial : Weight.None;
}

function dependenceOf({ term, reason, range }: Fact, owner: Owner, position: number): number {
  const origin = typeof owner === 'object' ? owner : undefined;
  if (reason.weight !== undefined) return origin && reason.time < origin.time ? Weight.None : reason.weight;
  // A callee that ends in one of its ways may have passed up setting the pointer.
  if (reason.kind === 'callee' && origin?.kind === 'tested' && origin.isInMemory && reason.time > origin.time)
    return Weight.Crucial;
  if (reason.kind !== 'branch' || owner === 'callee') return Weight.None;
  if (origin && reason.time <= origin.time) {
    // `default: p = NULL;` is there to quiet the compiler.
    if (origin.kind === 'constant' && origin.position < reason.until && countMissing(range) >= 2) return Weight.Crucial;
    // A stub stands for a feature that is compiled out, and the setting that would choose it is refused elsewhere.
    const choosesStub = origin.kind === 'callee' && origin.isStub && origin.position < reason.until;
    return choosesStub && reason.until <= position ? Weight.Crucial : Weight.None;
  }
  if (reason.until > position) return Weight.Crucial;
  if (!origin || origin.kind === 'tested-later') return Weight.None;
  // `last = NULL; for (…) last = at;`: the data must have no items.
  if (reason.isLoopTest && !term.isFree && !term.isArgument) return Weight.Crucial;
  // A value that matches none of several cases probably does not occur.
  return countMissing(range) >= 2 ? Weight.Crucial : Weight.Detour;
}

/** A branch whose sides have met, and none of which sets the local that holds the null. */
function passesNoAssignment({ position }: Frame, { trail }: Path, reason: Reason, origin: Origin): boolean {
  if (reason.kind !== 'branch' || reason.until > position || reason.time < origin.time) return false;
  for (let event = trail; event && event.time >= origin.time; event = event.previous) {
    if (!('term' in event) || event.term.origin !== origin) continue;
    if (event.kind !== 'assignment' || choosesAt(reason, event.position)) return false;
  }
  return true;
}

/** `if (has(table, key)) use(get(table, key));` */
function isAskedFirst({ passed }: Frame, { kind, time, until }: Reason, search: Origin & { kind: 'callee' }): boolean {
  if (kind !== 'branch' || time >= search.time || until <= search.position) return false;
  const key = passed.get(search.time)?.at(-1);
  return key !== undefined && (passed.get(time)?.includes(key) ?? false);
}

/** Memory records a failure as a flag or a status, so `text[0] == '~'` tells of none. */
function isFlag({ term, range }: Fact): boolean {
  return term.kind !== 'read' || isZero(range) || (!contains(range, 0) && range.low !== range.high);
}

/** `if (db->out_of_memory) return;` */
function mayTellOf(frame: Frame, path: Path, term: Term, failure: Origin): boolean {
  if (term.isInput || term.isFree) return false;
  if (term.kind === 'binary' || term.kind === 'offset')
    return mayTellOf(frame, path, term.left, failure) || mayTellOf(frame, path, term.right, failure);
  if (term.kind !== 'read')
    return term.madeAt === failure.time || (term.madeAt > failure.time && path.writtenAt >= failure.time);
  const { left: address, access } = term;
  if (term.number < failure.time || path.writtenAt < failure.time) return false;
  return access === undefined || !frame.memory.isUntouched(path, { address, size: 1, access });
}

/** The weight of what no caller can settle. One turn counts once, whatever it shows. */
export function supposedBy(frame: Frame, path: Path, owner: Owner): number {
  let supposed = owner === 'caller' && path.widenedAt >= 0 ? Weight.Detour : 0;
  // Where a test is the only sign of a null, any other condition may stand for that test.
  const tested = typeof owner === 'object' && owner.kind === 'tested' && owner.isOnlySign ? owner : undefined;
  const counted: Reason[] = [];
  for (const fact of path.facts) {
    const { term, reason } = fact;
    if (reason.kind === 'survival' || counted.includes(reason)) continue;
    const canComeTrue = term.isInput || (term.isFree && !(owner === 'caller' && examinesArgument(term)));
    if (canComeTrue && !tested && (term.isInput || reason.weight !== Weight.Defensive)) continue;
    const weight = weightOf(frame, path, fact, owner);
    if (weight === Weight.None || (tested && weight === Weight.Detour && !tested.isInMemory)) continue;
    counted.push(reason);
    supposed += tested ? Weight.Crucial : weight;
  }
  return supposed;
}

/** Such as `strchr(mode, 'w')` or `weight > 0.5`: the caller decides it, in a way that is not followed. */
export function examinesArgument({ kind, left, right, operands = [] }: Term): boolean {
  if (kind === 'binary')
    return [left, right].every((side) => side.kind === 'parameter' || side.isFloatConstant) && left.kind !== right.kind;
  const isText = ({ kind, isPointer, isFree }: Term): boolean => kind === 'parameter' && isPointer && !isFree;
  return operands.some(isText) && operands.every(({ isArgument }) => isArgument);
}

/** A condition that is spelled like an earlier one is taken to come out the same, though something might have changed it. */
export function contradictsEarlierTurn(terms: Terms, { facts }: Path, reason: Reason): boolean {
  for (const latest of facts) {
    if (latest.reason !== reason || latest.term.isInput) continue;
    const spelling = terms.spellingOf(latest.term);
    for (const fact of facts) {
      if (fact.reason.kind !== 'branch' || (reason.kind === 'branch' && fact.reason.from === reason.from)) continue;
      if (terms.spellingOf(fact.term) === spelling && !intersect(fact.range, latest.range)) return true;
    }
  }
  return false;
}
