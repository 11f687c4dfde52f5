/** The inputs that dry runs are given. */
import { numeral, type Datum } from './data.js';

export interface Sample {
  /** Of the command. */
  readonly arguments: readonly string[];
  /** Of the standard input, and of every file. Undefined if no file can be opened. */
  readonly text: string | undefined;
  /** As the end of a sentence. */
  readonly description: string;
}

/** A number that no program has of its own, so that a comparison with it is a test of the input. */
const PROBE = 7319n;
const MAX_SAMPLES = 20;
const MAX_WORD = 40;

function sampleOf(word: string): Sample {
  const text = word && `${word}\n`;
  return {
    arguments: [word],
    text,
    description: `${JSON.stringify(word)} as its one argument and as all that it reads`,
  };
}

function isProbe(datum: Datum): boolean {
  return typeof datum === 'string' ? datum.length <= 5 && datum.trimEnd() === String(PROBE) : datum === PROBE;
}

/** The words to try as input, if this comparison is a test of the input. */
export function wordsToTry(first: Datum, second: Datum): string[] | undefined {
  const other = isProbe(first) ? second : isProbe(second) ? first : undefined;
  if (typeof other === 'string') return [other.replace(/\n$/, '')];
  return typeof other === 'bigint' ? [other, other + 1n, other - 1n].map(numeral) : undefined;
}

export class Samples {
  /** It grows as runs find what the program compares its input with. */
  readonly all: Sample[] = [
    { arguments: [], text: undefined, description: 'no arguments, no files and nothing to read' },
    { arguments: ['a'], text: undefined, description: 'an argument, no files and nothing to read' },
    { arguments: ['a', 'a'], text: 'a a\n', description: 'two arguments, and a line of two words to read' },
  ];
  readonly #words = new Set<string>();

  constructor() {
    for (const word of ['', 'a', '0', '~1', numeral(PROBE)]) this.add(word);
  }

  add(word: string): void {
    if (this.#words.has(word) || this.all.length >= MAX_SAMPLES || word.length > MAX_WORD) return;
    this.#words.add(word);
    this.all.push(sampleOf(word));
  }
}
