/** Infers a program part by part. A part is inferred again only if it, or what it knows of others, has changed. */
import { isDeepStrictEqual } from 'node:util';
import type { Pause, Precision } from '../../analysis/language.js';
import type { Binding } from '../core/terms.js';
import type { Elaborated } from '../elaborate/file.js';
import { printType } from '../types/print.js';
import { inferFile } from './bindings.js';
import type { Denotation, Inferred, TopLevel } from './inferred.js';
import { constrainCommon } from './state.js';
import { Vocabulary } from './vocabulary.js';

/** A universe only grows. It is dropped once edits have added this many times the program's own constraints. */
const MAX_GARBAGE = 20;
const MIN_GARBAGE = 2_000_000;

export interface InferredProgram {
  /** By the id of the part, in the order in which they run. */
  readonly files: ReadonlyMap<string, Inferred>;
  readonly topLevel: TopLevel;
  /** How many parts had to be inferred. */
  readonly inferredCount: number;
}

interface Kept {
  readonly bindings: readonly Binding[];
  readonly inferred: Inferred;
}

export class ProgramInference {
  readonly words: Vocabulary;
  /** By the id of the part. */
  readonly #kept = new Map<string, Kept>();
  #generated = 0;
  #live = 0;

  constructor(readonly precision: Precision) {
    constrainCommon((this.words = new Vocabulary(precision)));
  }

  get isWornOut(): boolean {
    return this.#generated > MIN_GARBAGE + MAX_GARBAGE * this.#live;
  }

  infer(parts: readonly Elaborated[], pause?: Pause): InferredProgram {
    const topLevel: TopLevel = { denotations: new Map(), constants: new Map() };
    const files = new Map<string, Inferred>();
    const spellings = new Map<Denotation, string>();
    let inferredCount = (this.#live = 0);
    for (const { part, bindings } of parts) {
      if (bindings.length === 0) continue;
      let kept = this.#kept.get(part.id);
      if (kept?.bindings !== bindings || !this.#stillHolds(kept.inferred, topLevel, spellings)) {
        kept = { bindings, inferred: inferFile(this.words, part.id, bindings, topLevel, pause) };
        this.#kept.set(part.id, kept);
        this.#generated += kept.inferred.size;
        inferredCount++;
      }
      const { inferred } = kept;
      this.#live += inferred.size;
      inferred.exports.forEach((denotation, key) => topLevel.denotations.set(key, denotation));
      inferred.constants.exported.forEach((constant, key) => topLevel.constants.set(key, constant));
      files.set(part.id, inferred);
      pause?.();
    }
    for (const id of this.#kept.keys()) if (!files.has(id)) this.#kept.delete(id);
    return { files, topLevel, inferredCount };
  }

  /** An import that is only spelled the same is replaced, so that the next edit need not spell it. */
  #stillHolds({ imports, constants }: Inferred, topLevel: TopLevel, spellings: Map<Denotation, string>): boolean {
    const spell = (denotation: Denotation): string => {
      const spelling = spellings.get(denotation) ?? this.#spell(denotation);
      spellings.set(denotation, spelling);
      return spelling;
    };
    for (const [key, before] of imports) {
      const now = topLevel.denotations.get(key);
      if (now === before) continue;
      if (!now || !before || spell(now) !== spell(before)) return false;
      imports.set(key, now);
    }
    for (const [key, before] of constants.imported)
      if (!isDeepStrictEqual(before, topLevel.constants.get(key))) return false;
    return true;
  }

  /** Equal for schemes that differ only in their bound variables. */
  #spell(denotation: Denotation): string {
    if (denotation.kind === 'outline')
      return `${denotation.sets.join()} ${[...denotation.fixed.values()].join()} ${printType(denotation.type)}`;
    if (denotation.kind !== 'scheme') return JSON.stringify(denotation);
    const { universe } = this.words;
    const { bound, body, constraints } = denotation.scheme;
    const names = new Map(bound.map((variable, index) => [universe.show(variable), `'${index}`]));
    return [body, ...constraints.flatMap(({ lower, upper }) => [lower, upper])]
      .map((side) => universe.show(side))
      .join(' ')
      .replace(/[^\s(),&|~{}<=]+/g, (word) => names.get(word) ?? word);
  }
}
