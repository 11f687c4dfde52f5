import type { Connection, Diagnostic, PublishDiagnosticsParams } from 'vscode-languageserver/node';
import type { Summary } from '../workspace/results.js';
import { diagnosticOf, type UriOf } from './convert.js';

/** Publishes the whole workspace's diagnostics, sending only the files whose list or version has changed. */
export class DiagnosticPublisher {
  readonly #connection: Connection;
  readonly #uriOf: UriOf;
  #published = new Map<string, { readonly uri: string; readonly json: string }>();

  constructor(connection: Connection, uriOf: UriOf) {
    this.#connection = connection;
    this.#uriOf = uriOf;
  }

  publish({ diagnostics, versions }: Pick<Summary, 'diagnostics' | 'versions'>): void {
    const byFile = new Map([...versions.keys()].map((file): [string, Diagnostic[]] => [file, []]));
    for (const diagnostic of diagnostics) {
      const list = byFile.get(diagnostic.file) ?? [];
      list.push(diagnosticOf(diagnostic, this.#uriOf));
      byFile.set(diagnostic.file, list);
    }

    const before = this.#published;
    this.#published = new Map();
    for (const [file, { uri }] of before) if (!byFile.has(file)) this.#send({ uri, diagnostics: [] });
    for (const [file, list] of byFile) {
      const params = { uri: this.#uriOf(file), version: versions.get(file), diagnostics: list };
      const json = JSON.stringify(params);
      this.#published.set(file, { uri: params.uri, json });
      if (before.get(file)?.json !== json) this.#send(params);
    }
  }

  #send(params: PublishDiagnosticsParams): void {
    void this.#connection.sendDiagnostics(params);
  }
}
