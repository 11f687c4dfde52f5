/**
 * `assert` and logging macros pass `__LINE__` to a function, so a new line would change all the code below it. Such an
 * argument becomes `__builtin_LINE()`, which is the same on every line, and is lowered as a number that is not known.
 */
import type { Names } from './names.js';
import { literalAt, PpToken } from './pp-token.js';

/** They look like calls, but need a constant. */
const NEEDS_CONSTANT = /^(?:case|_*(?:static_assert|align[a-z]*)_*|__builtin_\w+)$/i;
/** How many tokens before the argument its call may begin. */
const LONGEST_CALL = 200;

export function isCallArgument(tokens: readonly PpToken[], index: number): boolean {
  const [before, after] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
  if ((before !== '(' && before !== ',') || (after !== ')' && after !== ',')) return false;
  for (let at = index - 1, depth = 0; at > Math.max(0, index - LONGEST_CALL); at--) {
    const { text } = tokens[at];
    if (text === '{' || text === '}' || text === ';') return false;
    if (text === ')') depth++;
    else if (text === '(' && depth-- === 0)
      return tokens[at - 1].kind === 'identifier' && !NEEDS_CONSTANT.test(tokens[at - 1].text);
  }
  return false;
}

export function withoutLines(tokens: readonly PpToken[], indices: ReadonlySet<number>, names: Names): PpToken[] {
  const text = '__builtin_LINE';
  const result: PpToken[] = [];
  for (const [index, token] of tokens.entries()) {
    if (!indices.has(index)) {
      result.push(token);
      continue;
    }
    const { spaceBefore, anchor, from, to } = token;
    const name = new PpToken('identifier', text, names.number(text), spaceBefore, anchor, from, to, true);
    result.push(name, literalAt(token, 'punctuator', '('), literalAt(token, 'punctuator', ')'));
  }
  return result;
}
