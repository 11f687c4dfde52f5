/** A stretch that was replaced: where it is in the old text, and in the new. */
interface Hunk {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** Text this long, found once in each version of a stretch, is taken to be the same text. */
const ANCHOR_LENGTH = 24;
const ANCHOR_PLACES = [1 / 2, 1 / 4, 3 / 4, 1 / 8, 3 / 8, 5 / 8, 7 / 8];
const MAX_DEPTH = 5;

/** Compares in blocks that shrink, since a file may have millions of characters. */
function longestMatch(limit: number, matches: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let block = 1 << 16; block >= 1; block >>= 4)
    while (length + block <= limit && matches(length, length + block)) length += block;
  return length;
}

function trimmed(before: string, after: string, { oldStart, oldEnd, newStart, newEnd }: Hunk): Hunk {
  const shorter = Math.min(oldEnd - oldStart, newEnd - newStart);
  const head = longestMatch(
    shorter,
    (from, to) => before.slice(oldStart + from, oldStart + to) === after.slice(newStart + from, newStart + to),
  );
  const tail = longestMatch(
    shorter - head,
    (from, to) => before.slice(oldEnd - to, oldEnd - from) === after.slice(newEnd - to, newEnd - from),
  );
  return { oldStart: oldStart + head, oldEnd: oldEnd - tail, newStart: newStart + head, newEnd: newEnd - tail };
}

/** The one stretch outside which two texts are the same. */
export function differenceOf(before: string, after: string): Hunk {
  return trimmed(before, after, { oldStart: 0, oldEnd: before.length, newStart: 0, newEnd: after.length });
}

function onlyIndex(text: string, part: string): number {
  const index = text.indexOf(part);
  return index >= 0 && !text.includes(part, index + 1) ? index : -1;
}

/** Trims what is the same at both ends, then splits at text that both versions share, since edits may be far apart. */
function hunksOf(before: string, after: string, stretch: Hunk, depth: number): Hunk[] {
  const hunk = trimmed(before, after, stretch);
  const [old, now] = [before.slice(hunk.oldStart, hunk.oldEnd), after.slice(hunk.newStart, hunk.newEnd)];
  if (old === '' && now === '') return [];
  for (const share of depth < MAX_DEPTH && old.length >= ANCHOR_LENGTH ? ANCHOR_PLACES : []) {
    const at = Math.floor((old.length - ANCHOR_LENGTH) * share);
    const anchor = old.slice(at, at + ANCHOR_LENGTH);
    const found = onlyIndex(now, anchor);
    if (found < 0 || onlyIndex(old, anchor) < 0) continue;
    const [oldAt, newAt] = [hunk.oldStart + at, hunk.newStart + found];
    const halves = [
      { ...hunk, oldEnd: oldAt, newEnd: newAt },
      { ...hunk, oldStart: oldAt, newStart: newAt },
    ];
    return halves.flatMap((half) => hunksOf(before, after, half, depth + 1));
  }
  return [hunk];
}

/** Moves offsets between two versions of a text. */
export class TextChange {
  readonly #hunks: readonly Hunk[];

  constructor(before: string, after: string) {
    this.#hunks = hunksOf(before, after, differenceOf(before, after), 0);
  }

  /** An offset in replaced text goes to the start of what replaced it. */
  forward(offset: number): number {
    const hunk = this.#hunks.findLast(({ oldStart }) => oldStart <= offset);
    if (!hunk) return offset;
    return offset < hunk.oldEnd ? hunk.newStart : offset - hunk.oldEnd + hunk.newEnd;
  }

  /** Undefined in new text. */
  backward(offset: number): number | undefined {
    const hunk = this.#hunks.findLast(({ newStart }) => newStart <= offset);
    if (!hunk) return offset;
    return offset < hunk.newEnd ? undefined : offset - hunk.newEnd + hunk.oldEnd;
  }

  /** Whether a stretch of the old text lies outside what was replaced. */
  leaves(start: number, end: number): boolean {
    return this.#hunks.every(({ oldStart, oldEnd }) => end <= oldStart || start >= oldEnd);
  }
}
