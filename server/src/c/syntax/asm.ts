import type { AsmOperand, AsmStatement, Broken } from './ast.js';
import { readExpression, readStrings } from './expressions.js';
import type { TokenView } from './lookahead.js';
import type { Reader } from './reader.js';

export function startsAsm(reader: Reader): boolean {
  return (
    reader.role === 'asm' && (reader.textAt(reader.at + 1) === '(' || reader.roleAt(reader.at + 1) !== 'not-a-word')
  );
}

export function startsAsmBlock(view: TokenView, index: number): boolean {
  return view.roleAt(index) === 'asm' && view.textAt(index) !== 'asm' && view.textAt(index + 1) === '{';
}

/** Microsoft's assembly names variables and functions as it likes. */
export function readAsmBlock(reader: Reader): Broken {
  const open = reader.at + 1;
  reader.moveTo(reader.after(open));
  return reader.brokenSince(open);
}

export function readAsmLabel(reader: Reader): string {
  reader.advance();
  reader.expect('(');
  const symbol = readText(reader);
  reader.expect(')');
  return symbol;
}

export function readAsm(reader: Reader): AsmStatement {
  const first = reader.advance();
  while (/^(?:__)?(?:volatile|inline|goto)(?:__)?$/.test(reader.text)) reader.advance();
  reader.expect('(');
  readText(reader);

  // `::` is one token in C23, and begins two sections.
  let colons = 0;
  const section = <T>(number: number, read: (reader: Reader) => T): T[] => {
    if (colons < number && (reader.sees(':') || reader.sees('::'))) colons += reader.textAt(reader.advance()).length;
    if (colons !== number || [':', '::', ')'].includes(reader.text)) return [];
    const items: T[] = [];
    do items.push(read(reader));
    while (reader.accept(','));
    return items;
  };
  const outputs = section(1, readOperand);
  const inputs = section(2, readOperand);
  const clobbers = section(3, readText);
  const labels = section(4, () => reader.name('a label'));
  reader.expect(')');
  return { kind: 'asm', first, last: reader.expect(';'), outputs, inputs, clobbers, labels };
}

function readOperand(reader: Reader): AsmOperand {
  if (reader.sees('[')) reader.moveTo(reader.after(reader.at));
  const constraint = readText(reader);
  reader.expect('(');
  const value = readExpression(reader);
  reader.expect(')');
  return { constraint, value };
}

function readText(reader: Reader): string {
  const pieces = readStrings(reader);
  if (pieces.length === 0) reader.expected('a string');
  return pieces.map((piece) => piece.slice(piece.indexOf('"') + 1, -1)).join('');
}
