import { includeOnlyOnce } from './inclusion.js';
import { PpToken, spell, unquote } from './pp-token.js';
import type { Translation } from './translation.js';

const FOR_THE_PREPROCESSOR = /^(?:GCC|clang) (?:system_header|poison|dependency|warning)\b/;

/** Carries out a pragma that is meant for the preprocessor, or returns the token that hands it on. */
export function applyPragma(
  translation: Translation,
  words: readonly PpToken[],
  place: PpToken,
  end: number,
): PpToken | undefined {
  const text = spell(words);
  const keyword = words.at(0)?.text;
  if (keyword === 'once') {
    includeOnlyOnce(translation, place.file);
  } else if ((keyword === 'push_macro' || keyword === 'pop_macro') && words.at(2)?.kind === 'string') {
    const { macros, pushedMacros, memory } = translation;
    const name = memory.names.number(unquote(words[2].text));
    const stack = pushedMacros.get(name) ?? [];
    pushedMacros.set(name, stack);
    if (keyword === 'push_macro') stack.push(macros.get(name));
    else if (stack.length > 0) macros.set(name, stack.pop());
    translation.dependOnContext();
  } else if (!FOR_THE_PREPROCESSOR.test(text)) {
    return new PpToken('pragma', text, 0, true, place.anchor, place.from, end, place.fromMacro);
  }
  return undefined;
}
