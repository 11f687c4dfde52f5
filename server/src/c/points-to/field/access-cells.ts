/**
 * Which loads and stores may overlap, for the checks. They follow scalars of every type, so these cells are the field
 * solution's and more: a variable, a member of a type, or the unnamed memory of a type, which each of the others joins
 * once its address is taken. All the scalars that can keep a pointer have one unnamed cell, since casts mix them.
 */
import { areEqual, remembered } from '../../../analysis/collections.js';
import { InvertedIndex } from '../../../analysis/queries/inverted-index.js';
import { memo, single } from '../../../analysis/queries/memo.js';
import type { Instruction, Value } from '../../ir/instructions.js';
import type { RecordLayout, LayoutType } from '../../ir/layout-type.js';
import { isModel, perCode, routinesThat, type Entity, type Routine } from '../../link/program.js';
import { Stratum } from '../../strata.js';
import { ANY_CELL, type Cell, type Cells, type Extent } from '../solution.js';
import type { FieldSolution } from './field-solution.js';
import { Addresses, type Named } from './file/addresses.js';
import { layoutsFor } from './file/system.js';
import { elementOf, type Layouts } from './memory/parts.js';
import { Kind } from './name-table.js';

export const addressesOf = perCode(
  ({ body, home }) => new Addresses(body, home.symbols, layoutsFor(home.unit.pointerSize)),
);

/** A named cell, and the variable or record that it is of. */
interface Holder {
  readonly key: string;
  readonly owner: Entity | RecordLayout | undefined;
}

/** What the code shows of an access. */
interface Spot {
  readonly own: Holder | undefined;
  readonly type: LayoutType;
  readonly isWhole: boolean;
}

const ANY_POINTER = '*';
const ANYWHERE: Extent = () => ANY_CELL;

export class AccessCells {
  readonly #layouts: Layouts;
  readonly #numbers = new Map<string, Cell>();
  readonly #spots = new Map<Holder['owner'], Map<string, Extent>>();
  readonly #addressTaken: InvertedIndex<Routine, string>;
  readonly #cellsOf: (spot: Spot) => Cells;
  readonly #hasUnknownPointers: () => boolean;

  constructor(private readonly solution: FieldSolution) {
    const { program, linker } = solution;
    const { engine } = program;
    this.#layouts = linker.world.layouts;
    const written = routinesThat(program, (routine) => !isModel(routine));
    this.#addressTaken = new InvertedIndex(engine, Stratum.Code, written, (routine, add) => {
      const named = escapingValues(routine).map((value) =>
        routine.body.instructions.kindOf(value) === 'pointer' ? addressesOf(routine).startOf(value) : undefined,
      );
      for (const key of new Set(named.flatMap((each) => (each ? holderOf(routine, each).key : [])))) add(key, routine);
    });
    this.#cellsOf = memo(engine, Stratum.Refined, (spot) => this.#gather(spot), {
      equals: (a, b) => a.isEscaped === b.isEscaped && areEqual(a.items, b.items),
    });
    this.#hasUnknownPointers = single(engine, Stratum.Code, () =>
      [...linker.types.scalars].some((id) =>
        solution.holds(linker.world.names.cellOf(Kind.UnnamedCell, id).written, Kind.Mark),
      ),
    );
  }

  /** It holds for as long as the routine's code does. */
  extentAt(routine: Routine, address: Value, isWhole: boolean): Extent {
    const addresses = addressesOf(routine);
    const code = routine.body.instructions;
    let start = address;
    for (let step = code.at(start); step.op === 'convert' && isWhole; step = code.at(start)) start = step.operand;
    const named = addresses.named(start);
    const layout = named?.layout ?? addresses.pointeeOf(address);
    const type = layout && elementOf(layout);
    if (!type || (type.kind === 'opaque' && !type.isRecord && !named)) return ANYWHERE;
    const own = named && holderOf(routine, named);
    const spots = remembered(this.#spots, own?.owner, () => new Map<string, Extent>());
    return remembered(spots, `${own?.key} ${type.key} ${isWhole}`, () =>
      this.#cellsOf.bind(this, { own, type, isWhole }),
    );
  }

  #gather({ own, type, isWhole }: Spot): Cells {
    const [keys, opened] = [new Set<string>(), new Set<string>()];
    let isEscaped = false;
    const parts: [Holder | undefined, LayoutType][] = [[own, type]];
    for (const [holder, layout] of parts) {
      if (holder) keys.add(holder.key);
      if (!holder || this.#addressTaken.has(holder.key))
        keys.add(this.#layouts.isCarrier(layout) ? ANY_POINTER : `*${layout.id}`);
      isEscaped ||= holder?.owner !== undefined && this.#isEscaped(holder.owner);
      if (!isWhole || layout.kind !== 'record' || opened.size === opened.add(layout.key).size) continue;
      layout.members.forEach((member, index) => parts.push([memberHolder(layout, index), elementOf(member.layout)]));
    }
    const items = [...keys].map((key) => remembered(this.#numbers, key, () => this.#numbers.size));
    isEscaped ||= keys.has(ANY_POINTER) && this.#hasUnknownPointers();
    return { items: items.sort((a, b) => a - b), complete: true, isEscaped };
  }

  /** Whether outside code can write it. */
  #isEscaped(owner: Entity | RecordLayout): boolean {
    const { solution } = this;
    if ('members' in owner) return solution.holds(solution.linker.world.names.ofMembers(Kind.Filled, owner), Kind.Mark);
    return owner.isExposed || (!owner.isFunction && (owner.provider === 'unknown' || owner.provider === 'library'));
  }
}

/** The members of a union are one cell. */
function memberHolder(record: RecordLayout, index: number): Holder {
  return { key: record.union ? record.id : `${record.id}.${record.members[index].name || index}`, owner: record };
}

function holderOf({ key, entities }: Routine, { root }: Named): Holder {
  if (root.op === 'member') return memberHolder(root.record, root.member);
  if (root.op === 'slot') return { key: `${key} ${root.slot}`, owner: undefined };
  const owner = entities.get(root.symbol);
  return { key: owner?.key ?? root.symbol, owner };
}

/** The values that are handed on, and not just read or written through. */
function escapingValues({ body }: Routine): Value[] {
  const results = body.blocks.flatMap(({ exit }) => (exit.op === 'return' ? (exit.value ?? []) : []));
  return [...results, ...body.instructions.flatMap(handedOn)];
}

function handedOn(step: Instruction): readonly Value[] | Value {
  if (step.op === 'call') return step.arguments;
  if (step.op === 'phi') return step.operands;
  if (step.op === 'convert' || step.op === 'escape') return step.operand;
  return step.op === 'store' ? step.value : [];
}
