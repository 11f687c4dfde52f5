/**
 * Where the addresses of the memory's scalars are first put. The field solution says only that a pointer may lead into an
 * object, so this is what tells `&config.port` from `&config.limit` once they have been through memory. It only ranks.
 */
import type { Pause } from '../../../../analysis/language.js';
import type { Value } from '../../../ir/instructions.js';
import { VOID, type LayoutType, type TypeId } from '../../../ir/layout-type.js';
import type { Routine } from '../../../link/program.js';
import { addressesOf } from '../../field/access-cells.js';
import { namedCallee } from '../../field/link/sites.js';
import { elementOf } from '../../field/memory/parts.js';
import type { Point } from '../../refine/program/callers.js';
import { returnsOf, usersOf } from '../../refine/program/origins.js';
import { layoutTypeOf, type Referent } from '../../refine/referents.js';
import { bytes, OBJECT, viewOfMember } from './extents.js';
import { Evidence, type LayoutTest } from './layout-test.js';
import type { Memory } from './memory.js';

/** What is done with an address, in its own function and in those that it is passed to by name. */
interface Fate {
  /** The variables and members that it is stored in. */
  readonly homes: string[];
  /** It also goes where this does not follow. */
  isLoose: boolean;
}

export class AddressedScalars {
  /** The types of the scalars whose addresses are kept. `void` stands for memory with no type. */
  readonly #kept = new Set<TypeId>();
  /** Those of them whose addresses may be anywhere. */
  readonly #loose = new Set<TypeId>();
  /** The types of the other members of the same objects whose addresses are kept. */
  readonly #others = new Set<TypeId>();
  readonly #homes = new Set<string>();
  #isTaken: boolean;

  constructor(memory: Memory, layout: LayoutTest, routines: readonly Routine[], pause: Pause | undefined) {
    const isScalar = ({ type }: { type: LayoutType | undefined }): boolean => type?.kind !== 'record';
    this.#isTaken = memory.footprints.some(isScalar);
    for (const referent of memory.referents.filter(({ kind }) => kind !== 'variable' && kind !== 'slot'))
      for (const { type } of memory.footprintsOf(referent).filter(isScalar))
        this.#add(type, { homes: [], isLoose: true });
    for (const routine of routines) {
      pause?.();
      const { instructions } = routine.body;
      const addVariable = (referent: Referent, value: Value): void => {
        if (memory.footprintsOf(referent).some(isScalar)) this.#add(layoutTypeOf(referent), fateOf({ routine, value }));
      };
      instructions.forEachOf('slot', ({ slot }, value) => addVariable({ kind: 'slot', routine, slot }, value));
      instructions.forEachOf('symbol', ({ symbol }, value) => {
        const entity = routine.entities.get(symbol);
        if (entity?.isFunction === false) addVariable({ kind: 'variable', entity }, value);
      });
      instructions.forEachOf('member', ({ record, member }, value) => {
        const type = elementOf(record.members[member].layout);
        const view = type.kind === 'record' ? undefined : viewOfMember(routine, value);
        const fate =
          view && layout.fit(view, OBJECT).byField === Evidence.Likely ? fateOf({ routine, value }) : undefined;
        if (!view || !fate) return;
        if (layout.fit(view, bytes(view.size)).byField === Evidence.Likely) this.#add(type, fate);
        else this.#others.add(type.id);
      });
    }
  }

  /** If not, only a cast of a whole object can lead a pointer to a scalar into the memory. */
  get isTaken(): boolean {
    return this.#isTaken;
  }

  /** Whether a pointer that may lead into one of the objects is likely to lead to the part that is meant. */
  isLikely({ routine, value }: Point, pointee: LayoutType): boolean {
    const isIn = (types: ReadonlySet<TypeId>): boolean => types.has(pointee.id) || types.has(VOID);
    if (pointee.id === VOID || !isIn(this.#kept)) return false;
    const step = routine.body.instructions.at(value);
    const home = step.op === 'load' ? homeOf(routine, step.address) : undefined;
    return (home !== undefined && this.#homes.has(home)) || (isIn(this.#loose) && !this.#others.has(pointee.id));
  }

  #add(type: LayoutType | undefined, fate: Fate | undefined): void {
    if (!fate) return;
    const id = type ? elementOf(type).id : VOID;
    this.#isTaken = true;
    this.#kept.add(id);
    if (fate.isLoose) this.#loose.add(id);
    for (const home of fate.homes) this.#homes.add(home);
  }
}

function homeOf(routine: Routine, address: Value): string | undefined {
  const root = addressesOf(routine).named(address)?.root;
  if (root?.op === 'member') return root.record.union ? root.record.id : `${root.record.id}.${root.member}`;
  if (root?.op === 'slot') return `${root.slot} ${routine.key}`;
  return root && routine.entities.get(root.symbol)?.key;
}

/** Undefined if no more is done with the address than to read or write through it where it is made. */
function fateOf(start: Point): Fate | undefined {
  const fate: Fate = { homes: [], isLoose: false };
  const reached = new Map<string, Point>();
  const reach = (routine: Routine, value: Value): void => {
    if (value >= 0 && !reached.has(`${value} ${routine.key}`))
      reached.set(`${value} ${routine.key}`, { routine, value });
  };
  let isPassed = false;
  reach(start.routine, start.value);
  for (const { routine, value } of reached.values()) {
    fate.isLoose ||= returnsOf(routine.body).some((exit) => exit.value === value);
    for (const user of usersOf(routine, value)) {
      const step = routine.body.instructions.at(user);
      if (['convert', 'element', 'phi', 'binary'].includes(step.op) && step.kind !== 'integer') reach(routine, user);
      if (step.op === 'store' && step.value === value) {
        const home = homeOf(routine, step.address);
        if (home === undefined) fate.isLoose = true;
        else fate.homes.push(home);
      }
      if (step.op !== 'call') continue;
      isPassed = true;
      const callee = namedCallee(routine, step);
      fate.isLoose ||=
        callee === undefined ||
        callee.provider === 'unknown' ||
        (callee.provider === 'source' && step.signature.variadic);
      for (const inner of callee?.routines ?? [])
        reach(inner, inner.body.instructions.parameter(step.arguments.indexOf(value)));
    }
  }
  return isPassed || fate.isLoose || fate.homes.length > 0 ? fate : undefined;
}
