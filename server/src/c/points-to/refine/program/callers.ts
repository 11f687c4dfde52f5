/** The field solution's call graph, backwards. It has the library models that the program uses too. */
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import { libraryName } from '../../../library/models.js';
import type { Entity, Routine } from '../../../link/program.js';
import type { FieldSolution } from '../../field/field-solution.js';
import { BLOCK_OPERATIONS } from '../../field/file/calls.js';
import { namedCallee } from '../../field/link/sites.js';
import type { Possible } from '../../solution.js';

/** An instruction of a routine. */
export interface Point {
  readonly routine: Routine;
  readonly value: Value;
}

export function callAt({ routine, value }: Point): CallInstruction {
  return routine.body.instructions[value] as CallInstruction;
}

export function isModel({ entity }: Routine): boolean {
  return entity.provider === 'model';
}

/** What the library or a model calls the function that a call names. */
function libraryCallee(routine: Routine, call: CallInstruction): string | undefined {
  const callee = namedCallee(routine, call);
  if (!callee || callee.provider === 'source') return undefined;
  return callee.name.startsWith('__whither_') ? callee.name : libraryName(callee.name);
}

/** `memcpy` and its kin, which are read where they are called. */
export function blockOperation(routine: Routine, call: CallInstruction): string | undefined {
  const name = call.arguments.length >= 2 ? libraryCallee(routine, call) : undefined;
  return name !== undefined && BLOCK_OPERATIONS.has(name) ? name : undefined;
}

export class Callers {
  readonly routines: readonly Routine[];
  readonly #sites = new Map<Entity, Point[]>();
  readonly #calledIndirectly = new Set<Entity>();
  readonly #isOpen = new Map<Entity, boolean>();

  constructor(private readonly solution: FieldSolution) {
    const routines = new Set(solution.program.routines);
    for (const routine of routines) {
      const code = routine.body.instructions;
      for (let value = 0; value < code.length; value++) {
        const step = code[value];
        if (step.op === 'symbol' && isModel(routine))
          for (const used of routine.entities.get(step.symbol)?.routines ?? []) routines.add(used);
        if (step.op !== 'call') continue;
        const named = namedCallee(routine, step);
        if (named?.provider === 'model' && blockOperation(routine, step)) continue;
        for (const callee of named ? [named] : this.calleesAt({ routine, value }).items) {
          const sites = this.#sites.get(callee);
          if (sites) sites.push({ routine, value });
          else this.#sites.set(callee, [{ routine, value }]);
          if (!named) this.#calledIndirectly.add(callee);
          if (!sites && callee.provider === 'model') for (const model of callee.routines) routines.add(model);
        }
      }
    }
    this.routines = [...routines];
  }

  of(entity: Entity): readonly Point[] {
    return this.#sites.get(entity) ?? [];
  }

  calleesAt({ routine, value }: Point): Possible<Entity> {
    return this.solution.callees(routine, value);
  }

  /** Whether outside code can call it. */
  isOpen(entity: Entity): boolean {
    let isOpen = this.#isOpen.get(entity);
    if (isOpen === undefined) this.#isOpen.set(entity, (isOpen = this.solution.isCalledFromOutside(entity)));
    return isOpen;
  }

  /** Whether its parameters and result outlast the simplifying of its file. */
  isVisible(entity: Entity): boolean {
    return entity.symbol.external || this.#calledIndirectly.has(entity) || this.isOpen(entity);
  }
}
