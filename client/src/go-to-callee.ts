import * as vscode from 'vscode';
import { ImplementationRequest, type LanguageClient, type Location } from 'vscode-languageclient/node';

const NONE_KNOWN = 'Whither knows of no callee here';

/** Jumps to the only callee, or peeks at several. It asks Whither alone, where "Go to Implementations" asks every extension. */
export async function goToPossibleCallee(client: LanguageClient): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  const { document, selection } = editor;
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
  const answer = (await client.sendRequest(ImplementationRequest.type, place)) as Location[] | null;
  const callees = (answer ?? []).map((callee) => client.protocol2CodeConverter.asLocation(callee));
  await vscode.commands.executeCommand(
    'editor.action.goToLocations',
    document.uri,
    selection.active,
    callees,
    'peek',
    NONE_KNOWN,
  );
}
