/** Tells a chain of constraints as steps in the user's code. What happens inside a model is placed at its call. */
import type { Step } from '../../../../../../solver/src/index.js';
import type { TraceStep } from '../../../../analysis/findings.js';
import type { Instruction, Value } from '../../../ir/instructions.js';
import { spanOf } from '../../../ir/unit.js';
import type { Routine } from '../../../link/program.js';
import { addStep, baseOf, calleeOf, intoLocal, memoryAt, stepAt } from '../../answers/wording.js';
import type { FieldSolution } from '../field-solution.js';
import { Kind, type Name } from '../name-table.js';
import { roleOfLocal, Role } from '../names.js';
import type { NamedObject, Objects } from './objects.js';

/** A constraint of the chain, at the statement that made it. Past the instructions, `value` counts the blocks' exits. */
interface Leg {
  readonly routine: Routine;
  readonly value: Value;
  readonly isInModel: boolean;
  readonly to: Name | undefined;
}

export function narrate(
  solution: FieldSolution,
  objects: Objects,
  object: NamedObject,
  chain: readonly Step[],
  arrival: TraceStep,
): TraceStep[] {
  const { origins, table } = solution.linker.world;
  const legs = chain.map(({ origin, to }): Leg | undefined => {
    const source = origins.find(origin);
    const routine = source && objects.routineAt(source.body);
    const isInModel = source?.site !== undefined;
    return routine && { routine, value: source.site ?? source.index, isInModel, to: table.nameOf(to) };
  });
  const steps: TraceStep[] = [];
  addStep(steps, startOf(object, legs.find(Boolean)));
  let gap = '';
  legs.forEach((leg, index) => {
    const step = leg && !(object.name.kind === Kind.Block && isAtStart(steps, leg)) ? tell(solution, leg) : undefined;
    addStep(steps, step && { ...step, message: gap + step.message });
    if (step) gap = '';
    else if (!leg) gap = gapBetween(table.nameOf(chain[index].from), table.nameOf(chain[index].to)) ?? gap;
  });
  addStep(steps, { ...arrival, message: gap ? gap + arrival.message.replace(/^so /, '') : arrival.message });
  return steps;
}

function isAtStart(steps: readonly TraceStep[], { routine, value, isInModel }: Leg): boolean {
  return isInModel && steps.length === 1 && stepAt(routine, value, '').span.start === steps[0].span.start;
}

/** A rule about types, or about outside code, has no statement. The next step says what it did. */
function gapBetween(from: Name | undefined, to: Name | undefined): string | undefined {
  if (to?.kind === Kind.Held) return 'outside code may hand it back, so ';
  const isCell = to?.kind === Kind.MemberCell || to?.kind === Kind.UnnamedCell;
  return isCell && from?.id !== to.id ? 'that memory is also used as another type, so ' : undefined;
}

function operandsOf({ routine: { body }, value }: Leg): readonly Value[] {
  const step = body.instructions.at(value);
  const exit = body.blocks[value - body.instructions.length]?.exit;
  if (!step) return exit.op === 'return' && exit.value !== undefined ? [exit.value] : [];
  if (step.op === 'store') return [step.value];
  if (step.op === 'phi') return step.operands;
  return step.op === 'call' ? [...step.arguments, step.callee] : [value];
}

/** Where the code names the object. */
function startOf({ name, target }: NamedObject, first: Leg | undefined): TraceStep | undefined {
  const declared = target.span && { span: target.span, message: `\`${target.name}\` is declared here` };
  if (name.kind === Kind.Block && target.span)
    return { span: target.span, message: `\`${target.name.slice(0, -2)}\` allocates it` };
  if (!first) return declared;
  const { routine } = first;
  const isNaming = (step: Instruction, value: Value): boolean =>
    step.op === 'symbol'
      ? routine.entities.get(step.symbol)?.key === name.id
      : step.op === 'slot'
        ? name.kind === Kind.Slot && step.slot === name.index
        : name.kind === Kind.String && value === name.index;
  for (let value of operandsOf(first)) {
    for (let base = baseOf(routine, value); base !== undefined; base = baseOf(routine, value)) value = base;
    if (!isNaming(routine.body.instructions[value], value)) continue;
    const made =
      name.kind === Kind.String ? 'the string is written here' : `the address of \`${target.name}\` is taken`;
    return stepAt(routine, value, made + intoLocal(routine, value));
  }
  return first.isInModel ? stepAt(routine, first.value, `${calleeOf(routine, first.value)} supplies it`) : declared;
}

function tell(solution: FieldSolution, leg: Leg): TraceStep | undefined {
  const { routine, value, to } = leg;
  const { instructions, blocks, places } = routine.body;
  const step = instructions.at(value);
  const isIntoCell = to !== undefined && CELLS.includes(to.kind);
  const say = (message: string): TraceStep => stepAt(routine, value, message);
  const into = intoLocal(routine, value);
  if (!step) {
    const { place } = blocks[value - instructions.length].exit;
    return { span: spanOf(places, place), message: `\`${routine.entity.name}\` returns it` };
  }
  switch (step.op) {
    case 'load':
      return to?.kind === Kind.Local ? say(`it is read from ${memoryAt(routine, step.address)}${into}`) : undefined;
    case 'va-arg':
      return say(`it is read from \`...\`${into}`);
    case 'store':
      return isIntoCell ? say(`it is stored in ${memoryAt(routine, step.address)}`) : undefined;
    case 'call':
      return tellCall(solution, leg, isIntoCell);
    case 'convert':
      if (isIntoCell) return say('this cast uses the memory that holds it as another type');
      return into ? say(`it is converted${into}`) : undefined;
    case 'member':
    case 'element':
    case 'symbol':
    case 'slot':
      if (isIntoCell)
        return say(`the address of ${memoryAt(routine, value)} is taken, so any pointer of that type may lead there`);
      if (step.op === 'member') return say(`the address of ${memoryAt(routine, value)} in it is taken${into}`);
      return say(`arithmetic moves it${into}`);
    default:
      return undefined;
  }
}

const CELLS: readonly Kind[] = [
  ...[Kind.MemberCell, Kind.UnnamedCell, Kind.VariableCell, Kind.SlotCell],
  ...[Kind.ReadByOffset, Kind.WrittenByOffset],
];

function tellCall(
  solution: FieldSolution,
  { routine, value, isInModel, to }: Leg,
  isIntoCell: boolean,
): TraceStep | undefined {
  const callee = calleeOf(routine, value);
  const say = (message: string): TraceStep => stepAt(routine, value, message);
  if (isIntoCell)
    return say(isInModel ? `${callee} writes it to memory` : 'it is copied with the memory that holds it');
  if (to?.kind === Kind.Local) {
    const isResult =
      roleOfLocal(to) === Role.Value &&
      to.id.startsWith(`${routine.body.symbol} `) &&
      !solution.linker.sites.instances.has(to.id);
    return isResult ? say(`${callee} gives it back${intoLocal(routine, value)}`) : undefined;
  }
  const taker =
    to?.kind === Kind.Parameter || to?.kind === Kind.Extras ? solution.links.entities.get(to.id) : undefined;
  if (!to || !taker) return undefined;
  const { instructions = [], localNames } = taker.routines.at(0)?.body ?? {};
  const name = localNames?.get(instructions.findIndex((one) => one.op === 'parameter' && one.index === to.index));
  const as = to.kind === Kind.Extras ? 'one of its `...`' : name ? `\`${name}\`` : `argument ${to.index + 1}`;
  return say(
    `${isInModel && callee !== `\`${taker.name}\`` ? `${callee} passes it` : 'it is passed'} to \`${taker.name}\`, as ${as}`,
  );
}
