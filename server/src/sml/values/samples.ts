/** The smallest values of a grammar. */
import { phraseOf, type Nonterminal, type Phrase, type Production } from './grammar.js';

const MAX_SAMPLES = 20;
/** Larger values are left to the grammar. */
const MAX_SIZE = 2000;

interface Sample {
  readonly size: number;
  readonly phrase: Phrase;
}

const NOTHING: readonly Sample[] = [{ size: 0, phrase: { text: '' } }];

function compareSamples(a: Sample, b: Sample): number {
  const [first, second] = [a.phrase.text, b.phrase.text];
  return a.size - b.size || first.length - second.length || (first < second ? -1 : first > second ? 1 : 0);
}

function samplesOfProduction(
  { value, parts }: Production,
  best: ReadonlyMap<Nonterminal, readonly Sample[]>,
): Sample[] {
  let partial = [{ size: 1, phrases: [] as Phrase[] }];
  for (const part of parts) {
    const choices = part.productions.length === 0 ? NOTHING : (best.get(part) ?? []);
    partial = partial
      .flatMap(({ size, phrases }) =>
        choices.map((choice) => ({ size: size + choice.size, phrases: [...phrases, choice.phrase] })),
      )
      .filter(({ size }) => size <= MAX_SIZE)
      .sort((a, b) => a.size - b.size)
      .slice(0, MAX_SAMPLES);
  }
  return partial.map(({ size, phrases }) => ({ size, phrase: phraseOf(value, phrases) }));
}

export function samplesOf(grammar: readonly Nonterminal[]): string[] {
  const best = new Map<Nonterminal, Sample[]>();
  const users = new Map(grammar.map((nonterminal) => [nonterminal, new Set<Nonterminal>()]));
  for (const user of grammar)
    for (const part of user.productions.flatMap(({ parts }) => parts)) users.get(part)?.add(user);

  const pending = new Set(grammar.toReversed());
  for (const nonterminal of pending) {
    pending.delete(nonterminal);
    const before = best.get(nonterminal) ?? [];
    const found = nonterminal.productions.flatMap((production) => samplesOfProduction(production, best));
    const distinct = new Map([...before, ...found].map((sample) => [sample.phrase.text, sample]));
    const after = [...distinct.values()].sort(compareSamples).slice(0, MAX_SAMPLES);
    best.set(nonterminal, after);
    if (after.some((sample, index) => sample.phrase.text !== before.at(index)?.phrase.text))
      for (const user of users.get(nonterminal) ?? []) pending.add(user);
  }
  return (best.get(grammar[0]) ?? []).map(({ phrase }) => phrase.text);
}

/** Whether the grammar names each of its values: it has no recursion, and nothing that stands for any value. */
export function isFinite(grammar: readonly Nonterminal[]): boolean {
  const finite = new Set<Nonterminal>();
  const isClosed = ({ value, parts }: Production): boolean => {
    const isOpenEnded = value.kind === 'any' || value.kind === 'unknown' || (value.kind === 'vector' && !value.isExact);
    return !isOpenEnded && parts.every((part) => finite.has(part));
  };
  for (let known = -1; known < finite.size;) {
    known = finite.size;
    for (const nonterminal of grammar.toReversed())
      if (nonterminal.productions.every(isClosed)) finite.add(nonterminal);
  }
  return finite.has(grammar[0]);
}
