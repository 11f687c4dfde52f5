/** The commands about one position. An error that one throws is a line for the user, and status 2. */
import { OUTSIDE } from '../analysis/findings.js';
import type { Analysis } from '../workspace/analysis.js';
import { pointsToResult, raisesResult, valuesResult } from '../workspace/public-results.js';
import type { Inspection, Position, Topic } from '../workspace/results.js';
import { someOf } from '../workspace/wording.js';
import { existingPath, parsePosition } from './arguments.js';
import { ExitStatus } from './exit-status.js';
import { objectJson } from './json-format.js';
import { log, print } from './output.js';
import { pointsToText, raisesText, valuesText, whyText } from './position-format.js';
import { load, logDiagnostics, logStatistics, requireSound, startAnalysis, type Options } from './session.js';
import { shownPlace } from './terminal.js';

/** An answer in both formats, or why there is none. */
export type Outcome = { readonly json: unknown; readonly text: Iterable<string> } | string;

type Question = (inspection: Inspection, analysis: Analysis, position: Position) => Outcome | Promise<Outcome>;

const NOT_ANALYSED = {
  skipped: 'conditional compilation leaves this code out; define the macros that it needs in the compile flags',
  unread: 'this file could not be analysed; give a source file that `whither check` can read',
};

export async function answer(
  spelling: string,
  options: Options,
  topic: Topic | undefined,
  question: Question,
): Promise<ExitStatus> {
  const position = parsePosition(spelling);
  const analysis = startAnalysis();
  let summary = await load(analysis, existingPath(options.root ?? '.'), options);
  requireSound(summary);
  let inspection = await analysis.askOnce('inspect', position, topic);
  const isAlone = inspection.coverage === 'unread';
  if (isAlone) {
    summary = await load(analysis, position.file, options);
    requireSound(summary);
    inspection = await analysis.askOnce('inspect', position, topic);
  }

  const outcome = await question(inspection, analysis, position);
  if (typeof outcome === 'string') {
    const { coverage } = inspection;
    throw new Error(`${shownPlace(position)}: ${coverage === 'analysed' ? outcome : NOT_ANALYSED[coverage]}`);
  }
  await print(options.format === 'json' ? objectJson(outcome.json) : outcome.text);
  if (isAlone) log("whither: this file is no part of the root's program, so it was analysed by itself; see --root");
  logDiagnostics(summary);
  logStatistics(summary, options);
  return ExitStatus.Done;
}

export function pointsTo(spelling: string, options: Options): Promise<ExitStatus> {
  return answer(spelling, options, undefined, (inspection) =>
    inspection.pointer
      ? { json: pointsToResult(inspection), text: pointsToText(inspection.pointer) }
      : 'there is no pointer here; give the position of a pointer, or of a member or operator that yields one',
  );
}

export function raises(spelling: string, options: Options): Promise<ExitStatus> {
  return answer(spelling, options, 'raises', (inspection) =>
    inspection.raises
      ? { json: raisesResult(inspection), text: raisesText(inspection.raises) }
      : 'there is no Standard ML name here; give the position of a function or a variable',
  );
}

export function values(spelling: string, options: Options): Promise<ExitStatus> {
  return answer(spelling, options, 'values', (inspection) =>
    inspection.values
      ? { json: valuesResult(inspection), text: valuesText(inspection.values) }
      : 'there is no Standard ML expression here; give the position of a variable or an expression',
  );
}

function noTrace({ pointer, call, raises }: Inspection, target: string): string {
  if (!pointer && !call && !raises) return 'there is no pointer, call or function here; give the position of one';
  const found = [...(pointer?.destinations ?? []), ...(call?.destinations ?? []), ...(raises?.exceptions ?? [])];
  const names = [...new Set(found.map(({ name }) => name))];
  if (target === OUTSIDE && !names.includes(target)) {
    const isComplete = (call?.indirect ? call : pointer)?.complete !== false;
    return isComplete
      ? 'the answer here is complete: nothing from outside gets here'
      : 'the value here is not followed, so it has no chain of statements';
  }
  if (names.includes(target)) return `found no chain of statements that carries ${target} here; please report this`;
  return `${target} does not get here; ${names.length > 0 ? `ask about ${someOf(names)}` : 'nothing known does'}`;
}

export function why(spelling: string, target: string, options: Options): Promise<ExitStatus> {
  return answer(spelling, options, undefined, async (inspection, analysis, position) => {
    const result = await analysis.askOnce('why', position, target);
    return result ? { json: result, text: whyText(result, target, position) } : noTrace(inspection, target);
  });
}
