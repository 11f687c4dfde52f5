/** What the text shows around a cursor. The lowered code has places, but does not say which token is which. */
import type { Cursor, Span } from '../../../analysis/findings.js';

const WORD_CHARACTER = /[\p{L}\p{N}_$]/u;

export interface Word extends Span {
  readonly text: string;
  /** It follows `.` or `->`. */
  readonly isMember: boolean;
}

/** The identifier that the cursor is in. */
export function wordAt({ file, offset, text }: Cursor): Word | undefined {
  const isInWord = (at: number): boolean => WORD_CHARACTER.test(text.charAt(at));
  if (!isInWord(offset)) return undefined;
  let [start, end] = [offset, offset];
  while (isInWord(start - 1)) start--;
  while (isInWord(end)) end++;
  let before = start;
  while (/\s/.test(text.charAt(before - 1))) before--;
  const isMember = text[before - 1] === '.' || (text.endsWith('->', before) && !text.endsWith('-->', before));
  return { file, start, end, text: text.slice(start, end), isMember };
}

/** Where the text goes on after what `pattern`, a sticky one, matches at `offset`. */
export function skip(text: string, offset: number, pattern: RegExp): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

export function holds({ file, start, end }: Span, cursor: Cursor): boolean {
  return start <= cursor.offset && cursor.offset < end && file === cursor.file;
}
