import { allows } from '../dialect.js';
import { tupleFields, type Expression, type Rule } from './ast.js';
import type { Cursor } from './cursor.js';
import { parseDeclarations } from './declarations.js';
import { parseAlternatives, parseIdentifier, parseLiteral, parsePattern } from './patterns.js';
import { parseFields, parseLabel, parseType } from './types.js';

const ATOM_STARTS = new Set('name long-name op = int word real string char ( [ #[ { # let'.split(' '));
/** These reach as far to the right as they can. */
const OPEN_STARTS = new Set(['raise', 'if', 'while', 'case', 'fn']);

const FOREIGN = new Set(['import', 'export', 'symbol', 'address']);
/** These reach into MLton itself. */
const INTERNAL = new Set(['prim', 'const', 'build_const', 'command_line_const']);

function isAtAtom(cursor: Cursor): boolean {
  const { token } = cursor;
  if (token.kind !== '_') return ATOM_STARTS.has(token.kind);
  const { kind, text, start } = cursor.peek();
  return kind === 'name' && start === token.end && (FOREIGN.has(text) || INTERNAL.has(text));
}

export function isAtExpression(cursor: Cursor): boolean {
  return isAtAtom(cursor) || OPEN_STARTS.has(cursor.token.kind);
}

function parseForeign(cursor: Cursor): Expression {
  const { start } = cursor.next();
  const { text: keyword, end } = cursor.next();
  if (FOREIGN.has(keyword)) cursor.require('allowFFI', `\`_${keyword}\``, { start, end });
  const name = cursor.at('string') ? cursor.next().text : cursor.name('a string or `*`').text;
  // Attributes, such as `pure`.
  while (cursor.at('name')) cursor.next();
  cursor.expect(':');
  const type = parseType(cursor);
  if (keyword === 'command_line_const' && cursor.expect('=')) cursor.next();
  cursor.expect(';');
  return { kind: 'foreign', start, end: cursor.end, keyword, name, type };
}

function parseSequence(cursor: Cursor, first = parseExpression(cursor)): Expression {
  const items = [first];
  while (cursor.at(';')) {
    const semicolon = cursor.next();
    if (cursor.at(')') || cursor.at('end'))
      cursor.require('allowOptSemicolon', 'a `;` after the last expression', semicolon);
    else items.push(parseExpression(cursor));
  }
  if (items.length === 1) return first;
  return { kind: 'sequence', start: first.start, end: cursor.end, items };
}

function parseParenthesised(cursor: Cursor): Expression {
  const { start } = cursor.next();
  const items = cursor.until(')', () => {
    if (cursor.at(')')) return [];
    const all = cursor.separated(',', parseExpression);
    return all.length === 1 ? [parseSequence(cursor, all[0])] : all;
  });
  const { end } = cursor;
  return items.length === 1
    ? { kind: 'flat', start, end, items }
    : { kind: 'record', start, end, fields: tupleFields(items) };
}

function parseLet(cursor: Cursor): Expression {
  const keyword = cursor.next();
  const declarations = cursor.awaiting('end', () => cursor.until('in', () => parseDeclarations(cursor, 'core')));
  const body = cursor.until('end', parseSequence);
  return { kind: 'let', start: keyword.start, end: cursor.end, declarations, body };
}

function parseAtom(cursor: Cursor): Expression {
  const { kind, start } = cursor.token;
  switch (kind) {
    case 'name':
    case 'long-name':
    case 'op':
    case '=':
      return parseIdentifier(cursor);
    case '(':
      return parseParenthesised(cursor);
    case '_':
      return parseForeign(cursor);
    case 'let':
      return parseLet(cursor);
    case '#':
      cursor.next();
      return { kind: 'selector', label: parseLabel(cursor), start, end: cursor.end };
    case '[':
    case '#[': {
      cursor.next();
      const items = cursor.until(']', () => (cursor.at(']') ? [] : cursor.separated(',', parseExpression)));
      return { kind: kind === '[' ? 'list' : 'vector', start, end: cursor.end, items };
    }
    case '{': {
      cursor.next();
      const fields = parseFields(cursor, () => {
        const { token } = cursor;
        const label = parseLabel(cursor);
        if (token.kind === 'name' && (cursor.at(',') || cursor.at('}'))) {
          cursor.require('allowRecordPunExps', 'a field with no `=`', token);
          return { label, value: { ...token, kind: 'name', isPrefixed: true } as const };
        }
        cursor.expect('=');
        return { label, value: parseExpression(cursor) };
      });
      return { kind: 'record', start, end: cursor.end, fields };
    }
    default:
      return parseLiteral(cursor);
  }
}

function parseRule(cursor: Cursor): Rule {
  const pattern = allows(cursor.dialect, 'allowOrPats') ? parseAlternatives(cursor) : parsePattern(cursor);
  cursor.expect('=>');
  return { pattern, body: parseExpression(cursor) };
}

function parseAfter(cursor: Cursor, keyword: string): Expression {
  return cursor.accept(keyword) ? parseExpression(cursor) : cursor.expected(`\`${keyword}\``);
}

function parseIf(cursor: Cursor, start: number): Expression {
  const branches = [];
  for (;;) {
    branches.push({ test: parseExpression(cursor), body: parseAfter(cursor, 'then') });
    if (!cursor.at('else') || cursor.peek().kind !== 'if') break;
    cursor.next();
    cursor.next();
  }
  return { kind: 'if', branches, otherwise: parseAfter(cursor, 'else'), start, end: cursor.end };
}

function parseOpen(cursor: Cursor): Expression {
  const { kind, start } = cursor.next();
  if (kind === 'if') return parseIf(cursor, start);
  if (kind === 'fn') return { kind: 'fn', rules: cursor.alternatives(parseRule), start, end: cursor.end };
  const first = parseExpression(cursor);
  if (kind === 'raise') return { kind: 'raise', exception: first, start, end: cursor.end };
  if (kind === 'while') return { kind: 'while', test: first, body: parseAfter(cursor, 'do'), start, end: cursor.end };
  cursor.expect('of');
  return { kind: 'case', subject: first, rules: cursor.alternatives(parseRule), start, end: cursor.end };
}

function parseTyped(cursor: Cursor): Expression {
  const { start, kind } = cursor.token;
  if (OPEN_STARTS.has(kind)) return parseOpen(cursor);
  const items: Expression[] = [];
  while (isAtAtom(cursor)) items.push(parseAtom(cursor));
  if (items.length === 0) return cursor.expected('an expression');
  if (OPEN_STARTS.has(cursor.token.kind)) {
    cursor.complain(cursor.token, `as an operand, this \`${cursor.token.text}\` expression needs parentheses`);
    items.push(parseExpression(cursor));
  }
  const isPlain = items.length === 1 && items[0].kind !== 'name';
  let expression: Expression = isPlain ? items[0] : { kind: 'flat', start, end: cursor.end, items };
  while (cursor.accept(':') && cursor.deepen())
    expression = { kind: 'typed', expression, type: parseType(cursor), start, end: cursor.end };
  return expression;
}

function parseChain(cursor: Cursor, kind: 'andalso' | 'orelse', first: Expression): Expression {
  const read = kind === 'andalso' ? parseTyped : parseConjunction;
  cursor.next();
  return { kind, items: [first, ...cursor.separated(kind, read)], start: first.start, end: cursor.end };
}

function parseConjunction(cursor: Cursor): Expression {
  const first = parseTyped(cursor);
  return cursor.token.kind === 'andalso' ? parseChain(cursor, 'andalso', first) : first;
}

function parseHandled(cursor: Cursor): Expression {
  const first = parseConjunction(cursor);
  const body = cursor.token.kind === 'orelse' ? parseChain(cursor, 'orelse', first) : first;
  if (!cursor.accept('handle')) return body;
  return { kind: 'handle', body, rules: cursor.alternatives(parseRule), start: body.start, end: cursor.end };
}

export function parseExpression(cursor: Cursor): Expression {
  return cursor.nested(parseHandled);
}
