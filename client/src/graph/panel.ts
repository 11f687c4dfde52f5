import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Graph } from '../../../server/src/lsp/protocol.js';
import { cursorPlace, rangeOf, request } from '../requests.js';
import { pageOf } from './page.js';
import { drawGraph } from './svg.js';

let current: vscode.WebviewPanel | undefined;

/** Draws the neighbourhood of the pointer under the cursor, beside the editor. */
export async function showGraph(client: LanguageClient): Promise<void> {
  const place = cursorPlace(client);
  const viewColumn = vscode.window.activeTextEditor?.viewColumn;
  const first = place && (await request(client, 'whither/graph', place));
  if (!place || !first)
    return void vscode.window.showInformationMessage('Put the cursor on a pointer to see its graph.');

  current?.dispose();
  const panel = (current = vscode.window.createWebviewPanel(
    'whither.graph',
    `Points-to: ${first.nodes[0].label.slice(0, 30)}`,
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    { enableScripts: true, localResourceRoots: [] },
  ));
  const { webview } = panel;
  const opened: string[] = [];
  let graph: Graph = first;
  webview.html = pageOf(drawGraph(graph));
  webview.onDidReceiveMessage(async ({ action, node }: { action: string; node: number }) => {
    const { id, extent } = graph.nodes[node];
    if (action === 'expand') {
      opened.push(id);
      const next = await request(client, 'whither/graph', { ...place, opened });
      if (next?.nodes[0].label === first.nodes[0].label) webview.html = pageOf(drawGraph((graph = next)));
      else void vscode.window.showInformationMessage('The code has changed. Show the graph again.');
    } else if (extent) {
      await vscode.window.showTextDocument(vscode.Uri.file(extent.file), { selection: rangeOf(extent), viewColumn });
    }
  });
}
