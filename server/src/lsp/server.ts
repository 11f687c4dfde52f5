/** The language server. This thread only translates: the analysis has its own. */
import * as lsp from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { realPath } from '../workspace/files/paths.js';
import type { Summary } from '../workspace/results.js';
import { RemoteAnalysis } from '../workspace/thread/remote-analysis.js';
import { withQuotes } from '../workspace/wording.js';
import { followBuffers } from './buffers.js';
import { fileUri, pathOf, type UriOf } from './convert.js';
import { DiagnosticPublisher } from './diagnostics.js';
import { followDisk } from './disk-changes.js';
import { headerFixes } from './header-fix.js';
import { Lifecycle } from './lifecycle.js';
import { serveQuestions } from './questions.js';
import { quickFixes } from './quick-fix.js';
import { COMMANDS } from './searches.js';
import { followSettings } from './settings.js';
import { StatusDisplay } from './status.js';
import { Supervisor } from './supervisor.js';

function capabilitiesFor({ textDocument, workspace }: lsp.ClientCapabilities): lsp.ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental },
    hoverProvider: true,
    implementationProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentSymbolProvider: true,
    callHierarchyProvider: true,
    inlayHintProvider: true,
    executeCommandProvider: { commands: COMMANDS },
    // A fix is an edit, which only a code action literal can carry.
    ...(textDocument?.codeAction?.codeActionLiteralSupport && {
      codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
    }),
    ...(workspace?.workspaceFolders && {
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    }),
  };
}

function startSupervisor(
  connection: lsp.Connection,
  capabilities: lsp.ClientCapabilities,
  uriOf: UriOf,
  onSettled: (summary: Summary) => void,
): Supervisor {
  const status = new StatusDisplay(connection);
  const publisher = new DiagnosticPublisher(connection, uriOf, capabilities.textDocument?.publishDiagnostics ?? {});
  const tell = (type: lsp.MessageType, message: string): void =>
    void connection.sendNotification(lsp.ShowMessageNotification.type, { type, message: withQuotes(message) });
  return new Supervisor(
    (listener) => new RemoteAnalysis(listener),
    {
      progress: (step) => status.report(step),
      foretold: (early) => publisher.foretell(early),
      settled: (summary) => {
        onSettled(summary);
        publisher.publish(summary);
        status.settle(summary);
        if (capabilities.workspace?.inlayHint?.refreshSupport)
          connection.languages.inlayHint.refresh().catch(() => undefined);
      },
    },
    (cause, isFinal) => {
      status.end({ state: isFinal ? 'stopped' : 'loading', message: cause, troubles: [] });
      if (!isFinal) return tell(lsp.MessageType.Warning, `Whither is restarting, since ${cause}.`);
      publisher.publish({ diagnostics: [], versions: new Map() });
      tell(
        lsp.MessageType.Error,
        `Whither has stopped, since ${cause}. Change a setting, or restart it, to try again.`,
      );
    },
  );
}

function startSession(connection: lsp.Connection, params: lsp.InitializeParams, cacheFolder: string | undefined): void {
  const { capabilities } = params;
  // An open file keeps the client's own spelling of its URI.
  const openUris = new Map<string, string>();
  const uriOf: UriOf = (path) => openUris.get(path) ?? openUris.get(realPath(path)) ?? fileUri(path);
  let fixes: Summary['headerFixes'] = [];
  const supervisor = startSupervisor(connection, capabilities, uriOf, (summary) => (fixes = summary.headerFixes));
  const { documentChanges, resourceOperations } = capabilities.workspace?.workspaceEdit ?? {};
  const canCreate = documentChanges === true && resourceOperations?.includes('create') === true;
  const askedSettings = followSettings(connection, params, (settings) =>
    supervisor.configure({ ...settings, cacheFolder }),
  );
  const documents = followBuffers(connection, supervisor, openUris);
  connection.onCodeAction(({ textDocument, context }) => {
    const isWanted = context.only?.some((kind) => kind === '' || kind === lsp.CodeActionKind.QuickFix) ?? true;
    if (!isWanted || !capabilities.textDocument?.codeAction?.codeActionLiteralSupport) return [];
    const document = documents.get(textDocument.uri);
    const ofHeaders = headerFixes(fixes, pathOf(textDocument.uri), context.diagnostics, canCreate);
    return [...ofHeaders, ...(document ? quickFixes(document, context.diagnostics) : [])];
  });
  const rescan = followDisk(connection, capabilities, (suspects) => supervisor.analysis.rescan(suspects));
  serveQuestions(connection, { supervisor, capabilities, uriOf, catchUp: () => askedSettings().then(rescan) });
}

export function serve(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  cacheFolder: string | undefined,
): void {
  const lifecycle = new Lifecycle();
  const connection = lsp.createConnection(input, output, { messageStrategy: lifecycle });
  connection.onRequest((method: string) => lifecycle.refusalOf(method));
  connection.onInitialize((params) => {
    connection.onInitialized(() => startSession(connection, params, cacheFolder));
    return { capabilities: capabilitiesFor(params.capabilities), serverInfo: { name: 'whither', version } };
  });
  connection.listen();
}
