import type { Finding } from '../../analysis/findings.js';
import { STANDARD } from '../dialect.js';
import type { Declaration } from './ast.js';
import { Cursor } from './cursor.js';
import { parseDeclarations } from './declarations.js';

interface ParsedFile {
  readonly declarations: readonly Declaration[];
  readonly findings: readonly Finding[];
}

function read(cursor: Cursor): ParsedFile {
  return { declarations: parseDeclarations(cursor, 'top'), findings: cursor.findings };
}

export function parse(file: string, text: string, dialect = STANDARD, isBasis = false): ParsedFile {
  const strict = read(new Cursor(file, text, dialect, isBasis, false));
  if (strict.findings.length === 0) return strict;
  // An unclosed `let` swallows the rest of the file. Indentation shows where it was meant to end.
  const guided = read(new Cursor(file, text, dialect, isBasis, true));
  const isBetter = guided.declarations.length > strict.declarations.length;
  return isBetter && guided.findings.length <= strict.findings.length ? guided : strict;
}
