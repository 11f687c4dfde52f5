import { readAsm, readAsmBlock, readAsmLabel, startsAsm, startsAsmBlock } from './asm.js';
import type {
  Declaration,
  Declarator,
  ExternalDeclaration,
  FunctionDefinition,
  FunctionDerivation,
  InitDeclarator,
  Parameter,
  Specifiers,
  StaticAssertion,
} from './ast.js';
import { compact } from './compact.js';
import { readDeclarator, readTrailingAttributes } from './declarators.js';
import { readAssignment, readStrings } from './expressions.js';
import { readInitializer } from './initializers.js';
import { startsDeclaration } from './lookahead.js';
import type { Reader } from './reader.js';
import { endOfItem } from './recovery.js';
import { canBeName } from './roles.js';
import { readSpecifiers } from './specifiers.js';
import { readBlock, readFunctionBody } from './statements.js';
import { afterUse } from './unknown-macros.js';

export function readExternalDeclaration(reader: Reader): ExternalDeclaration {
  if (startsAsmBlock(reader, 0)) return readAsmBlock(reader);
  if (startsAsm(reader)) return readAsm(reader);
  if (afterUse(reader, 0) === reader.tokens.length) return reader.skipUnknownMacro(reader.tokens.length);
  if (reader.role === 'statement') reader.fail(`${reader.quote(0)} is outside any function.`);
  if (reader.role === 'not-a-word' && !['*', '(', '['].includes(reader.text)) reader.expected('a declaration');
  const node = startsStaticAssertion(reader) ? readStaticAssertion(reader) : readDeclaration(reader);
  if (!reader.atEnd) reader.fail(`Expected ';' before ${reader.quote(reader.at)}.`);
  return node;
}

export function startsStaticAssertion(reader: Reader): boolean {
  return reader.role === 'static-assert' && reader.textAt(reader.at + 1) === '(';
}

export function readStaticAssertion(reader: Reader): StaticAssertion {
  const first = reader.at;
  reader.moveTo(first + 2);
  const condition = readAssignment(reader);
  if (reader.accept(',')) readStrings(reader);
  reader.expect(')');
  return { kind: 'static-assertion', first, last: readSemicolon(reader), condition };
}

/** Gives the last token of a statement. When only the semicolon is missing, the statement is kept. */
export function readSemicolon(reader: Reader): number {
  if (reader.sees(';')) return reader.advance();
  if (!reader.atEnd && !reader.sees('}') && reader.role === 'not-a-word') reader.expected("';'");
  reader.report(`Expected ';' after ${reader.quote(reader.at - 1)}.`, reader.at - 1);
  return reader.at - 1;
}

export function readDeclaration(reader: Reader): Declaration | FunctionDefinition {
  const first = reader.at;
  const specifiers = readSpecifiers(reader, true);
  const declarators: InitDeclarator[] = [];
  if (!reader.sees(';') && !(reader.atEnd && 'tag' in specifiers.type)) {
    do {
      const start = reader.at;
      const declarator = readDeclarator(reader, 'named');
      if (declarator.name) reader.declare(declarator.name.text, specifiers.storage === 'typedef' ? 'typedef' : 'value');
      const signature = declarator.derivations.at(0);
      if (declarators.length === 0 && signature?.kind === 'function' && startsDefinition(reader, signature)) {
        return readDefinition(reader, first, specifiers, declarator, signature);
      }
      declarators.push(readInitDeclarator(reader, start, declarator));
    } while (reader.accept(','));
  }
  return { kind: 'declaration', first, last: readSemicolon(reader), specifiers, declarators: compact(declarators) };
}

function readInitDeclarator(reader: Reader, first: number, plain: Declarator): InitDeclarator {
  const asmLabel = startsAsm(reader) ? readAsmLabel(reader) : undefined;
  const declarator = asmLabel === undefined ? plain : withTrailingAttributes(reader, plain);
  const initializer = reader.accept('=') ? reader.attempt(readInitializer, endOfItem) : undefined;
  return { first, last: reader.at - 1, declarator, initializer, bitWidth: undefined, asmLabel };
}

function withTrailingAttributes(reader: Reader, declarator: Declarator): Declarator {
  const attributes = [...declarator.attributes];
  readTrailingAttributes(reader, attributes);
  return { ...declarator, attributes };
}

export function readMember(reader: Reader): Declaration | StaticAssertion {
  if (startsStaticAssertion(reader)) return readStaticAssertion(reader);
  const first = reader.at;
  const specifiers = readSpecifiers(reader, false);
  const declarators: InitDeclarator[] = [];
  if (!reader.sees(';') && !reader.sees('}')) {
    do {
      const start = reader.at;
      const plain = readDeclarator(reader, reader.sees(':') ? 'abstract' : 'named');
      const bitWidth = reader.accept(':') ? readAssignment(reader) : undefined;
      const declarator = bitWidth ? withTrailingAttributes(reader, plain) : plain;
      declarators.push({
        first: start,
        last: reader.at - 1,
        declarator,
        initializer: undefined,
        bitWidth,
        asmLabel: undefined,
      });
    } while (reader.accept(','));
  }
  // GNU C lets the last member go without its semicolon.
  const last = reader.sees('}') ? reader.at - 1 : readSemicolon(reader);
  return { kind: 'declaration', first, last, specifiers, declarators: compact(declarators) };
}

function startsDefinition(reader: Reader, signature: FunctionDerivation): boolean {
  return (
    reader.sees('{') ||
    (!signature.prototype && signature.parameters.length > 0 && startsDeclaration(reader, reader.at))
  );
}

function readDefinition(
  reader: Reader,
  first: number,
  specifiers: Specifiers,
  head: Declarator,
  signature: FunctionDerivation,
): FunctionDefinition {
  const atFileScope = reader.depth === 0;
  reader.nest();
  const scope = reader.openScope();
  for (const { declarator } of signature.parameters) if (declarator.name) reader.declare(declarator.name.text, 'value');
  const declarator = reader.sees('{')
    ? head
    : { ...head, derivations: head.derivations.with(0, readOldStyleTypes(reader, signature)) };
  const body = atFileScope ? readFunctionBody(reader) : readBlock(reader);
  reader.closeScope(scope);
  reader.depth--;
  return { kind: 'function-definition', first, last: body.last, specifiers, declarator, body };
}

/** Reads the declarations between a K&R definition's parameter names and its body. */
function readOldStyleTypes(reader: Reader, signature: FunctionDerivation): FunctionDerivation {
  const declared = new Map<string | undefined, Parameter>();
  while (!reader.sees('{')) {
    if (!startsDeclaration(reader, reader.at) && !canBeName(reader.role)) reader.expected("'{'");
    const first = reader.at;
    const specifiers = readSpecifiers(reader, false);
    do {
      const declarator = readDeclarator(reader, 'named');
      declared.set(declarator.name?.text, { first, last: declarator.last, specifiers, declarator });
    } while (reader.accept(','));
    reader.expect(';');
  }
  const parameters = signature.parameters.map(
    (parameter) => declared.get(parameter.declarator.name?.text) ?? parameter,
  );
  return { ...signature, parameters };
}
