/** Which names an edit may have given another meaning. It goes by the words that declarations spell. */
import { isInSourceFile, tagNamedBy, type TopLevel } from '../../syntax/top-level.js';
import { originalOf } from './stale.js';

/** Meanings mostly flow forwards, so a few passes settle them. */
const MAX_PASSES = 6;

/** Absent if any name may have changed. */
export function changedNames(before: readonly TopLevel[], after: readonly TopLevel[]): Set<string> | undefined {
  const names = new Set<string>();
  for (const top of unmatched(before, after)) addNames(top, names);
  let unaffected = after;
  for (let pass = 0, known = 0; names.size > known; pass++) {
    if (pass === MAX_PASSES) return undefined;
    known = names.size;
    unaffected = unaffected.filter((top) => {
      const affected = spellsAny(top, names, headLength(top));
      if (affected) addNames(top, names);
      return !affected;
    });
  }
  return names;
}

export function spellsAny({ tokens }: TopLevel, names: ReadonlySet<string>, length = tokens.length): boolean {
  if (names.size === 0) return false;
  for (let index = 0; index < length; index++) {
    const token = tokens[index];
    if (token.kind === 'identifier' && names.has(token.text)) return true;
  }
  return false;
}

function addNames(top: TopLevel, names: Set<string>): void {
  const tag = tagNamedBy(top);
  if (tag !== undefined) names.add(tag);
  for (const { text, kind } of top.names) {
    names.add(text);
    // A built-in takes its type from the library function of that name.
    if (kind === 'function' || kind === 'object') names.add(`__builtin_${text}`);
  }
}

/** How many of its tokens other declarations can depend on: all but a function's body. */
function headLength(top: TopLevel): number {
  const { tokens } = top;
  if (!top.isFunctionDefinition) return tokens.length;
  const { node } = top.parse();
  return node.kind === 'function-definition' ? node.body.first : tokens.length;
}

/** Equal for two declarations that mean the same to all others. */
function interfaceOf(top: TopLevel): string {
  const head = top.tokens.slice(0, headLength(top));
  const packings = head.flatMap(({ text }, index) => (text === '}' ? [top.packAt(index)] : []));
  // Equal tokens declare other names where a word has become, or ceased to be, a type.
  const declared = top.names.map(({ kind, token }) => `${kind} ${token} ${top.tokens[token].file.system}`);
  const reading = top.isFunctionDefinition && top.parse().node.kind;
  return `${head.map(({ text }) => text).join(' ')}\0${packings.join()} ${declared.join()} ${reading} ${isInSourceFile(top)}`;
}

/** The declarations of both lists that have no counterpart, in the same order, in the other. */
function unmatched(before: readonly TopLevel[], after: readonly TopLevel[]): TopLevel[] {
  const isSame = (one: TopLevel | undefined, other: TopLevel | undefined): boolean =>
    one !== undefined && other !== undefined && originalOf(one) === originalOf(other);
  let start = 0;
  while (isSame(before[start], after[start])) start++;
  let [oldEnd, newEnd] = [before.length, after.length];
  while (oldEnd > start && newEnd > start && isSame(before[oldEnd - 1], after[newEnd - 1]))
    [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
  const [old, fresh] = [before.slice(start, oldEnd), after.slice(start, newEnd)];

  const [oldSet, freshSet] = [new Set(old.map(originalOf)), new Set(fresh.map(originalOf))];
  const keyOf = (top: TopLevel): TopLevel | string => {
    const original = originalOf(top);
    return oldSet.has(original) && freshSet.has(original) ? original : interfaceOf(top);
  };
  const positions = new Map<TopLevel | string, number[]>();
  for (let index = old.length - 1; index >= 0; index--) {
    const key = keyOf(old[index]);
    const known = positions.get(key);
    if (known) known.push(index);
    else positions.set(key, [index]);
  }
  const matched = new Set<number>();
  let next = 0;
  const added = fresh.filter((top) => {
    const candidates = positions.get(keyOf(top)) ?? [];
    let index = candidates.pop();
    while (index !== undefined && index < next) index = candidates.pop();
    if (index === undefined) return true;
    matched.add(index);
    next = index + 1;
    return false;
  });
  return [...added, ...old.filter((_, index) => !matched.has(index))];
}
