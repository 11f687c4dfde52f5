/** C's types, without typedefs. */
import type { LayoutType } from '../ir/layout-type.js';

export const CONST = 1;
export const VOLATILE = 2;

/** How deep pointers, arrays, functions and members may nest in one type. */
export const MAX_TYPE_DEPTH = 256;

interface TypeBase {
  readonly qualifiers: number;
  /** In bytes, if it is not that of the element or the record's layout; else 0. */
  readonly alignment: number;
  readonly depth: number;
  /** Caches, so that common types are one object each. */
  unqualified: CType | undefined;
  variants: (CType | undefined)[] | undefined;
  pointer: PointerType | undefined;
  layoutType: LayoutType | undefined;
}

/** A value of `unknown` type is carried like an integer as wide as a pointer, so that no pointer is lost in it. */
export interface PlainType extends TypeBase {
  readonly kind: 'void' | 'unknown';
  readonly name: string;
  readonly size: number;
}

export interface NumberType extends TypeBase {
  readonly kind: 'integer' | 'float';
  readonly name: string;
  readonly size: number;
  readonly signed: boolean;
  /** The number of bits that hold an integer's value: 1 for `_Bool`. */
  readonly width: number;
  /** Orders the usual arithmetic conversions. */
  readonly rank: number;
  /** What a vector or a complex number is made of, or the integer type beneath an enumeration. */
  readonly of: CType | undefined;
}

export interface PointerType extends TypeBase {
  readonly kind: 'pointer';
  readonly size: number;
  readonly of: CType;
}

export interface ArrayType extends TypeBase {
  readonly kind: 'array';
  readonly of: CType;
  /** Absent if it is left out or is no constant. */
  readonly length: number | undefined;
}

export interface FunctionType extends TypeBase {
  readonly kind: 'function';
  /** The result. */
  readonly of: CType;
  readonly parameters: readonly CType[];
  readonly variadic: boolean;
  readonly prototyped: boolean;
}

export interface RecordType extends TypeBase {
  readonly kind: 'record';
  readonly record: RecordDefinition;
}

export type CType = PlainType | NumberType | PointerType | ArrayType | FunctionType | RecordType;

export interface Field {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  readonly type: CType;
  readonly offset: number;
  readonly bitWidth: number | undefined;
}

export interface Layout {
  readonly fields: readonly Field[];
  readonly size: number;
  readonly alignment: number;
  readonly depth: number;
}

/** The identity of a struct or union, which its qualified variants share. */
export interface RecordDefinition {
  name: string;
  /** Its tag, else the typedef name that it is defined under. Absent if it has neither. */
  readonly label: string | undefined;
  readonly union: boolean;
  transparent: boolean;
  /** As `RecordLayout.isPrivate`. */
  isPrivate: boolean;
  layout: Layout | undefined;
  /** Sets `layout` when it is first needed, if the definition is in sight. */
  complete: (() => void) | undefined;
  layoutType: LayoutType | undefined;
  /** For each member's name, the indices of the fields that lead to it through anonymous members. */
  paths: Map<string, readonly number[]> | undefined;
}

/** Every type has every field, so that the engine sees one class of object wherever types are inspected. */
class AnyType {
  qualifiers = 0;
  alignment = 0;
  depth = 0;
  unqualified: CType | undefined = undefined;
  variants: (CType | undefined)[] | undefined = undefined;
  pointer: PointerType | undefined = undefined;
  layoutType: LayoutType | undefined = undefined;
  name = '';
  size = 0;
  signed = false;
  width = 0;
  rank = 0;
  of: CType | undefined = undefined;
  length: number | undefined = undefined;
  parameters: readonly CType[] | undefined = undefined;
  variadic = false;
  prototyped = false;
  record: RecordDefinition | undefined = undefined;

  constructor(readonly kind: CType['kind']) {}
}

export function plainType(kind: PlainType['kind'], name: string, size: number): PlainType {
  const type = new AnyType(kind);
  type.name = name;
  type.size = size;
  type.alignment = size || 1;
  return type as PlainType;
}

type NumberTraits = Pick<NumberType, 'kind' | 'name' | 'size' | 'alignment' | 'signed' | 'width' | 'rank' | 'of'>;

export function numberType(traits: NumberTraits): NumberType {
  const type = new AnyType(traits.kind);
  type.name = traits.name;
  type.size = traits.size;
  type.alignment = traits.alignment;
  type.signed = traits.signed;
  type.width = traits.width;
  type.rank = traits.rank;
  type.of = traits.of;
  return type as NumberType;
}

function derivedType(kind: CType['kind'], of: CType): AnyType {
  const type = new AnyType(kind);
  type.of = of;
  type.depth = of.depth + 1;
  return type;
}

export function pointerType(of: CType, size: number): PointerType {
  if (of.pointer) return of.pointer;
  const type = derivedType('pointer', of);
  type.size = type.alignment = size;
  return (of.pointer = type as PointerType);
}

export function arrayType(of: CType, length: number | undefined): ArrayType {
  const type = derivedType('array', of);
  type.length = length;
  return type as ArrayType;
}

export function functionType(
  result: CType,
  parameters: readonly CType[],
  variadic: boolean,
  prototyped: boolean,
): FunctionType {
  const type = derivedType('function', result);
  for (const parameter of parameters) type.depth = Math.max(type.depth, parameter.depth + 1);
  type.parameters = parameters;
  type.variadic = variadic;
  type.prototyped = prototyped;
  return type as FunctionType;
}

export function recordType(union: boolean, tag: string | undefined, typedefName?: string): RecordType {
  const type = new AnyType('record');
  const keyword = union ? 'union' : 'struct';
  type.record = {
    name: tag === undefined ? (typedefName ?? `${keyword} (unnamed)`) : `${keyword} ${tag}`,
    label: tag ?? (typedefName && `=${typedefName}`),
    union,
    transparent: false,
    isPrivate: false,
    layout: undefined,
    complete: undefined,
    layoutType: undefined,
    paths: undefined,
  };
  return type as RecordType;
}

function copyOf(type: CType): AnyType {
  const copy = Object.assign(new AnyType(type.kind), type);
  copy.variants = copy.pointer = copy.unqualified = undefined;
  return copy;
}

export function unqualified(type: CType): CType {
  return type.unqualified ?? type;
}

/** Qualifying an array qualifies its elements. */
export function qualified(type: CType, added: number): CType {
  const qualifiers = type.qualifiers | added;
  if (qualifiers === type.qualifiers || type.kind === 'function') return type;
  if (type.kind === 'array') return arrayType(qualified(type.of, added), type.length);
  const plain = unqualified(type);
  const variants = (plain.variants ??= []);
  const known = variants[qualifiers];
  if (known) return known;
  const variant = copyOf(plain);
  variant.qualifiers = qualifiers;
  variant.unqualified = plain;
  return (variants[qualifiers] = variant as CType);
}

/** What `aligned` makes of a typedef. */
export function realigned(type: CType, alignment: number): CType {
  const copy = copyOf(unqualified(type));
  copy.alignment = alignment;
  return qualified(copy as CType, type.qualifiers);
}

export function isReadOnly(type: CType): boolean {
  return type.kind === 'array' ? isReadOnly(type.of) : (type.qualifiers & CONST) !== 0;
}

export function isAggregate(type: CType): type is ArrayType | RecordType {
  return type.kind === 'record' || type.kind === 'array';
}

export function isNumber(type: CType): type is NumberType {
  return type.kind === 'integer' || type.kind === 'float';
}
