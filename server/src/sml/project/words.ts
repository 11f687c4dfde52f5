import type { Range } from '../problem.js';
import { endOfComment } from '../syntax/lexer.js';
import type { ModuleSpace, Step } from './description.js';

export interface Word extends Range {
  readonly text: string;
  readonly isQuoted: boolean;
}

/** What reading a `.mlb` or `.cm` file needs from the planner. */
export interface Members {
  /** The steps for a file or library that the description names. `kind` overrides what its ending says. */
  include(word: Word, annotations: readonly string[], kind?: 'source' | 'group' | 'tool'): Step[];
  /** Whether the Basis, or one of these steps, declares the module. */
  declares(steps: readonly Step[], space: ModuleSpace, name: string): boolean;
  complain(range: Range, message: string): void;
}

/** No path is longer than 4,096 characters, and an unbounded group could overflow the stack. */
const WORD = /\s+|\(\*|"(?:[^"\\\n]|\\.){0,4096}"|(?:\$\([^)\s]{0,4096}\)|[^\s"():;=]){1,4096}|[^]/y;

/** The words of a `.mlb` or `.cm` file, without its comments. */
export function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  for (let start = 0; start < text.length;) {
    WORD.lastIndex = start;
    const found = WORD.exec(text)?.[0] ?? ' ';
    const end = found === '(*' ? (endOfComment(text, start) ?? text.length) : start + found.length;
    const isQuoted = found.length > 1 && found.startsWith('"');
    if (found !== '(*' && found.trim())
      words.push({ start, end, isQuoted, text: isQuoted ? found.slice(1, -1) : found });
    start = end;
  }
  return words;
}
