/**
 * Reads the pieces of C that programs are made from. A piece is `== title`, then definitions at file scope and `--` if
 * it has any, then statements. A definition is one line and the indented lines after it. In a piece:
 *
 * - `$` ends a name at file scope, and `@` a name that must be unique in its function;
 * - `OTHER` is a value of type `T` that the piece does not deliver;
 * - `YES`, `NO` and `ONE` are known only at run time, and `PICK` is either of the first two;
 * - `PLACE(type, p)` and `ALLOCATE(type, p, size)` declare `p`, pointing to fresh storage of some kind;
 * - `MOVE(type, p)` sends `p` along some route and back into `p`;
 * - a definition after `OUTSIDE` is compiled and run, but Whither gets only its declaration.
 */
import { readFileSync } from 'node:fs';

export interface Template {
  readonly title: string;
  /** After `=>` in the title: the field of a variable that the piece points to, or `free` for a block that `free` takes. */
  readonly field: string;
  readonly definitions: readonly string[];
  readonly statements: readonly string[];
}

function readTemplates(name: string): Template[] {
  const pieces = readFileSync(new URL(name, import.meta.url), 'utf8').split(/^== /m);
  return pieces.slice(1).map((piece) => {
    const [heading, ...lines] = piece.trim().split(/\n(?! )/);
    const [title, field = ''] = heading.split(' => ');
    const rule = lines.indexOf('--');
    return { title, field, definitions: lines.slice(0, Math.max(rule, 0)), statements: lines.slice(rule + 1) };
  });
}

export const ROUTES = ['routes.txt', 'idioms.txt'].flatMap(readTemplates);
/** Only the field solution follows all of these. */
export const MEMORY_ROUTES = readTemplates('memory.txt');
export const VARIABLES = readTemplates('variables.txt');
export const ALLOCATORS = readTemplates('allocators.txt');
export const WRITES = readTemplates('writes.txt');
export const FREES = readTemplates('frees.txt');
