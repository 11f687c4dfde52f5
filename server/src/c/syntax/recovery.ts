/** Where a broken part ends. Each function takes its first token and the fault, and gives the index after its last. */
import { isUnclosed } from './lookahead.js';
import type { Reader } from './reader.js';

function startsBody(reader: Reader, at: number): boolean {
  return reader.textAt(at) === '{' && reader.textAt(at - 1) !== '=';
}

/** A statement ends with its semicolon, or before the next thing that can only begin or end one. */
export function endOfStatement(reader: Reader, first: number, fault: number): number {
  let at = first;
  while (at < reader.tokens.length) {
    const text = reader.textAt(at);
    if (text === ';') return at + 1;
    if (at > first && text === '}') break;
    if (at > first && at >= fault && (reader.roleAt(at) === 'statement' || startsBody(reader, at))) break;
    const wasBlock = text === '{' && at === first;
    at = reader.after(at);
    if (wasBlock) break;
  }
  return at;
}

export function endOfMember(reader: Reader, first: number): number {
  const end = skipTo(reader, first, [';', '}']);
  return reader.textAt(end) === ';' ? end + 1 : end;
}

/** An initialiser, or an item in a list of them. */
export function endOfItem(reader: Reader, first: number): number {
  let at = first;
  while (at < reader.tokens.length && ![',', ';', '}'].includes(reader.textAt(at))) {
    // The commas after a bracket that is never closed are its own.
    if (isUnclosed(reader, at)) return skipTo(reader, at, [';', '}']);
    at = reader.after(at);
  }
  return at;
}

/** The parenthesis of `if`, `while` or `switch`. Left open, it ends before the body. */
export function endOfCondition(reader: Reader, first: number): number {
  const end = reader.after(first);
  return reader.textAt(first) === '(' && end > first + 1 ? end : skipTo(reader, first, ['{', ';', '}']);
}

export function endOfInput(reader: Reader): number {
  return reader.tokens.length;
}

function skipTo(reader: Reader, first: number, stops: readonly string[]): number {
  let at = first;
  while (at < reader.tokens.length && !stops.includes(reader.textAt(at))) at = reader.after(at);
  return at;
}
