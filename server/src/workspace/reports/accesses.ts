/** What all the programs that read a file say about the accesses of some memory. */
import type { Access, AccessKind, Accesses } from '../../analysis/accesses.js';
import type { Pause } from '../../analysis/language.js';
import { compareText } from '../files/paths.js';
import type { WhyResult } from '../results.js';
import type { AccessPlace, AccessReport } from '../search-results.js';
import { placeBoundaries } from './boundaries.js';
import { stepsOf } from './diagnostics.js';
import type { Focus } from './inspection.js';
import { compareSpans, sortedSet } from './order.js';

export const ACCESS_KINDS: readonly AccessKind[] = ['write', 'free', 'read'];

function answersAt({ programs, file, offset, locator }: Focus, isPointee: boolean, pause?: Pause): Accesses[] {
  return programs.flatMap((program) => program.accesses?.(locator.cursorAt(file, offset), isPointee, pause) ?? []);
}

/** One of each kind at a place, and that a likely one if any is. */
function distinctAccesses(answers: readonly Accesses[]): readonly Access[] {
  const likelyFirst = answers
    .flatMap(({ accesses }) => accesses)
    .sort((a, b) => Number(a.unlikely) - Number(b.unlikely));
  return sortedSet(
    likelyFirst,
    (a, b) =>
      ACCESS_KINDS.indexOf(a.kind) - ACCESS_KINDS.indexOf(b.kind) ||
      compareSpans(a.span, b.span) ||
      compareText(a.function, b.function),
  );
}

export function accessReport(place: Focus, isPointee: boolean, pause?: Pause): AccessReport | undefined {
  const { locator } = place;
  const answers = answersAt(place, isPointee, pause);
  if (answers.length === 0) return undefined;
  const [{ span, subject, owner }] = answers;
  const text = `\`${locator.textOf(span).replace(/\s+/g, ' ')}\``;
  return {
    memory: subject === 'pointee' ? `what ${text} points to` : owner ? `${text} of any \`${owner}\`` : text,
    subject,
    accesses: distinctAccesses(answers).map(({ kind, span: at, function: name, through, unlikely }) => ({
      ...locator.quote(at),
      kind,
      function: name,
      through,
      unlikely,
    })),
    boundaries: placeBoundaries(
      answers.flatMap(({ boundaries }) => boundaries),
      locator,
    ),
  };
}

export function traceOfAccess(
  place: Focus,
  isPointee: boolean,
  wanted: AccessPlace,
  pause?: Pause,
): WhyResult | undefined {
  const { locator } = place;
  const access = distinctAccesses(answersAt(place, isPointee, pause)).find(({ kind, span }) => {
    if (span.file !== wanted.file || kind !== (wanted.kind ?? kind)) return false;
    const { line, column } = locator.extentOf(span);
    return line === wanted.line && column === (wanted.column ?? column);
  });
  return access && { trace: stepsOf(access.trace(), locator) };
}
