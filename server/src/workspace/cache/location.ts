import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';

/** Whither's own folder among the user's caches. Undefined if the user has none. */
export function cacheFolder(
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
  home: string = homedir(),
): string | undefined {
  const { isAbsolute, join } = platform === 'win32' ? win32 : posix;
  const usual: Partial<Record<NodeJS.Platform, string>> = {
    win32: env.LOCALAPPDATA ?? join(home, 'AppData', 'Local'),
    darwin: join(home, 'Library', 'Caches'),
  };
  // A relative path would put the cache in whichever folder is being analysed.
  const base = [env.XDG_CACHE_HOME, usual[platform] ?? join(home, '.cache')].find((path) => path && isAbsolute(path));
  return base && join(base, 'whither');
}
