/** An outline as lines for people. */
import type { Outline, OutlineRow } from '../workspace/search-results.js';
import { printable } from '../workspace/wording.js';
import { paint, shownPlace } from './terminal.js';

function* rowLines(row: OutlineRow, indent: string, showsAll: boolean): Generator<string> {
  const { kind, label, detail, extent, children = [], isFolded } = row;
  const isHidden = isFolded === true && !showsAll;
  const words = printable(label);
  const text = kind === 'group' ? paint('bold', words) : kind === 'function' ? paint('green', words) : words;
  const remark = detail === undefined ? '' : `  ${paint(kind === 'group' ? 'dim' : 'cyan', `(${printable(detail)})`)}`;
  const place = extent ? `${paint('dim', `${shownPlace(extent)}:`)} ` : '';
  yield `${indent}${place}${text}${remark}${isHidden ? paint('dim', '  --all lists them') : ''}`;
  for (const child of isHidden ? [] : children) yield* rowLines(child, `${indent}  `, showsAll);
}

export function heading(title: string): string {
  return `${printable(title)}:`;
}

export function* outlineText({ title, notes, rows }: Outline, showsAll = false): Generator<string> {
  yield rows.length + notes.length > 0 ? heading(title) : printable(title);
  for (const row of rows) yield* rowLines(row, '', showsAll);
  for (const note of notes) yield paint('yellow', printable(note));
}
