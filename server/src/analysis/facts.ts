/** A program's pointer statements, for other analyses. docs/facts.md is their contract. */
import type { Span } from './findings.js';

/** It grows only when a field changes its meaning or goes. */
export const FACTS_VERSION = 1;

/** Names an object or a value. */
export type FactId = number;

export interface ObjectFact {
  readonly kind: 'object';
  readonly id: FactId;
  readonly class: 'function' | 'static' | 'local' | 'heap' | 'string' | 'arguments' | 'library';
  readonly name: string;
  readonly type?: string;
  /** For a function or a static variable. */
  readonly definition?: 'source' | 'model' | 'library' | 'unknown';
  /** The function of which each run has its own. */
  readonly in?: FactId;
}

export type Statement = { readonly type?: string } & (
  | { readonly kind: 'address' | 'allocation'; readonly to: FactId; readonly object: FactId }
  | { readonly kind: 'copy' | 'offset' | 'load' | 'store' | 'block'; readonly to: FactId; readonly from: FactId }
  | {
      readonly kind: 'member';
      readonly to: FactId;
      readonly from: FactId;
      readonly record: string;
      readonly member: string;
      readonly offset: number;
    }
  | {
      readonly kind: 'call';
      readonly to?: FactId;
      readonly callee: FactId;
      readonly indirect: boolean;
      readonly arguments: readonly (FactId | null)[];
    }
  | { readonly kind: 'parameter'; readonly to: FactId; readonly index: number; readonly rest?: true }
  | { readonly kind: 'return' | 'escape'; readonly from: FactId }
  | { readonly kind: 'unknown'; readonly to: FactId }
);

export type BareFact =
  | { readonly kind: 'program'; readonly name: string; readonly pointerSize: number }
  | ObjectFact
  /** `local` names the variable that `to` is assigned to. */
  | (Statement & { readonly in: FactId; readonly local?: string });

export interface Fact {
  readonly fact: BareFact;
  readonly span?: Span;
}
