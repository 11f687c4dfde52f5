/**
 * How far a path can be trusted. Its assumptions about a program's input can all come true. Those about its data
 * structures often cannot, because of invariants that no single function shows, so each one adds doubt.
 */
import type { Origin } from '../evidence.js';
import type { Fact, Path, Reason } from '../symbolic/path.js';
import { countMissing, intersect } from '../symbolic/ranges.js';
import type { Term, Terms } from '../symbolic/terms.js';

/** What an assumption has to do with a fault. */
export const Weight = {
  /** It only leads to where the null is made. */
  None: 0,
  /** It chose one side of a branch whose sides have met again, perhaps the side that does not set the pointer. */
  Detour: 1,
  /** Without it the dereference is not reached. */
  Crucial: 2,
} as const;

/** A warning needs no more doubt than this. */
export const MOST_DOUBT = Weight.Detour;

/** Whose null it is: a caller's, a callee's, or from an origin in this function. */
type Owner = 'caller' | 'callee' | Origin;

export function weightOf({ reason, range }: Fact, owner: Owner, position: number): number {
  if (reason.weight !== undefined)
    return typeof owner === 'object' && reason.time < owner.time ? Weight.None : reason.weight;
  // A callee that ends in one of its ways may have passed up setting the pointer.
  if (
    reason.kind === 'callee' &&
    typeof owner === 'object' &&
    owner.kind === 'tested' &&
    owner.isInMemory &&
    reason.time > owner.time
  )
    return Weight.Crucial;
  if (reason.kind !== 'branch' || owner === 'callee') return Weight.None;
  if (owner !== 'caller' && reason.time <= owner.time) {
    // A stub stands for a feature that is compiled out, and the setting that would choose it is refused elsewhere.
    const choosesStub = owner.kind === 'callee' && owner.isStub && owner.position < reason.until;
    return choosesStub && reason.until <= position ? Weight.Crucial : Weight.None;
  }
  if (reason.until > position) return Weight.Crucial;
  if (owner === 'caller') return Weight.None;
  // A value that matches none of several cases probably does not occur.
  return countMissing(range) >= 2 ? Weight.Crucial : Weight.Detour;
}

/** The doubt from assumptions that no caller can settle. One turn counts once, whatever it shows. */
export function doubtOf(path: Path, owner: Owner, position: number): number {
  let doubt = owner === 'caller' && path.blurredAt >= 0 ? Weight.Detour : 0;
  // That a pointer is tested is only a hint that it can be null, so nothing more may be assumed.
  const isHint = typeof owner === 'object' && owner.kind === 'tested' && owner.isHint;
  const counted: Fact['reason'][] = [];
  for (const fact of path.facts) {
    if (fact.reason.kind === 'survival' || counted.includes(fact.reason)) continue;
    const weight = weightOf(fact, owner, position);
    const canComeTrue = fact.term.isInput || (fact.term.isFree && !(owner === 'caller' && examinesArgument(fact.term)));
    if (weight === Weight.None || (isHint ? weight === Weight.Detour && !owner.isInMemory : canComeTrue)) continue;
    counted.push(fact.reason);
    doubt += weight;
  }
  return doubt;
}

/** Such as `strchr(mode, 'w')` or `weight > 0.5`: the caller decides it, in a way that is not followed. */
export function examinesArgument({ kind, left, right, operands = [] }: Term): boolean {
  if (kind === 'binary')
    return [left, right].every((side) => side.kind === 'parameter' || side.isFloatConstant) && left.kind !== right.kind;
  const isText = ({ kind, isPointer, isFree }: Term): boolean => kind === 'parameter' && isPointer && !isFree;
  return operands.some(isText) && operands.every(({ isArgument }) => isArgument);
}

/**
 * A condition that is spelled like an earlier one may differ from it only because something in between might have
 * changed it. That is possible, but no ground for a warning.
 */
export function contradictsEarlierTurn(terms: Terms, { facts }: Path, reason: Reason): boolean {
  for (const latest of facts) {
    if (latest.reason !== reason || latest.term.isInput) continue;
    const likeness = terms.likenessOf(latest.term);
    for (const fact of facts) {
      if (fact.reason.kind !== 'branch' || (reason.kind === 'branch' && fact.reason.from === reason.from)) continue;
      if (terms.likenessOf(fact.term) === likeness && !intersect(fact.range, latest.range)) return true;
    }
  }
  return false;
}
