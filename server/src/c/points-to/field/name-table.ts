/** What files agree on: a name for each variable, source and selector, which is the same in any thread and after any edit. */
import type { Selector, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { Tags } from './tags.js';

/** The comment on each says what a name's `id`, `index` and `type` are. */
export const Kind = {
  // Variables and sources of one body. The id is its symbol, and an instruction goes by its tag.
  /** An index from `localIndex`. */
  Local: 0,
  /** The cell of a scalar local that lives in memory; the slot. */
  SlotCell: 1,
  /** The object of a slot, a string literal, or a call that may allocate; the slot or the instruction. */
  Slot: 2,
  String: 3,
  Block: 4,
  /** Goes with a mark, and says which instruction made it. */
  Boundary: 5,
  /** The bytes of a `Block`, as a region. */
  BlockRegion: 6,

  // Those of a function or variable. The id is its symbol.
  /** The cell of a scalar, or of all the scalars of an array. */
  VariableCell: 7,
  Variable: 8,
  /** Holds a function. The linker fills it, since only it knows the definition. */
  Address: 9,
  Parameter: 10,
  Result: 11,
  /** All the `...` arguments, and the `va_list` that leads to them. */
  Extras: 12,
  ArgumentList: 13,
  /** Holds a mark if the function has no body. */
  Bodiless: 14,
  /** The marks of the outside code that can use it. */
  Callers: 15,
  /** What outside code passes to a callback by rule *together*: twice the parameter, and 1 more for its marks. */
  Paired: 16,
  /** The type is its signature, and the index has `FunctionFlag`s. */
  Function: 17,

  // Those of a type. The id is a `TypeId`.
  /** The id has the member's name too. */
  MemberCell: 18,
  UnnamedCell: 19,
  /** The id is one of those two cells'. What may be written to it under another type; with index 1, as a `void *`. */
  Inlet: 20,
  /** The regions and marks that are used as the type. */
  Viewed: 21,
  /** The id is a layout's key. Those of its `Viewed` that begin like it; with index 1, the marks. */
  Meeting: 22,
  /** What may be in every pointer of a record, or in any unnamed pointer, though no store is seen to put it there. */
  Filled: 23,
  /** The marks of the outside code that can read the record. */
  Shown: 24,
  /** The pointers of the type that outside code has been given. */
  Held: 25,
  /** What an access at a computed offset finds in the record, and leaves there; an `Access`. */
  ReadByOffset: 26,
  WrittenByOffset: 27,
  /** The regions that lie in the room of an object of the type, or in a block. */
  Stored: 28,
  /** The regions that unnamed stores of the type go through. Index 1 is an empty set that flows wherever they write. */
  StoredThrough: 29,
  /** No id. The regions that bytes of unknown type are copied to. */
  CopiedInto: 30,
  /** No id. The type, and the offset in it. */
  Region: 31,

  // The rest.
  Null: 32,
  /** An integer that is not an address. */
  Number: 33,
  /** Memory of the C library. */
  Library: 34,
  /** Stands for what the analysis cannot name, and so makes an answer incomplete. The id is a `Mark`; the type, if any, its record. */
  Mark: 35,
  /** What the code of a mark has been given, and the functions among all that; with index 1, by rule *together*. */
  Given: 36,
  Callbacks: 37,
  /** The id is a `SelectorName`. */
  Selector: 38,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

/**
 * A pointer made from a number, a fixed address, code that could not be read, a function with no body (and `dlsym`), and
 * the unseen users of what the program exports.
 */
export type Mark = 'number' | 'address' | 'unread' | 'bodiless' | 'export';

/** The index of a mark that stands for user data: a number that has been kept in a `void *`, or what a callback gets. */
export const USER_DATA = 1;

const KINDS = 64;

export interface Name {
  readonly kind: Kind;
  readonly id: string;
  readonly index: number;
  readonly type: LayoutType | undefined;
}

export function isOfBody(kind: Kind): boolean {
  return kind <= Kind.BlockRegion;
}

/** Whether the index is an instruction. */
export function isOfInstruction(kind: Kind): boolean {
  return kind >= Kind.String && kind <= Kind.BlockRegion;
}

/** The side of a cell that loads read, which takes in the cells that overlap it. */
export function isReadCell({ kind, index }: Name): boolean {
  return (kind === Kind.MemberCell || kind === Kind.UnnamedCell) && index === 1;
}

export function isOfSymbol(kind: Kind): boolean {
  return kind > Kind.BlockRegion && kind <= Kind.Function;
}

export function isMark({ kind }: Name): boolean {
  return kind === Kind.Mark;
}

/** Whether it is the mark of code that can call what it is given, and hand it back. */
export function isMarkOfCode({ kind, id }: Name): boolean {
  return kind === Kind.Mark && id !== 'number' && id !== 'address';
}

/** Objects are most of the sources, and no constraint depends on where they go, so they are found on demand. */
const OBJECTS: ReadonlySet<Kind> = new Set([Kind.Slot, Kind.String, Kind.Block, Kind.Variable, Kind.Boundary]);
const SOURCES: ReadonlySet<Kind> = new Set([
  ...OBJECTS,
  ...[Kind.BlockRegion, Kind.ArgumentList, Kind.Function, Kind.Region],
  ...[Kind.Null, Kind.Number, Kind.Library, Kind.Mark],
]);

/** By id, and then by index and kind. */
type ById = Map<string, Map<number, SetExpr | Selector>>;

/**
 * What stores put in a cell, and what loads find there: that, and what is written to each cell that overlaps it. With
 * one set for both, overlap would be transitive, and a few unions would make one cell of all.
 */
export interface CellSets {
  readonly written: SetVariable;
  readonly read: SetVariable;
}

/** What a table needs of a universe. */
interface Maker {
  variable(sort: 'set'): SetExpr;
  constant(name: undefined, options: { onDemand: boolean; generative: boolean }): SetExpr;
}

/** One expression or selector for each name, in one universe. */
export class NameTable {
  readonly tags = new Tags();
  readonly #byId: ById = new Map();
  readonly #byType = new Map<string, ById>();
  /** A short cut to the commonest names, whose ids would each be a new string. */
  readonly memberCells = new Map<LayoutType, Map<string | undefined, CellSets>>();
  readonly #ofExpr: (Name | undefined)[] = [];
  readonly #ofSelector = new Map<number, Name>();

  constructor(
    private readonly universe: Maker,
    private readonly makeSelector: (name: Name) => Selector,
  ) {}

  get size(): number {
    return this.#ofExpr.length;
  }

  get(kind: Kind, id: string, index = 0, type?: LayoutType): SetExpr | Selector {
    let byId = type ? this.#byType.get(type.key) : this.#byId;
    if (!byId) this.#byType.set((type as LayoutType).key, (byId = new Map()));
    let parts = byId.get(id);
    if (!parts) byId.set(id, (parts = new Map()));
    let part = parts.get(index * KINDS + kind);
    if (part === undefined) parts.set(index * KINDS + kind, (part = this.#make({ kind, id, index, type })));
    return part;
  }

  /** The variables whose names pass the test. */
  variables(isWanted: (name: Name) => boolean): SetVariable[] {
    const variables: SetVariable[] = [];
    this.#ofExpr.forEach((name, expr) => {
      if (name && !SOURCES.has(name.kind) && isWanted(name)) variables.push(expr as SetVariable);
    });
    return variables;
  }

  /** The variables and sources of a body or a symbol. */
  partsOf(key: string): SetExpr[] {
    return [...(this.#byId.get(key)?.values() ?? [])] as SetExpr[];
  }

  /** Undefined for an expression that the solver made. */
  nameOf(expr: number): Name | undefined {
    return this.#ofExpr[expr];
  }

  nameOfSelector({ id }: { readonly id: number }): Name | undefined {
    return this.#ofSelector.get(id);
  }

  #make(name: Name): SetExpr | Selector {
    const { universe } = this;
    if (name.kind === Kind.Selector) {
      const selector = this.makeSelector(name);
      this.#ofSelector.set(selector.id, name);
      return selector;
    }
    const traits = { onDemand: OBJECTS.has(name.kind), generative: isOfBody(name.kind) || isOfSymbol(name.kind) };
    const expr = SOURCES.has(name.kind) ? universe.constant(undefined, traits) : universe.variable('set');
    while (this.#ofExpr.length < expr) this.#ofExpr.push(undefined);
    this.#ofExpr[expr] = name;
    return expr;
  }
}
