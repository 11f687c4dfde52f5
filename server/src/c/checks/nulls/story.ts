/** Follows the links of a fault through the verdicts of the functions that it crosses. */
import type { Routine } from '../../link/program.js';
import type { Verdicts } from '../executor/verdicts.js';
import type { Exit, Link, Origin, Use } from '../executor/evidence.js';
import type { Verdict } from '../executor/summary.js';

export interface Leg {
  readonly routine: Routine;
  readonly use: Use;
}

export interface Source {
  readonly routine: Routine;
  readonly exit: Exit;
}

export interface Story {
  /** From the outermost call to the dereference. */
  readonly legs: readonly Leg[];
  /** The leg in which the null first appears. */
  readonly meeting: Leg;
  readonly origin: Origin;
  /** The callees that the null comes out of, outermost first. */
  readonly sources: readonly Source[];
  /** Where the null was made. */
  readonly firstOrigin: Origin;
  /** It is a result that the library or a declaration says to test. */
  readonly isUnchecked: boolean;
  /** The leg that gets the warning. */
  readonly blamed: Leg;
}

export function storyOf(verdicts: Verdicts, first: Leg): Story | undefined {
  type Stage = [Routine, Verdict | undefined];
  const follow = (link: Link, [caller, verdict]: Stage): Stage => {
    const callee = verdicts.graph.program.routine(link.routine) as Routine;
    return [callee, callee === caller ? verdict?.earlier : verdicts.of(callee)];
  };
  const legs = [first];
  const stages: Stage[] = [[first.routine, verdicts.of(first.routine)]];
  for (let link = first.use.inner; link;) {
    const [routine, verdict] = follow(link, stages[stages.length - 1]);
    stages.push([routine, verdict]);
    const use: Use | undefined = verdict?.faults[link.index];
    if (!use) return undefined;
    legs.push({ routine, use });
    link = use.inner;
  }
  const meeting = legs.find(({ use }) => use.origin);
  const origin = meeting?.use.origin;
  if (!meeting || !origin) return undefined;

  const sources: Source[] = [];
  let firstOrigin = origin;
  for (let stage = stages[legs.indexOf(meeting)]; firstOrigin.kind === 'callee';) {
    stage = follow(firstOrigin.exit, stage);
    const [routine, verdict] = stage;
    const exit: Exit | undefined = verdict?.exits[firstOrigin.exit.index];
    if (!exit) return undefined;
    sources.push({ routine, exit });
    firstOrigin = exit.origin;
  }

  // Of an allocator that can be replaced, it is the wrapper's test that says that it can fail.
  const isUnchecked =
    (firstOrigin.kind === 'library' || firstOrigin.kind === 'declared') &&
    !(firstOrigin.isReplaceable && sources.some(({ exit }) => exit.isTested));
  // A test that is missing after a call is missing whoever gets there.
  const isMadeRegardless =
    'block' in origin || isUnchecked || (origin.kind === 'callee' && !meeting.use.isChosenByCaller);
  const dependsOnArguments = meeting.use.canSucceed && !isMadeRegardless;
  const decisive = dependsOnArguments ? legs.findLast(({ use }) => use.isDecisive) : undefined;
  return { legs, meeting, origin, sources, firstOrigin, isUnchecked, blamed: decisive ?? meeting };
}
