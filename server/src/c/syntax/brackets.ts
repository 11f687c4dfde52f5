import type { Token } from '../preprocess/token.js';

interface Brackets {
  /** For each opening bracket, how far ahead its partner is; 0 if it has none. */
  readonly reach: Int32Array;
  /** Closing braces that close nothing, in order. */
  readonly strayBraces: readonly number[];
}

/** `list` is the brace of an initialiser or an enumeration, and `for` the parenthesis that may hold semicolons. */
type Opener = 'block' | 'list' | 'parenthesis' | 'for' | 'square';

function opensList(tokens: readonly Token[], brace: number): boolean {
  if (brace === 0) return false;
  const before = tokens[brace - 1].text;
  return before === '=' || before === 'enum' || (brace > 1 && tokens[brace - 2].text === 'enum');
}

/** Pairs brackets so that a missing one spoils little: braces outrank the others, and a semicolon ends what cannot hold it. */
export function matchBrackets(tokens: readonly Token[]): Brackets {
  const reach = new Int32Array(tokens.length);
  const strayBraces: number[] = [];
  const kinds: Opener[] = [];
  const places: number[] = [];

  const open = (kind: Opener, at: number): void => {
    kinds.push(kind);
    places.push(at);
  };
  const abandon = (): void => {
    kinds.pop();
    places.pop();
  };
  const close = (at: number): void => {
    const place = places[places.length - 1];
    reach[place] = at - place;
    abandon();
  };
  const top = (): Opener | undefined => (kinds.length > 0 ? kinds[kinds.length - 1] : undefined);

  for (let at = 0; at < tokens.length; at++) {
    const { kind, text } = tokens[at];
    if (kind !== 'punctuator') continue;
    switch (text) {
      case '(':
        open(at > 0 && tokens[at - 1].text === 'for' ? 'for' : 'parenthesis', at);
        break;
      case '[':
        open('square', at);
        break;
      case '{':
        open(top() === 'list' || opensList(tokens, at) ? 'list' : 'block', at);
        break;
      case ')':
        while (top() === 'square') abandon();
        if (top() === 'parenthesis' || top() === 'for') close(at);
        break;
      case ']':
        if (top() === 'square') close(at);
        break;
      case '}':
        while (top() !== undefined && top() !== 'block' && top() !== 'list') abandon();
        if (top() === undefined) strayBraces.push(at);
        else close(at);
        break;
      case ';':
        while (top() === 'parenthesis' || top() === 'square' || top() === 'list') abandon();
        break;
    }
  }
  return { reach, strayBraces };
}
