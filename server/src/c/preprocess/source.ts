import { Lexer } from './lexer.js';
import { Lines } from './lines.js';
import type { Macro } from './macro.js';
import type { Names } from './names.js';
import type { Anchor, PpToken } from './pp-token.js';
import type { SourceFile } from './token.js';

/** The text between two directives. Its fields are filled in when first needed, so excluded text makes no tokens. */
export interface Section {
  readonly position: number;
  tokens: readonly PpToken[] | undefined;
  /** The directive that ends it; null at the end of the file. */
  directive: Directive | null | undefined;
}

export interface Directive {
  readonly hash: PpToken;
  /** Such as `define`; empty for a lone `#`; or `END_OF_PIECE`. */
  readonly keyword: string;
  /** The tokens after the keyword. */
  readonly operands: readonly PpToken[];
  /** The original offset of its line's end. */
  readonly end: number;
  readonly following: Section;
  /** For a conditional, once known: the `#elif`, `#else` or `#endif` that ends its group; null if there is none. */
  groupEnd: Directive | null | undefined;
  /** For a `#define`, once known: its macro, or what is wrong with it. */
  macro: Macro | string | undefined;
}

/** The keyword of a directive that nobody wrote, which ends a piece of a source file. Its `hash` is the token before. */
export const END_OF_PIECE = '\n';

const OPENS_CONDITIONAL = new Set(['if', 'ifdef', 'ifndef']);
const ENDS_GROUP = new Set(['elif', 'elifdef', 'elifndef', 'else', 'endif']);

/** One version of one file, as a chain of sections and directives, each lexed once. */
export class Source {
  readonly lines: Lines;
  private firstSection: Section | undefined;
  private readonly lexer: Lexer;
  private guardName: number | undefined;

  constructor(
    readonly file: SourceFile,
    readonly text: string,
    names: Names,
    private readonly mode: 'text' | 'piece' = 'text',
  ) {
    this.lines = new Lines(text);
    this.lexer = new Lexer(text, file, names);
  }

  /** The head of the chain, which keeps all of it alive. A file that is read only once has no need of it. */
  get first(): Section {
    return (this.firstSection ??= sectionAt(0));
  }

  /** The offset of a comment that is never closed, once the file has been read to its end. */
  get openComment(): number | undefined {
    return this.lexer.openComment;
  }

  originalOffset(position: number): number {
    return this.lexer.originalOffset(position);
  }

  /** Tokens that are made from now on can be moved apart from the earlier ones. */
  newAnchor(): Anchor {
    return (this.lexer.anchor = { file: this.file, shift: 0 });
  }

  tokensOf(section: Section): readonly PpToken[] {
    if (section.tokens !== undefined) return section.tokens;
    const tokens: PpToken[] = [];
    const end = this.lexer.scan(section.position, this.mode, tokens);
    if (section.directive === undefined) section.directive = this.endOfPieceAt(end, tokens) ?? this.directiveAt(end);
    section.tokens = tokens;
    return tokens;
  }

  directiveAfter(section: Section): Directive | null {
    if (section.directive === undefined) {
      section.directive = this.directiveAt(this.lexer.scan(section.position, 'text', undefined));
    }
    return section.directive;
  }

  endOfGroup(opening: Directive): Directive | null {
    if (opening.groupEnd !== undefined) return opening.groupEnd;
    let depth = 0;
    let directive = this.directiveAfter(opening.following);
    while (directive !== null && !(depth === 0 && ENDS_GROUP.has(directive.keyword))) {
      if (OPENS_CONDITIONAL.has(directive.keyword)) depth++;
      else if (directive.keyword === 'endif') depth--;
      directive = this.directiveAfter(directive.following);
    }
    opening.groupEnd = directive;
    return directive;
  }

  /** The name whose `#ifndef` wraps the whole file; 0 if there is none, or the file has not been read through yet. */
  get guard(): number {
    return this.guardName ?? 0;
  }

  findGuard(): void {
    if (this.guardName !== undefined) return;
    this.guardName = 0;
    const opening = this.directiveAfter(this.first);
    if (opening?.keyword !== 'ifndef' || opening.operands.length === 0 || this.tokensOf(this.first).length > 0) return;
    const closing = this.endOfGroup(opening);
    if (closing?.keyword !== 'endif' || this.tokensOf(closing.following).length > 0) return;
    if (this.directiveAfter(closing.following) === null) this.guardName = opening.operands[0].name;
  }

  private endOfPieceAt(position: number, before: readonly PpToken[]): Directive | undefined {
    const character = this.lexer.text.charAt(position);
    if (character !== '\n' && character !== '\r') return undefined;
    return {
      hash: before[before.length - 1],
      keyword: END_OF_PIECE,
      operands: [],
      end: this.lexer.originalOffset(position),
      following: sectionAt(position),
      groupEnd: undefined,
      macro: undefined,
    };
  }

  private directiveAt(position: number): Directive | null {
    if (position >= this.lexer.text.length) return null;
    const tokens: PpToken[] = [];
    const end = this.lexer.scan(position, 'directive', tokens);
    // `# 12 "name"`, as compilers write it, is a `#line`.
    const isLineMarker = tokens.length > 1 && tokens[1].kind === 'number';
    return {
      hash: tokens[0],
      keyword: isLineMarker ? 'line' : tokens.length > 1 ? tokens[1].text : '',
      operands: tokens.slice(isLineMarker ? 1 : 2),
      end: this.lexer.originalOffset(end),
      following: sectionAt(end),
      groupEnd: undefined,
      macro: undefined,
    };
  }
}

export function sectionAt(position: number): Section {
  return { position, tokens: undefined, directive: undefined };
}
