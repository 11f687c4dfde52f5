/** Follows the editor's folders and settings. */
import type { Connection, InitializeParams } from 'vscode-languageserver/node';
import type { Precision } from '../analysis/language.js';
import { DEFAULT_PRECISION, PRECISIONS, type Settings } from '../workspace/analysis.js';
import { pathOf } from './convert.js';

function pathsOf(folders: readonly { readonly uri: string }[]): string[] {
  return folders.flatMap(({ uri }) => pathOf(uri) ?? []);
}

function field(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined;
}

/** Calls `apply` with the first settings, and again whenever they change. */
export function followSettings(
  connection: Connection,
  params: InitializeParams,
  apply: (settings: Settings) => void,
): void {
  const precisionIn = (options: unknown, otherwise: Precision): Precision => {
    const wanted = field(options, 'precision');
    const precision = PRECISIONS.find((name) => name === wanted);
    if (wanted !== undefined && !precision)
      connection.console.warn(
        `The precision ${JSON.stringify(wanted)} is not one of ${PRECISIONS.join(', ')}; using ${otherwise}.`,
      );
    return precision ?? otherwise;
  };

  const folders = params.workspaceFolders?.length ? params.workspaceFolders : [{ uri: params.rootUri ?? '' }];
  let settings: Settings = {
    roots: pathsOf(folders),
    precision: precisionIn(params.initializationOptions, DEFAULT_PRECISION),
  };
  apply(settings);

  connection.onDidChangeConfiguration((change) => {
    const precision = precisionIn(field(change.settings, 'whither'), settings.precision);
    if (precision !== settings.precision) apply((settings = { ...settings, precision }));
  });
  if (!params.capabilities.workspace?.workspaceFolders) return;
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    const kept = settings.roots.filter((root) => !pathsOf(removed).includes(root));
    apply((settings = { ...settings, roots: [...kept, ...pathsOf(added)] }));
  });
}
