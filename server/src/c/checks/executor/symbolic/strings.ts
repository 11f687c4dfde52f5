/** String literals, and what comes of comparing with one. */
import type { Term, Terms } from './terms.js';

/** Of a literal as it is written: its first characters, then 0 if they are all. */
export function charactersOf(text: string): number[] {
  const [, plain = '', end] = /^"([ !#-[\]-~]*)("$)?/.exec(text.replace(/(?:…|\.\.\.)"?$/, '\\')) ?? [];
  return Array.from(end ? `${plain}\0` : plain, (character) => character.charCodeAt(0));
}

/** The result of `strcmp`. It is a term that callers can work out only if the text is one that they supply. */
export function compareStrings(terms: Terms, left: Term, right: Term): Term {
  const [a, b] = [left.characters, right.characters];
  for (let index = 0; a && b && index < Math.min(a.length, b.length); index++)
    if (a[index] !== b[index] || a[index] === 0) return terms.constant(Math.sign(a[index] - b[index]));
  const isSteady = ({ kind, characters, isExternal }: Term): boolean =>
    kind === 'parameter' || characters !== undefined || isExternal;
  if (isSteady(left) && isSteady(right)) return terms.binary('strcmp', left, right, false);
  return Object.assign(terms.opaque(false), { isFree: true, examinesData: !left.holdsInput && !right.holdsInput });
}
