/** Stable orders, so that results do not depend on the order of work. */
import type { Callee, Span, Target } from '../../analysis/findings.js';
import { compareText } from '../files/paths.js';

const NOWHERE: Span = { file: '', start: 0, end: 0 };

export function compareSpans(a = NOWHERE, b = NOWHERE): number {
  return compareText(a.file, b.file) || a.start - b.start;
}

export function compareNamed(a: Callee, b: Callee): number {
  return compareText(a.name, b.name) || compareSpans(a.span, b.span);
}

export function keyOfFunction({ name, span }: Callee): string {
  return `${name} ${span?.start} ${span?.file}`;
}

export function compareTargets(a: Target, b: Target): number {
  return compareText(a.kind, b.kind) || compareNamed(a, b);
}

export function sortedSet<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): readonly Item[] {
  if (items.length < 2) return items;
  return items.toSorted(compare).filter((item, index, all) => index === 0 || compare(all[index - 1], item) !== 0);
}
