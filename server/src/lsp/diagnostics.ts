import type { Connection, PublishDiagnosticsParams } from 'vscode-languageserver/node';
import type { Diagnosed, Diagnostic } from '../workspace/results.js';
import { diagnosticOf, type DiagnosticSupport, type UriOf } from './convert.js';

/** Publishes the whole workspace's diagnostics, sending only the files whose list or version has changed. */
export class DiagnosticPublisher {
  readonly #connection: Connection;
  readonly #uriOf: UriOf;
  readonly #support: DiagnosticSupport;
  /** What was last sent for each URI. */
  readonly #published = new Map<string, PublishDiagnosticsParams>();

  constructor(connection: Connection, uriOf: UriOf, support: DiagnosticSupport) {
    this.#support = support;
    this.#connection = connection;
    this.#uriOf = uriOf;
  }

  publish(all: Diagnosed): void {
    const byUri = this.#byUri(all);
    for (const uri of this.#published.keys()) {
      if (byUri.has(uri)) continue;
      this.#send({ uri, diagnostics: [] });
      this.#published.delete(uri);
    }
    for (const [uri, params] of byUri)
      if (JSON.stringify(this.#published.get(uri)) !== JSON.stringify(params)) this.#send(params);
  }

  /** An early list may lack some that are shown, so it is sent only if it has news. */
  foretell(early: Diagnosed): void {
    for (const [uri, params] of this.#byUri(early)) {
      const shown = this.#published.get(uri)?.diagnostics.map(({ message }) => message) ?? [];
      if (params.diagnostics.some(({ message }) => !shown.includes(message))) this.#send(params);
    }
  }

  #byUri({ diagnostics, versions }: Diagnosed): Map<string, PublishDiagnosticsParams> {
    const byUri = new Map<string, PublishDiagnosticsParams>();
    for (const [file, version] of versions) {
      const uri = this.#uriOf(file);
      byUri.set(uri, { uri, ...(this.#support.versionSupport && { version }), diagnostics: [] });
    }
    // Some editors show only the first on a line, which must not be a hint.
    const isHint = ({ severity }: Diagnostic): number => Number(severity === 'hint');
    for (const diagnostic of diagnostics.toSorted((a, b) => isHint(a) - isHint(b))) {
      const uri = this.#uriOf(diagnostic.file);
      const params = byUri.get(uri) ?? { uri, diagnostics: [] };
      params.diagnostics.push(diagnosticOf(diagnostic, this.#uriOf, this.#support));
      byUri.set(uri, params);
    }
    return byUri;
  }

  #send(params: PublishDiagnosticsParams): void {
    this.#published.set(params.uri, params);
    void this.#connection.sendDiagnostics(params);
  }
}
