import type { Random } from './random.js';

export function wordsOf(text: string): string[] {
  return text.match(/\w+|\s+|[^]/g) ?? [];
}

/** Damages a text: adds `scraps`, drops, repeats and swaps words, and may cut it short. */
export function mutate(text: string, random: Random, scraps: readonly string[]) {
  const words = wordsOf(text);
  for (let count = 1 + random.below(random.oneIn(3) ? 100 : 5); count > 0; count--) {
    const at = random.below(words.length + 1);
    const elsewhere = random.below(words.length + 1);
    const kind = random.below(20);
    if (kind < 5) words.splice(at, random.below(2), ` ${random.pick(scraps)} `);
    else if (kind < 9) words.splice(at, 1 + random.below(random.oneIn(4) ? 30 : 2));
    else if (kind < 12) words.splice(at, 0, ...words.slice(elsewhere, elsewhere + random.below(20)));
    // One name for another mostly leaves the syntax whole, and so reaches the later passes.
    else if (/^\w/.test(words[at] ?? '') && /^\w/.test(words[elsewhere] ?? '')) words[at] = words[elsewhere];
    else count++;
    if (words.length < 50) break;
  }
  return words.slice(0, random.oneIn(8) ? random.below(words.length) : undefined).join('');
}
