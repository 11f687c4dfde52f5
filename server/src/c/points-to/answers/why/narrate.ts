/** Tells a route as steps in the user's code. What happens inside the library's model is placed at the call. */
import type { TraceStep } from '../../../../analysis/findings.js';
import type { Value } from '../../../ir/instructions.js';
import { spanOf } from '../../../ir/unit.js';
import type { Routine } from '../../../link/program.js';
import type { CallSite, Instance, Reason } from '../../constraints/instance.js';
import { NOTHING } from '../../flow/graph.js';
import type { Location } from '../../memory/objects.js';
import { flowOfRoutine } from '../../flow/build.js';
import type { SolvedProgram } from '../../solved-program.js';
import { spanOfCall, targetOf } from '../targets.js';
import { addStep, baseOf, calleeOf, intoLocal, memoryAt, stepAt } from '../wording.js';
import type { Leg, Route } from './route.js';

function isWritten({ routine }: Instance): boolean {
  return routine.entity.provider === 'source';
}

/** The call in the user's code that a site inside the model serves. */
function writtenSite(site: CallSite | undefined): CallSite | undefined {
  let outer = site;
  while (outer && !isWritten(outer.instance)) outer = outer.instance.caller;
  return outer;
}

function calleeAt({ instance: { routine }, call }: CallSite): string {
  return calleeOf(routine, flowOfRoutine(routine).valueOfCall[call]);
}

function valueOf({ instance, part, index }: Reason): Value | undefined {
  const { valueOfNode, valueOfCall, valueOfEffect } = flowOfRoutine(instance.routine);
  return { node: valueOfNode, call: valueOfCall, effect: valueOfEffect, return: [] }[part][index];
}

function returnsOf({ body }: Routine): { value: Value; place: number }[] {
  return body.blocks.flatMap(({ exit }) =>
    exit.op === 'return' && exit.value !== undefined ? [{ ...exit, value: exit.value }] : [],
  );
}

/** The values that the statement behind a reason may hand on. */
function operandsOf(reason: Reason): readonly Value[] {
  const { routine } = reason.instance;
  const instruction = routine.body.instructions[valueOf(reason) ?? -1];
  if (instruction?.op === 'store') return [instruction.value];
  if (instruction?.op === 'phi') return instruction.operands;
  if (instruction?.op === 'call') return instruction.arguments;
  return returnsOf(routine).map(({ value }) => value);
}

/** Where the code names the object. One node stands for all its mentions, so the statement's own operand comes first. */
function namingOf(instance: Instance, start: Location, candidates: readonly Value[]): Value | undefined {
  const { routine } = instance;
  const { nodeOfValue } = flowOfRoutine(routine);
  const names = (value: Value): boolean => instance.fixed[nodeOfValue[value]]?.object.root === start.object.root;
  let value = [...candidates, ...routine.body.instructions.keys()].find(names);
  for (let base = value; base !== undefined; base = baseOf(routine, base)) value = base;
  return value;
}

function birthOf({ start, legs }: Route, end: { instance: Instance; value: Value }): TraceStep | undefined {
  const { birth } = start.object.root;
  const { kind, name, span } = targetOf(start.object.root.start, undefined);
  const site = birth.kind === 'heap' ? writtenSite(birth) : undefined;
  if (site) return { span: spanOfCall(site), message: `${calleeAt(site)} allocates it` };

  const first = legs.find(({ reason }) => reason)?.reason;
  const instance = first?.instance ?? end.instance;
  const value = isWritten(instance) ? namingOf(instance, start, first ? operandsOf(first) : [end.value]) : undefined;
  if (value !== undefined) {
    const made = kind === 'string' ? 'the string is written here' : `the address of \`${name}\` is taken`;
    return stepAt(instance.routine, value, made + intoLocal(instance.routine, value));
  }
  const call = first && writtenSite(first.part === 'call' ? { instance, call: first.index } : instance.caller);
  if (call) return { span: spanOfCall(call), message: `${calleeAt(call)} supplies it` };
  const entry = span ?? instance.routine.entity.symbol.span;
  return entry && { span: entry, message: span ? `\`${name}\` is declared here` : 'it comes from outside the program' };
}

function tellNode(routine: Routine, value: Value): TraceStep | undefined {
  const instruction = routine.body.instructions[value];
  const into = intoLocal(routine, value);
  switch (instruction?.op) {
    case 'load':
      return stepAt(routine, value, `it is read from ${memoryAt(routine, instruction.address)}${into}`);
    case 'va-arg':
      return stepAt(routine, value, `it is read from \`...\`${into}`);
    case 'member':
      return stepAt(routine, value, `the address of ${memoryAt(routine, value)} in it is taken${into}`);
    case 'element':
      return stepAt(routine, value, `arithmetic moves it${into}`);
    case 'convert':
      return into ? stepAt(routine, value, `it is converted${into}`) : undefined;
    default:
      return undefined;
  }
}

function tellCall(solved: SolvedProgram, site: CallSite, { to }: Leg): TraceStep | undefined {
  const { instance } = site;
  const { routine } = instance;
  const value = flowOfRoutine(routine).valueOfCall[site.call];
  const { result } = instance.graph.calls[site.call];
  const written = writtenSite(site);
  const step = (message: string): TraceStep | undefined => written && { span: spanOfCall(written), message };

  for (const callee of solved.callees(routine, value).items.flatMap(({ routines }) => routines)) {
    const { instructions, localNames, signature } = callee.body;
    const index = (signature?.parameters ?? []).findIndex((_, at) =>
      solved.generator.instancesOf(callee).some((copy) => copy.parameter(at) === to),
    );
    if (index < 0 || callee.entity.provider !== 'source') continue;
    const name = localNames.get(instructions.findIndex((one) => one.op === 'parameter' && one.index === index));
    const verb = written === site || !written ? 'it is passed' : `${calleeAt(written)} passes it`;
    return step(`${verb} to \`${callee.entity.name}\`, as ${name ? `\`${name}\`` : `argument ${index + 1}`}`);
  }
  if (written !== site) return undefined;
  const comesBack = to === instance.result || (result !== NOTHING && to === instance.sets[result]);
  return step(
    comesBack ? `${calleeAt(site)} gives it back${intoLocal(routine, value)}` : `it passes through ${calleeAt(site)}`,
  );
}

function tellReturn(solved: SolvedProgram, instance: Instance, location: Location): TraceStep | undefined {
  const { routine } = instance;
  const { nodeOfValue } = flowOfRoutine(routine);
  const exits = returnsOf(routine);
  const gives = ({ value }: { value: Value }): boolean =>
    solved.evaluator.locationsOf(instance, nodeOfValue[value]).includes(location);
  const exit = exits.find(gives) ?? exits.at(0);
  return exit && { span: spanOf(routine.body.places, exit.place), message: `\`${routine.entity.name}\` returns it` };
}

function tell(solved: SolvedProgram, leg: Leg, reason: Reason): TraceStep | undefined {
  const { instance, part, index } = reason;
  const { routine } = instance;
  if (part === 'call') return tellCall(solved, { instance, call: index }, leg);
  if (!isWritten(instance)) {
    const site = part === 'effect' ? writtenSite(instance.caller) : undefined;
    return site && { span: spanOfCall(site), message: `${calleeAt(site)} writes it to memory` };
  }
  const value = valueOf(reason);
  if (part === 'return') return tellReturn(solved, instance, leg.location);
  if (value === undefined) return undefined;
  if (part === 'node') return tellNode(routine, value);
  const instruction = routine.body.instructions[value];
  if (instruction.op === 'store')
    return stepAt(routine, value, `it is stored in ${memoryAt(routine, instruction.address)}`);
  return stepAt(
    routine,
    value,
    instruction.op === 'escape' ? 'code that is not analysed gets it' : 'it is copied with the memory that holds it',
  );
}

/** `end` is the value that was asked about, and `arrival` the step that says so. */
export function narrate(
  solved: SolvedProgram,
  route: Route,
  end: { instance: Instance; value: Value },
  arrival: TraceStep,
): TraceStep[] {
  const steps: TraceStep[] = [];
  const add = (step: TraceStep | undefined): void => addStep(steps, step);
  add(birthOf(route, end));
  let hasGap = false;
  for (const [index, leg] of route.legs.entries()) {
    const { reason } = leg;
    const next = route.legs.at(index + 1)?.reason;
    // One statement may take several constraints, of which the last says where the pointer ends up.
    if (reason && next?.instance === reason.instance && next.part === reason.part && next.index === reason.index)
      continue;
    const isAllocation = index === 0 && route.start.object.birth.kind === 'heap';
    const step = reason && !isAllocation ? tell(solved, leg, reason) : undefined;
    add(step && hasGap ? { ...step, message: `after a copy or another use of that memory, ${step.message}` } : step);
    hasGap = reason ? hasGap && !step : index > 0;
  }
  add(arrival);
  return steps;
}
