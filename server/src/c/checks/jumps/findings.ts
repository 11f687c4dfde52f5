/** Reports the jumps that leave an entry function. */
import type { Finding, TraceStep } from '../../../analysis/findings.js';
import { byKey } from '../../../analysis/queries/roster.js';
import type { Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import { sourceOf } from '../program/call-graph.js';
import { quoted, spanAt } from '../program/describe.js';
import type { Escape, Escapes, Way } from './escapes.js';
import type { Known } from './walk.js';

const MOST_VISITS = 2000;
const MOST_HANDLERS_SHOWN = 3;

/** A call on the way to a `longjmp`, which can run with the arguments that the calls before it pass. */
export interface Hop extends Way {
  readonly routine: Routine;
  readonly escape: Escape;
  readonly actuals: readonly Known[];
  readonly previous: Hop | undefined;
}

/** For each call in an entry that lets a jump out, the calls that lead to the jump. */
export function findEscapingJumps(escapes: Escapes): Hop[][] {
  const open = [...escapes.spread()].filter(
    ([{ isGuarded, jump, cells }]) => !isGuarded && !jump.isOpen && cells.length > 0,
  );
  const chains: Hop[][] = [];
  for (const routine of entriesAmong(escapes, new Set(open.flatMap(([, routines]) => [...routines])))) {
    const reported = new Set<Value>();
    for (const [escape, routines] of open) {
      for (const way of routines.has(routine) && !routine.body.system ? escapes.waysOut(routine, escape) : []) {
        const first = { routine, escape, actuals: [], ...way, previous: undefined };
        const hops = reported.has(way.call) ? undefined : witness(escapes, first);
        if (!hops) continue;
        reported.add(way.call);
        chains.push(hops);
      }
    }
  }
  return chains;
}

/** What runs with none of the program's functions below it on the stack. */
function entriesAmong(escapes: Escapes, routines: ReadonlySet<Routine>): Routine[] {
  const calls = routines.size > 0 ? escapes.graph.callsFor('start') : [];
  const started = new Set(calls.flatMap(([, { callbacks }]) => callbacks.flatMap(sourceOf)));
  const isEntry = (routine: Routine): boolean =>
    routine.entity.isEntry || started.has(routine) || (routine.entity.isExposed && !escapes.isCalled(routine));
  return [...routines].filter(isEntry).sort(byKey);
}

/** The shortest chain of calls from `first` to the jump that constant arguments do not rule out. */
function witness(escapes: Escapes, first: Hop): Hop[] | undefined {
  const queue = [first];
  const seen = new Map<Escape, Set<string>>();
  for (const hop of queue) {
    const { routine, inner } = hop;
    if (!escapes.surroundings.mayJump(routine, hop.call)) continue;
    const call = routine.body.instructions.at(hop.call);
    const whole = escapes.walk(routine, hop.actuals);
    const walks = hop.escape.isOverwritten
      ? [whole].filter((walk) => walk.reaches(hop.call))
      : escapes.handlers.unprotected(whole, routine, hop.call, hop.escape.cells);
    if (call.op !== 'call' || walks.length === 0) continue;
    if (!inner) return chainTo(hop);
    const isCallback = !escapes.graph.callsIn(routine).get(hop.call)?.callees.includes(inner.routine.entity);
    for (const walk of walks) {
      const callee = walk.known(call.callee);
      if (!isCallback && typeof callee === 'object' && callee !== inner.routine.entity) continue;
      const actuals = isCallback ? [] : call.arguments.map((argument) => walk.known(argument));
      const key = [
        inner.routine.key,
        ...actuals.map((known) => (typeof known === 'object' ? known.name : known)),
      ].join();
      const keys = seen.get(inner.escape) ?? new Set();
      if (keys.has(key) || queue.length > MOST_VISITS) continue;
      seen.set(inner.escape, keys.add(key));
      for (const way of escapes.waysOut(inner.routine, inner.escape))
        queue.push({ ...inner, actuals, ...way, previous: hop });
    }
  }
  return undefined;
}

function chainTo(last: Hop): Hop[] {
  const hops: Hop[] = [];
  for (let hop: Hop | undefined = last; hop; hop = hop.previous) hops.push(hop);
  return hops.reverse();
}

export function jumpFinding(escapes: Escapes, hops: readonly Hop[]): Finding {
  const [{ routine, escape, call, inner }] = hops;
  const { jump } = escape;
  const handlers = escapes.handlers.of(escape.cells);
  const gap = escape.isOverwritten ? 'another may overwrite it' : 'is not in force on every way to the call';
  const trace: TraceStep[] = handlers.slice(0, MOST_HANDLERS_SHOWN).map((handler) => ({
    span: spanAt(handler.routine.body, handler.call),
    message: hops.some((hop) => hop.routine === handler.routine)
      ? `this \`${handler.name}\` sets the buffer, but ${gap}`
      : `this \`${handler.name}\` sets the buffer, but only until \`${handler.routine.entity.name}\` returns`,
  }));
  const buffer = quoted(jump.routine.body, jump.buffer)?.replace('`&', '`') ?? 'its buffer';
  for (const hop of hops) {
    const caller = hop.routine;
    const message = hop.inner
      ? `\`${caller.entity.name}\` calls \`${hop.inner.routine.entity.name}\``
      : `\`${jump.name}\` jumps to ${buffer}, ${handlers.length > 0 ? 'for which no `setjmp` is live' : 'which no `setjmp` ever sets'}`;
    trace.push({ span: spanAt(caller.body, hop.call), message });
  }
  const subject = inner ? `\`${inner.routine.entity.name}\` may call \`${jump.name}\`` : `\`${jump.name}\` may run`;
  const message = `${subject} with no live \`setjmp\` on its buffer`;
  return { span: spanAt(routine.body, call), code: 'escaping-longjmp', message, trace };
}
