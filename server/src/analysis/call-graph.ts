/** One program's calls, asked about from the callee's side. A function goes by its name and the place of its definition. */
import type { Boundary, Callee, Cursor, Span, TraceStep } from './findings.js';

export interface IncomingCall {
  readonly span: Span;
  /** With no span, it is code that runs outside any function. */
  readonly caller: Callee;
  readonly indirect: boolean;
  /** The call only hands the function to this one, whose library calls it at once or later. */
  readonly handedTo?: string;
}

/** An `entry` runs though nothing calls it. An `open` function may be called by code that was not analysed. */
export type Standing = 'entry' | 'open' | 'inner';

export interface CallGraph {
  named(name: string): readonly Callee[];
  /** The function whose name is written there. */
  namedAt(cursor: Cursor): { readonly span: Span; readonly callee: Callee; readonly hasBody: boolean } | undefined;
  callsOf(callee: Callee): readonly IncomingCall[];
  /** Each place that takes its address. */
  registrationsOf(callee: Callee): readonly TraceStep[];
  standingOf(callee: Callee): Standing;
  /** Where unseen code gets hold of an open function. */
  boundariesOf(callee: Callee): readonly Boundary[];
}
