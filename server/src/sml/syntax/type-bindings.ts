/** The bindings that declarations and specifications share. */
import type {
  ConstructorBinding,
  Datatypes,
  ExceptionBinding,
  Name,
  Replication,
  TypeBinding,
  TypeHead,
} from './ast.js';
import type { Cursor } from './cursor.js';
import { parseType, parseTypeParameters } from './types.js';

/** Reads `a and b and …`, in which no name may come twice. */
export function parseBindings<Binding extends { name: Name }>(
  cursor: Cursor,
  read: (cursor: Cursor) => Binding,
): Binding[] {
  return distinct(cursor, cursor.separated('and', read));
}

function distinct<Binding extends { name: Name }>(cursor: Cursor, bindings: Binding[]): Binding[] {
  const seen = new Set<string>();
  for (const { name } of bindings) {
    if (name.text && seen.has(name.text)) cursor.complain(name, `\`${name.text}\` is bound twice in one declaration`);
    seen.add(name.text);
  }
  return bindings;
}

/** The type variables of a type declaration are its own, and no enclosing value declaration's. */
function withOwnVariables<Result>(cursor: Cursor, read: () => Result): Result {
  const count = cursor.typeVariables.length;
  const result = read();
  cursor.typeVariables.length = count;
  return result;
}

function parseHead(cursor: Cursor, isLong = false): TypeHead {
  return { parameters: parseTypeParameters(cursor), name: cursor.name("a type's name", isLong) };
}

export function parseTypeBinding(cursor: Cursor, isLong = false): TypeBinding {
  const head = parseHead(cursor, isLong);
  cursor.expect('=');
  return { ...head, type: withOwnVariables(cursor, () => parseType(cursor)) };
}

export function parseTypeSpecification(cursor: Cursor): TypeBinding {
  const head = parseHead(cursor);
  if (cursor.isBasis && cursor.accept('with')) return { ...head, representation: parseType(cursor) };
  return { ...head, type: cursor.accept('=') ? parseType(cursor) : undefined };
}

export function parseConstructor(cursor: Cursor): ConstructorBinding {
  cursor.accept('op');
  return { name: cursor.name("a constructor's name"), payload: cursor.accept('of') ? parseType(cursor) : undefined };
}

export function parseException(cursor: Cursor): ExceptionBinding {
  const binding = parseConstructor(cursor);
  if (binding.payload || !cursor.accept('=')) return binding;
  cursor.accept('op');
  return { ...binding, alias: cursor.name("an exception's name", true) };
}

export function parseDatatypeBindings(cursor: Cursor, start: number): Datatypes {
  const bindings = cursor.separated('and', () => {
    const head = parseHead(cursor);
    cursor.expect('=');
    return { ...head, constructors: withOwnVariables(cursor, () => cursor.alternatives(parseConstructor)) };
  });
  const abbreviations = cursor.accept('withtype') ? cursor.separated('and', parseTypeBinding) : [];
  distinct<TypeHead>(cursor, [...bindings, ...abbreviations]);
  distinct(
    cursor,
    bindings.flatMap(({ constructors }) => constructors),
  );
  const isSequential = cursor.dialect.compiler === 'smlnj';
  return { kind: 'datatype', start, end: cursor.end, bindings, abbreviations, isSequential };
}

export function parseDatatypes(cursor: Cursor, start: number): Datatypes | Replication {
  if (cursor.peek(1).kind !== '=' || cursor.peek(2).kind !== 'datatype') return parseDatatypeBindings(cursor, start);
  const name = cursor.name("a type's name");
  cursor.next();
  cursor.next();
  return { kind: 'replication', name, original: cursor.name("a type's name", true), start, end: cursor.end };
}
