/**
 * The one place that decides how much a fault's evidence is worth. It looks at that fault alone, so no other code can
 * take a warning away. See Engler, Chen, Hallem, Chou and Chelf, "Bugs as Deviant Behavior".
 */
import { Cause } from '../executor/evidence.js';
import { Weight } from '../executor/run/suppositions.js';

/** What says that the pointer can be null. */
export type Sign =
  /** The code writes the null, or a call gives it. */
  | 'made'
  /** A call gives it, and the function tests that call's result, before or after. */
  | 'tested result'
  /** The function's own test, before the use. */
  | 'test'
  /** Its own test of a call's result, after the use. */
  | 'late test of a result'
  /** A function that anyone may call refuses a null argument, but only after the use. */
  | 'late guard'
  /** Any other test after the use, which is as often a test too many. */
  | 'late test'
  /** A test that is there for another reason: in a macro's body, or for the end of a list. */
  | 'incidental test'
  /** `#define COPY(s) ((s) ? strdup(s) : NULL)` is written for all uses, and is no sign that this one needs it. */
  | 'macro that copes'
  /** A loop's test of its cursor, where the list must be empty, or a search fail. */
  | 'end of a list'
  /** A loop that cannot end follows links that nothing is seen to set to null. */
  | 'ring';

export interface Evidence {
  readonly sign: Sign;
  /** What makes the callee give the null, if one does. */
  readonly cause: Cause | undefined;
  /** The callee searches for a name that nothing is seen to put in. */
  readonly isKeyAbsent: boolean;
  /** The weight of what the path supposes of data structures. */
  readonly supposed: number;
  /** The use is a callee's assertion, by which its author says what cannot happen. */
  readonly isAsserted: boolean;
  /** Every run that gets to the use crashes there. */
  readonly isInevitable: boolean;
}

/** `doubtful` is shown only to those who ask. */
export type Rank = 'evident' | 'doubtful' | 'none';

export function rank({ sign, cause, isKeyAbsent, supposed, isAsserted, isInevitable }: Evidence): Rank {
  if (sign === 'incidental test') return 'none';
  if (sign === 'late test' || sign === 'ring' || sign === 'macro that copes') return 'doubtful';
  if (isAsserted && cause !== Cause.Failure) return 'doubtful';
  // It is wrong or dead, whatever leads to it.
  if (isInevitable) return 'evident';
  // A look-up must fail, or a list be empty, and an invariant may say that it does not.
  if (sign === 'end of a list' || (cause === Cause.Data && !isKeyAbsent && sign !== 'tested result')) return 'doubtful';
  // One detour may pass up the statement that sets the pointer. A guard may be what records that it is set.
  return supposed < Weight.Crucial ? 'evident' : 'doubtful';
}
