/** A function's check as a message. Code is shared, and each type, callee and access crosses only once. */
import type { Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Access, Scope } from '../../program/accesses.js';
import type { Key } from '../../program/call-graph.js';
import type { Location } from '../../program/reach.js';
import type { Callee } from '../callees.js';
import type { Exploration } from '../run/explorer.js';
import type { Brief, Named } from '../world.js';

export interface SentList {
  readonly words: Int32Array;
  /** A layout type is given by its index among those sent. */
  readonly constants: readonly (string | number | readonly [number])[];
}

export interface SentFootprint {
  readonly bits: Int32Array;
  readonly traits: number;
}

/** A number is the index of a footprint. `traits` tells the two kinds of cells that are known by their identity. */
export type SentReach = (Location & { readonly traits: number }) | number;

/** What the assistant adds to its tables. */
export interface News {
  readonly layoutTypes: LayoutType[];
  /** With `isOwn`, the summary is the one that the assistant has made itself. */
  readonly callees: (Callee & { readonly isOwn?: true })[];
  readonly footprints: SentFootprint[];
  readonly reaches: SentReach[];
}

export interface CheckTask extends Omit<Brief, 'targets'> {
  readonly kind: 'check';
  readonly news: News;
  readonly symbol: string;
  readonly lists: readonly [instructions: SentList, blocks: SentList, localNames: SentList];
  readonly targets: readonly (readonly [
    call: Value,
    hasCallbacks: boolean,
    callees: readonly number[],
    usual?: number,
  ])[];
  /** By `slotOf`. */
  readonly accesses: ReadonlyMap<number, Access>;
  readonly symbols: ReadonlyMap<string, Named>;
  readonly fromOutside: number;
}

export interface CheckReply {
  readonly key: Key;
  /** Absent if the task lacked something. */
  readonly exploration?: Exploration;
}

const SCOPES: readonly Scope[] = ['cell', 'object', 'call', 'routine'];

export function slotOf(value: Value, scope: Scope): number {
  return value * SCOPES.length + SCOPES.indexOf(scope);
}
