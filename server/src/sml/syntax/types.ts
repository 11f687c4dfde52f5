import { tupleFields, type Field, type Name, type Type } from './ast.js';
import type { Cursor } from './cursor.js';

export function parseLabel(cursor: Cursor): string {
  if (cursor.at('name') || (cursor.at('int') && /^[1-9]\d*$/.test(cursor.token.text))) return cursor.next().text;
  cursor.expected('a label');
  return '';
}

/** The fields of a record, after its `{`. `read` gives undefined for `...`. */
export function parseFields<Value>(cursor: Cursor, read: () => Field<Value> | undefined): Field<Value>[] {
  const fields = new Map<string, Field<Value>>();
  const readOne = (): void => {
    const { token } = cursor;
    const field = read();
    if (field?.label && fields.has(field.label)) cursor.complain(token, `the label \`${field.label}\` is used twice`);
    if (field) fields.set(field.label, field);
  };
  cursor.until('}', () => cursor.at('}') || cursor.separated(',', readOne));
  return [...fields.values()];
}

function isAtStar(cursor: Cursor): boolean {
  return cursor.at('name') && cursor.token.text === '*';
}

/** One type, or several in parentheses. */
function parseArguments(cursor: Cursor): Type[] {
  const { start, end, text, kind } = cursor.token;
  if (cursor.accept('type-variable')) {
    cursor.typeVariables.push(text);
    return [{ kind: 'variable', start, end, text }];
  }
  if (cursor.accept('(')) return cursor.until(')', () => cursor.separated(',', parseType));
  if (cursor.accept('{')) {
    const fields = parseFields(cursor, () => {
      const label = parseLabel(cursor);
      cursor.expect(':');
      return { label, value: parseType(cursor) };
    });
    return [{ kind: 'record', start, end: cursor.end, fields }];
  }
  return kind === 'long-name' || (kind === 'name' && text !== '*') ? [] : [cursor.expected('a type')];
}

function parseConstructed(cursor: Cursor): Type {
  const { start } = cursor.token;
  let args = parseArguments(cursor);
  while ((cursor.at('long-name') || (cursor.at('name') && !isAtStar(cursor))) && cursor.deepen())
    args = [{ kind: 'constructed', name: cursor.next(), args, start, end: cursor.end }];
  return args.length === 1 ? args[0] : cursor.expected('a type constructor');
}

function parseArrow(cursor: Cursor): Type {
  const { start } = cursor.token;
  const items = [cursor.nested(parseConstructed)];
  while (isAtStar(cursor)) {
    cursor.next();
    items.push(cursor.nested(parseConstructed));
  }
  const from: Type =
    items.length > 1 ? { kind: 'record', start, end: cursor.end, fields: tupleFields(items) } : items[0];
  return cursor.accept('->') ? { kind: 'arrow', from, to: parseType(cursor), start, end: cursor.end } : from;
}

export function parseType(cursor: Cursor): Type {
  return cursor.nested(parseArrow);
}

/** `'a`, `('a, 'b)` or nothing. */
export function parseTypeParameters(cursor: Cursor): Name[] {
  if (cursor.at('type-variable')) return [cursor.next()];
  if (!cursor.at('(') || cursor.peek().kind !== 'type-variable') return [];
  cursor.next();
  const names: Name[] = [];
  const readOne = (): void => {
    const { token } = cursor;
    if (names.some(({ text }) => text === token.text)) cursor.complain(token, `\`${token.text}\` is listed twice`);
    if (cursor.accept('type-variable')) names.push(token);
    else cursor.expected('a type variable');
  };
  cursor.until(')', () => cursor.separated(',', readOne));
  return names;
}
