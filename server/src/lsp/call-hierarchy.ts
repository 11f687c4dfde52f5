/** Callers and callees, with indirect calls marked. */
import { basename } from 'node:path';
import * as lsp from 'vscode-languageserver/node';
import type { Extent, RelatedFunction } from '../workspace/results.js';
import { rangeOf, type UriOf } from './convert.js';
import type { Ask } from './questions.js';

export function serveCallHierarchy(connection: lsp.Connection, ask: Ask, uriOf: UriOf): void {
  const itemOf = (name: string, extent: Extent, indirect = false): lsp.CallHierarchyItem => ({
    name,
    kind: lsp.SymbolKind.Function,
    detail: `${indirect ? 'indirect call · ' : ''}${basename(extent.file)}`,
    uri: uriOf(extent.file),
    range: rangeOf(extent),
    selectionRange: rangeOf(extent),
  });
  const related = async (
    direction: 'callers' | 'callees',
    { uri, name, selectionRange }: lsp.CallHierarchyItem,
    token: lsp.CancellationToken,
  ): Promise<readonly RelatedFunction[]> =>
    (await ask({ textDocument: { uri }, position: selectionRange.start }, token, (at) => [direction, at, name])) ?? [];

  const { callHierarchy } = connection.languages;
  callHierarchy.onPrepare(async (place, token) => {
    const functions = (await ask(place, token, (at) => ['functionsAt', at])) ?? [];
    const items = functions.flatMap(({ name, extent }) => (extent ? [itemOf(name, extent)] : []));
    return items.length > 0 ? items : null;
  });
  callHierarchy.onIncomingCalls(async ({ item }, token) =>
    (await related('callers', item, token)).map(({ name, extent, indirect, sites }) => ({
      from: itemOf(name, extent, indirect),
      fromRanges: sites.map(rangeOf),
    })),
  );
  callHierarchy.onOutgoingCalls(async ({ item }, token) =>
    (await related('callees', item, token)).map(({ name, extent, indirect, sites }) => ({
      to: itemOf(name, extent, indirect),
      fromRanges: sites.map(rangeOf),
    })),
  );
}
