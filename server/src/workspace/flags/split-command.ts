/** A drive letter and a backslash: the command was written for Windows, where a backslash is part of a path. */
const WINDOWS_PATH = /(^|[\s"=I])[A-Za-z]:\\|\.exe\b/;

export function looksLikeWindows(text: string): boolean {
  return WINDOWS_PATH.test(text);
}

/** Splits a command into words as a shell would, but expands nothing. */
export function splitCommand(command: string, windows = looksLikeWindows(command)): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  const escapes = (next: string): boolean => {
    if (windows) return next === '"';
    return quote === undefined || (quote === '"' && '"\\$`'.includes(next));
  };
  for (let index = 0; index < command.length; index++) {
    const character = command[index];
    if (character === '\\' && index + 1 < command.length && escapes(command[index + 1])) {
      const escaped = command[++index];
      if (escaped !== '\n') word = (word ?? '') + escaped;
    } else if (character === quote) {
      quote = undefined;
    } else if (quote === undefined && (character === '"' || (character === "'" && !windows))) {
      quote = character;
      word ??= '';
    } else if (quote === undefined && /\s/.test(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? '') + character;
    }
  }
  if (word !== undefined) words.push(word);
  return words;
}
