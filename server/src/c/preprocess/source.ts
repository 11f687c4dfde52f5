import { Lexer } from './lexer.js';
import type { Macro } from './macro.js';
import type { Names } from './names.js';
import type { PpToken } from './pp-token.js';
import { countUpTo } from './splices.js';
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
  /** Such as `define`; empty for a lone `#`. */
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

const OPENS_CONDITIONAL = new Set(['if', 'ifdef', 'ifndef']);
const ENDS_GROUP = new Set(['elif', 'elifdef', 'elifndef', 'else', 'endif']);

/** One version of one file, as a chain of sections and directives, each lexed once. */
export class Source {
  readonly first = sectionAt(0);
  private readonly lexer: Lexer;
  private lineStarts: number[] | undefined;
  private guardName: number | undefined;

  constructor(
    readonly file: SourceFile,
    readonly text: string,
    names: Names,
  ) {
    this.lexer = new Lexer(text, file, names);
  }

  /** The offset of a comment that is never closed, once the file has been read to its end. */
  get openComment(): number | undefined {
    return this.lexer.openComment;
  }

  tokensOf(section: Section): readonly PpToken[] {
    if (section.tokens !== undefined) return section.tokens;
    const tokens: PpToken[] = [];
    const end = this.lexer.scan(section.position, 'text', tokens);
    if (section.directive === undefined) section.directive = this.directiveAt(end);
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

  lineAt(offset: number): number {
    if (this.lineStarts === undefined) {
      this.lineStarts = [0];
      const lineEnd = /\r\n?|\n/g;
      while (lineEnd.test(this.text)) this.lineStarts.push(lineEnd.lastIndex);
    }
    return countUpTo(this.lineStarts, offset);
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

function sectionAt(position: number): Section {
  return { position, tokens: undefined, directive: undefined };
}
