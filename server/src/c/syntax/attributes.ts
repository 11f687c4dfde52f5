import type { Attribute, Expression } from './ast.js';
import { readLooseArgument, readTypeOrExpression } from './expressions.js';
import { afterAttribute, isUnclosed } from './lookahead.js';
import type { Reader } from './reader.js';

/** `__packed__` and `__stdcall` as `packed` and `stdcall`. */
export function attributeName(word: string): string {
  return word.startsWith('_') ? word.replace(/^__?|__$/g, '') : word;
}

/** Adds all the attributes that stand here to `into`, and says whether there were any. */
export function readAttributes(reader: Reader, into: Attribute[]): boolean {
  const start = reader.at;
  while (afterAttribute(reader, reader.at) > reader.at) {
    if (reader.sees('[')) readList(reader, into, ['[', '['], ']');
    else if (reader.sees('_Alignas') || reader.sees('alignas')) into.push(readAlignment(reader));
    else readList(reader, into, reader.textAt(reader.advance()) === '__declspec' ? ['('] : ['(', '('], ')');
  }
  return reader.at > start;
}

/** Takes a compiler's own keyword as an attribute. */
export function readDecoration(reader: Reader): Attribute {
  const name = attributeName(reader.text);
  const first = reader.advance();
  return { first, last: first, name, args: [] };
}

function readAlignment(reader: Reader): Attribute {
  const first = reader.advance();
  reader.advance();
  const operand = readTypeOrExpression(reader);
  const last = reader.expect(')');
  return {
    first,
    last,
    name: 'aligned',
    args: [operand.kind === 'type-name' ? { kind: 'alignof', first, last, operand } : operand],
  };
}

function readList(reader: Reader, into: Attribute[], openers: readonly string[], closer: string): void {
  for (const opener of openers) reader.expect(opener);
  while (!reader.sees(closer)) if (!reader.accept(',')) into.push(readAttribute(reader));
  openers.forEach(() => reader.expect(closer));
}

function readAttribute(reader: Reader): Attribute {
  const first = reader.at;
  let word = readWord(reader);
  if (reader.accept('::') || (reader.accept(':') && reader.accept(':'))) word = readWord(reader);
  const args = reader.sees('(') ? readArguments(reader) : [];
  return { first, last: reader.at - 1, name: attributeName(word), args };
}

function readWord(reader: Reader): string {
  return reader.role === 'not-a-word' ? reader.expected("an attribute's name") : reader.textAt(reader.advance());
}

/** Any balanced tokens are allowed here, so arguments that are not expressions are left out without a finding. */
function readArguments(reader: Reader): Expression[] {
  if (isUnclosed(reader, reader.at)) reader.fail("This '(' is never closed.");
  const end = reader.after(reader.at);
  const args = reader.speculate(readExpressions) ?? [];
  reader.skipTo(end);
  return args;
}

function readExpressions(reader: Reader): Expression[] {
  const args: Expression[] = [];
  reader.advance();
  if (reader.sees(')')) return args;
  do args.push(readLooseArgument(reader));
  while (reader.accept(','));
  return args;
}
