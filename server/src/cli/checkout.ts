import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { foldersAbove } from '../workspace/files/paths.js';

/** The top of the repository that holds the current folder, or that folder if there is none. In a submodule or a work tree, `.git` is a file. */
export function checkoutRoot(): string {
  const current = process.cwd();
  return [current, ...foldersAbove(current)].find((folder) => existsSync(join(folder, '.git'))) ?? current;
}
