/** A file's outline, as a tree or, for a client that cannot show one, as a list. */
import * as lsp from 'vscode-languageserver/node';
import type { DeclaredSymbol, SymbolKind } from '../analysis/navigation.js';
import type { Extent } from '../workspace/results.js';
import { locationOf, rangeOf, type UriOf } from './convert.js';

const KINDS: Record<SymbolKind, lsp.SymbolKind> = {
  module: lsp.SymbolKind.Module,
  interface: lsp.SymbolKind.Interface,
  function: lsp.SymbolKind.Function,
  variable: lsp.SymbolKind.Variable,
  type: lsp.SymbolKind.Class,
  constructor: lsp.SymbolKind.Constructor,
  exception: lsp.SymbolKind.Constant,
};

export function symbolTree(symbols: readonly DeclaredSymbol<Extent>[]): lsp.DocumentSymbol[] {
  return symbols.map(({ name, kind, detail, whole, selection, children }) => ({
    name,
    detail,
    kind: KINDS[kind],
    range: rangeOf(whole),
    selectionRange: rangeOf(selection),
    children: symbolTree(children),
  }));
}

export function symbolList(
  symbols: readonly DeclaredSymbol<Extent>[],
  uriOf: UriOf,
  containerName?: string,
): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, whole, children }) => [
    { name, kind: KINDS[kind], location: locationOf(whole, uriOf), containerName },
    ...symbolList(children, uriOf, name),
  ]);
}
