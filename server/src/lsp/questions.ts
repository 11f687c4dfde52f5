/** The requests that the analysis answers. */
import * as lsp from 'vscode-languageserver/node';
import type { AnswerTo, Query } from '../workspace/analysis.js';
import { pointsToResult, raisesResult, valuesResult } from '../workspace/public-results.js';
import { healthText, type Style } from '../workspace/reports/health-text.js';
import type { Inspection, Position, Topic } from '../workspace/results.js';
import { serveCallHierarchy } from './call-hierarchy.js';
import { cancellable } from './cancellation.js';
import { locationOf, positionOf, type UriOf } from './convert.js';
import { linksFor } from './hover-links.js';
import { hoverOf, listingOf } from './hover.js';
import { inlayHintsOf } from './inlay-hints.js';
import type { Requests } from './protocol.js';
import { serveSearches } from './searches.js';
import type { Supervisor } from './supervisor.js';
import { symbolList, symbolTree } from './symbols.js';

/** Undefined for a place that is in no file. */
export type Ask = <const Asked extends Query>(
  place: lsp.TextDocumentPositionParams,
  token: lsp.CancellationToken,
  query: (at: Position) => Asked,
) => Promise<AnswerTo<Asked> | undefined>;

interface Session {
  readonly supervisor: Supervisor;
  readonly capabilities: lsp.ClientCapabilities;
  readonly uriOf: UriOf;
  /** Takes in the settings that have been asked for, and what has changed on disk. */
  catchUp(): Promise<void>;
}

const FILE_START: lsp.Position = { line: 0, character: 0 };
const NOTHING: Inspection = { coverage: 'unread', updating: false };
const IN_A_LOG: Style = { mostListed: Infinity, path: (file) => file, paint: (_, text) => text };

/** The callees of a call; on a function pointer that is not called there, the functions that it may hold. */
function implementationsOf({ call, pointer }: Inspection, uriOf: UriOf): lsp.Location[] | null {
  const reach = call ?? pointer;
  if (!reach) return null;
  return reach.destinations.flatMap(({ kind, extent }) =>
    kind === 'function' && extent ? [locationOf(extent, uriOf)] : [],
  );
}

export function serveQuestions(
  connection: lsp.Connection,
  { supervisor, capabilities, uriOf, catchUp }: Session,
): void {
  const ask: Ask = async (place, token, query) => {
    const position = positionOf(place);
    return position && cancellable(supervisor.analysis.ask(...query(position)), token);
  };
  const inspect = async (
    place: lsp.TextDocumentPositionParams,
    token: lsp.CancellationToken,
    topic?: Topic,
  ): Promise<Inspection> => (await ask(place, token, (at) => ['inspect', at, topic])) ?? NOTHING;
  const on = <Method extends keyof Requests>(
    method: Method,
    answer: (params: Requests[Method][0], token: lsp.CancellationToken) => Promise<Requests[Method][1]>,
  ): void => void connection.onRequest(method, answer);

  connection.onHover(async (place, token) => hoverOf(await inspect(place, token), linksFor(capabilities, place)));
  connection.onImplementation(async (place, token) => implementationsOf(await inspect(place, token), uriOf));
  connection.onDefinition(async (place, token) => {
    const { definition } = await inspect(place, token, 'definition');
    return definition ? locationOf(definition, uriOf) : null;
  });
  connection.onReferences(async (place, token) => {
    const extents = await ask(place, token, (at) => ['references', at, place.context?.includeDeclaration === true]);
    return extents?.map((extent) => locationOf(extent, uriOf)) ?? null;
  });
  connection.onDocumentSymbol(async ({ textDocument }, token) => {
    // An editor asks after each edit, and keeps the answer: so it must be of the newest text, and must not hurry C's analysis.
    const start = positionOf({ textDocument, position: FILE_START });
    if (!start || !(await cancellable(supervisor.analysis.hasOutline(start.file), token))) return null;
    await cancellable(supervisor.analysis.settled(), token);
    const symbols = await ask({ textDocument, position: FILE_START }, token, (at) => ['symbols', at]);
    if (!symbols) return null;
    const isTree = capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return isTree ? symbolTree(symbols) : symbolList(symbols, uriOf);
  });
  connection.languages.inlayHint.on(async ({ textDocument, range }, token) => {
    const hints = await ask({ textDocument, position: FILE_START }, token, (at) => ['hints', at]);
    return inlayHintsOf(hints ?? [], range, uriOf);
  });
  serveCallHierarchy(connection, ask, uriOf);
  serveSearches(connection, supervisor, uriOf);

  on('whither/pointsTo', async (place, token) => pointsToResult(await inspect(place, token)));
  on('whither/raises', async (place, token) => raisesResult(await inspect(place, token, 'raises')));
  on('whither/values', async (place, token) => valuesResult(await inspect(place, token, 'values')));
  on('whither/list', async (place, token) => listingOf(await inspect(place, token)));
  on('whither/why', async (place, token) => {
    if (typeof place?.target !== 'string') throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, 'give a `target`');
    return (await ask(place, token, (at) => ['why', at, place.target])) ?? null;
  });
  on('whither/calls', (_, token) => cancellable(supervisor.analysis.calls(), token));
  on('whither/check', (_, token) => cancellable(supervisor.analysis.check(), token));
  on('whither/doctor', (_, token) => cancellable(supervisor.analysis.doctor(), token));
  on('whither/doctorText', async (_, token) => [
    ...healthText(await cancellable(supervisor.analysis.doctor(), token), IN_A_LOG),
  ]);
  on('whither/settled', async (_, token) => {
    await catchUp();
    await cancellable(supervisor.analysis.settled(), token);
    return null;
  });
}
