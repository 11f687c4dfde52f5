/** `whither facts`: a C program's pointer statements, as JSON Lines. */
import { isAbsolute } from 'node:path';
import { FACTS_VERSION } from '../analysis/facts.js';
import type { PlacedFact } from '../workspace/results.js';
import { rootOf } from './arguments.js';
import { ExitStatus } from './exit-status.js';
import { toJson } from './json-format.js';
import { print } from './output.js';
import { load, logDiagnostics, logStatistics, requireSound, startAnalysis, type Options } from './session.js';
import { shownPath } from './terminal.js';

function lineOf(fact: PlacedFact): string {
  if (fact.kind === 'program' && isAbsolute(fact.name)) return toJson({ ...fact, name: shownPath(fact.name) });
  return toJson(fact.file === undefined ? fact : { ...fact, file: shownPath(fact.file) });
}

export async function facts(path: string | undefined, options: Options): Promise<ExitStatus> {
  const root = rootOf(path, options.root);
  const analysis = startAnalysis();
  // No fact depends on the precision.
  const summary = await load(analysis, root, { ...options, precision: 'fast' });
  requireSound(summary);
  let page = await analysis.nextFacts();
  if (page.length === 0) throw new Error(`found no C file in ${shownPath(root)}; give one, or a folder that has some`);
  await print([toJson({ kind: 'header', format: 'whither-facts', version: FACTS_VERSION })]);
  for (; page.length > 0 && !process.stdout.errored; page = await analysis.nextFacts()) await print(page.map(lineOf));
  logDiagnostics(summary);
  logStatistics(summary, options);
  return ExitStatus.Done;
}
