/** The variables, sources and selectors of the field solution, as one file's code refers to them. */
import type { Selector, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { Value } from '../../ir/instructions.js';
import type { FunctionLayout, LayoutType } from '../../ir/layout-type.js';
import type { Access } from './memory/access.js';
import { cellIdOf, isFunctionMember, type Part } from './memory/parts.js';
import {
  isOfBody,
  isOfInstruction,
  isOfSymbol,
  Kind,
  type CellSets,
  type Mark,
  type Name,
  type NameTable,
} from './name-table.js';
import { SELECTORS, type SelectorName } from './selector-names.js';

/** An instruction has several variables. That of a call's argument `i` is `Argument + i`. */
export const Role = {
  Value: 0,
  Deferred: 1,
  Operand: 2,
  Step: 3,
  Punned: 4,
  Callee: 5,
  Kept: 6,
  /** What a selector is applied to, where `Operand` is taken. */
  SecondOperand: 7,
  Argument: 8,
} as const;
const ROLES = 32;

/** Arguments past the last role share it. */
export function localIndex(value: Value, role: number): number {
  return value * ROLES + Math.min(role, ROLES - 1);
}

export function roleOfLocal({ index }: Name): number {
  return index % ROLES;
}

/** How the linker tells a file's symbols and bodies from those of other files. */
export interface Scope {
  ofSymbol(symbol: string): string;
  ofBody(symbol: string): string;
}

const UNLINKED: Scope = { ofSymbol: (symbol) => symbol, ofBody: (symbol) => symbol };

type Plain = typeof Kind.Null | typeof Kind.Number | typeof Kind.Library;

export class Names {
  constructor(
    readonly table: NameTable,
    private readonly scope = UNLINKED,
  ) {}

  /** What another table calls `name`. */
  translate({ kind, id, index, type }: Name): SetExpr | Selector {
    const key = this.#scoped(kind, id);
    return this.table.get(kind, key, this.#tagged(kind, key, index), type);
  }

  variable(kind: Kind, id: string, index = 0): SetVariable {
    const key = this.#scoped(kind, id);
    return this.table.get(kind, key, this.#tagged(kind, key, index)) as SetVariable;
  }

  source(kind: Plain): SetExpr;
  source(kind: Kind, id: string, index?: number): SetExpr;
  source(kind: Kind, id = '', index = 0): SetExpr {
    return this.variable(kind, id, index);
  }

  /** One that is made as a pointer to a record keeps that type. */
  mark(mark: Mark, pointee?: LayoutType): SetExpr {
    return this.table.get(Kind.Mark, mark, 0, pointee?.kind === 'record' ? pointee : undefined) as SetExpr;
  }

  local(body: string, value: Value, role: number = Role.Value): SetVariable {
    return this.variable(Kind.Local, body, localIndex(value, role));
  }

  cell(part: Part): CellSets {
    const { owner, member } = part;
    if (!owner) return this.cellOf(Kind.UnnamedCell, cellIdOf(part));
    let cells = this.table.memberCells.get(owner);
    if (!cells) this.table.memberCells.set(owner, (cells = new Map()));
    let cell = cells.get(member);
    if (!cell) cells.set(member, (cell = this.cellOf(Kind.MemberCell, cellIdOf(part))));
    return cell;
  }

  /** What a record's `Filled` or `Shown` does to its members. By rule *handle*, that is less for a private one. */
  ofMembers(kind: typeof Kind.Filled | typeof Kind.Shown, record: LayoutType): SetVariable {
    return this.variable(kind, record.id, Number(record.kind === 'record' && record.isPrivate));
  }

  /** Where a value goes that is only thought to be written over the cell. Rule *own type* sorts it. */
  inlet(part: Part): SetVariable {
    const { layout } = part;
    if (layout.kind !== 'pointer' || layout.to === 'void') return this.cell(part).read;
    return this.variable(Kind.Inlet, cellIdOf(part));
  }

  /** The same for `*(void **) object = value`, where the code does not show the object's type. */
  inletAsVoid(part: Part): SetVariable {
    return isFunctionMember(part) ? this.variable(Kind.Inlet, cellIdOf(part), 1) : this.inlet(part);
  }

  /** Rule *own type*, as a selector. Undefined for `void *` and integers, which take anything. */
  fitting(type: LayoutType): Selector | undefined {
    if (type.kind !== 'pointer' || type.to === 'void') return undefined;
    if (type.to === 'function') return this.selector('fitsFunction', type.pointee);
    return this.selector(type.to === 'record' ? 'fitsRecord' : 'fitsData');
  }

  cellOf(kind: Kind, id: string, index = 0): CellSets {
    return { written: this.variable(kind, id, 2 * index), read: this.variable(kind, id, 2 * index + 1) };
  }

  byOffset(way: 'read' | 'write', record: LayoutType, kind: Access): SetVariable {
    return this.variable(way === 'read' ? Kind.ReadByOffset : Kind.WrittenByOffset, record.id, kind);
  }

  region(type: LayoutType, offset: number): SetExpr {
    return this.table.get(Kind.Region, '', offset, type) as SetExpr;
  }

  selector(name: SelectorName, type?: LayoutType, index = 0): Selector {
    return this.table.get(Kind.Selector, name, index, type) as Selector;
  }

  /** `argument` is for the selector of that name. */
  callSelector(name: SelectorName, signature: FunctionLayout, count: number, argument = 0): Selector {
    return this.selector(name, signature, count * count + argument);
  }

  #tagged(kind: Kind, body: string, index: number): number {
    const { tags } = this.table;
    if (kind === Kind.Local) return localIndex(tags.tagOf(body, Math.floor(index / ROLES)), index % ROLES);
    return isOfInstruction(kind) ? tags.tagOf(body, index) : index;
  }

  #scoped(kind: Kind, id: string): string {
    return isOfBody(kind) ? this.scope.ofBody(id) : isOfSymbol(kind) ? this.scope.ofSymbol(id) : id;
  }
}

/** What `callSelector` was given. */
export function callOfSelector({ type, index }: Name): { signature: FunctionLayout; count: number; argument: number } {
  const count = Math.floor(Math.sqrt(index));
  return { signature: type as FunctionLayout, count, argument: index - count * count };
}

export function traitsOfSelector({ id }: Name): (typeof SELECTORS)[SelectorName] {
  return SELECTORS[id as SelectorName];
}
