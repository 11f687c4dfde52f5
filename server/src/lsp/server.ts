/** The language server. This thread only translates: the analysis has its own. */
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../../package.json';
import { pointsToResult, type Inspection } from '../workspace/results.js';
import { RemoteAnalysis } from '../workspace/thread/remote-analysis.js';
import { fileUri, locationOf, pathOf, positionOf, type UriOf } from './convert.js';
import { DiagnosticPublisher } from './diagnostics.js';
import { followDisk } from './disk-changes.js';
import { hoverOf } from './hover.js';
import { ProgressDisplay } from './progress.js';
import { CallsRequest, CheckRequest, PointsToRequest, SettledRequest } from './protocol.js';
import { followSettings } from './settings.js';
import { Supervisor } from './supervisor.js';

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  implementationProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

const NOTHING: Inspection = { coverage: 'unread', updating: false };

function startSupervisor(connection: lsp.Connection, uriOf: UriOf): Supervisor {
  const progress = new ProgressDisplay(connection);
  const publisher = new DiagnosticPublisher(connection, uriOf);
  return new Supervisor(
    (listener) => new RemoteAnalysis(listener),
    {
      progress: (step) => progress.report(step),
      settled: (summary) => {
        publisher.publish(summary);
        progress.end();
      },
    },
    (cause, isFinal) => {
      progress.end();
      if (!isFinal) return connection.console.warn(`Restarting: ${cause}.`);
      publisher.publish({ diagnostics: [], versions: new Map() });
      const message = `Whither has stopped, since ${cause}.`;
      void connection.sendNotification(lsp.ShowMessageNotification.type, { type: lsp.MessageType.Error, message });
    },
  );
}

function followBuffers(connection: lsp.Connection, supervisor: Supervisor, openUris: Map<string, string>): void {
  const documents = new lsp.TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    const path = pathOf(document.uri);
    if (path === undefined) return;
    openUris.set(path, document.uri);
    supervisor.setBuffer(path, { text: document.getText(), version: document.version });
  });
  documents.onDidClose(({ document }) => {
    const path = pathOf(document.uri);
    if (path !== undefined && openUris.delete(path)) supervisor.setBuffer(path, undefined);
  });
  documents.listen(connection);
}

/** The callees of a call; on a function pointer that is not called there, the functions that it may hold. */
function implementationsOf({ call, pointer }: Inspection, uriOf: UriOf): lsp.Location[] | null {
  const reach = call ?? pointer;
  if (!reach) return null;
  return reach.destinations.flatMap(({ kind, extent }) =>
    kind === 'function' && extent ? [locationOf(extent, uriOf)] : [],
  );
}

/** The analysis goes on, since other questions want it too. */
function cancellable<Result>(answer: Promise<Result>, token: lsp.CancellationToken): Promise<Result> {
  return new Promise((resolve, reject) => {
    token.onCancellationRequested(() => reject(new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, 'cancelled')));
    answer.then(resolve, reject);
  });
}

function startSession(connection: lsp.Connection, params: lsp.InitializeParams): void {
  // An open file keeps the client's own spelling of its URI.
  const openUris = new Map<string, string>();
  const uriOf: UriOf = (path) => openUris.get(path) ?? fileUri(path);
  const supervisor = startSupervisor(connection, uriOf);
  followSettings(connection, params, (settings) => supervisor.configure(settings));
  followBuffers(connection, supervisor, openUris);
  const rescanNow = followDisk(connection, params.capabilities, (suspects) => supervisor.analysis.rescan(suspects));

  const inspect = async (place: lsp.TextDocumentPositionParams, token: lsp.CancellationToken): Promise<Inspection> => {
    const position = positionOf(place);
    return position ? cancellable(supervisor.analysis.inspect(position), token) : NOTHING;
  };
  connection.onHover(async (place, token) => hoverOf(await inspect(place, token)));
  connection.onImplementation(async (place, token) => implementationsOf(await inspect(place, token), uriOf));
  connection.onRequest(PointsToRequest, async (place, token) => pointsToResult(await inspect(place, token)));
  connection.onRequest(CallsRequest, (_, token) => cancellable(supervisor.analysis.calls(), token));
  connection.onRequest(CheckRequest, (_, token) => cancellable(supervisor.analysis.check(), token));
  connection.onRequest(SettledRequest, async (_, token) => {
    rescanNow();
    await cancellable(supervisor.analysis.settled(), token);
    return null;
  });
}

export function serve(connection: lsp.Connection): void {
  let hasStarted = false;
  connection.onRequest((method: string) =>
    hasStarted
      ? new lsp.ResponseError(lsp.ErrorCodes.MethodNotFound, `Whither has no request ${method}`)
      : new lsp.ResponseError(lsp.ErrorCodes.ServerNotInitialized, 'send `initialize` and `initialized` first'),
  );
  connection.onInitialize((params) => {
    connection.onInitialized(() => {
      if (!hasStarted) startSession(connection, params);
      hasStarted = true;
    });
    return { capabilities: CAPABILITIES, serverInfo: { name: 'whither', version } };
  });
  connection.listen();
}
