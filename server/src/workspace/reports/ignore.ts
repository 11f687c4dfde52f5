/** `whither-ignore CODE` comments. */
import type { LineIndex } from '../files/line-index.js';

const KEYWORD = 'whither-ignore';
/** Strings and characters are matched only to be stepped over. */
const COMMENT = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|(?:\/\/+|\/\*+|\(\*+|#)\s*whither-ignore\b:?([\w\s,-]*)/g;

/** A comment that follows code is about that code alone. */
function ignores(text: string, code: string, mustStandAlone: boolean): boolean {
  if (!text.includes(KEYWORD)) return false;
  return [...text.matchAll(COMMENT)].some(
    ({ 1: words, index }) => words?.split(/[\s,]+/).includes(code) && !(mustStandAlone && text.slice(0, index).trim()),
  );
}

export function isIgnored(lines: LineIndex, line: number, code: string): boolean {
  return ignores(lines.lineText(line) ?? '', code, false) || ignores(lines.lineText(line - 1) ?? '', code, true);
}
