/** Text for people: colour on a terminal only, and paths as a user would type them. */
import { relative } from 'node:path';
import { isWithin } from '../workspace/files/paths.js';
import { printable } from '../workspace/wording.js';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 };

export type Colour = keyof typeof COLOURS;

const coloured = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';

export function paint(colour: Colour, text: string): string {
  return coloured ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

const shownPaths = new Map<string, string>();

/** Relative to the current folder when under it, else absolute. */
export function shownPath(path: string): string {
  let shown = shownPaths.get(path);
  if (shown === undefined) {
    shown = isWithin(path, process.cwd()) ? relative(process.cwd(), path) || '.' : path;
    shownPaths.set(path, shown);
  }
  return shown;
}

export function shownPlace({ file, line, column }: { file: string; line?: number; column?: number }): string {
  return [printable(shownPath(file)), line, column].filter((part) => part !== undefined).join(':');
}
