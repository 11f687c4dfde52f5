/** Chooses which faults to show, and where. */
import type { Finding } from '../../../../analysis/findings.js';
import type { Pause } from '../../../../analysis/language.js';
import type { Routine } from '../../../link/program.js';
import { quoted, spanAt } from '../../program/describe.js';
import type { Verdicts } from '../checker.js';
import type { Use } from '../evidence.js';
import { MOST_DOUBT, Weight } from '../explore/doubt.js';
import type { Verdict } from '../summary.js';
import { placesForAssertions } from './assertions.js';
import { callOf, findHabits } from './habits.js';
import { isWeakHint, mayWalkRing } from './hints.js';
import { isUnchecked, type Leg, type Story, storyOf } from './story.js';
import { traceOf } from './trace.js';

interface Sorted {
  readonly credible: readonly Story[];
  /** The calls whose untested results the program's habits excuse. */
  readonly excused: ReadonlySet<string>;
}

/** Verdicts outlive an edit that only moves text. */
const sortedByVerdicts = new WeakMap<Verdicts, Sorted>();

/** Programs may share code. A habit that shows in one of them excuses that code in all. */
export function nullFindings(programs: readonly Verdicts[], pause?: Pause): Finding[] {
  const sorted = programs.map((verdicts) => sortedByVerdicts.get(verdicts) ?? sortStories(verdicts, pause));
  return programs.flatMap((verdicts, index) => {
    sortedByVerdicts.set(verdicts, sorted[index]);
    const isExcused = (story: Story): boolean =>
      sorted.some(({ excused }) => excused.has(callOf(verdicts.program.graph, story)));
    return findingsOf(
      verdicts,
      sorted[index].credible.filter((story) => !isExcused(story)),
    );
  });
}

function findingsOf({ program: { graph, statics } }: Verdicts, stories: readonly Story[]): Finding[] {
  const place = ({ routine, use }: Leg): string => `${graph.keyOf(routine)} ${use.at}`;
  const shownInside = new Set(
    stories.filter((story) => story.blamed === story.meeting).map(({ meeting }) => place(meeting)),
  );

  const findings: Finding[] = [];
  const seen = new Set<string>();
  const length = ({ legs, sources, meeting }: Story): number => legs.length + sources.length + meeting.use.doubt;
  const start = ({ blamed }: Story): number => spanAt(blamed.routine.body, blamed.use.at).start;
  for (const story of stories.toSorted((a, b) => start(a) - start(b) || length(a) - length(b))) {
    const { blamed, meeting, origin } = story;
    const further = story.legs.slice(story.legs.indexOf(blamed) + 1);
    if (further.some((leg) => place(leg) !== place(blamed) && shownInside.has(place(leg)))) continue;
    const span = spanAt(blamed.routine.body, blamed.use.at);
    // One null is reported once, at its first use; and a place once, though several units or nulls lead to it.
    const source = `${graph.keyOf(meeting.routine)} ${origin.kind === 'tested' ? `test ${origin.block}` : origin.at}`;
    const here = `${span.file} ${span.start}`;
    // `s = append(s, …)`, again and again, is one mistake.
    const variable = `${graph.keyOf(meeting.routine)} ${quoted(meeting.routine.body, meeting.use.pointer)}`;
    const isHandedOn = meeting.use.inner !== undefined && origin.kind === 'callee';
    if (seen.has(here) || seen.has(source) || (isHandedOn && seen.has(variable))) continue;
    seen.add(here);
    if (isUnchecked(story.birth) || (meeting.use.inner && origin.kind !== 'constant' && origin.kind !== 'zeroed'))
      seen.add(source);
    if (
      isHandedOn &&
      meeting.use.pointer !== undefined &&
      meeting.routine.body.localNames.has(meeting.use.pointer) &&
      story.sources[0].exit.restsOnData
    )
      seen.add(variable);
    const code = isUnchecked(story.birth) ? 'unchecked-result' : 'null-dereference';
    const finding = { span, code, message: messageOf(story), trace: traceOf(story, statics) } as const;
    findings.push({ ...finding, unlessAsserted: placesForAssertions(story) });
  }
  return findings;
}

function sortStories(verdicts: Verdicts, pause: Pause | undefined): Sorted {
  const { graph } = verdicts.program;
  const stories = confirmedFaults(verdicts)
    .flatMap((leg) => storyOf(verdicts, leg) ?? [])
    .filter((story) => !story.blamed.routine.body.system && !isWeakHint(story) && !mayWalkRing(graph, story));
  pause?.();
  const habits = findHabits(graph, stories, pause);
  const credible = stories.filter((story) => !habits.has(story));
  const excused = new Set([...habits].map((story) => callOf(graph, story)));
  for (const story of credible) excused.delete(callOf(graph, story));
  return { credible, excused };
}

/** The faults that need nothing of a caller, and those that wait for one in a function whose callers are not followed. */
function confirmedFaults({ program, byRoutine, followed }: Verdicts): Leg[] {
  const { graph } = program;
  return [...byRoutine].flatMap(([key, verdict]) => {
    const { manifest, unsettled, exported } = verdict;
    const routine = graph.routineAt(key);
    const takesAnything = graph.solution.isCalledFromOutside(routine.entity) || !graph.isCalled(routine.entity);
    const waiting = takesAnything ? exported : followed.has(key) ? [] : unsettled;
    return [...manifest, ...waiting, ...brokenPromises(routine, verdict)].map((use) => ({ routine, use }));
  });
}

/** A function that needs a `_Nullable` parameter not to be null is itself at fault, whoever calls it. */
function brokenPromises({ entity, body }: Routine, { summary, faults }: Verdict): Use[] {
  const { nullable } = entity.symbol.attributes;
  if (!nullable) return [];
  return summary.faults.flatMap(({ pointer, conditions, doubt }, index) => {
    if (pointer?.kind !== 'parameter' || !nullable.includes(pointer.index)) return [];
    // Another argument, such as a count, may say whether this one is there.
    if (doubt > MOST_DOUBT || conditions.some(({ weight }) => weight === Weight.Crucial)) return [];
    const at = body.instructions.findIndex((step) => step.op === 'parameter' && step.index === pointer.index);
    return { ...faults[index], origin: { kind: 'nullable', at, time: 0 } };
  });
}

function messageOf({ legs, blamed, meeting, birth }: Story): string {
  const { routine, use } = blamed;
  const next = legs.at(legs.indexOf(blamed) + 1);
  const callee = `\`${next?.routine.entity.name ?? use.refusedBy}\``;
  if (blamed !== meeting) return `With these arguments, ${callee} dereferences a null pointer`;

  const name = quoted(routine.body, use.pointer);
  const isNamed = name !== undefined && name !== '`NULL`';
  const last = legs[legs.length - 1].use;
  const fate = last.refusedBy === undefined ? 'dereferences it' : `passes it to \`${last.refusedBy}\``;
  let action = `is ${routine.body.instructions[use.at].op === 'call' ? 'called' : 'dereferenced'}`;
  if (use.refusedBy) action = `is passed to ${callee}, which does not accept null`;
  else if (next)
    action = `is ${use.pointer === undefined ? 'left in memory for' : 'passed to'} ${callee}, which ${fate}`;

  if (birth.kind === 'library' || birth.kind === 'declared')
    return `The result of \`${birth.name}\` may be null, and without a test it ${action}`;
  return isNamed ? `${name} can be null when it ${action}` : `A null pointer ${action}`;
}
