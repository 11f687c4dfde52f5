/** Assembly that a line's end or `__endasm` closes is given braces, since later passes know no lines. */

export interface Lexeme {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** GNU C's form has a parenthesis, perhaps after qualifiers. */
const GNU_FORM = /\s*(?:(?:volatile|inline|goto)\b|\w*\s*\()|[\w \t*]*\(/y;
const INSTRUCTION = /[ \t]+[A-Za-z](?:[^\r\n}/]|\/(?![/*]))*/y;
const LINES_OF_INSTRUCTIONS = /[ \t]*[\r\n]\s*[A-Za-z;.]/y;
const WORD = /\b[A-Za-z_]\w*/g;

export function isAssemblyWord(word: string): boolean {
  return word === '__asm' || word === '_asm' || word === '__endasm' || word === '_endasm';
}

function matchAt(pattern: RegExp, text: string, position: number): string | undefined {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0];
}

/** What an assembly word stands for, with the instruction after it. Of that, only the words matter. */
export function bracedAssembly(text: string, word: Lexeme, mayTakeLines: boolean): Lexeme[] {
  if (word.text.endsWith('endasm')) return [{ ...word, text: '}' }];
  if (matchAt(GNU_FORM, text, word.end) !== undefined) return [word];
  const opening = [word, { ...word, text: '{' }];
  const instruction = matchAt(INSTRUCTION, text, word.end);
  if (instruction === undefined)
    return mayTakeLines && matchAt(LINES_OF_INSTRUCTIONS, text, word.end) ? opening : [word];

  const words = [...instruction.matchAll(WORD)].map(({ 0: name, index }) => {
    const start = word.end + index;
    return { text: name, start, end: start + name.length };
  });
  const end = word.end + instruction.length;
  return [...opening, ...words, { text: '}', start: end - 1, end }];
}
