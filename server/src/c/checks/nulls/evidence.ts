/** What the trace of a warning is made from. Nothing here holds a position, so it survives edits elsewhere. */
import type { BlockId, Value } from '../../ir/instructions.js';
import type { Key } from '../program/call-graph.js';

/** An entry in the `faults` or the `exits` of a function's latest verdict; for a link to itself, of `earlier`. */
export interface Link {
  readonly routine: Key;
  readonly index: number;
}

/** Where a null, or a value that may be null, came from. */
export type Origin = { readonly time: number } & (
  | { readonly kind: 'constant' | 'zeroed'; readonly at: Value }
  /** The parameter `at` is declared `_Nullable`. */
  | { readonly kind: 'nullable'; readonly at: Value }
  /** The load `at` follows a list's link, in a loop that cannot end. */
  | { readonly kind: 'list-end'; readonly at: Value }
  /** The test is a mere hint that the pointer can be null, unless it is the result of a function that says so. */
  | { readonly kind: 'tested'; readonly block: BlockId; readonly isInMemory: boolean; readonly isHint: boolean }
  /** The result of `name`, which the library's model or a declaration says may be null. */
  | { readonly kind: 'library' | 'declared'; readonly at: Value; readonly name: string }
  /** The first value of a static variable. */
  | { readonly kind: 'static'; readonly at: Value; readonly variable: Key; readonly isConstant: boolean }
  /** The call `at` returned it or left it in memory. A stub is a function that only ever returns null. */
  | {
      readonly kind: 'callee';
      readonly at: Value;
      readonly exit: Link;
      readonly position: number;
      readonly isStub: boolean;
      /** Its last argument comes from outside the program. */
      readonly takesInput: boolean;
    }
);

/** The turns that a path took, latest first. */
export type Trail = { readonly previous: Trail | undefined; readonly time: number } & (
  | { readonly kind: 'turn'; readonly block: BlockId; readonly target: BlockId }
  /** The store `at` put the null from `origin` in memory. */
  | { readonly kind: 'store'; readonly at: Value; readonly origin: Origin }
);

/** How a null leaves a function. */
export interface Exit {
  readonly origin: Origin;
  readonly trail: Trail | undefined;
  /** The block that returns. */
  readonly block: BlockId;
  readonly isResult: boolean;
  /** The path assumes something about the program's data. */
  readonly restsOnData: boolean;
}

/** How a function comes to use a pointer that must not be null. */
export interface Use {
  /** A load, store or call. */
  readonly at: Value;
  /** The pointer, if an instruction of this function computes it. */
  readonly pointer: Value | undefined;
  /** Absent while the pointer is the caller's business. */
  readonly origin: Origin | undefined;
  readonly trail: Trail | undefined;
  /** The callee's fault, if `at` is a call that leads to one. */
  readonly inner: Link | undefined;
  /** The callee, if `at` passes the pointer for a parameter that is declared not to be null. */
  readonly refusedBy: string | undefined;
  /** The arguments of the call `at` alone bring about a fault whose null is made further in. */
  readonly isDecisive: boolean;
  /** Some other path gets through `at` with a pointer that is not null. */
  readonly canSucceed: boolean;
  /** From what was assumed between the null and its use. See `doubt.ts`. */
  readonly doubt: number;
  /** The call that gives the null is made only after a test of the program's data. */
  readonly isGuardedByData: boolean;
  /** The callee gives this null, or has this fault, only for some states of the program's data. */
  readonly restsOnData: boolean;
}

/** A dereference that is found without following exact paths. */
export function plainUse(at: Value, pointer: Value, origin: Origin, trail: Trail | undefined): Use {
  return {
    at,
    pointer,
    origin,
    trail,
    inner: undefined,
    refusedBy: undefined,
    isDecisive: false,
    canSucceed: true,
    doubt: 0,
    isGuardedByData: false,
    restsOnData: false,
  };
}
