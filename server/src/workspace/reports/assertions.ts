/** A release build compiles assertions away, so no analysis sees them. They still say what their author knows. */
import type { Finding, PlaceForAssertion } from '../../analysis/findings.js';
import type { FileReader } from '../../analysis/language.js';

/** Comments, strings and characters are matched only to be stepped over. */
const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\w+|->|&&|\|\||[!=<>]=|\S/g;
const ASSERTION = /^(?!_?static_)\w*assert$/i;
const FARTHEST = 8000;

export function isAssertedAway({ unlessAsserted }: Finding, files: FileReader): boolean {
  return unlessAsserted?.some((place) => isAssertedAt(place, files)) ?? false;
}

function isAssertedAt({ pointer, within, isContract = false }: PlaceForAssertion, files: FileReader): boolean {
  const text = files.read(within.file)?.slice(Math.max(within.start, within.end - FARTHEST), within.end) ?? '';
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !/^\/[*/]/.test(token));
  /** The depth of an assertion that counts unless its block turns out to begin after the null is made. */
  let asserted: number | undefined;
  for (let index = tokens.length - 1, depth = 0; index >= 0 && asserted !== 0; index--) {
    const token = tokens[index];
    if (token === '}') depth++;
    else if (token === '{' && depth > 0) {
      if (asserted === depth--) asserted = undefined;
    } else if (asserted !== undefined) continue;
    else if (token === '=' && isSpelledBefore(tokens, index, pointer)) return false;
    else if (tokens[index + 1] === '(' && ASSERTION.test(token) && startsStatement(tokens[index - 1]))
      if (claimsAt(tokens, index + 2, isContract).some((claim) => vouchesFor(claim, pointer))) asserted = depth;
  }
  return asserted !== undefined;
}

function isSpelledBefore(tokens: readonly string[], end: number, pointer: string): boolean {
  let spelled = '';
  while (end > 0 && spelled.length < pointer.length) spelled = tokens[--end] + spelled;
  return spelled === pointer;
}

function startsStatement(previous: string | undefined): boolean {
  return previous !== ')' && previous !== 'else';
}

/** The operands of `&&` in the argument that begins at `start`, without spaces. Only a contract may have alternatives. */
function claimsAt(tokens: readonly string[], start: number, isContract: boolean): string[] {
  const claims = [''];
  for (let index = start, depth = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if ((token === '||' && !isContract) || token === '?') return [];
    if (depth === 0 && (token === ')' || token === ',')) return claims;
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (depth === 0 && (token === '&&' || token === '||')) claims.push('');
    else claims[claims.length - 1] += token;
  }
  return [];
}

function vouchesFor(claim: string, pointer: string): boolean {
  const bare = claim.replace(/^\((.*)\)$/, '$1').replace(/!=(?:0|\w*NULL|nullptr)$|^(?:0|\w*NULL|nullptr)!=/, '');
  return bare === pointer || bare.startsWith(`${pointer}->`);
}
