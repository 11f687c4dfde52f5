import type { Span } from '../../analysis/findings.js';
import type { SourceFile, Token, TokenKind } from './token.js';

/** What the tokens of a stretch of text have in common. When an edit moves the stretch, they all follow `shift`. */
export interface Anchor {
  readonly file: SourceFile;
  shift: number;
}

/** Tokens are shared between results, so none is ever changed. */
export class PpToken implements Token {
  // Only declared: a real field would be set twice for each of millions of tokens.
  declare readonly kind: TokenKind;
  declare readonly text: string;
  /** An identifier's number in `Names`; 0 for other tokens, and for an identifier that may never be expanded again. */
  declare readonly name: number;
  declare readonly spaceBefore: boolean;
  declare readonly anchor: Anchor;
  /** The offsets that it had when it was made. */
  declare readonly from: number;
  declare readonly to: number;
  declare readonly fromMacro: boolean;

  constructor(
    kind: TokenKind,
    text: string,
    name: number,
    spaceBefore: boolean,
    anchor: Anchor,
    from: number,
    to: number,
    fromMacro: boolean,
  ) {
    this.kind = kind;
    this.text = text;
    this.name = name;
    this.spaceBefore = spaceBefore;
    this.anchor = anchor;
    this.from = from;
    this.to = to;
    this.fromMacro = fromMacro;
  }

  get file(): SourceFile {
    return this.anchor.file;
  }

  get start(): number {
    return this.from + this.anchor.shift;
  }

  get end(): number {
    return this.to + this.anchor.shift;
  }
}

/** `token`, as produced by the macro whose name is `use`. */
export function producedAt(use: PpToken, token: PpToken, spaceBefore: boolean): PpToken {
  return new PpToken(token.kind, token.text, token.name, spaceBefore, use.anchor, use.from, use.to, true);
}

/** A new token that is no identifier, produced by the macro whose name is `use`. */
export function literalAt(use: PpToken, kind: TokenKind, text: string): PpToken {
  return new PpToken(kind, text, 0, use.spaceBefore, use.anchor, use.from, use.to, true);
}

export function withSpace(token: PpToken, spaceBefore: boolean): PpToken {
  if (token.spaceBefore === spaceBefore) return token;
  const { kind, text, name, anchor, from, to, fromMacro } = token;
  return new PpToken(kind, text, name, spaceBefore, anchor, from, to, fromMacro);
}

export function unexpandable(token: PpToken): PpToken {
  const { kind, text, spaceBefore, anchor, from, to, fromMacro } = token;
  return new PpToken(kind, text, 0, spaceBefore, anchor, from, to, fromMacro);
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
