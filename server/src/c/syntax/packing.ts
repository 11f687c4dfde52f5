/** The state of `#pragma pack`. */
export interface Packing {
  readonly alignment: number | undefined;
  /** What `pop` returns to. */
  readonly outer: Packing | undefined;
  readonly label: string | undefined;
}

export const DEFAULT_PACKING: Packing = { alignment: undefined, outer: undefined, label: undefined };

export function samePacking(one: Packing | undefined, other: Packing | undefined): boolean {
  for (; one !== other; one = one.outer, other = other.outer) {
    if (!one || !other || one.alignment !== other.alignment || one.label !== other.label) return false;
  }
  return true;
}

/** The state after a pragma, which is the same object if the pragma is about something else. */
export function applyPragma(packing: Packing, pragma: string): Packing {
  const list = /^\s*pack\s*\(([^)]*)\)/.exec(pragma)?.[1];
  if (list === undefined) return packing;
  const words = list.split(',').map((word) => word.trim());
  const number = words.find((word) => /^\d/.test(word));
  const label = words.slice(1).find((word) => word !== number);
  const alignment = Number(number) || undefined;
  if (words[0] === 'push')
    return { alignment: number === undefined ? packing.alignment : alignment, outer: packing, label };
  if (words[0] !== 'pop') return words[0] === 'show' ? packing : { ...packing, alignment };
  let popped: Packing | undefined = packing;
  while (label !== undefined && popped && popped.label !== label) popped = popped.outer;
  const restored = (popped ?? packing).outer ?? packing;
  return number === undefined ? restored : { ...restored, alignment };
}
