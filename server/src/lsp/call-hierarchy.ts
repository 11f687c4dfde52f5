/** Callers and callees, with indirect calls marked. */
import { basename } from 'node:path';
import * as lsp from 'vscode-languageserver/node';
import type { RelatedFunction } from '../workspace/results.js';
import { rangeOf, type UriOf } from './convert.js';
import type { Ask } from './questions.js';

export function serveCallHierarchy(connection: lsp.Connection, ask: Ask, uriOf: UriOf): void {
  const itemOf = ({ name, extent, indirect, handedTo }: Omit<RelatedFunction, 'sites'>): lsp.CallHierarchyItem => ({
    name,
    kind: lsp.SymbolKind.Function,
    detail: [indirect && 'indirect call', handedTo && `handed to ${handedTo}`, basename(extent.file)]
      .filter(Boolean)
      .join(' · '),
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
    const items = functions.flatMap(({ name, extent }) => (extent ? [itemOf({ name, extent, indirect: false })] : []));
    return items.length > 0 ? items : null;
  });
  callHierarchy.onIncomingCalls(async ({ item }, token) =>
    (await related('callers', item, token)).map(({ sites, ...other }) => ({
      from: itemOf(other),
      fromRanges: sites.map(rangeOf),
    })),
  );
  callHierarchy.onOutgoingCalls(async ({ item }, token) =>
    (await related('callees', item, token)).map(({ sites, ...other }) => ({
      to: itemOf(other),
      fromRanges: sites.map(rangeOf),
    })),
  );
}
