import * as vscode from 'vscode';
import type { LanguageClient, TextDocumentPositionParams } from 'vscode-languageclient/node';
import type { Extent, Requests } from '../../server/src/lsp/protocol.js';

export function request<Method extends keyof Requests>(
  client: LanguageClient,
  method: Method,
  params: Requests[Method][0],
): Promise<Requests[Method][1]> {
  return client.sendRequest(method, params);
}

export function cursorPlace(client: LanguageClient): TextDocumentPositionParams | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
}

export function rangeOf({ line, column, endLine, endColumn }: Extent): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}
