/** Checks the paths and positions that a command is given. What is thrown here is shown to the user as it is. */
import { basename, dirname, join, resolve } from 'node:path';
import { kindOf } from '../workspace/files/disk.js';
import { FileStore } from '../workspace/files/file-store.js';
import { realPath } from '../workspace/files/paths.js';
import type { Position } from '../workspace/results.js';
import type { AccessPlace, FunctionName } from '../workspace/search-results.js';
import { counted, parseFunctionName } from '../workspace/wording.js';

/** Folders get their real names, as the current one has, so that paths under it print as relative. */
export function existingPath(spelling: string): string {
  const path = resolve(spelling);
  const kind = kindOf(path);
  if (kind === undefined) throw new Error(`${spelling} is not a file or a folder; check the path`);
  return kind === 'folder' ? realPath(path) : join(realPath(dirname(path)), basename(path));
}

export function rootOf(path: string | undefined, root: string | undefined): string {
  if (path !== undefined && root !== undefined && existingPath(path) !== existingPath(root))
    throw new Error('the path and --root differ; give one of them');
  return existingPath(path ?? root ?? '.');
}

export function parsePosition(spelling: string): Position {
  const parts = /^(.+):(0*[1-9]\d*):(0*[1-9]\d*):?$/s.exec(spelling);
  if (!parts)
    throw new Error(`${spelling} is not a position; write FILE:LINE:COLUMN, counted from 1, as in main.c:12:5`);
  const position = { file: existingPath(parts[1]), line: Number(parts[2]), column: Number(parts[3]) };

  const files = new FileStore();
  const { problem } = files.content(position.file);
  if (problem) throw new Error(`${parts[1]} ${problem}; give a position in a source file`);
  const lines = files.lines(position.file);
  const text = lines.lineText(position.line);
  if (text === undefined) throw new Error(`${parts[1]} ends before line ${position.line}; check the position`);
  if (lines.offsetOf(position) === undefined)
    throw new Error(
      `line ${position.line} of ${parts[1]} has only ${counted(text.length, 'column')}; check the position`,
    );
  return position;
}

/** A position, `NAME`, or `NAME@FILE`. */
export function parseFunction(spelling: string): FunctionName {
  if (/:\d+:\d+:?$/.test(spelling)) return parsePosition(spelling);
  const wanted = parseFunctionName(spelling);
  if (wanted.file === undefined && /\.\w+:\d+$/.test(spelling)) return parsePosition(spelling);
  return wanted.file?.startsWith('..') ? { ...wanted, file: resolve(wanted.file) } : wanted;
}

/** `FILE:LINE`, or a position. */
export function parseLine(spelling: string): AccessPlace {
  if (/:\d+:\d+:?$/.test(spelling)) return parsePosition(spelling);
  if (!/:\d+$/.test(spelling)) throw new Error(`${spelling} is not a place; write FILE:LINE or FILE:LINE:COLUMN`);
  const { file, line } = parsePosition(`${spelling}:1`);
  return { file, line };
}
