/** The commands about a whole program. An error that one throws is a line for the user, and status 2. */
import { healthText, type Style } from '../workspace/reports/health-text.js';
import { rootOf } from './arguments.js';
import { readBaseline } from './baseline.js';
import { callsDot } from './dot-format.js';
import { ExitStatus } from './exit-status.js';
import { callsJson, checkJson, doctorJson } from './json-format.js';
import { print } from './output.js';
import { checkSarif } from './sarif-format.js';
import { load, logDiagnostics, logStatistics, requireSources, startAnalysis, type Options } from './session.js';
import { paint, shownPath } from './terminal.js';
import { callsText, checkText } from './text-format.js';

const CHECK_FORMATS = { text: checkText, json: checkJson, sarif: checkSarif };
const CALLS_FORMATS = { text: callsText, json: callsJson, dot: callsDot };
const ON_A_TERMINAL: Style = { mostListed: 20, path: shownPath, paint };

export async function check(
  path: string | undefined,
  options: Options<keyof typeof CHECK_FORMATS> & { readonly baseline?: string },
): Promise<ExitStatus> {
  const root = rootOf(path, options.root);
  const known = options.baseline === undefined ? new Set() : readBaseline(options.baseline);
  const summary = await load(startAnalysis(), root, options, true);
  requireSources(summary, root);
  const diagnostics = summary.diagnostics.filter(({ fingerprint }) => !known.has(fingerprint));
  const counts = { sources: summary.sourceCount, known: summary.diagnostics.length - diagnostics.length };
  await print(CHECK_FORMATS[options.format]({ diagnostics }, counts));
  logStatistics(summary, options);
  const foundFault = diagnostics.some(({ severity }) => severity === 'error' || severity === 'warning');
  return foundFault ? ExitStatus.FoundFault : ExitStatus.Done;
}

export async function calls(
  path: string | undefined,
  options: Options<keyof typeof CALLS_FORMATS>,
): Promise<ExitStatus> {
  const root = rootOf(path, options.root);
  const analysis = startAnalysis();
  const summary = await load(analysis, root, options);
  requireSources(summary, root);
  await print(CALLS_FORMATS[options.format](await analysis.calls()));
  logDiagnostics(summary);
  logStatistics(summary, options);
  return ExitStatus.Done;
}

export async function doctor(path: string | undefined, options: Options): Promise<ExitStatus> {
  const analysis = startAnalysis();
  const summary = await load(analysis, rootOf(path, options.root), options);
  const health = await analysis.doctor();
  await print(options.format === 'json' ? doctorJson(health) : healthText(health, ON_A_TERMINAL));
  logStatistics(summary, options);
  return ExitStatus.Done;
}
