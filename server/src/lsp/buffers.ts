/** Follows the editor's open documents. */
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Change } from '../workspace/analysis.js';
import { realPath } from '../workspace/files/paths.js';
import { pathOf } from './convert.js';
import type { Delta, Supervisor } from './supervisor.js';

function apply(document: TextDocument, events: lsp.TextDocumentContentChangeEvent[], version: number): Delta {
  const from = document.getText();
  const changes = events.map((event): Change => {
    const ends =
      'range' in event ? [event.range.start, event.range.end].map((at) => document.offsetAt(at)) : [0, Infinity];
    TextDocument.update(document, [event], version);
    return { start: Math.min(...ends), end: Math.max(...ends), text: event.text };
  });
  return { from, changes };
}

/** `openUris` is kept to the client's own spelling of each open file. */
export function followBuffers(
  connection: lsp.Connection,
  supervisor: Supervisor,
  openUris: Map<string, string>,
): lsp.TextDocuments<TextDocument> {
  let delta: Delta | undefined;
  const documents = new lsp.TextDocuments({
    create: TextDocument.create,
    update(document, events, version): TextDocument {
      delta = apply(document, events, version);
      return document;
    },
  });
  documents.onDidOpen(() => (delta = undefined));
  documents.onDidChangeContent(({ document }) => {
    const path = pathOf(document.uri);
    if (path === undefined) return;
    if (openUris.get(path) !== document.uri)
      for (const name of [path, realPath(path)]) openUris.set(name, document.uri);
    supervisor.setBuffer(path, { text: document.getText(), version: document.version }, delta);
  });
  documents.onDidClose(({ document }) => {
    const path = pathOf(document.uri);
    for (const [name, uri] of openUris) if (uri === document.uri) openUris.delete(name);
    if (path !== undefined) supervisor.setBuffer(path, undefined);
  });
  documents.listen(connection);
  return documents;
}
