import type { Finding, Span } from '../../analysis/findings.js';
import type { Pause } from '../../analysis/language.js';
import { spanOf, type Exception } from '../core/terms.js';
import type { Arm, Statement } from './inferred.js';
import type { Solution } from './solution.js';
import { isRare, stepsOf, Tracer } from './traces.js';
import { PASSED_IN, UNKNOWN } from './vocabulary.js';

/** Nearly any arithmetic or concatenation may raise these. */
const MINOR = new Set(['Overflow', 'Size']);

function placeOfStatement({ binding: { application, pattern, term } }: Statement): Span {
  // An expression at top level has no pattern in the text.
  return spanOf(application ?? (pattern.end > pattern.start ? pattern : term));
}

function uncaught(tracer: Tracer, statement: Statement, { key, name }: Exception): Finding {
  const origin = tracer.originOf(key, { evaluated: [{ body: statement.body }] });
  const span = placeOfStatement(statement);
  const trace = [...(origin ? stepsOf(origin, name) : []), { span, message: 'nothing handles it in this declaration' }];
  const minor = MINOR.has(key) || (origin !== undefined && isRare(origin));
  return {
    span,
    code: 'uncaught-exception',
    message: `\`${name}\` may be raised here and not handled`,
    exception: name,
    minor,
    trace,
  };
}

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
function deadArms(solution: Solution): Finding[] {
  const byPlace = new Map<string, Arm | undefined>();
  for (const arm of solution.inferred.flatMap(({ arms }) => arms)) {
    const place = `${arm.span.start} ${arm.span.file}`;
    if (canRun(solution, arm)) byPlace.set(place, undefined);
    else if (!byPlace.has(place)) byPlace.set(place, arm);
  }
  return [...byPlace.values()].flatMap((arm) => (arm ? deadArm(arm) : []));
}

export function warningsOf(solution: Solution, pause?: Pause): Finding[] {
  const findings = new Map<string, Finding>();
  const tracer = new Tracer(solution);
  for (const statement of solution.inferred.flatMap(({ statements }) => statements)) {
    const { file, start } = placeOfStatement(statement);
    for (const key of solution.keysIn(statement.effect)) {
      // All that a functor application runs is reported at that one place.
      const identity = `${start} ${key} ${file}`;
      const exception = solution.exception(key);
      const known = findings.get(identity);
      if (exception && (!known || (known.minor && !MINOR.has(key))))
        findings.set(identity, uncaught(tracer, statement, exception));
    }
    pause?.();
  }
  return [...findings.values(), ...deadArms(solution)];
}
