/** What a path has been through: the events that a trace is told from, and the decisions that chose it. */
import type { BlockId, Value } from '../../../ir/instructions.js';
import { Cause } from '../evidence.js';
import type { Reason } from './path.js';
import type { Term } from './terms.js';

/** Latest first. */
export type Trail = { readonly previous: Trail | undefined; readonly time: number } & (
  | { readonly kind: 'turn'; readonly block: BlockId; readonly target: BlockId; readonly reason: Reason }
  | { readonly kind: 'store' | 'relay'; readonly at: Value; readonly term: Term }
  /** `position` is that of the phi's block. */
  | {
      readonly kind: 'assignment';
      readonly phi: Value;
      readonly operand: Value;
      readonly term: Term;
      readonly position: number;
    }
  | { readonly kind: 'jump'; readonly at: Value; readonly handler: Value }
);

export function commonTrail(a: Trail | undefined, b: Trail | undefined): Trail | undefined {
  while (a && b && a !== b) {
    if (a.time >= b.time) a = a.previous;
    else b = b.previous;
  }
  return a && b;
}

/** A branch or a call that could have gone another way. Latest first. */
export interface Decision {
  readonly time: number;
  /** Undefined if it says nothing, as a loop's counter does. */
  readonly cause: Cause | undefined;
  /** The position at which its sides meet again. */
  readonly until: number;
  /** The call, if it is a choice among a callee's outcomes that no branch has tested yet. */
  readonly call?: Value;
  /** A bit for each of its sides that this path does not stand for. */
  readonly others: number;
  readonly previous: Decision | undefined;
}

/** Too many sides are never all accounted for. */
export function otherSides(side: number, sides: number): number {
  return sides > 30 ? -1 : (2 ** sides - 1) & ~(1 << side);
}

/** A path that stands for every side of a decision does not depend on it. */
export function joinDecisions(a: Decision | undefined, b: Decision | undefined): Decision | undefined {
  if (a === b) return a;
  const [first, second] = [causeSince(a, -1) ?? Cause.Input, causeSince(b, -1) ?? Cause.Input];
  // Either reason will do, but no caller can settle what the joined path no longer states.
  const chosen = first <= second === Math.min(first, second) < Cause.Caller ? a : b;
  if (!a || !b || !chosen || a.time !== b.time) return chosen;
  const others = a.others & b.others;
  return others === 0 ? chosen.previous : { ...chosen, others };
}

/** For a path whose conditions have been forgotten. */
export function widenDecision(decision: Decision | undefined, time: number): Decision | undefined {
  if (causeSince(decision, -1) !== Cause.Caller) return decision;
  return { time, cause: Cause.Data, until: Infinity, others: -1, previous: decision };
}

/** The time of the failed call that has chosen the path, if one has. */
export function failureOf(latest: Decision | undefined): number | undefined {
  let decision = latest;
  while (decision && decision.cause === undefined) decision = decision.previous;
  return decision?.cause === Cause.Failure ? decision.time : undefined;
}

/** That of the latest decision after `time` whose sides have not met by `position`. */
export function causeSince(latest: Decision | undefined, time: number, position = -1): Cause | undefined {
  for (let decision = latest; decision && decision.time > time; decision = decision.previous)
    if (decision.cause !== undefined && decision.until > position) return decision.cause;
  return undefined;
}

/** Who chooses the value of a term that is not known. */
export function causeOf(term: Term): Cause | undefined {
  switch (term.kind) {
    case 'constant':
    case 'null':
    case 'global':
      return undefined;
    case 'binary':
    case 'offset':
    case 'element': {
      const cause = leastSure(causeOf(term.left), term.right === term.left ? undefined : causeOf(term.right));
      // No caller can settle `i < list->count` for a counter that it does not know.
      return cause === Cause.Caller && !term.isInput ? Cause.Data : cause;
    }
  }
  if (term.origin) return term.origin.cause;
  if (term.isFree) return term.examinesData ? Cause.Data : term.isCounter ? undefined : Cause.Input;
  return term.isInput ? Cause.Caller : Cause.Data;
}

export function leastSure(a: Cause | undefined, b: Cause | undefined): Cause | undefined {
  return a === undefined || (b !== undefined && b > a) ? b : a;
}
