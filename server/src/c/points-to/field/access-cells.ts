/**
 * Which loads and stores may overlap, for the checks. They follow scalars of every type, so these cells are the field
 * solution's and more: a variable, a member of a type, or the unnamed memory of a type, which each of the others joins
 * once its address is taken. All the scalars that can keep a pointer have one unnamed cell, since casts mix them.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Instruction, Value } from '../../ir/instructions.js';
import type { RecordShape, Shape } from '../../ir/shape.js';
import type { Routine } from '../../link/program.js';
import { ANY_CELL, type Cell, type Possible } from '../solution.js';
import type { FieldSolution } from './field-solution.js';
import { Addresses, type Named } from './file/addresses.js';
import { symbolsOf } from './file/system.js';
import { bodyKey } from './link/linked-file.js';
import { elementOf, type Layouts } from './memory/parts.js';
import { Kind } from './name-table.js';

/** What every answer rests on, and the answers so far. It is kept through the edits that leave the first as it is. */
class Revision {
  readonly numbers = new Map<string, Cell>();
  readonly known = new Map<string, Possible<Cell>>();
  readonly escaped: Possible<Cell>;
  readonly escapedSet: ReadonlySet<Cell>;

  constructor(
    readonly addressTaken: ReadonlySet<string>,
    readonly escapedKeys: ReadonlySet<string>,
  ) {
    this.escaped = this.cellsOf([...escapedKeys]);
    this.escapedSet = new Set(this.escaped.items);
  }

  cellsOf(keys: readonly string[]): Possible<Cell> {
    const { numbers } = this;
    const items = [...new Set(keys)].map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
    return { items: items.sort((a, b) => a - b), complete: true };
  }
}

export class AccessCells {
  readonly revision: Revision;
  readonly #layouts: Layouts;
  readonly #addresses = new Map<Routine, Addresses>();

  constructor(solution: FieldSolution, earlier: AccessCells | undefined) {
    this.#layouts = solution.linker.world.layouts;
    const addressTaken = new Set<string>();
    let symbols: [Routine['unit'], ReturnType<typeof symbolsOf>] | undefined;
    for (const routine of solution.program.routines) {
      if (symbols?.[0] !== routine.unit) symbols = [routine.unit, symbolsOf(routine.unit)];
      const addresses = new Addresses(routine.body, symbols[1], this.#layouts);
      this.#addresses.set(routine, addresses);
      for (const value of escapingValues(routine)) {
        const named = routine.body.instructions[value].kind === 'pointer' ? addresses.startOf(value) : undefined;
        if (named) addressTaken.add(keyOf(routine, named));
      }
    }
    const escaped = this.#escapedKeys(solution);
    const last = earlier?.revision;
    const isSame = last && isDeepStrictEqual([last.addressTaken, last.escapedKeys], [addressTaken, escaped]);
    this.revision = isSame ? last : new Revision(addressTaken, escaped);
  }

  get escaped(): Possible<Cell> {
    return this.revision.escaped;
  }

  isEscaped(cell: Cell): boolean {
    return this.revision.escapedSet.has(cell);
  }

  of(routine: Routine, address: Value, isWhole: boolean): Possible<Cell> {
    const addresses = this.#addresses.get(routine);
    const code = routine.body.instructions;
    let start = address;
    for (let step = code[start]; step.op === 'convert' && isWhole; step = code[start]) start = step.operand;
    const named = addresses?.named(start);
    const shape = named?.shape ?? addresses?.pointeeOf(address);
    const type = shape && elementOf(shape);
    if (!type || (type.kind === 'opaque' && !type.isRecord && !named)) return ANY_CELL;

    const { revision } = this;
    const own = named && keyOf(routine, named);
    const key = `${own} ${type.key} ${isWhole}`;
    let cells = revision.known.get(key);
    if (!cells) {
      const keys = this.#withUnnamed(own, type);
      if (isWhole && type.kind === 'record') this.#addMembers(type, keys, new Set());
      revision.known.set(key, (cells = revision.cellsOf(keys)));
    }
    return cells;
  }

  #withUnnamed(own: string | undefined, type: Shape): string[] {
    if (own === undefined) return [this.#unnamed(type)];
    return this.revision.addressTaken.has(own) ? [own, this.#unnamed(type)] : [own];
  }

  #unnamed(type: Shape): string {
    return this.#layouts.isCarrier(type) ? '*' : `*${type.id}`;
  }

  #addMembers(record: RecordShape, keys: string[], seen: Set<string>): void {
    if (seen.size === seen.add(record.key).size) return;
    record.members.forEach(({ shape }, index) => {
      const type = elementOf(shape);
      keys.push(...this.#withUnnamed(memberKey(record, index), type));
      if (type.kind === 'record') this.#addMembers(type, keys, seen);
    });
  }

  /** Unnamed memory, and the variables and records that outside code can write. */
  #escapedKeys(solution: FieldSolution): Set<string> {
    const { names } = solution.linker.world;
    const keys = new Set<string>();
    for (const { key, provider, symbol } of solution.program.entities) {
      const isOpen = provider === 'unknown' || provider === 'library';
      if (isOpen && symbol.shape.kind !== 'function') keys.add(key);
    }
    for (const { key } of solution.program.exposed) keys.add(key);
    const types = new Map(
      [...solution.links.files.values()].flatMap(({ summary }) => summary.types.map((type) => [type.key, type])),
    );
    for (const type of types.values()) {
      if (type.kind !== 'record' && solution.holds(names.cell({ shape: type }).written, Kind.Mark))
        keys.add(this.#unnamed(type));
      if (type.kind === 'record' && solution.holds(names.ofMembers(Kind.Filled, type), Kind.Mark))
        type.members.forEach((_, index) => keys.add(memberKey(type, index)));
    }
    return keys;
  }
}

/** The members of a union are one cell. */
function memberKey(record: RecordShape, index: number): string {
  return record.union ? record.id : `${record.id}.${record.members[index].name || index}`;
}

function keyOf({ unit, body, entities }: Routine, { root }: Named): string {
  if (root.op === 'member') return memberKey(root.record, root.member);
  return root.op === 'slot'
    ? `${bodyKey(unit, body.symbol)} ${root.slot}`
    : (entities.get(root.symbol)?.key ?? root.symbol);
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
