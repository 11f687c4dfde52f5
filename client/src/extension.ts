/** The VS Code extension. It starts the server and renders; it analyses nothing. */
import * as vscode from 'vscode';
import { LanguageClient, TransportKind, type ServerOptions } from 'vscode-languageclient/node';
import { goToPossibleCallee } from './go-to-callee.js';

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server: ServerOptions = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.stdio };
  const started = new LanguageClient('whither', 'Whither', server, {
    documentSelector: [
      { scheme: 'file', language: 'c' },
      // VS Code takes every `.h` file for C++.
      { scheme: 'file', pattern: '**/*.{h,inc,def}' },
    ],
    initializationOptions: () => ({ precision: vscode.workspace.getConfiguration('whither').get('precision') }),
    synchronize: { configurationSection: 'whither' },
  });
  client = started;
  context.subscriptions.push(
    vscode.commands.registerCommand('whither.goToPossibleCallee', () => goToPossibleCallee(started)),
  );
  await started.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
