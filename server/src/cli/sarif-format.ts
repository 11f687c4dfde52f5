/** Diagnostics as a SARIF 2.1.0 log. */
import { isAbsolute, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import type { Severity } from '../analysis/findings.js';
import { CODES } from '../workspace/codes.js';
import type { CheckResult, Diagnostic, Extent } from '../workspace/results.js';
import { printable } from '../workspace/wording.js';
import { toJson } from './json-format.js';
import { shownPath } from './terminal.js';

export const FINGERPRINT_KEY = 'whither/v1';

const BASE = '%SRCROOT%';
const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };

/** In SARIF's plain text, brackets can make a link. */
function messageOf(text: string): object {
  return { text: printable(text).replace(/[[\]]/g, '\\$&') };
}

function locationOf({ file, line, column, endLine, endColumn }: Extent): object {
  const path = shownPath(file);
  const artifactLocation = isAbsolute(path)
    ? { uri: pathToFileURL(path).href }
    : { uri: path.split(sep).map(encodeURIComponent).join('/'), uriBaseId: BASE };
  return {
    physicalLocation: { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } },
  };
}

function resultOf(diagnostic: Diagnostic): object {
  const { code, severity, message, fingerprint, trace } = diagnostic;
  const locations = trace.map((step) => ({ location: { ...locationOf(step), message: messageOf(step.message) } }));
  return {
    ruleId: code,
    ruleIndex: Object.keys(CODES).indexOf(code),
    level: LEVELS[severity],
    message: messageOf(message),
    locations: [locationOf(diagnostic)],
    partialFingerprints: { [FINGERPRINT_KEY]: fingerprint },
    ...(locations.length > 0 && { codeFlows: [{ threadFlows: [{ locations }] }] }),
  };
}

export function checkSarif({ diagnostics }: CheckResult): string[] {
  const rules = Object.entries(CODES).map(([id, { severity, meaning }]) => ({
    id,
    shortDescription: { text: meaning },
    fullDescription: { text: meaning },
    help: {
      text: `${meaning} See "${id}" in Whither's docs/diagnostics.md. A comment "whither-ignore ${id}" silences one.`,
    },
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  const run = {
    tool: { driver: { name: 'Whither', version, semanticVersion: version, rules } },
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(join(process.cwd(), sep)).href } },
    columnKind: 'utf16CodeUnits',
    results: diagnostics.map(resultOf),
  };
  return [toJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, 2)];
}
