/** Finds the files of a compile database that was made on another machine, or before its project was moved or copied. */
import { join, resolve, sep } from 'node:path';
import type { FileReader } from '../../analysis/language.js';
import { foldersAbove, isWithin, withCapitalDrive } from '../files/paths.js';

const SAMPLED_FILES = 32;

/** Resolves a path that may have been spelled on Windows. Elsewhere, a drive becomes a top folder. */
export function resolveSpelling(folder: string, spelling: string): string {
  if (sep === '\\') return withCapitalDrive(resolve(folder, spelling));
  const path = spelling.replaceAll('\\', '/').replace(/^[a-z]:\//i, (drive) => `/${drive.toUpperCase()}`);
  return resolve(folder, path);
}

function moved(path: string, from: string, to: string): string {
  return isWithin(path, from) ? join(to, path.slice(from.length)) : path;
}

/** The old name of `root`: the folder that, replaced by `root`, finds the most of `sources`. */
function findOldRoot(root: string, sources: readonly string[], files: FileReader): string | undefined {
  const stride = Math.ceil(sources.length / SAMPLED_FILES);
  const sample = sources.filter((_, index) => index % stride === 0);
  // Sources that are found outside the root may be meant so, as when the root is a build folder.
  const foundInPlace = sample.filter((source) => files.read(source) !== undefined).length;
  let best: string | undefined;
  let mostFound = Math.max(foundInPlace - 1, 0);
  for (const folder of new Set(sample.flatMap((source) => foldersAbove(source).reverse()))) {
    const found = sample.filter(
      (source) => isWithin(source, folder) && files.read(moved(source, folder, root)) !== undefined,
    ).length;
    if (found > mostFound) [best, mostFound] = [folder, found];
  }
  return best;
}

/** Returns a function from the database's absolute paths to today's. */
export function relocation(root: string, sources: readonly string[], files: FileReader): (path: string) => string {
  const inPlace = sources.some((source) => source.startsWith(root + sep) && files.read(source) !== undefined);
  const oldRoot = inPlace ? undefined : findOldRoot(root, sources, files);
  return oldRoot === undefined ? (path) => path : (path) => moved(path, oldRoot, root);
}
