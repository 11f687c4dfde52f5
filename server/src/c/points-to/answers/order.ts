import type { Span } from '../../../analysis/findings.js';

interface Named {
  readonly name: string;
  readonly span?: Span;
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function compareSpans(a: Span | undefined, b: Span | undefined): number {
  return compareText(a?.file ?? '', b?.file ?? '') || (a?.start ?? 0) - (b?.start ?? 0);
}

export function keyOfSpan(span: Span | undefined): string {
  return span ? `${span.start} ${span.end} ${span.file}` : '';
}

/** Sorted, with one of each name and place: copies of a function and files that share a header repeat them. */
export function distinct<Item extends Named>(items: readonly Item[]): Item[] {
  const byKey = new Map(items.map((item) => [`${item.name} ${keyOfSpan(item.span)}`, item]));
  return [...byKey.values()].sort((a, b) => compareText(a.name, b.name) || compareSpans(a.span, b.span));
}
