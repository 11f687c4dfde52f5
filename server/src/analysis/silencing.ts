/** `whither-ignore CODE` comments. */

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

export function silences(line: string, lineAbove: string, code: string): boolean {
  return ignores(line, code, false) || ignores(lineAbove, code, true);
}

/** For a language that looks for them at a fault's cause too. */
export function silencedLines(text: string, code: string): { start: number; end: number }[] {
  const lines = text.includes(KEYWORD) ? [...text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)] : [];
  return lines.flatMap(({ 1: line, index: start }, at) =>
    silences(line, at > 0 ? lines[at - 1][1] : '', code) ? { start, end: start + line.length } : [],
  );
}
