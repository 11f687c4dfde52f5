import type { FileStore } from '../workspace/files/file-store.js';
import type { Extent } from '../workspace/results.js';
import { printable } from '../workspace/wording.js';
import { paint, type Colour } from './terminal.js';

/** Of a longer line, only the surroundings of the mark are shown. */
const CONTEXT = 80;
const TAB = '    ';
const GUTTER = 5;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;

function shown(text: string): string {
  return printable(text.replaceAll('\t', TAB));
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) if (!ZERO_WIDTH.test(character)) width += DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

/** The extent's first line, and a line that underlines it. Nothing for a remark on a file as a whole. */
export function excerpt(
  { file, line, column, endLine, endColumn }: Extent,
  files: FileStore,
  colour: Colour,
): string[] {
  const text = files.lines(file).lineText(line);
  if (!text || (endLine === 1 && endColumn === 1)) return [];
  const start = column - 1;
  const end = Math.min(endLine === line ? endColumn - 1 : text.length, start + CONTEXT);
  const before = (start > CONTEXT ? '…' : '') + shown(text.slice(Math.max(0, start - CONTEXT), start));
  const marked = shown(text.slice(start, end));
  const after = shown(text.slice(end, end + CONTEXT)) + (text.length > end + CONTEXT ? '…' : '');
  const number = String(line).padStart(GUTTER);
  const underline = '^'.padEnd(widthOf(marked), '~');
  return [
    `${paint('dim', `${number} |`)} ${before}${marked}${after}`,
    `${paint('dim', `${' '.repeat(number.length)} |`)} ${' '.repeat(widthOf(before))}${paint(colour, underline)}`,
  ];
}
