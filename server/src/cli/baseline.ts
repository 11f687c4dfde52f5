/** The findings that a project already knows of: an earlier `whither check`, as JSON or as SARIF. */
import { resolve } from 'node:path';
import { FileStore } from '../workspace/files/file-store.js';
import { parseJson } from '../workspace/files/json.js';
import { FINGERPRINT_KEY } from './sarif-format.js';

const REMEDY = 'make one with `whither check --format json > FILE`';

function member(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

function fingerprintsIn(report: unknown): unknown[] | undefined {
  const diagnostics = member(report, 'diagnostics');
  if (Array.isArray(diagnostics)) return diagnostics.map((diagnostic) => member(diagnostic, 'fingerprint'));
  const runs = member(report, 'runs');
  if (!Array.isArray(runs)) return undefined;
  const results = runs.flatMap((run) => member(run, 'results') ?? []);
  return results.map((result) => member(member(result, 'partialFingerprints'), FINGERPRINT_KEY));
}

export function readBaseline(spelling: string): Set<unknown> {
  const files = new FileStore();
  const { text, problem } = files.content(resolve(spelling));
  if (text === undefined) throw new Error(`the baseline ${spelling} ${problem}; ${REMEDY}`);
  const { value, malformed } = parseJson(text);
  if (malformed) {
    const { line, column } = files.lines(resolve(spelling)).positionOf(malformed.offset);
    throw new Error(`${spelling}:${line}:${column}: malformed baseline: ${malformed.reason}; ${REMEDY}`);
  }
  const fingerprints = fingerprintsIn(value);
  if (!fingerprints?.every((fingerprint) => typeof fingerprint === 'string'))
    throw new Error(`the baseline ${spelling} is not a report of Whither's; ${REMEDY}`);
  return new Set(fingerprints);
}
