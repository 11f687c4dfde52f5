/** The arms of handlers that no exception reaches. */
import type { Finding } from '../../analysis/findings.js';
import { spanOf } from '../core/terms.js';
import type { Arm } from './inferred.js';
import type { Solution } from './solution.js';
import { PASSED_IN, UNKNOWN } from './vocabulary.js';

function canRun(solution: Solution, { arriving, wanted, caughtEarlier }: Arm): boolean {
  if (caughtEarlier === 'all') return false;
  const keys = solution.keysIn(arriving);
  const isLeft = (key: string): boolean => caughtEarlier.every((exception) => exception.key !== key);
  if (!wanted) return [...keys].some(isLeft);
  return wanted.some(({ key }) => isLeft(key) && (keys.has(key) || keys.has(UNKNOWN) || keys.has(PASSED_IN)));
}

function deadArm({ span, wanted, caughtEarlier }: Arm): Finding {
  const isShadowed =
    caughtEarlier === 'all' || wanted?.every(({ key }) => caughtEarlier.some((exception) => exception.key === key));
  const names =
    wanted?.map(({ name }) => `\`${name}\``).join(' or ') ?? (caughtEarlier.length > 0 ? 'anything else' : 'anything');
  const reason = isShadowed ? 'an earlier arm takes all that it matches' : `the expression cannot raise ${names}`;
  return { span: spanOf(span), code: 'unreachable-handler', message: `this arm never runs: ${reason}` };
}

/** In a functor, an arm must be dead in every expansion. */
export function deadArms(solution: Solution): Finding[] {
  const byPlace = new Map<string, Arm | undefined>();
  for (const arm of solution.inferred.flatMap(({ arms }) => arms)) {
    const place = `${arm.span.start} ${arm.span.file}`;
    if (canRun(solution, arm)) byPlace.set(place, undefined);
    else if (!byPlace.has(place)) byPlace.set(place, arm);
  }
  return [...byPlace.values()].flatMap((arm) => (arm ? deadArm(arm) : []));
}
