import { normalize } from 'node:path';

const NAMES_SHOWN = 3;

/** Control characters, and the marks that reorder a line's text. */
const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few names, and how many more there are. */
export function someOf(names: readonly string[]): string {
  const shown = names.slice(0, NAMES_SHOWN).join(', ');
  return names.length > NAMES_SHOWN ? `${shown} and ${names.length - NAMES_SHOWN} more` : shown;
}

/** For a place that shows no Markdown. Whither's sentences have names between backquotes. */
export function withQuotes(sentence: string): string {
  return sentence.replace(/`([^`]*)`/g, (_, name: string) => (/^["']/.test(name) ? name : `'${name}'`));
}

/** `NAME`, `NAME@FILE` or `NAME@FILE:LINE`. */
export function parseFunctionName(spelling: string): { name: string; file?: string; line?: number } {
  const [, name, file, line] = /^(.+?)@(.+?)(?::(\d+))?$/s.exec(spelling) ?? [];
  if (name === undefined) return { name: spelling };
  return { name, file: normalize(file), line: line === undefined ? undefined : Number(line) };
}

/** With its stack if WHITHER_DEBUG is set. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (process.env.WHITHER_DEBUG && error.stack) || error.message;
}

/** With nothing left in it that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, '0')}`;
  });
}
