/** What the executor knows of a fault. Nothing here holds a position, so it survives edits elsewhere. */
import type { BlockId, Value } from '../../ir/instructions.js';
import type { Key } from '../program/call-graph.js';

/** An entry in the `faults` or the `exits` of a function's latest verdict; for a link to itself, of `earlier`. */
export interface Link {
  readonly routine: Key;
  readonly index: number;
}

/** What chooses a path, from what is surest to happen to what is least so. */
export const Cause = {
  /** A call that can fail has failed. */
  Failure: 0,
  /** The program's input, or nothing but constants. */
  Input: 1,
  /** The arguments, or memory as the function found it. Each caller knows more. */
  Caller: 2,
  /** The state of a data structure, which an invariant may rule out. */
  Data: 3,
} as const;
export type Cause = (typeof Cause)[keyof typeof Cause];

/** Where a null, or a value that may be null, came from. */
export type Origin = { readonly time: number; readonly cause: Cause } & (
  | { readonly kind: 'constant'; readonly at: Value; readonly position: number }
  | { readonly kind: 'zeroed'; readonly at: Value }
  /** The parameter `at` is declared `_Nullable`. */
  | { readonly kind: 'nullable'; readonly at: Value }
  /** The load `at` follows a list's link, in a loop that cannot end. */
  | { readonly kind: 'list-end'; readonly at: Value }
  | {
      readonly kind: 'tested';
      readonly block: BlockId;
      readonly isInMemory: boolean;
      /** Nothing but the test says that the pointer can be null. */
      readonly isOnlySign: boolean;
      /** It is a loop's test of its cursor, and only data say that the list is empty, or the search in vain. */
      readonly endsList?: boolean;
    }
  /** The test comes after the use. */
  | { readonly kind: 'tested-later'; readonly block: BlockId }
  /** The result of `name`, which the library's model or a declaration says may be null, or of what replaces it. */
  | {
      readonly kind: 'library' | 'declared';
      readonly at: Value;
      readonly name: string;
      readonly isReplaceable: boolean;
    }
  /** The first value of a static variable. */
  | { readonly kind: 'static'; readonly at: Value; readonly variable: Key; readonly isConstant: boolean }
  /** The call `at` returned it or left it in memory. A stub is a function that only ever returns null. */
  | {
      readonly kind: 'callee';
      readonly at: Value;
      readonly exit: Link;
      readonly position: number;
      readonly isStub: boolean;
    }
);

/** Something on the way that matters to the fault. It comes after the null is made, unless it `isEarlier`. */
export type Step = { readonly isEarlier: boolean } & (
  | { readonly kind: 'turn'; readonly block: BlockId; readonly target: BlockId }
  /** The store `at` put the null in memory. */
  | { readonly kind: 'store'; readonly at: Value }
  /** The call `at` was given the null, and returned null for that reason. */
  | { readonly kind: 'relay'; readonly at: Value }
  /** The local that `phi` stands for was given `operand`. */
  | { readonly kind: 'assignment'; readonly phi: Value; readonly operand: Value }
  /** A jump out of the call `at` made the `setjmp` at `handler` return again. */
  | { readonly kind: 'jump'; readonly at: Value; readonly handler: Value }
);

/** How a null leaves a function. */
export interface Exit {
  readonly origin: Origin;
  readonly steps: readonly Step[];
  /** The block that returns. */
  readonly block: BlockId;
  readonly isResult: boolean;
  /** It is known to be null, and is not just handed on. */
  readonly isTested: boolean;
}

/** What refuses a null where the function itself asserts against it. */
export const ASSERTION = 'assert';

/** How a function comes to use a pointer that must not be null. */
export interface Use {
  /** A load, store or call. */
  readonly at: Value;
  /** The pointer, if an instruction of this function computes it. */
  readonly pointer: Value | undefined;
  /** Absent while the pointer is the caller's business. */
  readonly origin: Origin | undefined;
  readonly steps: readonly Step[];
  /** The callee's fault, if `at` is a call that leads to one. */
  readonly inner: Link | undefined;
  /** The callee, if `at` passes the pointer for a parameter that is declared not to be null, or `ASSERTION`. */
  readonly refusedBy: string | undefined;
  /** What that callee gets is an address computed from the pointer. */
  readonly isOffset?: boolean;
  /** The arguments of the call `at` alone bring about a fault whose null is made further in. */
  readonly isDecisive: boolean;
  /** What makes a callee give the null is among the conditions that wait for a caller. */
  readonly isChosenByCaller?: boolean;
  /** Some other path gets through `at` with a pointer that is not null. */
  readonly canSucceed: boolean;
  /** The sum of the `Weight`s of what the path supposes of data, and no caller can settle. */
  readonly supposed: number;
}

/** A use that waits for a caller, with the weights of the conditions that one could settle. */
export interface LatentUse extends Use {
  readonly onArguments: number;
  readonly onMemory: number;
}

/** A dereference that is found without following exact paths. */
export function plainUse(at: Value, pointer: Value, origin: Origin, steps: readonly Step[]): Use {
  const direct = { inner: undefined, refusedBy: undefined, isDecisive: false };
  return { at, pointer, origin, steps, ...direct, canSucceed: true, supposed: 0 };
}
