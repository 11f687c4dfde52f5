/** Stands in for a build, from the layout of the folder alone. */
import { basename, dirname, resolve, sep } from 'node:path';
import type { FileReader } from '../../analysis/language.js';
import { compareText, folderDistance, foldersAbove, isWithin } from '../files/paths.js';

const INCLUDED_SOURCE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+\.c)[">]/gm;

/** Folders that hold headers, and those above them in the root, for `#include "library/name.h"`. */
export function headerFolders(root: string, allFiles: readonly string[]): string[] {
  const holders = new Set(allFiles.filter((path) => /\.(h|inc|def)$/i.test(path)).map((path) => dirname(path)));
  const above = [...holders].flatMap(foldersAbove).filter((folder) => isWithin(folder, root));
  return [...new Set([root, ...holders, ...above])];
}

export function nearestFirst(folders: readonly string[], origin: string): string[] {
  return folders
    .map((folder) => ({ folder, distance: folderDistance(origin, folder) }))
    .sort((a, b) => a.distance - b.distance || compareText(a.folder, b.folder))
    .map(({ folder }) => folder);
}

function resolveIncluded(includer: string, spelling: string, sources: readonly string[]): string | undefined {
  const name = spelling.replace(/[\\/]/g, sep);
  const beside = resolve(dirname(includer), name);
  if (sources.includes(beside)) return beside;
  const folders = sources.filter((source) => source.endsWith(sep + name)).map((source) => dirname(source));
  const nearest = nearestFirst(folders, dirname(includer)).at(0);
  return nearest && resolve(nearest, basename(name));
}

/** The `.c` files that are compiled on their own: those that no other file includes. */
export function translationUnits(allFiles: readonly string[], files: FileReader): string[] {
  const sources = allFiles.filter((path) => path.endsWith('.c'));
  const includes = new Map<string, string[]>();
  for (const source of sources) {
    const text = files.read(source) ?? '';
    const spellings = /\.c[">]/.test(text) ? [...text.matchAll(INCLUDED_SOURCE)].map((match) => match[1]) : [];
    includes.set(
      source,
      spellings.flatMap((spelling) => resolveIncluded(source, spelling, sources) ?? []),
    );
  }

  const included = new Set([...includes.values()].flat());
  const units: string[] = [];
  const reached = new Set<string>();
  // Files that only include each other are reached from no unit, so the first of them becomes one.
  for (const source of [...sources.filter((path) => !included.has(path)), ...included]) {
    if (reached.has(source)) continue;
    units.push(source);
    const found = new Set([source]);
    for (const path of found) for (const inner of includes.get(path) ?? []) found.add(inner);
    for (const path of found) reached.add(path);
  }
  return units;
}
