/** The VS Code extension. It starts the server and renders; it analyses nothing. */
import * as vscode from 'vscode';
import { LanguageClient, State, TransportKind, type ServerOptions } from 'vscode-languageclient/node';
import type { ClientFeatures, Status } from '../../server/src/lsp/protocol.js';
import { Questions } from './answers/questions.js';
import { AnswerView } from './answers/view.js';
import { goToPossibleCallee } from './go-to-callee.js';
import { showGraph } from './graph/panel.js';
import { request } from './requests.js';
import { StatusItem } from './status-item.js';

const FEATURES: ClientFeatures = { commandLinks: true };

let running: LanguageClient | undefined;

/** Opens a diagnostic's page as a rendered preview, at its section. */
function withPreviewLink(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  const { code } = diagnostic;
  if (typeof code === 'object')
    code.target = vscode.Uri.from({
      scheme: 'command',
      path: 'whither.explainCode',
      query: JSON.stringify([code.value]),
    });
  return diagnostic;
}

/** A hover shows hints first, whatever their order, and their steps would push a warning in the same place out of view. */
function withRoomForWarnings(diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
  const isHint = ({ severity }: vscode.Diagnostic): boolean => severity === vscode.DiagnosticSeverity.Hint;
  const placeOf = ({ range: { start } }: vscode.Diagnostic): string => `${start.line}:${start.character}`;
  const taken = new Set(diagnostics.filter((each) => !isHint(each)).map(placeOf));
  for (const hint of diagnostics.filter(isHint)) if (taken.has(placeOf(hint))) hint.relatedInformation = undefined;
  return diagnostics;
}

/** VS Code reports the syntax of an open JSON file itself. */
function withoutRepeatsOfJson(uri: vscode.Uri, diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
  const isOpenJson = vscode.workspace.textDocuments.some(
    (document) => document.uri.fsPath === uri.fsPath && document.languageId.startsWith('json'),
  );
  return diagnostics.filter(({ code }) => !isOpenJson || (typeof code === 'object' ? code.value : code) !== 'syntax');
}

async function showDoctor(client: LanguageClient, output: vscode.OutputChannel): Promise<void> {
  const lines = await request(client, 'whither/doctorText', {});
  output.appendLine(['What Whither read', ...lines].join('\n'));
  output.show(true);
}

function createClient(context: vscode.ExtensionContext, outputChannel: vscode.LogOutputChannel): LanguageClient {
  const server: ServerOptions = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.stdio };
  const client = new LanguageClient('whither', 'Whither', server, {
    documentSelector: [
      { scheme: 'file', language: 'c' },
      // VS Code takes every `.h` file for C++.
      { scheme: 'file', pattern: '**/*.{h,inc,def}' },
      { scheme: 'file', pattern: '**/*.{sml,sig,fun,SML,SIG,FUN,Sml,ML,mlb,cm,constraints}' },
    ],
    initializationOptions: () => vscode.workspace.getConfiguration().get('whither'),
    markdown: {
      isTrusted: { enabledCommands: ['whither.why', 'whither.showAll', 'whither.showCallers', 'whither.showPath'] },
    },
    middleware: {
      handleDiagnostics: (uri, diagnostics, next) =>
        next(uri, withRoomForWarnings(withoutRepeatsOfJson(uri, diagnostics)).map(withPreviewLink)),
    },
    outputChannel,
  });
  client.registerFeature({
    fillClientCapabilities: (capabilities) => (capabilities.experimental = { whither: FEATURES }),
    initialize: () => undefined,
    getState: () => ({ kind: 'static' }),
    clear: () => undefined,
  });
  return client;
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel('Whither', { log: true });
  const client = (running = createClient(context, output));
  const status = new StatusItem(output);
  const view = new AnswerView();
  const questions = new Questions(client, view);
  const page = vscode.Uri.joinPath(context.extensionUri, 'dist/diagnostics.md');
  const commands = {
    goToPossibleCallee: () => goToPossibleCallee(client),
    showGraph: () => showGraph(client),
    showAccesses: () => questions.accesses(false),
    showPointeeAccesses: () => questions.accesses(true),
    showCallers: (given: unknown) => questions.aboutFunction('callers', given),
    showPath: (given: unknown) => questions.aboutFunction('path', given),
    showPathFrom: () => questions.pathFrom(),
    why: questions.why.bind(questions),
    showAll: questions.showAll.bind(questions),
    openRow: view.open.bind(view),
    cancel: () => view.cancel(),
    back: () => view.back(),
    explainCode: (fragment: string) => vscode.commands.executeCommand('markdown.showPreview', page.with({ fragment })),
    doctor: () => showDoctor(client, output),
    showMenu: () => status.showMenu(),
    showOutput: () => output.show(),
    restart: () => (client.isRunning() ? client.restart() : client.start()),
  };
  context.subscriptions.push(
    output,
    status,
    view,
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`whither.${name}`, run)),
    client.onNotification('whither/status', (next: Status) => status.show(next)),
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) status.show({ state: 'stopped', message: 'the server has ended', troubles: [] });
    }),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (running?.isRunning()) await running.stop();
}
