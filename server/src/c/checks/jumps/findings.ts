/** Reports the jumps that leave an entry function. */
import type { Finding, TraceStep } from '../../../analysis/findings.js';
import type { Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import { sourceOf } from '../program/call-graph.js';
import { quoted, spanAt } from '../program/describe.js';
import { startsAfresh } from '../program/library.js';
import type { Escape, Escapes } from './escapes.js';
import type { Known } from './walk.js';

const MOST_VISITS = 2000;
const MOST_HANDLERS_SHOWN = 3;

/** A call on the way to a `longjmp`, which can run with the arguments that the calls before it pass. */
interface Hop {
  readonly escape: Escape;
  readonly actuals: readonly Known[];
  readonly call: Value;
  readonly inner: Escape | undefined;
  readonly previous: Hop | undefined;
}

export function jumpFindings(escapes: Escapes): Finding[] {
  const findings: Finding[] = [];
  for (const entry of entriesOf(escapes)) {
    const reported = new Set<Value>();
    for (const escape of escapes.from(entry)) {
      if (escape.isGuarded || escape.jump.isOpen || escape.cells.length === 0 || entry.body.system) continue;
      for (const { call, inner } of escape.ways) {
        const hops = reported.has(call)
          ? undefined
          : witness(escapes, { escape, actuals: [], call, inner, previous: undefined });
        if (!hops) continue;
        reported.add(call);
        findings.push(findingFor(escapes, hops));
      }
    }
  }
  return findings;
}

/** What runs with none of the program's functions below it on the stack. */
function entriesOf(escapes: Escapes): Set<Routine> {
  const { graph } = escapes;
  const entities = [...graph.solution.program.entries];
  for (const routine of graph.functions) {
    const isExposed = escapes.from(routine).length > 0 && graph.solution.program.exposed.has(routine.entity);
    if (isExposed && !escapes.isCalled(routine)) entities.push(routine.entity);
    for (const { callees, callbacks } of graph.outwardCallsIn(routine))
      if (callbacks.length > 0 && callees.some(startsAfresh)) entities.push(...callbacks);
  }
  return new Set(entities.flatMap(sourceOf));
}

/** The shortest chain of calls from `first` to the jump that constant arguments do not rule out. */
function witness(escapes: Escapes, first: Hop): Hop[] | undefined {
  const queue = [first];
  const seen = new Map<Escape, Set<string>>();
  for (const hop of queue) {
    const { routine } = hop.escape;
    if (!escapes.surroundings.mayJump(routine, hop.call)) continue;
    const call = routine.body.instructions[hop.call];
    const whole = escapes.walk(routine, hop.actuals);
    const walks = hop.escape.isOverwritten
      ? [whole].filter((walk) => walk.reaches(hop.call))
      : escapes.handlers.unprotected(whole, routine, hop.call, hop.escape.cells);
    if (call.op !== 'call' || walks.length === 0) continue;
    const escape = hop.inner;
    if (!escape) return chainTo(hop);
    const isCallback = !escapes.graph.callsIn(routine).get(hop.call)?.callees.includes(escape.routine.entity);
    for (const walk of walks) {
      const callee = walk.known(call.callee);
      if (!isCallback && typeof callee === 'object' && callee !== escape.routine.entity) continue;
      const actuals = isCallback ? [] : call.arguments.map((argument) => walk.known(argument));
      const key = actuals.map((known) => (typeof known === 'object' ? known.name : known)).join();
      const keys = seen.get(escape) ?? new Set();
      if (keys.has(key) || queue.length > MOST_VISITS) continue;
      seen.set(escape, keys.add(key));
      for (const way of escape.ways) queue.push({ escape, actuals, ...way, previous: hop });
    }
  }
  return undefined;
}

function chainTo(last: Hop): Hop[] {
  const hops: Hop[] = [];
  for (let hop: Hop | undefined = last; hop; hop = hop.previous) hops.push(hop);
  return hops.reverse();
}

function findingFor(escapes: Escapes, hops: readonly Hop[]): Finding {
  const [{ escape, call, inner }] = hops;
  const { jump, routine } = escape;
  const handlers = escapes.handlers.of(escape.cells);
  const lapse = escape.isOverwritten ? 'another may overwrite it' : 'is not in force on every way to the call';
  const trace: TraceStep[] = handlers.slice(0, MOST_HANDLERS_SHOWN).map((handler) => ({
    span: spanAt(handler.routine.body, handler.call),
    message: hops.some((hop) => hop.escape.routine === handler.routine)
      ? `this \`${handler.name}\` sets the buffer, but ${lapse}`
      : `this \`${handler.name}\` sets the buffer, but only until \`${handler.routine.entity.name}\` returns`,
  }));
  const buffer = quoted(jump.routine.body, jump.buffer)?.replace('`&', '`') ?? 'its buffer';
  for (const hop of hops) {
    const caller = hop.escape.routine;
    const message = hop.inner
      ? `\`${caller.entity.name}\` calls \`${hop.inner.routine.entity.name}\``
      : `\`${jump.name}\` jumps to ${buffer}, ${handlers.length > 0 ? 'for which no `setjmp` is live' : 'which no `setjmp` ever sets'}`;
    trace.push({ span: spanAt(caller.body, hop.call), message });
  }
  const subject = inner ? `\`${inner.routine.entity.name}\` may call \`${jump.name}\`` : `\`${jump.name}\` may run`;
  const message = `${subject} with no live \`setjmp\` on its buffer`;
  return { span: spanAt(routine.body, call), code: 'escaping-longjmp', message, trace };
}
