import type { PpToken } from './pp-token.js';

/** The innermost open conditional. It is never changed, so that a piece can remember it. */
export interface Conditional {
  readonly outer: Conditional | undefined;
  /** The `#` of the directive that opened it, and that directive's keyword and length. */
  readonly opening: { readonly hash: PpToken; readonly keyword: string; readonly length: number };
  /** One of its groups has been read. */
  readonly done: boolean;
  readonly hasElse: boolean;
}

/** Outermost first. */
export function openConditionals(innermost: Conditional | undefined): Conditional[] {
  const all: Conditional[] = [];
  for (let conditional = innermost; conditional; conditional = conditional.outer) all.push(conditional);
  return all.reverse();
}
