/** Tells a fault in plain words, from where the null is made to where it is used. */
import type { Span, TraceStep } from '../../../analysis/findings.js';
import type { BlockId, Value } from '../../ir/instructions.js';
import { type Body, spanOf } from '../../ir/unit.js';
import type { LinkedProgram, Routine } from '../../link/program.js';
import { quoted, quotedDefinition, quotedObject, spanAt, statement } from '../program/describe.js';
import type { Origin, Step } from '../executor/evidence.js';
import type { Leg, Story } from './story.js';

function spanOfExit(body: Body, block: BlockId): Span {
  const { exit } = body.blocks.at(block);
  return spanOf(body.places, exit.place);
}

function holds(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function traceOf(story: Story, program: LinkedProgram): TraceStep[] {
  const { legs, meeting, sources, origin } = story;
  const what = story.isUnchecked ? 'the untested result' : 'null';
  const steps: TraceStep[] = [];
  const blamed = legs.indexOf(story.blamed);
  const met = legs.indexOf(meeting);
  legs.slice(blamed, met).forEach(({ routine, use }, index) => {
    const callee = legs[blamed + index + 1].routine.entity.name;
    steps.push({ span: spanAt(routine.body, use.at), message: `\`${callee}\` is called with these arguments` });
  });
  for (const { routine, exit } of sources.toReversed()) {
    const span = spanOfExit(routine.body, exit.block);
    const inside = passage(routine, exit.origin, exit.steps, program);
    // `return NULL` and `return f()` need one step, not two.
    const isPlain = exit.origin.kind === 'constant' || exit.origin.kind === 'callee';
    steps.push(...inside.filter((step) => !isPlain || step.message.startsWith('suppose') || !holds(span, step.span)));
    const message = exit.isResult ? `returns ${what}` : `returns, and leaves ${what} in memory`;
    steps.push({ span, message: `\`${routine.entity.name}\` ${message}` });
  }
  steps.push(...passage(meeting.routine, origin, meeting.use.steps, program));
  for (let index = met; index < legs.length; index++) {
    const { routine, use } = legs[index];
    if (index > met) steps.push(...told(routine.body, use.steps, undefined));
    steps.push({ span: spanAt(routine.body, use.at), message: describeUse(legs[index], legs.at(index + 1), what) });
  }
  if (origin.kind === 'tested-later')
    steps.push({ span: spanOfExit(meeting.routine.body, origin.block), message: 'only here is it tested for null' });
  return steps;
}

function describeUse({ routine, use }: Leg, next: Leg | undefined, what: string): string {
  const pointer = quoted(routine.body, use.pointer);
  const subject = pointer === undefined || pointer === '`NULL`' ? what : pointer;
  if (next) {
    const callee = `\`${next.routine.entity.name}\``;
    return use.pointer === undefined
      ? `${callee} is called with ${what} in memory`
      : `${subject} is passed to ${callee}`;
  }
  if (use.refusedBy === 'assert') return `this asserts that ${subject} is not null`;
  if (use.isOffset) return `an address computed from ${subject} is passed to \`${use.refusedBy}\``;
  if (use.refusedBy) return `${subject} is passed to \`${use.refusedBy}\`, which does not accept null`;
  return `${subject} is ${routine.body.instructions.opOf(use.at) === 'call' ? 'called' : 'dereferenced'}`;
}

/** How a null appears in a function, with the turns that lead there and on from there. */
function passage({ body }: Routine, origin: Origin, steps: readonly Step[], program: LinkedProgram): TraceStep[] {
  const [before, later] = [true, false].map((isEarlier) =>
    told(
      body,
      steps.filter((step) => step.isEarlier === isEarlier),
      origin,
    ),
  );
  if (origin.kind === 'tested-later') return later;
  if (origin.kind === 'tested') {
    const isTold = steps.some((step) => step.kind === 'turn' && step.block === origin.block);
    const test = { span: spanOfExit(body, origin.block), message: 'this test allows for null' };
    return [...before, ...(isTold ? [] : [test]), ...later];
  }
  const made = describeOrigin(body, origin, program);
  // `p = NULL` into memory is both the null's origin and a store.
  const isRepeated = origin.kind === 'constant' && later.length > 0 && holds(later[0].span, made.span);
  return [...before, ...(isRepeated ? [] : [made]), ...later];
}

function describeOrigin(body: Body, origin: Extract<Origin, { at: Value }>, program: LinkedProgram): TraceStep {
  const span = spanAt(body, origin.at);
  const local = body.localNames.get(origin.at);
  switch (origin.kind) {
    case 'constant':
      return { span, message: local ? `\`${local}\` is set to null` : 'null is written here' };
    case 'zeroed':
      return { span, message: 'this sets the memory to zero, so the pointers in it are null' };
    case 'nullable':
      return { span, message: `${local ? `\`${local}\`` : 'this parameter'} is declared \`_Nullable\`` };
    case 'list-end':
      return { span, message: 'this link is null at the end of the list, and nothing stops the loop there' };
    case 'library':
      return { span, message: `\`${origin.name}\` may return null` };
    case 'declared':
      return { span, message: `\`${origin.name}\` is declared to be able to return null` };
    case 'callee':
      return { span, message: local ? `\`${local}\` gets the result of this call` : 'it comes back from this call' };
    case 'static': {
      const variable = program.entity(origin.variable);
      const subject = variable?.symbol.layout.kind === 'pointer' ? '' : 'a pointer in ';
      const since = origin.isConstant ? 'nothing ever sets it' : 'nothing has set it yet';
      return {
        span: variable?.symbol.span ?? span,
        message: `${subject}\`${variable?.name}\` starts as null, and ${since}`,
      };
    }
  }
}

function told(body: Body, steps: readonly Step[], origin: Origin | undefined): TraceStep[] {
  return steps.flatMap((step): TraceStep | TraceStep[] => {
    switch (step.kind) {
      case 'turn': {
        const message = describeTurn(body, step.block, step.target);
        return message === undefined ? [] : { span: spanOfExit(body, step.block), message };
      }
      case 'store': {
        const store = body.instructions.at(step.at);
        const target = store.op === 'store' ? quotedObject(body, store.address) : undefined;
        const what = origin?.kind === 'constant' || origin?.kind === 'zeroed' ? 'null' : 'it';
        return { span: spanAt(body, step.at), message: `${what} is stored in ${target ?? 'memory'}` };
      }
      case 'relay':
        return { span: spanAt(body, step.at), message: 'given null, this call returns null' };
      case 'assignment': {
        // The origin has its own step, and a phi or a parameter is no statement.
        const isTold = origin !== undefined && 'at' in origin && origin.at === step.operand;
        const value = isTold ? undefined : quotedDefinition(body, step.operand);
        return value
          ? { span: spanAt(body, step.operand), message: `\`${body.localNames.get(step.phi)}\` becomes ${value}` }
          : [];
      }
      case 'jump':
        return [
          { span: spanAt(body, step.at), message: 'this call jumps out' },
          { span: spanAt(body, step.handler), message: 'so `setjmp` returns again' },
        ];
    }
  });
}

function describeTurn(body: Body, block: BlockId, target: BlockId): string | undefined {
  const { exit } = body.blocks.at(block);
  if (exit.op === 'branch') return `suppose that ${statement(body, exit.condition, target === exit.then)}`;
  if (exit.op !== 'switch') return undefined;
  const subject = quoted(body, exit.value) ?? 'the value';
  const taken = exit.cases.filter((label) => label.target === target).map(({ low }) => low);
  return `suppose that ${subject} ${taken.length === 0 ? 'matches no case' : `is ${taken.slice(0, 4).join(' or ')}`}`;
}
