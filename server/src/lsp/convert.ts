/** Between the protocol's URIs and positions, counted from 0, and the workspace's. */
import { join, resolve, sep } from 'node:path';
import * as lsp from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import type { Severity } from '../analysis/findings.js';
import { withCapitalDrive } from '../workspace/files/paths.js';
import type { Diagnostic, Extent, Position } from '../workspace/results.js';
import { withQuotes } from '../workspace/wording.js';

export type UriOf = (path: string) => string;

const SEVERITIES: Record<Severity, lsp.DiagnosticSeverity> = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  information: lsp.DiagnosticSeverity.Information,
  hint: lsp.DiagnosticSeverity.Hint,
};

/** Undefined for anything but a file. */
export function pathOf(uri: string): string | undefined {
  try {
    const parsed = URI.parse(uri, true);
    return parsed.scheme === 'file' ? withCapitalDrive(resolve(parsed.fsPath)) : undefined;
  } catch {
    return undefined;
  }
}

export function fileUri(path: string): string {
  return URI.file(path.replaceAll(sep, '/')).toString();
}

export function positionOf(place: lsp.TextDocumentPositionParams): Position | undefined {
  if (!lsp.TextDocumentIdentifier.is(place?.textDocument) || typeof place.position?.line !== 'number')
    throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, 'give a `textDocument` and a `position`');
  const file = pathOf(place.textDocument.uri);
  return file === undefined ? undefined : { file, line: place.position.line + 1, column: place.position.character + 1 };
}

export function rangeOf({ line, column, endLine, endColumn }: Extent): lsp.Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}

export function locationOf(extent: Extent, uriOf: UriOf): lsp.Location {
  return { uri: uriOf(extent.file), range: rangeOf(extent) };
}

export type DiagnosticSupport = lsp.PublishDiagnosticsClientCapabilities;

export function diagnosticOf(diagnostic: Diagnostic, uriOf: UriOf, support: DiagnosticSupport): lsp.Diagnostic {
  const { code, severity, message, trace } = diagnostic;
  const steps = trace.map((step) => ({ location: locationOf(step, uriOf), message: withQuotes(step.message) }));
  // The build puts the page beside this bundle.
  const href = `${fileUri(join(__dirname, 'diagnostics.md'))}#${code}`;
  return {
    range: rangeOf(diagnostic),
    severity: SEVERITIES[severity],
    code,
    ...(support.codeDescriptionSupport && { codeDescription: { href } }),
    source: 'whither',
    message: withQuotes(message),
    ...(support.relatedInformation && { relatedInformation: steps }),
  };
}
