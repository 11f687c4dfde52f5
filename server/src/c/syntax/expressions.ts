/** Finds where an expression ends and rewrites it as a phrase. What is in brackets is a phrase of its own, since short phrases recur. */
import type { Expression, TypeName } from './ast.js';
import { readBuiltIn } from './built-ins.js';
import { readTypeName } from './declarators.js';
import { readInitializerList } from './initializers.js';
import { startsCast, startsTypeName } from './lookahead.js';
import { Phrase } from './phrase.js';
import type { Reader } from './reader.js';
import { canBeName } from './roles.js';
import { readBlock } from './statements.js';

const PREFIX_OPERATORS = new Set(['&', '*', '+', '-', '~', '!', '++', '--']);

/** Each infix operator, and the symbol that tree-sitter sees: one for each level of precedence. */
const INFIX_SYMBOLS = new Map(
  [
    '% * /',
    '+ -',
    '<< >>',
    '< > <= >=',
    '== !=',
    '&',
    '^',
    '|',
    '&&',
    '||',
    '= *= /= %= += -= <<= >>= &= ^= |=',
  ].flatMap((level) => {
    const operators = level.split(' ');
    return operators.map((operator) => [operator, operators[0]] as const);
  }),
);

export function readExpression(reader: Reader): Expression {
  const first = reader.at;
  let left = readAssignment(reader);
  while (reader.accept(',')) {
    const right = readAssignment(reader);
    left = { kind: 'binary', first, last: reader.at - 1, operator: ',', left, right };
  }
  return left;
}

/** An expression with no comma outside brackets. */
export function readAssignment(reader: Reader): Expression {
  if (isLoneOperand(reader)) return readPrimary(reader);
  const phrase = new Phrase(reader);
  scanAssignment(reader, phrase);
  return phrase.build();
}

/** Half of all expressions are one name or number, which needs no phrase. */
function isLoneOperand(reader: Reader): boolean {
  const next = reader.textAt(reader.at + 1);
  return (
    (next === ')' || next === ',' || next === ';' || next === ']') && reader.tokens[reader.at].kind !== 'punctuator'
  );
}

export function readTypeOrExpression(reader: Reader): Expression | TypeName {
  return startsTypeName(reader, reader.at) ? readTypeName(reader) : readAssignment(reader);
}

/** An argument of an attribute or a built-in, which may be a type. */
export function readLooseArgument(reader: Reader): Expression {
  const operand = readTypeOrExpression(reader);
  return operand.kind === 'type-name' ? { kind: 'sizeof', first: operand.first, last: operand.last, operand } : operand;
}

export function readStrings(reader: Reader): string[] {
  const pieces: string[] = [];
  while (!reader.atEnd && reader.tokens[reader.at].kind === 'string') pieces.push(reader.textAt(reader.advance()));
  return pieces;
}

function scanAssignment(reader: Reader, phrase: Phrase): void {
  const { depth } = reader;
  for (;;) {
    reader.nest();
    scanOperand(reader, phrase);
    scanPostfixes(reader, phrase);
    const symbol = INFIX_SYMBOLS.get(reader.text);
    if (symbol !== undefined) {
      phrase.take(symbol);
    } else if (reader.sees('?')) {
      phrase.take('?');
      if (!reader.sees(':')) phrase.addOperand(reader.at, readExpression(reader));
      takeExpected(reader, phrase, ':');
    } else {
      reader.depth = depth;
      return;
    }
    reader.depth = depth;
  }
}

function takeExpected(reader: Reader, phrase: Phrase, text: string): void {
  if (!reader.sees(text)) reader.expected(`'${text}'`);
  phrase.take(text);
}

/** Prefix operators and casts, and the operand after them. */
function scanOperand(reader: Reader, phrase: Phrase): void {
  for (; ; reader.nest()) {
    const start = reader.at;
    if (reader.sees('(') && startsCast(reader, start)) {
      const type = readParenthesizedType(reader);
      if (!reader.sees('{')) {
        phrase.addCast(start, type);
        continue;
      }
      const initializer = readInitializerList(reader);
      phrase.addOperand(start, { kind: 'compound-literal', first: start, last: reader.at - 1, type, initializer });
      return;
    }
    const isWord = reader.role === 'operator';
    if (isWord && measuresType(reader)) {
      const kind = reader.textAt(reader.advance()) === 'sizeof' ? 'sizeof' : 'alignof';
      const operand = readParenthesizedType(reader);
      phrase.addOperand(start, { kind, first: start, last: reader.at - 1, operand });
      return;
    }
    if (!isWord && !PREFIX_OPERATORS.has(reader.text)) {
      phrase.addOperand(start, readPrimary(reader));
      return;
    }
    // All prefix operators bind alike, and the grammar has only `*` right: it reads `!x++` as `(!x)++`.
    phrase.take('*');
  }
}

function measuresType(reader: Reader): boolean {
  const open = reader.at + 1;
  if (reader.textAt(open) !== '(' || /^__(?:real|imag)/.test(reader.text)) return false;
  return startsTypeName(reader, open + 1) && reader.textAt(reader.after(open)) !== '{';
}

function readParenthesizedType(reader: Reader): TypeName {
  reader.advance();
  const type = readTypeName(reader);
  reader.expect(')');
  return type;
}

function readPrimary(reader: Reader): Expression {
  const { at: first, text } = reader;
  const kind = reader.atEnd ? 'other' : reader.tokens[first].kind;
  if (kind === 'identifier') return readWord(reader);
  if (kind === 'number' || kind === 'character') return { kind, first, last: reader.advance(), text };
  if (kind === 'string') {
    const pieces = readStrings(reader);
    return { kind, first, last: reader.at - 1, pieces };
  }
  if (reader.accept('&&')) {
    const label = reader.name('a label');
    return { kind: 'label-address', first, last: label.last, label };
  }
  if (!reader.accept('(')) reader.expected('an expression');
  if (reader.sees('{')) {
    const body = readBlock(reader);
    return { kind: 'statement-expression', first, last: reader.expect(')'), body };
  }
  const inner = readExpression(reader);
  reader.expect(')');
  return inner;
}

function readWord(reader: Reader): Expression {
  const { at: first, text, role } = reader;
  if (role === 'built-in' && reader.textAt(first + 1) === '(') return readBuiltIn(reader);
  if (role === 'typedef') reader.fail(`Expected an expression, but ${reader.quote(first)} is a type.`);
  if (!canBeName(role)) reader.expected('an expression');
  return { kind: 'identifier', first, last: reader.advance(), name: text };
}

function scanPostfixes(reader: Reader, phrase: Phrase): void {
  for (;;) {
    switch (reader.text) {
      case '->':
      case '.':
        phrase.take('.');
        if (!canBeName(reader.role)) reader.expected("a member's name");
        phrase.take('x');
        break;
      case '(':
        scanArguments(reader, phrase);
        break;
      case '[':
        phrase.take('[');
        phrase.addOperand(reader.at, readExpression(reader));
        takeExpected(reader, phrase, ']');
        break;
      case '++':
      case '--':
        phrase.take('--');
        break;
      default:
        return;
    }
  }
}

function scanArguments(reader: Reader, phrase: Phrase): void {
  // What is not declared may be a built-in, or a macro from a missing header, and take types.
  const read = reader.roleAt(reader.at - 1) === 'undeclared' ? readLooseArgument : readAssignment;
  phrase.take('(');
  if (!reader.sees(')')) {
    phrase.addOperand(reader.at, read(reader));
    while (reader.sees(',')) {
      phrase.take(',');
      phrase.addOperand(reader.at, read(reader));
    }
  }
  takeExpected(reader, phrase, ')');
}
