/** The syntax tree of the constraint language. Ranges are offsets into the text. */
import type { Parameter, Sort } from '../../../solver/src/index.js';

export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface Name extends TextRange {
  readonly text: string;
}

export type Expression = TextRange &
  (
    | { readonly kind: 'number'; readonly value: number }
    | { readonly kind: 'name'; readonly name: Name; readonly args?: readonly Expression[] }
    | { readonly kind: 'union' | 'intersection'; readonly members: readonly Expression[] }
    | { readonly kind: 'negation'; readonly names: readonly Name[] }
    | { readonly kind: 'row'; readonly fields: readonly (readonly [Name, Expression])[]; readonly tail?: Expression }
  );

export interface Relation {
  readonly lower: Expression;
  readonly operator: '<=' | '=' | '?=';
  readonly upper: Expression;
}

export type Statement = TextRange &
  (
    | {
        readonly kind: 'constructor';
        readonly heads: readonly { readonly name: Name; readonly parameters: readonly Parameter[] }[];
        readonly sort: Sort;
        readonly cartesian: boolean;
        readonly strict: boolean;
      }
    | { readonly kind: 'var'; readonly names: readonly Name[]; readonly sort: Sort }
    | { readonly kind: 'constraint'; readonly conditions: readonly Relation[]; readonly relation: Relation }
    | { readonly kind: 'option'; readonly name: Name; readonly value: Expression }
    | { readonly kind: 'system'; readonly name: Name }
    | { readonly kind: 'schema'; readonly name: Name; readonly body: Expression; readonly hasBlock: boolean }
    | { readonly kind: 'link'; readonly name: Name; readonly simplified: boolean }
    | { readonly kind: 'end' }
  );

/** What is wrong at a place. */
export interface Fault extends TextRange {
  readonly code: 'syntax' | 'type-error';
  readonly message: string;
}

/** Abandons a statement. The next line is read as usual. */
export class Rejection extends Error {
  readonly fault: Fault;

  constructor({ start, end }: TextRange, code: Fault['code'], message: string) {
    super(message);
    this.fault = { start, end, code, message };
  }
}

export interface ParsedFile {
  readonly statements: readonly Statement[];
  readonly faults: readonly Fault[];
}
