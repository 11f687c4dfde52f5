import type {
  Attribute,
  Broken,
  Declaration,
  Enumerator,
  EnumSpecifier,
  Name,
  RecordSpecifier,
  StaticAssertion,
} from './ast.js';
import { readAttributes } from './attributes.js';
import { readMember } from './declarations.js';
import { readAssignment } from './expressions.js';
import { hasUnderlyingType } from './lookahead.js';
import type { Reader } from './reader.js';
import { endOfItem, endOfMember } from './recovery.js';
import { canBeName } from './roles.js';
import { readSpecifiers } from './specifiers.js';

function readTag(reader: Reader, attributes: Attribute[]): Name | undefined {
  readAttributes(reader, attributes);
  if (canBeName(reader.role)) return reader.nameAt(reader.advance());
  return reader.sees('{') || reader.sees(':') ? undefined : reader.expected("a name or '{'");
}

export function readRecord(reader: Reader): RecordSpecifier {
  const kind = reader.sees('union') ? 'union' : 'struct';
  const first = reader.advance();
  const attributes: Attribute[] = [];
  const tag = readTag(reader, attributes);
  if (tag && !reader.sees('{')) return { kind, first, last: reader.at - 1, tag, members: undefined, attributes };
  const open = reader.expect('{');
  const members: (Declaration | StaticAssertion | Broken)[] = [];
  while (!reader.sees('}') && !reader.atEnd) {
    if (!reader.accept(';')) members.push(reader.attempt(readMember, endOfMember));
  }
  if (!reader.accept('}')) reader.report("This '{' is never closed.", open);
  readAttributes(reader, attributes);
  return { kind, first, last: reader.at - 1, tag, members, attributes };
}

export function readEnum(reader: Reader): EnumSpecifier {
  const first = reader.advance();
  const attributes: Attribute[] = [];
  const tag = readTag(reader, attributes);
  const underlying =
    hasUnderlyingType(reader, reader.at) && reader.accept(':') ? readSpecifiers(reader, false) : undefined;
  const enumerators = tag && !reader.sees('{') ? undefined : readEnumerators(reader);
  if (enumerators) readAttributes(reader, attributes);
  return { kind: 'enum', first, last: reader.at - 1, tag, underlying, enumerators, attributes };
}

function readEnumerators(reader: Reader): Enumerator[] {
  const enumerators: Enumerator[] = [];
  reader.expect('{');
  while (!reader.sees('}')) {
    const name = reader.name("an enumerator's name");
    readAttributes(reader, []);
    const value = reader.accept('=') ? reader.attempt(readAssignment, endOfItem) : undefined;
    enumerators.push({ name, value });
    reader.declare(name.text, 'value');
    if (!reader.accept(',') && !reader.sees('}')) reader.expected("',' or '}'");
  }
  reader.advance();
  return enumerators;
}
