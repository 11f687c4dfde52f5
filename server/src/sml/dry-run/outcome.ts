import type { Term } from '../core/terms.js';
import type { Packet } from './data.js';
import type { Footprint } from './store.js';

/** Why a declaration gave no value. `stuck`: it had to choose by a value that is not known. */
export type Ending = 'raised' | 'exited' | 'stuck' | 'too long';

/** What became of one top-level declaration. */
export class Outcome {
  ending?: Ending = undefined;
  raised?: Packet = undefined;
  /** It passed over some of the program's code, or went on as if that had raised nothing. */
  hasSkipped = false;
  /** If it has skipped: whether the code that it names may read input. */
  namesInput = false;
  /** It passed over the functions that a library's functor was given, such as the order of a map's keys. */
  hasSkippedCallbacks = false;
  /** Where it lost track: the choices that it could not make, the functions that it passed over, and the Basis's calls. */
  undecided?: Set<Term> = undefined;
  /** Those of the Basis's calls whose arguments it knew. */
  unmodelled?: Set<Term> = undefined;
  /** What it compared its input with. */
  words?: Set<string> = undefined;

  constructor(readonly footprint: Footprint) {}

  leaveUndecided(term: Term): void {
    (this.undecided ??= new Set()).add(term);
  }
}
