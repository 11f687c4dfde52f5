/** Finds the pointer expression at a position. */
import type { Span } from '../../../analysis/findings.js';
import type { Value } from '../../ir/instructions.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { MENTION_WIDTH, MentionFlag, spanOf } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';

export interface Pointer {
  readonly routine: Routine;
  readonly value: Value;
  readonly pointee: LayoutType;
  /** `value` is the address of the pointer that is meant. */
  readonly inMemory: boolean;
}

export interface Mention extends Pointer {
  readonly span: Span;
}

interface Candidate extends Mention {
  readonly fromMacro: boolean;
  readonly tokenLength: number;
}

/** There are several if a macro repeats its argument, or if several files include the text. */
export function mentionsAt(routines: readonly Routine[], file: string, offset: number): Mention[] {
  const candidates = routines.flatMap((routine) => candidatesIn(routine, file, offset));
  const written = candidates.filter(({ fromMacro }) => !fromMacro);
  if (written.length === 0) return wholeMacro(candidates);
  const shortest = Math.min(...written.map(({ tokenLength }) => tokenLength));
  const onToken = written.filter(({ tokenLength }) => tokenLength === shortest);
  const innermost = Math.min(...onToken.map(({ span }) => span.end - span.start));
  return onToken.filter(({ span }) => span.end - span.start === innermost);
}

/** On a macro's name, the expression that its body finishes last. */
function wholeMacro(candidates: readonly Candidate[]): Mention[] {
  return [...new Map(candidates.map((candidate) => [candidate.routine, candidate])).values()];
}

function candidatesIn(routine: Routine, file: string, offset: number): Candidate[] {
  const { places, mentions } = routine.body;
  const fileIndex = places.files.indexOf(file);
  if (fileIndex < 0) return [];
  const { spans } = places;
  const { rows } = mentions;
  const candidates: Candidate[] = [];
  for (let row = 0; row < rows.length; row += MENTION_WIDTH) {
    const token = 3 * rows[row + 1];
    if (spans[token] !== fileIndex || offset < spans[token + 1] || offset >= spans[token + 2]) continue;
    candidates.push({
      routine,
      span: spanOf(places, rows[row]),
      value: rows[row + 2],
      pointee: mentions.pointees[rows[row + 3]],
      inMemory: (rows[row + 4] & MentionFlag.InMemory) !== 0,
      fromMacro: (rows[row + 4] & MentionFlag.FromMacro) !== 0,
      tokenLength: spans[token + 2] - spans[token + 1],
    });
  }
  return candidates;
}
