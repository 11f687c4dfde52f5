import type { Value } from '../../ir/instructions.js';
import type { Key } from './call-graph.js';

/**
 * Some memory, named in a way that survives edits elsewhere: the `cell` or whole `object` at the address `value`, or
 * all that the `call` at `value`, or the whole `routine`, may write.
 */
export interface Access {
  readonly id: number;
  readonly routine: Key;
  readonly value: Value;
  readonly extent: Extent;
}

const EXTENTS = ['cell', 'object', 'call', 'routine'] as const;
export type Extent = (typeof EXTENTS)[number];

/** Gives equal accesses the same object, from one check to the next. */
export class Accesses {
  private readonly byRoutine = new Map<Key, Map<number, Access>>();
  readonly all: Access[] = [];

  of(routine: Key, value: Value, extent: Extent): Access {
    let known = this.byRoutine.get(routine);
    if (!known) this.byRoutine.set(routine, (known = new Map()));
    const slot = value * EXTENTS.length + EXTENTS.indexOf(extent);
    let access = known.get(slot);
    if (!access) {
      access = { id: this.all.length, routine, value, extent };
      this.all.push(access);
      known.set(slot, access);
    }
    return access;
  }
}
