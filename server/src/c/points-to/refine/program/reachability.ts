/** Which functions can run. */
import type { Entity } from '../../../link/program.js';
import type { FieldSolution } from '../../field/field-solution.js';
import type { Callers } from './callers.js';
import { Escape, type Writes } from './writes.js';

export class Reachability {
  readonly #dormant = new Map<Entity, boolean>();
  /** Code that is missing may call anything that it can name. */
  readonly #isWhole: boolean;

  constructor(
    solution: FieldSolution,
    private readonly callers: Callers,
    private readonly writes: Writes,
  ) {
    const isMissing = ({ provider, name }: Entity): boolean => provider === 'unknown' && !name.startsWith('__');
    this.#isWhole = !solution.program.entities.some((entity) => isMissing(entity) && callers.of(entity).length > 0);
  }

  /** Whether some chain of calls leads to it from an entry, or from outside. */
  isReachable(entity: Entity): boolean {
    return this.#descendsFrom(entity, () => false);
  }

  /**
   * Whether it cannot run. Assembly may start a function that takes no pointer, as it does an interrupt's handler, or
   * one whose address is taken, as it does a task.
   */
  isDormant(entity: Entity): boolean {
    const mayBeStarted = (start: Entity): boolean =>
      this.writes.escapeOf(start) !== Escape.None ||
      (this.callers.of(start).length === 0 &&
        start.routines.every(({ body }) => body.signature?.parameters.every(({ kind }) => kind !== 'pointer')));
    let isDormant = this.#dormant.get(entity);
    isDormant ??= this.#isWhole && !this.#descendsFrom(entity, mayBeStarted);
    this.#dormant.set(entity, isDormant);
    return isDormant;
  }

  #descendsFrom(entity: Entity, isStart: (entity: Entity) => boolean): boolean {
    const [reached, stack] = [new Set([entity]), [entity]];
    for (let callee; (callee = stack.pop());) {
      if (!callee.isFunction || callee.isEntry || this.callers.isOpen(callee) || isStart(callee)) return true;
      for (const { routine } of this.callers.of(callee))
        if (reached.size < reached.add(routine.entity).size) stack.push(routine.entity);
    }
    return false;
  }
}
