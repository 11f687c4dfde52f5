/** Follows the editor's folders and settings. */
import { isDeepStrictEqual } from 'node:util';
import {
  DidChangeConfigurationNotification,
  MessageType,
  ShowMessageNotification,
  type Connection,
  type InitializeParams,
} from 'vscode-languageserver/node';
import type { Settings } from '../workspace/analysis.js';
import { validate } from '../workspace/configuration/validate.js';
import { pathOf } from './convert.js';

function pathsOf(folders: readonly { readonly uri: string }[]): string[] {
  return folders.flatMap(({ uri }) => pathOf(uri) ?? []);
}

/** Some editors cannot tell an empty table from an empty list. */
function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'object' && Object.keys(value).length === 0);
}

/** Calls `apply` with the first settings, and again whenever they change. What it returns waits for those that have been asked for. */
export function followSettings(
  connection: Connection,
  params: InitializeParams,
  apply: (settings: Pick<Settings, 'roots' | 'defaults'>) => void,
): () => Promise<void> {
  const read = (value: unknown): Settings['defaults'] => {
    const { configuration, complaints } = validate(isEmpty(value) ? {} : value);
    const message = `In Whither's settings: ${complaints.map((complaint) => complaint.message).join('. ')}.`;
    if (complaints.length > 0)
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    return configuration;
  };

  const folders = params.workspaceFolders?.length ? params.workspaceFolders : [{ uri: params.rootUri ?? '' }];
  let given: unknown = params.initializationOptions;
  let settings = { roots: pathsOf(folders), defaults: read(given) };
  apply(settings);

  const take = (section: unknown): void => {
    if (!isDeepStrictEqual(section, given)) apply((settings = { ...settings, defaults: read((given = section)) }));
  };
  const { workspace } = params.capabilities;
  let asking = Promise.resolve();
  let changes = 0;
  const ask = (): void => {
    if (!workspace?.configuration) return;
    const before = changes;
    asking = connection.workspace.getConfiguration('whither').then(
      // A client that has no such section keeps its `initializationOptions`.
      (section) => void (changes === before && take(isEmpty(section) ? params.initializationOptions : section)),
      () => undefined,
    );
  };
  ask();
  connection.onDidChangeConfiguration((change) => {
    const section: unknown = change?.settings?.whither;
    changes++;
    if (section === undefined) ask();
    else take(section);
  });
  if (workspace?.didChangeConfiguration?.dynamicRegistration)
    connection.client.register(DidChangeConfigurationNotification.type, { section: 'whither' }).catch(() => undefined);
  if (workspace?.workspaceFolders)
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = settings.roots.filter((root) => !pathsOf(removed).includes(root));
      apply((settings = { ...settings, roots: [...kept, ...pathsOf(added)] }));
    });
  return () => asking;
}
