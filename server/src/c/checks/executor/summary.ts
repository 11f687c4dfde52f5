/** What a function does, as far as its callers care. Plain data: equal summaries need no caller checked again. */
import type { Value } from '../../ir/instructions.js';
import type { Access } from '../program/accesses.js';
import type { Cause, Exit, LatentUse, Use } from './evidence.js';
import type { Range } from './symbolic/ranges.js';
import type { Operator } from './symbolic/terms.js';

/** A term, apart from its function's table. `exit` indexes the verdict's `exits`. */
export type Formula =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'null'; readonly exit: number; readonly cause: Cause }
  | { readonly kind: 'parameter'; readonly index: number; readonly isPointer: boolean }
  | { readonly kind: 'global'; readonly key: string }
  | Unknown
  | {
      readonly kind: 'initial';
      readonly address: Formula;
      readonly size: number;
      readonly isPointer: boolean;
      readonly access: Access;
    }
  | { readonly kind: 'offset'; readonly base: Formula; readonly by: number }
  | { readonly kind: 'element'; readonly base: Formula; readonly index: Formula; readonly size: number }
  | {
      readonly kind: 'binary';
      readonly operator: Operator;
      readonly left: Formula;
      readonly right: Formula;
      readonly unsigned: boolean;
    };

/** A value that the callee makes. With an `exit`, it may be null and nothing has tested it. */
export interface Unknown {
  readonly kind: 'object' | 'opaque';
  /** Unique in the summary. */
  readonly id: number;
  readonly isPointer: boolean;
  readonly isFree: boolean;
  readonly range: Range;
  readonly exit: number | undefined;
  readonly cause: Cause;
}

export interface Condition {
  readonly formula: Formula;
  readonly range: Range;
  /** The callee dereferences it, and does not test it. */
  readonly isSurvival: boolean;
  /** A `Weight`. */
  readonly weight: number;
}

export interface Change {
  readonly access: Access;
  readonly address: Formula | undefined;
  readonly size: number;
}

export interface Content {
  readonly access: Access;
  readonly address: Formula;
  readonly size: number;
  readonly value: Formula;
  readonly isStretch: boolean;
}

/** One way in which a function returns. */
export interface Outcome {
  readonly conditions: readonly Condition[];
  readonly result: Formula | undefined;
  /** What chooses it. */
  readonly cause: Cause | undefined;
  readonly changes: readonly Change[];
  /** What is known to be in memory afterwards. */
  readonly contents: readonly Content[];
}

/** Under `conditions` the function dereferences `pointer`; or, if there is none, a null of its own. */
export interface Fault {
  readonly pointer: Formula | undefined;
  readonly conditions: readonly Condition[];
  readonly supposed: number;
  /** The pointer is a parameter that the function never tests. */
  readonly isUntested: boolean;
  /** The use is a store straight through a parameter. */
  readonly isOutput: boolean;
  /** How many calls lie between here and the dereference. */
  readonly distance: number;
}

export interface Summary {
  /** Between them they cover every run that returns. */
  readonly outcomes: readonly Outcome[];
  readonly faults: readonly Fault[];
  /** It can get to a `longjmp` only if all the conditions in one of these hold. */
  readonly jumps: readonly (readonly Condition[])[];
  /** A `longjmp` in sight may leave it. */
  readonly throws: boolean;
}

/** All that checking one function finds. */
export interface Verdict {
  readonly summary: Summary;
  /** One for each of the summary's faults. */
  readonly faults: readonly LatentUse[];
  readonly exits: readonly Exit[];
  /** The faults that need nothing of the caller. */
  readonly manifest: readonly Use[];
  /** The calls out of which a `longjmp` may come. */
  readonly jumpingCalls: readonly Value[];
  /** For a function that calls itself, the verdict by which those calls were followed. */
  readonly earlier?: Verdict;
}
