/** The commands that search a whole program. An error that one throws is a line for the user, and status 2. */
import { basename } from 'node:path';
import type { Analysis } from '../workspace/analysis.js';
import { accessesResult, callersResult, pathResult } from '../workspace/public-results.js';
import { accessesOutline, callersOutline, pathOutline } from '../workspace/reports/outlines.js';
import type { FunctionName, Unresolved } from '../workspace/search-results.js';
import { someOf } from '../workspace/wording.js';
import { existingPath, parseFunction, parseLine } from './arguments.js';
import { ExitStatus } from './exit-status.js';
import { objectJson } from './json-format.js';
import { heading, outlineText } from './outline-format.js';
import { print } from './output.js';
import { answer, type Outcome } from './position-commands.js';
import { stepsText } from './position-format.js';
import { load, logDiagnostics, logStatistics, requireSources, startAnalysis, type Options } from './session.js';
import { shownPath, shownPlace } from './terminal.js';

const NO_MEMORY =
  'there is no variable or member here; give the position of one, or of the `*`, `->` or `[` of a dereference';
const NO_POINTER = 'there is no pointer to data here; give the position of one, or leave out --pointee';

function whyUnresolved({ wanted, candidates }: Unresolved): string {
  const files = candidates.map(({ extent }) => basename(extent?.file ?? ''));
  const spellings = candidates.map(({ name, extent }, index) => {
    if (!extent || (candidates.every((other, at) => at === index || other.name !== name) && !('name' in wanted)))
      return name;
    const isShared = (test: (at: number) => boolean): boolean => candidates.some((_, at) => at !== index && test(at));
    if (!isShared((at) => files[at] === files[index])) return `${name}@${files[index]}`;
    return `${name}@${shownPath(extent.file)}${isShared((at) => candidates[at].extent?.file === extent.file) ? `:${extent.line}` : ''}`;
  });
  if (!('name' in wanted))
    return `${shownPlace(wanted)}: ${candidates.length > 0 ? `this may be several functions; ask about ${someOf(spellings)}` : "there is no function here; give a function's name, or the position of one"}`;
  if (candidates.length === 0)
    return `the program neither defines nor calls a function named ${wanted.name}; check the name, and --root`;
  return `${wanted.file === undefined || candidates.length > 1 ? `give the file of ${wanted.name}` : `${wanted.name} is not defined there`}: ask about ${someOf(spellings)}`;
}

async function aboutFunction(options: Options, ask: (analysis: Analysis) => Promise<Outcome>): Promise<ExitStatus> {
  const root = existingPath(options.root ?? '.');
  const analysis = startAnalysis();
  const summary = await load(analysis, root, options);
  requireSources(summary, root);
  const outcome = await ask(analysis);
  if (typeof outcome === 'string') throw new Error(outcome);
  await print(options.format === 'json' ? objectJson(outcome.json) : outcome.text);
  logDiagnostics(summary);
  logStatistics(summary, options);
  return ExitStatus.Done;
}

export function callers(spelling: string, options: Options): Promise<ExitStatus> {
  const wanted = parseFunction(spelling);
  return aboutFunction(options, async (analysis) => {
    const report = await analysis.askOnce('callersOf', wanted);
    return 'candidates' in report
      ? whyUnresolved(report)
      : { json: callersResult(report), text: outlineText(callersOutline(report)) };
  });
}

export function path(spelling: string, options: Options & { readonly from?: string }): Promise<ExitStatus> {
  const wanted = parseFunction(spelling);
  const from: FunctionName | undefined = options.from === undefined ? undefined : parseFunction(options.from);
  return aboutFunction(options, async (analysis) => {
    const report = await analysis.askOnce('pathTo', wanted, from);
    if ('candidates' in report) return whyUnresolved(report);
    const outline = pathOutline(report);
    return {
      json: pathResult(report),
      text: report.trace.length > 0 ? [heading(outline.title), ...stepsText(report.trace)] : outlineText(outline),
    };
  });
}

interface AccessOptions extends Options {
  readonly pointee?: boolean;
  readonly all?: boolean;
  readonly why?: string;
}

export function accesses(spelling: string, options: AccessOptions): Promise<ExitStatus> {
  const isPointee = options.pointee === true;
  const wanted = options.why === undefined ? undefined : parseLine(options.why);
  return answer(spelling, options, 'definition', async (_, analysis, position) => {
    const report = await analysis.askOnce('accesses', position, isPointee);
    if (!report) return isPointee ? NO_POINTER : NO_MEMORY;
    if (!wanted) return { json: accessesResult(report), text: outlineText(accessesOutline(report), options.all) };
    const result = await analysis.askOnce('whyAccess', position, isPointee, wanted);
    if (!result) return `${shownPlace(wanted)} is not among its accesses; give --why a place that the list has`;
    const title = `How ${shownPlace(wanted)} gets at ${report.memory}`;
    return { json: result, text: [heading(title), ...stepsText(result.trace)] };
  });
}
