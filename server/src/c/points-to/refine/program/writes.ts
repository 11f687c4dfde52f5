/** Each instruction that can put a pointer in memory, by what a load would look for. */
import { InvertedIndex } from '../../../../analysis/queries/inverted-index.js';
import type { Entity, LinkedProgram, Routine } from '../../../link/program.js';
import { Stratum } from '../../../strata.js';
import { namedCallee } from '../../field/link/sites.js';
import { elementOf, type Layouts } from '../../field/memory/parts.js';
import { writesIn, type Effect, type Root } from './body-writes.js';
import type { Callers } from './callers.js';

export interface Write {
  readonly routine: Routine;
  readonly effect: Effect;
}

/** How far a variable's address gets: nowhere, only to outside code that takes it as `const`, or anywhere. */
export const Escape = { None: 0, Shown: 1, Open: 2 } as const;
export type Escape = (typeof Escape)[keyof typeof Escape];

const UNTYPED_COPIES = 'untyped';

export class Writes {
  /** By variable, or by the id of a cell or type. Where a variable's address gets is under its key. */
  readonly #index: InvertedIndex<Routine, string | Entity, Write | undefined>;

  constructor(
    { engine, roster }: LinkedProgram,
    callers: Callers,
    private readonly layouts: Layouts,
  ) {
    this.#index = new InvertedIndex(
      engine,
      Stratum.Models,
      roster,
      (routine, add) => void (callers.isInUse(routine) && this.#list(routine, add)),
      (a, b) => a?.effect === b?.effect,
    );
  }

  /** The copies of bytes whose target has no type in sight. */
  get untyped(): readonly Write[] {
    return this.through(UNTYPED_COPIES);
  }

  /** Those that are seen to be in the variable. */
  toVariable(entity: Entity): readonly Write[] {
    return this.#index.get(entity) as readonly Write[];
  }

  toSlot(routine: Routine, slot: number): Write[] {
    return (writesIn(routine).rooted.get(slot) ?? []).map((effect) => ({ routine, effect }));
  }

  /** Through a pointer: the stores to a cell, and the copies of a type. `id` is that of either. */
  through(id: string): readonly Write[] {
    return this.#index.get(id) as readonly Write[];
  }

  escapeOf(entity: Entity): Escape {
    return [Escape.Open, Escape.Shown].find((escape) => this.#index.has(escapeKey(entity, escape))) ?? Escape.None;
  }

  escapeIn(routine: Routine, root: Root): Escape {
    const { escapes, shown } = writesIn(routine);
    if (escapes.has(root)) return Escape.Open;
    const callees = shown.flatMap(([variable, call]) => (variable === root ? [namedCallee(routine, call)] : []));
    // The program's own code may cast `const` away.
    if (callees.some((callee) => !callee || callee.routines.length > 0)) return Escape.Open;
    return callees.length > 0 ? Escape.Shown : Escape.None;
  }

  #list(routine: Routine, add: (key: string | Entity, write: Write | undefined) => void): void {
    const { rooted, unrooted, escapes, shown } = writesIn(routine);
    const entityOf = (root: Root): Entity | undefined =>
      typeof root === 'string' ? routine.entities.get(root) : undefined;
    for (const [root, effects] of rooted) {
      const entity = entityOf(root);
      if (entity) for (const effect of effects) add(entity, { routine, effect });
    }
    for (const effect of unrooted) for (const id of this.#idsOf(effect)) add(id, { routine, effect });
    for (const root of new Set([...escapes, ...shown.map(([variable]) => variable)])) {
      const entity = entityOf(root);
      if (entity) add(escapeKey(entity, this.escapeIn(routine, root)), undefined);
    }
  }

  #idsOf(effect: Effect): string[] {
    if (effect.kind === 'zero') return [];
    if (effect.kind === 'store') return [effect.cell ?? ''];
    if (!effect.layout) return [UNTYPED_COPIES];
    const type = elementOf(effect.layout);
    return (type.kind === 'record' ? this.layouts.recordsIn(type) : [type]).map(({ id }) => id);
  }
}

function escapeKey({ key }: Entity, escape: Escape): string {
  return `${escape} ${key}`;
}
