import { tupleFields, type Identifier, type Literal, type Pattern } from './ast.js';
import type { Cursor } from './cursor.js';
import type { LiteralKind } from './lexer.js';
import { parseFields, parseLabel, parseType } from './types.js';

const ATOM_STARTS = new Set([
  'name',
  'long-name',
  'op',
  'int',
  'word',
  'real',
  'string',
  'char',
  '_',
  '(',
  '[',
  '#[',
  '{',
]);

export function parseIdentifier(cursor: Cursor): Identifier {
  const { start } = cursor.token;
  const isPrefixed = cursor.accept('op');
  const { text } = cursor.at('=') ? cursor.next() : cursor.name('a name', true);
  return { kind: 'name', start, end: cursor.end, text, isPrefixed };
}

export function parseLiteral(cursor: Cursor): Literal {
  const { kind, text, start, end } = cursor.next();
  return { kind: 'literal', start, end, type: kind as LiteralKind, text };
}

function parseSuffixes(cursor: Cursor, first: Pattern): Pattern {
  const { start } = first;
  let pattern = first;
  while (cursor.accept(':') && cursor.deepen())
    pattern = { kind: 'typed', pattern, type: parseType(cursor), start, end: cursor.end };
  if (!cursor.accept('as')) return pattern;
  return { kind: 'layered', left: pattern, right: parsePattern(cursor), start, end: cursor.end };
}

function parseRecord(cursor: Cursor): Pattern {
  const { start } = cursor.next();
  let isFlexible = false;
  const fields = parseFields(cursor, () => {
    if (isFlexible) cursor.expected('`}` after `...`');
    if (cursor.accept('...')) return void (isFlexible = true);
    const { token } = cursor;
    const label = parseLabel(cursor);
    if (token.kind === 'int' ? cursor.expect('=') : cursor.accept('=')) return { label, value: parsePattern(cursor) };
    const name: Pattern = { kind: 'name', start: token.start, end: token.end, text: label, isPrefixed: true };
    return { label, value: cursor.nested(() => parseSuffixes(cursor, name)) };
  });
  return { kind: 'record', start, end: cursor.end, fields, isFlexible };
}

export function parseAlternatives(cursor: Cursor): Pattern {
  const items = cursor.separated('|', parsePattern);
  return items.length === 1 ? items[0] : { kind: 'or', start: items[0].start, end: cursor.end, items };
}

function parseItems(cursor: Cursor, closer: string): Pattern[] {
  cursor.next();
  return cursor.accept(closer) ? [] : cursor.until(closer, () => cursor.separated(',', parseAlternatives));
}

function parseAtom(cursor: Cursor): Pattern {
  const { kind, start } = cursor.token;
  switch (kind) {
    case 'name':
    case 'long-name':
    case 'op':
      return parseIdentifier(cursor);
    case '_':
      return { kind: 'wildcard', start, end: cursor.next().end };
    case '{':
      return parseRecord(cursor);
    case '[':
    case '#[':
      return { kind: kind === '[' ? 'list' : 'vector', items: parseItems(cursor, ']'), start, end: cursor.end };
    case '(': {
      const items = parseItems(cursor, ')');
      if (items.length === 1) return items[0];
      return { kind: 'record', start, end: cursor.end, fields: tupleFields(items), isFlexible: false };
    }
    default:
      return parseLiteral(cursor);
  }
}

export function parseAtomicPatterns(cursor: Cursor): Pattern[] {
  const items: Pattern[] = [];
  while (ATOM_STARTS.has(cursor.token.kind)) items.push(parseAtom(cursor));
  return items;
}

function parseWhole(cursor: Cursor): Pattern {
  const { start } = cursor.token;
  const items = parseAtomicPatterns(cursor);
  if (items.length === 0) return cursor.expected('a pattern');
  const isPlain = items.length === 1 && items[0].kind !== 'name';
  return parseSuffixes(cursor, isPlain ? items[0] : { kind: 'flat', start, end: cursor.end, items });
}

export function parsePattern(cursor: Cursor): Pattern {
  return cursor.nested(parseWhole);
}
