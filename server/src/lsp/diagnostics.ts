import type { Connection, PublishDiagnosticsParams } from 'vscode-languageserver/node';
import type { Diagnostic, Summary } from '../workspace/results.js';
import { diagnosticOf, type UriOf } from './convert.js';

/** Publishes the whole workspace's diagnostics, sending only the files whose list or version has changed. */
export class DiagnosticPublisher {
  readonly #connection: Connection;
  readonly #uriOf: UriOf;
  /** What was last sent for each URI. */
  #published = new Map<string, string>();

  constructor(connection: Connection, uriOf: UriOf) {
    this.#connection = connection;
    this.#uriOf = uriOf;
  }

  publish({ diagnostics, versions }: Pick<Summary, 'diagnostics' | 'versions'>): void {
    const byUri = new Map<string, PublishDiagnosticsParams>();
    for (const [file, version] of versions) {
      const uri = this.#uriOf(file);
      byUri.set(uri, { uri, version, diagnostics: [] });
    }
    // Some editors show only the first on a line, which must not be a hint.
    const isHint = ({ severity }: Diagnostic): number => Number(severity === 'hint');
    for (const diagnostic of diagnostics.toSorted((a, b) => isHint(a) - isHint(b))) {
      const uri = this.#uriOf(diagnostic.file);
      const params = byUri.get(uri) ?? { uri, diagnostics: [] };
      params.diagnostics.push(diagnosticOf(diagnostic, this.#uriOf));
      byUri.set(uri, params);
    }

    const before = this.#published;
    this.#published = new Map([...byUri].map(([uri, params]) => [uri, JSON.stringify(params)]));
    for (const uri of before.keys()) if (!byUri.has(uri)) this.#send({ uri, diagnostics: [] });
    for (const [uri, params] of byUri) if (before.get(uri) !== this.#published.get(uri)) this.#send(params);
  }

  #send(params: PublishDiagnosticsParams): void {
    void this.#connection.sendDiagnostics(params);
  }
}
