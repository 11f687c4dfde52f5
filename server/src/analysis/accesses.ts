/** Who reads, writes or frees some memory. */
import type { Boundary, Span, TraceStep } from './findings.js';

export type AccessKind = 'write' | 'free' | 'read';

export interface Access {
  readonly kind: AccessKind;
  readonly span: Span;
  /** The function that has it, or the variable whose initialiser does. */
  readonly function: string;
  /** The library function or the wrapper that does it. */
  readonly through?: string;
  /** Little ties it to the memory, such as only a pointer with no type. */
  readonly unlikely: boolean;
  /** How the memory's address gets there. It must be called before the text changes. */
  trace(): readonly TraceStep[];
}

export interface Accesses {
  /** The expression or name that was asked about. */
  readonly span: Span;
  /** `any member`: that of every object of a type, whose name is `owner`. */
  readonly subject: 'variable' | 'member' | 'any member' | 'pointee';
  readonly owner?: string;
  readonly accesses: readonly Access[];
  /** Where other code may get at the memory. The answer is complete if there are none. */
  readonly boundaries: readonly Boundary[];
}
