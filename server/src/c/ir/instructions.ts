/**
 * The instructions that C is lowered to, in SSA form.
 *
 * A scalar local whose address is never taken is a value; everything else lives in memory. A struct or union is never
 * a value: an expression of such a type is the address of its contents. An argument is passed as that address and the
 * callee copies it into a slot; a result is returned as an address and the caller copies it.
 */
import type { FunctionLayout, RecordLayout, LayoutType } from './layout-type.js';

/** An index into `Body.instructions`: the instruction that computes the value. */
export type Value = number;
/** An index into `Body.blocks`. */
export type BlockId = number;
/** An index into the body's `Places`. Instructions hold no positions, so moving text leaves them equal. */
export type Place = number;

/** A `word` is an integer wide enough to hold a pointer. The address that stands for a record is a `pointer`. */
export type ValueKind = 'pointer' | 'word' | 'integer' | 'float' | 'none';

interface Base {
  readonly kind: ValueKind;
  /** The expression that this instruction computes. */
  readonly place: Place;
}

/** An integer, or with kind `pointer` an absolute address, 0 being null. `value` is absent if not exactly known. */
export interface Constant extends Base {
  readonly op: 'constant';
  readonly value: number | undefined;
  /** What lies at a fixed address. Absent for a number, null, a label, and a marker such as `(void *) -1`. */
  readonly pointee: LayoutType | undefined;
}

/** A local that nothing has set. */
export interface Undefined extends Base {
  readonly op: 'undefined';
}

/** The result of code that could not be understood. */
export interface Unknown extends Base {
  readonly op: 'unknown';
  readonly isAssembly: boolean;
  readonly pointee: LayoutType | undefined;
}

export interface Parameter extends Base {
  readonly op: 'parameter';
  readonly index: number;
}

/** The address of a function, or of a variable with static storage. */
export interface SymbolAddress extends Base {
  readonly op: 'symbol';
  /** A `CSymbol.id`. */
  readonly symbol: string;
}

/** The address of `Body.slots[slot]`. */
export interface SlotAddress extends Base {
  readonly op: 'slot';
  readonly slot: number;
}

export interface StringAddress extends Base {
  readonly op: 'string';
  /** As written, quotes included, cut short if long. */
  readonly text: string;
}

/** `&base->member`. It reads nothing. Each step of `a.b.c`, and each anonymous member on the way, is one of these. */
export interface MemberAddress extends Base {
  readonly op: 'member';
  readonly base: Value;
  readonly record: RecordLayout;
  /** An index into `record.members`. */
  readonly member: number;
}

/** `base + index` or `base - index`, in elements. An array decays to its own address, with no instruction. */
export interface ElementAddress extends Base {
  readonly op: 'element';
  readonly base: Value;
  /** A `constant` whenever the index is a constant expression, `offsetof` in any spelling included. */
  readonly index: Value;
  readonly backwards: boolean;
  readonly element: LayoutType;
}

export interface Load extends Base {
  readonly op: 'load';
  readonly address: Value;
  readonly layout: LayoutType;
  /** What a loaded pointer points to. */
  readonly pointee: LayoutType | undefined;
  readonly volatile: boolean;
}

export interface Store extends Base {
  readonly op: 'store';
  readonly address: Value;
  readonly value: Value;
  readonly layout: LayoutType;
}

/** Assigns a whole record or array. */
export interface CopyMemory extends Base {
  readonly op: 'copy';
  readonly to: Value;
  readonly from: Value;
  readonly layout: LayoutType;
}

/** Comes before the stores of an initialiser that leaves some part of the object out, which makes that part zero. */
export interface ZeroMemory extends Base {
  readonly op: 'zero';
  readonly address: Value;
  readonly layout: LayoutType;
}

/**
 * A conversion, written or implied, that changes the layout type. A null pointer constant becomes a `constant` instead,
 * and a conversion to `_Bool` becomes `!= 0`.
 */
export interface Convert extends Base {
  readonly op: 'convert';
  readonly operand: Value;
  readonly from: LayoutType;
  readonly to: LayoutType;
  /** What the operand and the result point to, where they are pointers. */
  readonly fromPointee: LayoutType | undefined;
  readonly pointee: LayoutType | undefined;
}

/** `!x` is `x == 0`. */
export interface Unary extends Base {
  readonly op: 'unary';
  readonly operator: '-' | '~';
  readonly operand: Value;
}

export type BinaryOperator =
  '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^' | '==' | '!=' | '<' | '<=' | '>' | '>=';

/** Arithmetic on numbers, a comparison, or the distance between two pointers. `&&`, `||` and `?:` are branches. */
export interface Binary extends Base {
  readonly op: 'binary';
  readonly operator: BinaryOperator;
  readonly left: Value;
  readonly right: Value;
  readonly unsigned: boolean;
}

/** One operand for each of the block's predecessors, in their order. */
export interface Phi extends Base {
  readonly op: 'phi';
  readonly operands: readonly Value[];
}

/** Its place is the callee expression. */
export interface CallInstruction extends Base {
  readonly op: 'call';
  /** A `symbol` instruction in a direct call. */
  readonly callee: Value;
  /** False only if the callee expression is a function's own name, perhaps in brackets. */
  readonly indirect: boolean;
  readonly signature: FunctionLayout;
  readonly arguments: readonly Value[];
  /** What a returned pointer points to. */
  readonly pointee: LayoutType | undefined;
  /** The `T` of a `sizeof` of type `T` that an argument spells: the first record if any, else the first. */
  readonly measured: LayoutType | undefined;
}

/**
 * A pointer to the function's `...` arguments. `va_list` is a plain pointer: `va_start` assigns this to it, and
 * `va_copy` is an assignment.
 */
export interface VariadicStart extends Base {
  readonly op: 'va-start';
}

/** `va_arg`, given the value of the list. */
export interface VariadicArgument extends Base {
  readonly op: 'va-arg';
  readonly list: Value;
  readonly layout: LayoutType;
  readonly pointee: LayoutType | undefined;
}

/** Inline assembly, or a statement that could not be understood, gets hold of a value. What it sets is `unknown`. */
export interface Escape extends Base {
  readonly op: 'escape';
  readonly isAssembly: boolean;
  readonly operand: Value;
}

export type Instruction =
  | Constant
  | Undefined
  | Unknown
  | Parameter
  | SymbolAddress
  | SlotAddress
  | StringAddress
  | MemberAddress
  | ElementAddress
  | Load
  | Store
  | CopyMemory
  | ZeroMemory
  | Convert
  | Unary
  | Binary
  | Phi
  | CallInstruction
  | VariadicStart
  | VariadicArgument
  | Escape;

export interface SwitchCase {
  readonly low: number;
  readonly high: number;
  readonly target: BlockId;
}

/** How a block ends. A `branch` takes `then` when its condition is not zero; `any` is a computed `goto`. */
export type Exit = { readonly place: Place } & (
  | { readonly op: 'jump'; readonly target: BlockId }
  | { readonly op: 'branch'; readonly condition: Value; readonly then: BlockId; readonly otherwise: BlockId }
  | { readonly op: 'switch'; readonly value: Value; readonly cases: readonly SwitchCase[]; readonly otherwise: BlockId }
  | { readonly op: 'any'; readonly targets: readonly BlockId[] }
  | { readonly op: 'return'; readonly value: Value | undefined }
  | { readonly op: 'unreachable' }
);

export interface Block {
  /** In order of execution, phis first. */
  readonly instructions: readonly Value[];
  readonly predecessors: readonly BlockId[];
  readonly exit: Exit;
}
