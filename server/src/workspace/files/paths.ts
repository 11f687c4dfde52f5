import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';

/** Whether `path` is `folder` or lies under it. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Editors write a Windows drive in lower case, and build tools in upper case. One file must have one name. */
export function withCapitalDrive(path: string): string {
  return path.replace(/^[a-z](?=:\\)/, (drive) => drive.toUpperCase());
}

/** With symbolic links followed. A path that leads nowhere is returned as it is. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** The folders that hold `path`, innermost first. */
export function foldersAbove(path: string): string[] {
  const folders = [];
  for (let inner = path; dirname(inner) !== inner; inner = dirname(inner)) folders.push(dirname(inner));
  return folders;
}

/** The number of steps up and down from one folder to another. */
export function folderDistance(from: string, to: string): number {
  return from === to ? 0 : relative(from, to).split(sep).length;
}

/** An order that is the same in every locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
