import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where development downloads are kept: outside the repository, and shared by its clones. */
export function cacheFolder(name) {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'whither-dev', name);
}
