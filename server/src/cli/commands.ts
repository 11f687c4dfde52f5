/** What each command does. An error that one throws is a line for the user, and status 2. */
import type { Precision } from '../analysis/language.js';
import { pointsToResult, type Inspection } from '../workspace/results.js';
import { existingPath, parsePosition, rootOf } from './arguments.js';
import { callsDot } from './dot-format.js';
import { ExitStatus } from './exit-status.js';
import { callsJson, checkJson, pointsToJson } from './json-format.js';
import { log, print } from './output.js';
import { load, logStatistics, noteUnreadCode, requireSources, startAnalysis } from './session.js';
import { shownPlace } from './terminal.js';
import { callsText, checkText, pointsToText } from './text-format.js';

interface Options<Format> {
  readonly root?: string;
  readonly format: Format;
  readonly precision: Precision;
  readonly stats?: boolean;
}

const CALLS_FORMATS = { text: callsText, json: callsJson, dot: callsDot };

const NO_POINTER: Record<Inspection['coverage'], string> = {
  analysed: 'there is no pointer here; give the position of a pointer, or of a member or operator that yields one',
  skipped: 'conditional compilation leaves this code out; define the macros that it needs in the compile flags',
  unread: 'this file could not be analysed; give a C file that `whither check` can read',
};

export async function check(path: string | undefined, options: Options<'text' | 'json'>): Promise<ExitStatus> {
  const root = rootOf(path, options.root);
  const analysis = startAnalysis();
  const summary = await load(analysis, root, options.precision);
  requireSources(summary, root);
  const result = await analysis.check();
  await print(options.format === 'json' ? checkJson(result) : checkText(result, summary.sourceCount));
  if (options.stats) logStatistics(summary);
  const foundFault = result.diagnostics.some(({ severity }) => severity === 'error' || severity === 'warning');
  return foundFault ? ExitStatus.FoundFault : ExitStatus.Done;
}

export async function calls(
  path: string | undefined,
  options: Options<keyof typeof CALLS_FORMATS>,
): Promise<ExitStatus> {
  const root = rootOf(path, options.root);
  const analysis = startAnalysis();
  const summary = await load(analysis, root, options.precision);
  requireSources(summary, root);
  await print(CALLS_FORMATS[options.format](await analysis.calls()));
  noteUnreadCode(summary);
  if (options.stats) logStatistics(summary);
  return ExitStatus.Done;
}

export async function pointsTo(spelling: string, options: Options<'text' | 'json'>): Promise<ExitStatus> {
  const position = parsePosition(spelling);
  const analysis = startAnalysis();
  let summary = await load(analysis, existingPath(options.root ?? '.'), options.precision);
  let inspection = await analysis.inspect(position);
  const isAlone = inspection.coverage === 'unread';
  if (isAlone) {
    summary = await load(analysis, position.file, options.precision);
    inspection = await analysis.inspect(position);
  }

  const result = pointsToResult(inspection);
  if (!result || !inspection.pointer) throw new Error(`${shownPlace(position)}: ${NO_POINTER[inspection.coverage]}`);
  await print(options.format === 'json' ? pointsToJson(result) : pointsToText(inspection.pointer));
  if (isAlone) log("whither: this file is no part of the root's program, so it was analysed by itself; see --root");
  noteUnreadCode(summary);
  if (options.stats) logStatistics(summary);
  return ExitStatus.Done;
}
