import {
  DidChangeWatchedFilesNotification,
  type ClientCapabilities,
  type Connection,
} from 'vscode-languageserver/node';
import { pathOf } from './convert.js';

/** A build or a branch switch sends many notices. One look at the disk serves them all. */
const GATHER_MS = 100;

/** Calls `rescan` when the client says that files have changed. Returns a function that does so at once. */
export function followDisk(
  connection: Connection,
  capabilities: ClientCapabilities,
  rescan: (suspects: string[]) => void,
): () => void {
  const suspects = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  const rescanNow = (): void => {
    clearTimeout(timer);
    timer = undefined;
    rescan([...suspects]);
    suspects.clear();
  };

  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const path of changes.flatMap(({ uri }) => pathOf(uri) ?? [])) suspects.add(path);
    timer ??= setTimeout(rescanNow, GATHER_MS);
  });
  // Any file can be included, whatever its name.
  if (capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration)
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
      // The analysis polls the disk in any case.
      .catch(() => undefined);
  return rescanNow;
}
