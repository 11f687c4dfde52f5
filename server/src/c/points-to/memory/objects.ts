/** The abstract objects that pointers point into. */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Shape } from '../../ir/shape.js';
import type { Entity } from '../../link/program.js';
import type { Instance } from '../constraints/instance.js';
import type { NodeId } from '../flow/graph.js';
import type { Outlet } from '../plan/allocators.js';

/** What makes an object, and so what it is called. */
type Birth =
  | { readonly kind: 'null' | 'unknown' }
  | { readonly kind: 'function' | 'static'; readonly entity: Entity }
  | { readonly kind: 'slot' | 'string' | 'arguments'; readonly instance: Instance; readonly node: NodeId }
  /** It `isMeasured` if its size is that of its type, so that it has no room for anything else. */
  | {
      readonly kind: 'heap';
      readonly instance: Instance;
      readonly call: number;
      readonly outlet: Outlet;
      readonly isMeasured: boolean;
    }
  /** Memory that the C library owns. */
  | { readonly kind: 'library' }
  /** The objects of one type, given by its id, that belong to code which is not analysed. */
  | { readonly kind: 'foreign'; readonly type: string }
  /** In a large program, stands for all memory that is used as something other than it was made as. */
  | { readonly kind: 'reused' };

/** The offset of a pointer that arithmetic has moved by an unknown number of bytes. */
export const ANYWHERE = -1;

export type Access = 'read' | 'write';

export interface Location {
  readonly object: MemoryObject;
  readonly offset: number;
  /** Only for hashing. */
  readonly serial: number;
  /** What `Memory.scalarsAt` gave. */
  scalars?: readonly number[];
  /** Made on first use: the fewer constants there are, the denser the solver's sets. */
  constant?: SetExpr;
}

/** Makes an object a second reading of the memory at `base`, as another type. */
interface View {
  readonly base: Location;
  /** The memory is known to hold something else, so the pointer probably never has this value. */
  readonly doubtful: boolean;
}

let serials = 0;

export class MemoryObject {
  /** The object that is not itself a view. */
  readonly root: MemoryObject;
  /** By offset; in a root also those of its views, by `prefixKey`. */
  readonly cells = new Map<number | string, SetVariable>();
  views: Map<string, MemoryObject> | undefined;
  /** The starts of a root's views, as a set that constraints can follow. */
  viewSet: SetVariable | undefined;
  /** The blocks that pools have handed out of it; in a view, those of its type. */
  carved: SetVariable | undefined;
  /** The views of all reused memory that are in its `viewSet`. */
  reusedAs: Set<MemoryObject> | undefined;
  /** In a root, what a load at an unknown offset finds in its views, and what a store there adds to them. */
  anywhere: Record<Access, SetVariable> | undefined;
  /** Told of each new cell, with the type of what it holds. */
  onCell: ((cell: SetVariable, holds: Shape | undefined) => void) | undefined;
  readonly start: Location = { object: this, offset: 0, serial: ++serials };
  #locations: Map<number, Location> | undefined;

  constructor(
    readonly birth: Birth,
    /** Absent if nothing is known of what it holds. A heap object may be an array of these. */
    readonly shape?: Shape,
    readonly view?: View,
  ) {
    this.root = view?.base.object.root ?? this;
  }

  /** Follows what it is born of to where an edit has put it. Its views share the birth. */
  moveTo(place: { entity: Entity } | { node: NodeId } | { call: number }): void {
    Object.assign(this.birth, place);
  }

  at(offset: number): Location {
    if (offset === 0) return this.start;
    let location = (this.#locations ??= new Map()).get(offset);
    if (!location) this.#locations.set(offset, (location = { object: this, offset, serial: ++serials }));
    return location;
  }

  /** Whether it is a heap block that may have room for more than its type. */
  get isRoomy(): boolean {
    return this.birth.kind === 'heap' && !this.birth.isMeasured;
  }

  /** Whether it is memory that a pointer can be stored in. */
  get hasCells(): boolean {
    const { kind } = this.birth;
    return kind !== 'null' && kind !== 'unknown' && kind !== 'function' && kind !== 'string';
  }
}
