/** Turns token indices into positions in the text. */
import type { Span } from '../../../analysis/findings.js';
import type { Places } from '../../ir/unit.js';
import type { Token } from '../../preprocess/token.js';

/** A macro's arguments come after its name in the text, wherever its body puts them. */
export function spanBetween(first: Token, last: Token): Span {
  const other = last.file.path === first.file.path ? last : first;
  return { file: first.file.path, start: Math.min(first.start, other.start), end: Math.max(first.end, other.end) };
}

export function placesOf(ranges: Int32Array, tokens: readonly Token[]): Places {
  const files: string[] = [];
  const spans = new Int32Array((ranges.length / 2) * 3);
  let file = tokens[0].file;
  let index = files.push(file.path) - 1;
  for (let from = 0, to = 0; from < ranges.length; from += 2, to += 3) {
    const first = tokens[ranges[from]];
    let last = tokens[ranges[from + 1]];
    if (first.file !== file) {
      file = first.file;
      index = files.indexOf(file.path);
      if (index < 0) index = files.push(file.path) - 1;
    }
    if (last.file !== file && last.file.path !== file.path) last = first;
    spans[to] = index;
    spans[to + 1] = Math.min(first.start, last.start);
    spans[to + 2] = Math.max(first.end, last.end);
  }
  return { files, spans };
}

export function movedPlaces({ files, spans }: Places, distance: number): Places {
  const moved = spans.slice();
  for (let at = 0; at < moved.length; at += 3) {
    moved[at + 1] += distance;
    moved[at + 2] += distance;
  }
  return { files, spans: moved };
}
