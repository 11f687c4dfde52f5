import { bracedAssembly, isAssemblyWord, type Lexeme } from './assembly.js';
import { detach, hashStep, type Names } from './names.js';
import { PpToken, type Anchor } from './pp-token.js';
import { SplicedText } from './splices.js';
import type { SourceFile, TokenKind } from './token.js';

const LINE_FEED = 10;
const RETURN = 13;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const APOSTROPHE = 39;
const STAR = 42;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const COLON = 58;
const LESS = 60;
const QUESTION = 63;
const BACKSLASH = 92;
const CLOSING_BRACE = 125;

/** Classes of characters; 0 is every other. Those of a word come last. */
const SPACE = 1;
const NEWLINE = 2;
const DIGIT = 3;
const LETTER = 4;

const CLASSES = new Uint8Array(0x10000).fill(LETTER, 128);
for (let code = 0; code < 128; code++) {
  const character = String.fromCharCode(code);
  if (/[A-Za-z_$]/.test(character)) CLASSES[code] = LETTER;
  else if (/\d/.test(character)) CLASSES[code] = DIGIT;
}
// With NUL, Ctrl-Z, the no-break space and the byte-order mark, which editors leave behind.
for (const space of ' \t\f\v\0\x1a\xa0\ufeff') CLASSES[space.charCodeAt(0)] = SPACE;
CLASSES[LINE_FEED] = CLASSES[RETURN] = NEWLINE;

/** Digraphs and trigraphs, longest first. Two question marks mean nothing else in code, so no flag need allow them. */
// prettier-ignore
const OTHER_SPELLINGS = new Map(Object.entries({
  '??=??=': '##', '??!??!': '||', '??!=': '|=', "??'=": '^=', '%:%:': '##', '??=': '#', '??(': '[', '??)': ']', '??<': '{',
  '??>': '}', '??!': '|', "??'": '^', '??-': '~', '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#',
}));

/** By first character, longest first. */
const PUNCTUATORS: { readonly spelling: string; readonly text: string }[][] = Array.from({ length: 128 }, () => []);
// prettier-ignore
for (const spelling of [
  ...OTHER_SPELLINGS.keys(), '...', '<<=', '>>=', '->', '++', '--', '<<', '>>', '<=', '>=', '==', '!=', '&&', '||', '*=', '/=', '%=', '+=',
  '-=', '&=', '^=', '|=', '##', ...'[](){}.&*+-~!/%<>^|?:;=,#',
]) {
  PUNCTUATORS[spelling.charCodeAt(0)].push({ spelling, text: OTHER_SPELLINGS.get(spelling) ?? spelling });
}

const LONG_TABLE = 256;

const LITERAL_PREFIXES = new Set(['L', 'u', 'U', 'u8']);
const INCLUDE_DIRECTIVES = new Set(['include', 'include_next', 'import', 'embed']);
const HEADER_NAME = /<[^>\r\n]*>/y;
const UNIVERSAL_CHARACTER = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8})/y;
const DIRECTIVE_OR_COMMENT = /#|%:|\?\?=|\/\*/g;
const REST_OF_LINE = /[^\r\n]*/y;

/**
 * `text` runs to the next directive; `directive` to the end of its line; `fragment` to the end, knowing no directives.
 * `piece` is `text` that also stops after a line such as `}` or `} name;` at the margin.
 */
type Mode = 'text' | 'piece' | 'directive' | 'fragment';

/** Cuts a text into preprocessing tokens, a stretch at a time. Positions are offsets into the text without splices. */
export class Lexer {
  readonly text: string;
  /** The original offset of a comment that is never closed. */
  openComment: number | undefined;
  /** For the tokens to come. */
  anchor: Anchor;
  private readonly spliced: SplicedText;

  constructor(
    original: string,
    file: SourceFile,
    private readonly names: Names,
  ) {
    this.anchor = { file, shift: 0 };
    this.spliced = new SplicedText(original);
    this.text = this.spliced.text;
  }

  originalOffset(position: number): number {
    return position + this.spliced.shiftAt(position);
  }

  /** Adds the tokens from `from` on to `tokens`, if it is given, and returns the position at which it stopped. */
  scan(from: number, mode: Mode, tokens: PpToken[] | undefined): number {
    const { text, names, anchor, spliced } = this;
    const length = text.length;
    let position = from;
    const knowsDirectives = mode === 'text' || mode === 'piece';
    let atLineStart = knowsDirectives;
    let closesAtMargin = false;
    let spaceBefore = atLineStart;
    let shift = 0;
    let nextSplice = 0;
    let numbers = 0;

    while (position < length) {
      const start = position;
      const code = text.charCodeAt(position);
      const characterClass = CLASSES[code];
      if (characterClass === SPACE) {
        spaceBefore = true;
        position++;
        continue;
      }
      if (characterClass === NEWLINE) {
        if (mode === 'directive') break;
        if (closesAtMargin && endsDeclaration(tokens)) break;
        closesAtMargin = false;
        atLineStart = knowsDirectives;
        spaceBefore = true;
        position = tokens === undefined ? nextLineThatMatters(text, position + 1) : position + 1;
        continue;
      }
      const second = position + 1 < length ? text.charCodeAt(position + 1) : 0;
      if (code === SLASH && (second === STAR || second === SLASH)) {
        position = second === STAR ? this.endOfComment(position) : matchEnd(REST_OF_LINE, text, position);
        spaceBefore = true;
        continue;
      }
      if (atLineStart && (code === HASH || (code === PERCENT && second === COLON))) break;
      if (atLineStart && code === QUESTION && text.startsWith('??=', position)) break;
      atLineStart = false;

      let kind: TokenKind = 'other';
      let spelling = '';
      let name = 0;
      if (characterClass === LETTER || (code === BACKSLASH && matchEnd(UNIVERSAL_CHARACTER, text, start) > start)) {
        let hash = code;
        let next = 0;
        while (++position < length) {
          next = text.charCodeAt(position);
          const inWord =
            CLASSES[next] >= DIGIT || (next === BACKSLASH && matchEnd(UNIVERSAL_CHARACTER, text, position) > position);
          if (!inWord) break;
          hash = hashStep(hash, next);
        }
        const isPrefix = (next === QUOTE || next === APOSTROPHE) && LITERAL_PREFIXES.has(text.slice(start, position));
        const literalEnd = isPrefix ? endOfLiteral(text, position) : -1;
        if (literalEnd >= 0) {
          kind = next === QUOTE ? 'string' : 'character';
          position = literalEnd;
        } else if (tokens !== undefined) {
          kind = 'identifier';
          name = names.numberOfSlice(text, start, position, hash);
          spelling = names.spellings[name];
        }
      } else if (characterClass === DIGIT || (code === DOT && CLASSES[second] === DIGIT)) {
        kind = 'number';
        position = endOfNumber(text, position);
        // A table of bytes spells the same few numbers millions of times.
        if (tokens !== undefined && position - start <= 4)
          spelling = names.spellings[names.number(text.slice(start, position))];
      } else if (code === QUOTE || code === APOSTROPHE) {
        position = endOfLiteral(text, start);
        if (position < 0) position = matchEnd(REST_OF_LINE, text, start);
        else kind = code === QUOTE ? 'string' : 'character';
      } else if (code === LESS && mode === 'directive' && startsHeaderName(text, start, tokens)) {
        position = matchEnd(HEADER_NAME, text, start);
      } else {
        if (code === CLOSING_BRACE && mode === 'piece' && start > from) {
          closesAtMargin ||= CLASSES[text.charCodeAt(start - 1)] === NEWLINE;
        }
        position++;
        const candidates = PUNCTUATORS[code];
        for (let i = 0; i < candidates.length; i++) {
          const candidate = candidates[i].spelling;
          const size = candidate.length;
          if (size > 1 && (candidate.charCodeAt(1) !== second || (size > 2 && !text.startsWith(candidate, start)))) {
            continue;
          }
          kind = 'punctuator';
          spelling = candidates[i].text;
          position = start + size;
          break;
        }
      }
      if (tokens === undefined) continue;

      if (spelling === '') spelling = detach(text.slice(start, position));
      if (kind === 'identifier' && isAssemblyWord(spelling) && !(mode === 'directive' && tokens.length <= 2)) {
        position = this.addAssembly({ text: spelling, start, end: position }, knowsDirectives, spaceBefore, tokens);
        spaceBefore = false;
        continue;
      }
      numbers = kind === 'number' ? numbers + 1 : spelling === ',' ? numbers : 0;
      // Nothing is ever said of the place of a comma in a long table of numbers, so one token serves for all.
      const comma = numbers > LONG_TABLE && spelling === ',' ? tokens[tokens.length - 2] : undefined;
      if (comma?.text === ',' && comma.spaceBefore === spaceBefore) {
        tokens.push(comma);
        spaceBefore = false;
        continue;
      }
      let originalStart = start + shift;
      if (position > nextSplice) {
        originalStart = start + spliced.shiftAt(start);
        shift = spliced.shiftAt(position - 1);
        nextSplice = spliced.nextSplice(position - 1);
      }
      tokens.push(new PpToken(kind, spelling, name, spaceBefore, anchor, originalStart, position + shift, false));
      spaceBefore = false;
    }
    return position;
  }

  /** Returns the position after what it took. */
  private addAssembly(word: Lexeme, mayTakeLines: boolean, spaceBefore: boolean, tokens: PpToken[]): number {
    const lexemes = bracedAssembly(this.text, word, mayTakeLines);
    lexemes.forEach(({ text, start, end }, index) => {
      const name = text === '{' || text === '}' ? 0 : this.names.number(text);
      const [kind, spelling] =
        name === 0 ? (['punctuator', text] as const) : (['identifier', this.names.spellings[name]] as const);
      const [from, to] = [this.originalOffset(start), this.originalOffset(end - 1) + 1];
      tokens.push(new PpToken(kind, spelling, name, spaceBefore || index > 0, this.anchor, from, to, false));
    });
    return lexemes[lexemes.length - 1].end;
  }

  private endOfComment(start: number): number {
    const close = this.text.indexOf('*/', start + 2);
    if (close >= 0) return close + 2;
    this.openComment = this.originalOffset(start);
    return this.text.length;
  }
}

/** The tokens of a text that the preprocessor itself has put together. */
export function lexFragment(text: string, file: SourceFile, names: Names): PpToken[] {
  const tokens: PpToken[] = [];
  new Lexer(text, file, names).scan(0, 'fragment', tokens);
  return tokens;
}

/** In text that is left out, only a line that may hold a directive or open a comment needs lexing. */
function nextLineThatMatters(text: string, from: number): number {
  DIRECTIVE_OR_COMMENT.lastIndex = from;
  if (!DIRECTIVE_OR_COMMENT.test(text)) return text.length;
  let start = DIRECTIVE_OR_COMMENT.lastIndex - 1;
  while (CLASSES[text.charCodeAt(start - 1)] !== NEWLINE) start--;
  return start;
}

function endsDeclaration(tokens: readonly PpToken[] | undefined): boolean {
  const last = tokens?.at(-1)?.text;
  return last === '}' || last === ';';
}

function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** In `#include <a//b's.h>` nothing starts a comment or a literal. */
function startsHeaderName(text: string, start: number, before: readonly PpToken[] | undefined): boolean {
  return before?.length === 2 && INCLUDE_DIRECTIVES.has(before[1].text) && matchEnd(HEADER_NAME, text, start) > start;
}

/** -1 if the line ends first. */
function endOfLiteral(text: string, open: number): number {
  const quote = text.charCodeAt(open);
  for (let position = open + 1; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === quote) return position + 1;
    if (code === LINE_FEED || code === RETURN) break;
    if (code === BACKSLASH) position++;
  }
  return -1;
}

function endOfNumber(text: string, start: number): number {
  let position = start + 1;
  for (; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (CLASSES[code] >= DIGIT || code === DOT) continue;
    if ((code === PLUS || code === MINUS) && 'eEpP'.includes(text[position - 1])) continue;
    if (code === APOSTROPHE && CLASSES[text.charCodeAt(position + 1)] >= DIGIT) continue;
    break;
  }
  return position;
}
