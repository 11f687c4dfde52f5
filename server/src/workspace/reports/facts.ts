import type { Answers } from '../../analysis/language.js';
import type { PlacedFact } from '../results.js';
import type { Locator } from './locator.js';

const PAGE_LENGTH = 5000;

/** In pages, since a large program's facts are too many to hold or to send at once. */
export function* pagesOfFacts(programs: readonly Answers[], locator: Locator): Generator<PlacedFact[], void> {
  let page: PlacedFact[] = [];
  for (const answers of programs) {
    for (const { fact, span } of answers.facts?.() ?? []) {
      if (page.push(span ? { ...fact, ...locator.positionOf(span.file, span.start) } : fact) < PAGE_LENGTH) continue;
      yield page;
      page = [];
    }
  }
  if (page.length > 0) yield page;
}
