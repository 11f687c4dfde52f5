/** The places that take a function's address, each with what is done with it there. */
import type { TraceStep } from '../../../analysis/findings.js';
import type { Value } from '../../ir/instructions.js';
import type { Entity, LinkedProgram, Routine } from '../../link/program.js';
import { returnsOf, usersOf } from '../refine/program/origins.js';
import { baseOf, calleeOf, memoryAt, stepAt } from './wording.js';

export function registrationsOf(program: LinkedProgram, entity: Entity): TraceStep[] {
  const steps: TraceStep[] = [];
  const mayName = new Map<Routine['entities'], boolean>();
  for (const routine of program.routines) {
    const { entities, body } = routine;
    if (!mayName.has(entities)) mayName.set(entities, isNamedIn(entities, entity));
    if (!mayName.get(entities)) continue;
    body.instructions.forEachOf('symbol', ({ symbol }, value) => {
      const use = entities.get(symbol) === entity ? useOf(routine, value) : undefined;
      if (use) steps.push(stepAt(routine, value, `\`${entity.name}\` is ${use}`));
    });
  }
  return steps;
}

function isNamedIn(entities: Routine['entities'], entity: Entity): boolean {
  if (entities.get(entity.symbol.id) === entity) return true;
  // Only an alias names it otherwise, and only an external function can have one in another file.
  if (entity.symbol.external) for (const other of entities.values()) if (other === entity) return true;
  return false;
}

/** Undefined if it is only called by name, or compared. */
function useOf(routine: Routine, address: Value): string | undefined {
  const { instructions, localNames } = routine.body;
  const copies = new Set([address]);
  let local: string | undefined;
  for (const value of copies) {
    local ??= localNames.get(value);
    for (const user of usersOf(routine, value)) {
      const step = instructions.at(user);
      if (step.op === 'store') return `stored in ${storeAt(routine, step.address)}`;
      if (step.op === 'call' && step.arguments.includes(value))
        return `passed to ${step.indirect ? 'a call through a pointer' : calleeOf(routine, user)}`;
      if (step.op === 'escape') return 'given to code that could not be read';
      if (step.op === 'convert' || step.op === 'phi') copies.add(user);
    }
    if (returnsOf(routine.body).some((exit) => exit.value === value)) return `returned by \`${routine.entity.name}\``;
  }
  if (local !== undefined) return `assigned to \`${local}\``;
  return [...copies].some((value) => instructions.opOf(value) === 'phi') ? 'one of a choice of functions' : undefined;
}

/** With the variable that has the member, if that is in sight. */
function storeAt(routine: Routine, address: Value): string {
  let root = address;
  for (let base = baseOf(routine, root); base !== undefined; base = baseOf(routine, root)) root = base;
  const [own, whole] = [memoryAt(routine, address), memoryAt(routine, root)];
  return whole.startsWith('`') && own.includes('the field') ? `${own} of ${whole}` : own;
}
