/** The state of an analysis, for people. */
import type { DoctorResult } from '../workspace/results.js';
import { counted } from '../workspace/wording.js';
import { paint, printable, shownPlace } from './terminal.js';

const MAX_LISTED = 20;

function* section(title: string, items: readonly string[]): Generator<string> {
  yield `${paint('bold', title)}: ${items.length === 0 ? 'none' : items.length}`;
  for (const item of items.slice(0, MAX_LISTED)) yield `  ${printable(item)}`;
  if (items.length > MAX_LISTED) yield paint('dim', `  and ${items.length - MAX_LISTED} more; --format json lists all`);
}

export function* doctorText(result: DoctorResult): Generator<string> {
  const { configurationFiles, flagsFrom, sources, skipped, missingHeaders, functionsWithNoBody, troubles } = result;
  const shown = (file: string): string => shownPlace({ file });
  yield `${paint('bold', 'Configuration')}: ${configurationFiles.map(shown).join(', ') || 'no whither.json'}`;
  for (const file of flagsFrom)
    yield `${paint('bold', 'C flags')}: ${file === 'guess' ? 'guessed from the layout of the folder' : shown(file)}`;
  yield* section('Files read', sources.map(shown));
  yield* section(
    'Files skipped',
    skipped.map(({ file, reason }) => `${shown(file)} ${reason}`),
  );
  yield* section('Missing headers', missingHeaders);
  yield* section('Functions with no body or model', functionsWithNoBody);
  yield '';
  for (const { reason, remedy } of troubles)
    yield `${paint('yellow', 'Degraded')}: ${printable(`${reason}. ${remedy}`)}`;
  if (sources.length === 0) yield `${paint('yellow', 'Nothing to analyse')}: there is no readable source file here.`;
  else if (troubles.length === 0)
    yield `${paint('green', 'Ready')}: ${counted(sources.length, 'file')} analysed in full.`;
}
