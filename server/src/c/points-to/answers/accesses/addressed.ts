/**
 * Which of the memory's scalars a pointer can lead to with no cast. The field solution says only that a pointer leads
 * into an object, so this is what tells `&config.port` from `&config.limit` once they have been through memory.
 */
import type { Pause } from '../../../../analysis/language.js';
import type { Value } from '../../../ir/instructions.js';
import { VOID, type LayoutType, type TypeId } from '../../../ir/layout-type.js';
import type { Routine } from '../../../link/program.js';
import { addressesOf } from '../../field/access-cells.js';
import { elementOf } from '../../field/memory/parts.js';
import type { Point } from '../../refine/program/callers.js';
import { returnsOf, usersOf } from '../../refine/program/origins.js';
import { bytes, OBJECT, viewOfMember } from './extents.js';
import { Evidence, type LayoutTest } from './layout-test.js';
import type { Memory } from './memory.js';

export class AddressedScalars {
  /** The types of the scalars that are meant. `void` stands for memory with no type. */
  readonly #meant: Set<TypeId>;
  /** Those of the other members of the same objects whose addresses are taken. */
  readonly #others = new Set<TypeId>();
  /** The variables and records in which an address that is meant is stored. */
  readonly #homes = new Set<string>();

  constructor(memory: Memory, layout: LayoutTest, routines: readonly Routine[], pause: Pause | undefined) {
    this.#meant = new Set(memory.footprints.flatMap(({ type }) => (type?.kind === 'record' ? [] : (type?.id ?? VOID))));
    for (const routine of routines) {
      pause?.();
      routine.body.instructions.forEachOf('member', ({ record, member }, value) => {
        const type = elementOf(record.members[member].layout);
        const view = type.kind === 'record' ? undefined : viewOfMember(routine, value);
        const stores =
          view && layout.fit(view, OBJECT).byField === Evidence.Likely ? storesOf(routine, value) : undefined;
        if (!view || !stores) return;
        const isMeant = layout.fit(view, bytes(view.size)).byField === Evidence.Likely;
        (isMeant ? this.#meant : this.#others).add(type.id);
        for (const address of isMeant ? stores : []) this.#homes.add(homeOf(routine, address) ?? '');
      });
    }
  }

  get isEmpty(): boolean {
    return this.#meant.size === 0;
  }

  /** Whether a pointer that leads into one of the objects is likely to lead to the part that is meant. */
  isLikely({ routine, value }: Point, pointee: LayoutType): boolean {
    if (pointee.id === VOID || !(this.#meant.has(pointee.id) || this.#meant.has(VOID))) return false;
    const step = routine.body.instructions.at(value);
    const home = step.op === 'load' ? homeOf(routine, step.address) : undefined;
    return !this.#others.has(pointee.id) || (home !== undefined && this.#homes.has(home));
  }
}

function homeOf(routine: Routine, address: Value): string | undefined {
  const root = addressesOf(routine).named(address)?.root;
  if (root?.op === 'member') return root.record.union ? root.record.id : `${root.record.id}.${root.member}`;
  return root?.op === 'symbol' ? routine.entities.get(root.symbol)?.key : undefined;
}

/** Where a member's address is stored. Undefined if no more is done with it than to read or write through it. */
function storesOf(routine: Routine, member: Value): Value[] | undefined {
  const { instructions } = routine.body;
  const [addresses, stores] = [new Set([member]), [] as Value[]];
  let isPassed = false;
  for (const address of addresses) {
    for (const user of usersOf(routine, address)) {
      const step = instructions.at(user);
      if (step.op === 'call') isPassed = true;
      else if (step.op === 'store' && step.value === address) stores.push(step.address);
      else if (['convert', 'element', 'phi', 'binary'].includes(step.op)) addresses.add(user);
    }
  }
  const isHandedOn = isPassed || stores.length > 0 || returnsOf(routine.body).some(({ value }) => addresses.has(value));
  return isHandedOn ? stores : undefined;
}
