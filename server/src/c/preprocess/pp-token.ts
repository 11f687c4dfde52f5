import type { Span } from '../../analysis/findings.js';
import type { SourceFile, Token, TokenKind } from './token.js';

/** The one shape of every token. Tokens are shared between results, so none is ever changed. */
export interface PpToken extends Token {
  /** An identifier's number in `Names`; 0 for other tokens, and for an identifier that may never be expanded again. */
  readonly name: number;
}

export function makeToken(
  kind: TokenKind,
  text: string,
  name: number,
  spaceBefore: boolean,
  file: SourceFile,
  start: number,
  end: number,
  fromMacro: boolean,
): PpToken {
  return { kind, text, name, spaceBefore, file, start, end, fromMacro };
}

/** `token`, as produced by the macro whose name is `use`. */
export function producedAt(use: PpToken, token: PpToken, spaceBefore: boolean): PpToken {
  return makeToken(token.kind, token.text, token.name, spaceBefore, use.file, use.start, use.end, true);
}

/** A new token that is no identifier, produced by the macro whose name is `use`. */
export function literalAt(use: PpToken, kind: TokenKind, text: string): PpToken {
  return makeToken(kind, text, 0, use.spaceBefore, use.file, use.start, use.end, true);
}

export function withSpace(token: PpToken, spaceBefore: boolean): PpToken {
  if (token.spaceBefore === spaceBefore) return token;
  const { kind, text, name, file, start, end, fromMacro } = token;
  return makeToken(kind, text, name, spaceBefore, file, start, end, fromMacro);
}

export function unexpandable(token: PpToken): PpToken {
  const { kind, text, spaceBefore, file, start, end, fromMacro } = token;
  return makeToken(kind, text, 0, spaceBefore, file, start, end, fromMacro);
}

export function spanOf(first: Token, last: Token = first): Span {
  return { file: first.file.path, start: first.start, end: last.end };
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, i) => (i > 0 && token.spaceBefore ? ' ' : '') + token.text).join('');
}

export function escapeText(text: string): string {
  return text.replace(/["\\]/g, '\\$&');
}

/** The text between a string literal's quotes, with `\"` and `\\` undone. */
export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
}
