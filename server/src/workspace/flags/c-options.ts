import type { FileReader } from '../../analysis/language.js';
import type { COptions } from '../../c/options.js';
import type { Command } from './build-description.js';
import { resolveSpelling } from './relocate.js';
import type { SystemCompiler } from './system-compiler.js';

/** Where systems keep their headers, for a machine that has them but no compiler. */
const USUAL_SYSTEM_FOLDERS =
  process.platform === 'linux'
    ? [
        '/usr/local/include',
        `/usr/include/${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-linux-gnu`,
        '/usr/include',
      ]
    : [];

export function cOptions(
  { flags, resolve }: Command,
  compiler: SystemCompiler | undefined,
  guessedFolders: readonly string[],
  files: FileReader,
): COptions {
  const standardFolders = flags.switches.includes('-nostdinc') ? [] : (compiler?.folders ?? USUAL_SYSTEM_FOLDERS);
  const systemFolders = [...new Set([...flags.systemFolders, ...standardFolders, ...flags.afterFolders])];
  // As in GCC, `-I` does not move a system folder forward: `#include_next` relies on their order.
  const includeFolders = [...new Set(flags.includeFolders)].filter((folder) => !systemFolders.includes(folder));
  const searched = [...flags.quoteFolders, ...includeFolders, ...systemFolders];
  const findForced = (name: string): string =>
    [resolve(name), ...searched.map((folder) => resolveSpelling(folder, name))].find(
      (path) => files.read(path) !== undefined,
    ) ?? resolve(name);

  return {
    quoteFolders: flags.quoteFolders,
    includeFolders,
    systemFolders,
    guessedFolders,
    forcedIncludes: flags.forcedIncludes.map(findForced),
    predefined: compiler?.predefined,
    macros: flags.macros,
    standard: flags.standard,
  };
}
