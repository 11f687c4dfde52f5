/** Cuts a body into statements, so that scopes are known before each is parsed, and a broken one spoils no other. */
import { readAsm, readAsmBlock, startsAsm, startsAsmBlock } from './asm.js';
import type { Block, Expression, Name, Statement } from './ast.js';
import { compact } from './compact.js';
import { readDeclaration, readSemicolon, readStaticAssertion, startsStaticAssertion } from './declarations.js';
import { readAssignment, readExpression } from './expressions.js';
import { afterAttributes, startsDeclaration } from './lookahead.js';
import type { Reader } from './reader.js';
import { endOfCondition, endOfStatement } from './recovery.js';
import { canBeName } from './roles.js';
import { macroStatementAt, type MacroStatement } from './unknown-macros.js';

export function readBlock(reader: Reader): Block {
  return readBraces(reader, false);
}

/** The body of a function at file scope, which takes all the remaining tokens even if a brace closes it early. */
export function readFunctionBody(reader: Reader): Block {
  return readBraces(reader, true);
}

function readBraces(reader: Reader, toEnd: boolean): Block {
  const first = reader.advance();
  const scope = reader.openScope();
  const items: Statement[] = [];
  for (;;) {
    while (!reader.sees('}') && !reader.atEnd) items.push(readItem(reader));
    if (!reader.accept('}')) {
      reader.report("Expected '}': a block in this function is never closed.", reader.at);
    } else if (toEnd && !reader.atEnd) {
      reader.report("This '}' ends the function, but statements follow it.", reader.at - 1);
      continue;
    }
    reader.closeScope(scope);
    return { kind: 'block', first, last: reader.at - 1, items: compact(items) };
  }
}

function readItem(reader: Reader): Statement {
  return reader.attempt(readStatement, endOfStatement);
}

function isLabel({ kind }: Statement): boolean {
  return kind === 'label' || kind === 'case' || kind === 'default';
}

/** The one statement that `if` or a loop governs, with its labels. */
function readBody(reader: Reader): Statement {
  if (reader.sees('}') || reader.atEnd) reader.expected('a statement');
  let item = readItem(reader);
  if (!isLabel(item)) return item;
  const items = [item];
  while (isLabel(item) && !reader.sees('}') && !reader.atEnd) {
    item = readItem(reader);
    items.push(item);
  }
  return { kind: 'block', first: items[0].first, last: item.last, items };
}

function readStatement(reader: Reader): Statement {
  reader.nest();
  const afterMarks = afterAttributes(reader, reader.at);
  if (afterMarks > reader.at && !startsDeclaration(reader, afterMarks)) reader.moveTo(afterMarks);
  const statement = reader.role === 'statement' ? readKeywordStatement(reader) : readPlainStatement(reader);
  reader.depth--;
  return statement;
}

function readPlainStatement(reader: Reader): Statement {
  const first = reader.at;
  if (reader.sees('{')) return readBlock(reader);
  if (reader.sees(';')) return { kind: 'empty', first, last: reader.advance() };
  if (reader.textAt(first + 1) === ':' && canBeName(reader.role)) {
    const label = reader.nameAt(reader.advance());
    return { kind: 'label', first, last: reader.advance(), label };
  }
  if (startsAsmBlock(reader, first)) return readAsmBlock(reader);
  const macro = macroStatementAt(reader, first);
  if (macro) return readMacroStatement(reader, macro);
  if (startsAsm(reader)) return readAsm(reader);
  return startsStaticAssertion(reader) ? readStaticAssertion(reader) : readSimpleStatement(reader);
}

function readMacroStatement(reader: Reader, { end, isLoop }: MacroStatement): Statement {
  const use = reader.skipUnknownMacro(end);
  if (!isLoop) return use;
  const body = readBody(reader);
  return { kind: 'while', first: use.first, last: body.last, condition: use, body };
}

function readSimpleStatement(reader: Reader): Statement {
  const first = reader.at;
  if (startsDeclaration(reader, afterAttributes(reader, first))) return readDeclaration(reader);
  const expression = readExpression(reader);
  return { kind: 'expression', first, last: readSemicolon(reader), expression };
}

function readKeywordStatement(reader: Reader): Statement {
  const { text: kind } = reader;
  const first = reader.advance();
  switch (kind) {
    case 'if':
      return readIf(reader, first);
    case 'for':
      return readFor(reader, first);
    case 'while':
    case 'switch': {
      const condition = readCondition(reader);
      const body = readBody(reader);
      return { kind, first, last: body.last, condition, body };
    }
    case 'do': {
      const body = readBody(reader);
      reader.expect('while');
      const condition = readCondition(reader);
      return { kind, first, last: readSemicolon(reader), condition, body };
    }
    case 'return': {
      const value = reader.sees(';') ? undefined : readExpression(reader);
      return { kind, first, last: readSemicolon(reader), value };
    }
    case 'break':
    case 'continue':
      return { kind, first, last: readSemicolon(reader) };
    case 'case': {
      const value = readAssignment(reader);
      const end = reader.accept('...') ? readAssignment(reader) : undefined;
      return { kind, first, last: reader.expect(':'), value, end };
    }
    case 'default':
      return { kind, first, last: reader.expect(':') };
    case 'goto':
      return readGoto(reader, first);
    case '__try':
      return readTry(reader, first);
    case '__label__': {
      const labels: Name[] = [];
      do labels.push(reader.name('a label'));
      while (reader.accept(','));
      return { kind: 'local-labels', first, last: readSemicolon(reader), labels };
    }
    default:
      return reader.fail("This 'else' has no 'if'.", first);
  }
}

/** Microsoft's handler may run after the guarded block, and its `__finally` does. */
function readTry(reader: Reader, first: number): Statement {
  const items = [readBody(reader)];
  const start = reader.at;
  if (reader.accept('__except')) {
    const condition = readCondition(reader);
    const then = readBody(reader);
    items.push({ kind: 'if', first: start, last: then.last, condition, then, else: undefined });
  } else {
    reader.expect('__finally');
    items.push(readBody(reader));
  }
  return { kind: 'block', first, last: reader.at - 1, items };
}

function readGoto(reader: Reader, first: number): Statement {
  if (reader.accept('*')) {
    const target = readExpression(reader);
    return { kind: 'computed-goto', first, last: readSemicolon(reader), target };
  }
  const label = reader.name('a label');
  return { kind: 'goto', first, last: readSemicolon(reader), label };
}

function readCondition(reader: Reader): Expression {
  return reader.attempt(readParenthesized, endOfCondition);
}

function readParenthesized(reader: Reader): Expression {
  reader.expect('(');
  const condition = readExpression(reader);
  reader.expect(')');
  return condition;
}

function readIf(reader: Reader, start: number): Statement {
  const arms: { first: number; condition: Expression; then: Statement }[] = [];
  let otherwise: Statement | undefined;
  for (let first = start; ; first = reader.advance()) {
    arms.push({ first, condition: readCondition(reader), then: readBody(reader) });
    if (!reader.accept('else')) break;
    if (reader.sees('if')) continue;
    otherwise = readBody(reader);
    break;
  }
  const last = reader.at - 1;
  for (let index = arms.length - 1; ; index--) {
    const { first, condition, then } = arms[index];
    otherwise = { kind: 'if', first, last, condition, then, else: otherwise };
    if (index === 0) return otherwise;
  }
}

function readFor(reader: Reader, first: number): Statement {
  const scope = reader.openScope();
  reader.expect('(');
  const init = reader.accept(';') ? undefined : readSimpleStatement(reader);
  const condition = reader.sees(';') ? undefined : readExpression(reader);
  reader.expect(';');
  const step = reader.sees(')') ? undefined : readExpression(reader);
  reader.expect(')');
  const body = readBody(reader);
  reader.closeScope(scope);
  return { kind: 'for', first, last: body.last, init, condition, step, body };
}
