/** Gives each fault one place and one message. */
import type { Finding } from '../../../analysis/findings.js';
import type { LinkedProgram } from '../../link/program.js';
import { Cause } from '../executor/evidence.js';
import { quoted, spanAt } from '../program/describe.js';
import { placesForAssertions } from './assertions.js';
import type { Fault } from './faults.js';
import type { Leg, Story } from './story.js';
import { traceOf } from './trace.js';

export function nullFindings(program: LinkedProgram, faults: readonly Fault[]): Finding[] {
  const place = ({ routine, use }: Leg): string => `${routine.key} ${use.at}`;
  const evident = faults.flatMap(({ story, isDoubtful }) => (isDoubtful ? [] : story));
  const shownInside = new Set(evident.flatMap(({ blamed, meeting }) => (blamed === meeting ? place(meeting) : [])));
  const start = ({ story: { blamed } }: Fault): number => spanAt(blamed.routine.body, blamed.use.at).start;
  const length = ({ story: { legs, sources } }: Fault): number => legs.length + sources.length + legs[0].use.supposed;
  const isOfFailure = ({ story }: Fault): number => Number(story.origin.cause === Cause.Failure);
  const order = (a: Fault, b: Fault): number =>
    Number(a.isDoubtful) - Number(b.isDoubtful) ||
    start(a) - start(b) ||
    isOfFailure(b) - isOfFailure(a) ||
    length(a) - length(b);

  const seen = new Set<string>();
  return faults.toSorted(order).flatMap(({ story, isDoubtful }): Finding | [] => {
    const { blamed, meeting, origin, legs, sources, firstOrigin } = story;
    const further = legs.slice(legs.indexOf(blamed) + 1);
    if (further.some((leg) => place(leg) !== place(blamed) && shownInside.has(place(leg)))) return [];
    const span = spanAt(blamed.routine.body, blamed.use.at);
    // In one function, the uses of a null that is made in one place are told at the first.
    const maker = sources.at(-1)?.routine ?? meeting.routine;
    const made = story.isUnchecked ? origin : firstOrigin;
    const source = `${meeting.routine.key} ${maker.key} ${'block' in made ? `test ${made.block}` : made.at}`;
    // Several units or nulls may lead to one place.
    const here = `${span.file} ${span.start}`;
    if (seen.has(here) || seen.has(source)) return [];
    seen.add(here);
    const isWritten = origin.kind === 'constant' || origin.kind === 'zeroed';
    if (story.isUnchecked || origin.kind === 'tested-later' || (meeting.use.inner && !isWritten)) seen.add(source);
    return {
      span,
      code: story.isUnchecked ? 'unchecked-result' : 'null-dereference',
      message: messageOf(story),
      trace: traceOf(story, program),
      unlessAsserted: placesForAssertions(story),
      ...(isDoubtful && { doubtful: true }),
    };
  });
}

function messageOf({ legs, blamed, meeting, firstOrigin, isUnchecked }: Story): string {
  const { routine, use } = blamed;
  const next = legs.at(legs.indexOf(blamed) + 1);
  const callee = `\`${next?.routine.entity.name ?? use.refusedBy}\``;
  if (blamed !== meeting) return `With these arguments, ${callee} dereferences a null pointer`;

  const name = quoted(routine.body, use.pointer);
  const isNamed = name !== undefined && name !== '`NULL`';
  const last = legs[legs.length - 1].use;
  const fate =
    last.refusedBy === undefined
      ? 'dereferences it'
      : last.refusedBy === 'assert'
        ? 'asserts that it is not'
        : `passes it to \`${last.refusedBy}\``;
  let action = `is ${routine.body.instructions.opOf(use.at) === 'call' ? 'called' : 'dereferenced'}`;
  if (use.isOffset) action = `is used to compute an address for ${callee}`;
  else if (use.refusedBy) action = `is passed to ${callee}, which does not accept null`;
  else if (next)
    action = `is ${use.pointer === undefined ? 'left in memory for' : 'passed to'} ${callee}, which ${fate}`;

  if (isUnchecked && 'name' in firstOrigin)
    return `The result of \`${firstOrigin.name}\` may be null, and without a test it ${action}`;
  if (firstOrigin.kind === 'tested-later') return `${name ?? 'This pointer'} ${action} before it is tested for null`;
  return isNamed ? `${name} can be null when it ${action}` : `A null pointer ${action}`;
}
