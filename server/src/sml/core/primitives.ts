import type { Type } from '../types/type.js';
import type { Callback, Exception, Primitive } from './terms.js';

/** `words` are those that `basis/signatures/top-level.sig` explains. */
export function primitiveOf(
  name: string,
  type: Type,
  words: readonly string[],
  raises: () => readonly Exception[] = () => [],
  callbacks: readonly Callback[] = [],
): Primitive {
  return {
    kind: 'primitive',
    name,
    key: name,
    type,
    raises,
    access: words.includes('writes') ? 'writes' : words.includes('modifies') ? 'modifies' : 'reads',
    divides: words.includes('divides'),
    raisesEarly: words.includes('early'),
    failsRarely: words.includes('rarely'),
    rethrows: words.includes('rethrows'),
    traps: words.includes('traps'),
    callbacks: words.includes('calls') ? callbacks : [],
  };
}
