/** Diagnostics as a SARIF 2.1.0 log. */
import { isAbsolute, join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import type { Severity } from '../analysis/findings.js';
import { CODES } from '../workspace/codes.js';
import { isWithin } from '../workspace/files/paths.js';
import type { CheckResult, Diagnostic, Extent } from '../workspace/results.js';
import { printable } from '../workspace/wording.js';
import { checkoutRoot } from './checkout.js';
import { toJson } from './json-format.js';

export const FINGERPRINT_KEY = 'whither/v1';

const BASE = '%SRCROOT%';
const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };

/**
 * Braces are doubled (§3.11.5). Brackets are escaped only inside a link (§3.11.6), and no message has one, so code such as
 * `table[i](1)` gets a space that keeps it from being read as a link.
 */
function messageOf(text: string): object {
  return { text: printable(text).replace(/[{}]/g, '$&$&').replaceAll('](', '] (') };
}

function locationOf({ file, line, column, endLine, endColumn }: Extent, root: string): object {
  const path = isWithin(file, root) ? relative(root, file) : file;
  const artifactLocation = isAbsolute(path)
    ? { uri: pathToFileURL(path).href }
    : { uri: path.split(sep).map(encodeURIComponent).join('/'), uriBaseId: BASE };
  return {
    physicalLocation: { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } },
  };
}

function resultOf(diagnostic: Diagnostic, root: string): object {
  const { code, severity, message, fingerprint, trace } = diagnostic;
  const locations = trace.map((step) => ({
    location: { ...locationOf(step, root), message: messageOf(step.message) },
  }));
  return {
    ruleId: code,
    ruleIndex: Object.keys(CODES).indexOf(code),
    level: LEVELS[severity],
    message: messageOf(message),
    locations: [locationOf(diagnostic, root)],
    partialFingerprints: { [FINGERPRINT_KEY]: fingerprint },
    ...(locations.length > 0 && { codeFlows: [{ threadFlows: [{ locations }] }] }),
  };
}

export function checkSarif({ diagnostics }: CheckResult): string[] {
  const root = checkoutRoot();
  const rules = Object.entries(CODES).map(([id, { severity, meaning }]) => ({
    id,
    shortDescription: messageOf(meaning),
    fullDescription: messageOf(meaning),
    help: messageOf(
      `${meaning} See "${id}" in Whither's docs/diagnostics.md. A comment "whither-ignore ${id}" silences one.`,
    ),
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  const run = {
    tool: { driver: { name: 'Whither', version, semanticVersion: version, rules } },
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(join(root, sep)).href } },
    columnKind: 'utf16CodeUnits',
    results: diagnostics.map((diagnostic) => resultOf(diagnostic, root)),
  };
  return [toJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, 2)];
}
