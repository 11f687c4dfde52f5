/**
 * A C type as the analyses need it: its layout, without qualifiers or typedefs. Layout types hold no cycles, and two with
 * the same `key` are interchangeable, whichever file or thread made them.
 */
export type LayoutType = OpaqueLayout | NumberLayout | PointerLayout | ArrayLayout | RecordLayout | FunctionLayout;

/**
 * Which type it is, whatever a file knows of its layout, so an edit to a struct's members changes no id. Integers of
 * one size have one id, as do arrays of any length.
 */
export type TypeId = string;

export const VOID: TypeId = 'v';
export const BOOLEAN: TypeId = 'b';

export function pointerTo(pointee: TypeId): TypeId {
  return `*${pointee}`;
}

interface LayoutBase {
  readonly id: TypeId;
  /** Short, and equal exactly when all the other fields are. */
  readonly key: string;
  /** For people only: `unsigned long`, `struct node *`. An untagged record goes by its first typedef name. */
  readonly name: string;
  /** In bytes; 0 when unknown. */
  readonly size: number;
}

/** `void`, an incomplete record, or a type that could not be understood. */
export interface OpaqueLayout extends LayoutBase {
  readonly kind: 'opaque';
  readonly isRecord: boolean;
}

/** Enumerations and `_Bool` are integers; complex numbers and vectors are floats. */
export interface NumberLayout extends LayoutBase {
  readonly kind: 'integer' | 'float';
  readonly signed: boolean;
}

export interface PointerLayout extends LayoutBase {
  readonly kind: 'pointer';
  /** `bytes` is any of the `char` types. */
  readonly to: 'void' | 'bytes' | 'function' | 'record' | 'other';
  /** Records in it are opaque, which cuts the cycles. Their ids lead to their layouts. */
  readonly pointee: LayoutType;
}

export interface ArrayLayout extends LayoutBase {
  readonly kind: 'array';
  readonly element: LayoutType;
  /** 0 for a flexible, variable or unknown length. */
  readonly length: number;
}

export interface Member {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  /** In bytes; for a bit-field, of the byte that holds its first bit. */
  readonly offset: number;
  readonly layout: LayoutType;
  readonly bitField: boolean;
}

export interface RecordLayout extends LayoutBase {
  readonly kind: 'record';
  readonly union: boolean;
  /** A header only names it, and a source file defines it, so other code holds it as a handle. */
  readonly isPrivate: boolean;
  readonly members: readonly Member[];
}

export interface FunctionLayout extends LayoutBase {
  readonly kind: 'function';
  readonly result: LayoutType;
  readonly parameters: readonly LayoutType[];
  readonly variadic: boolean;
  /** False for `f()`, which says nothing of its parameters. */
  readonly prototyped: boolean;
}
