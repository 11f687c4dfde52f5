import * as vscode from 'vscode';
import type { LanguageClient, TextDocumentPositionParams } from 'vscode-languageclient/node';
import type { Requests } from '../../server/src/lsp/protocol.js';

export function request<Method extends keyof Requests>(
  client: LanguageClient,
  method: Method,
  params: Requests[Method][0],
  token?: vscode.CancellationToken,
): Promise<Requests[Method][1]> {
  return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
}

export function cursorPlace(client: LanguageClient): TextDocumentPositionParams | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return undefined;
  // A click on the end of a word leaves the cursor just past it.
  const { document, selection } = editor;
  const word = document.getWordRangeAtPosition(selection.start);
  const isPastWord = word?.end.isEqual(selection.start);
  return client.code2ProtocolConverter.asTextDocumentPositionParams(
    document,
    isPastWord && word ? word.start : selection.start,
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
