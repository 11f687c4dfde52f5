/** Compatibility of types, and the conversions that C's operators imply. */
import { layoutOf } from './layout.js';
import type { Target } from './target.js';
import { isNumber, qualified, unqualified } from './type.js';
import type { CType, FunctionType, NumberType, RecordDefinition } from './type.js';

export function compatible(left: CType, right: CType): boolean {
  if (left === right) return true;
  if (left.qualifiers !== right.qualifiers) return false;
  switch (left.kind) {
    case 'void':
    case 'unknown':
      return right.kind === left.kind;
    case 'integer':
      return right.kind === 'integer' && (left.name === right.name || underlies(left, right) || underlies(right, left));
    case 'float':
      return right.kind === 'float' && left.name === right.name;
    case 'pointer':
      return right.kind === 'pointer' && compatible(left.of, right.of);
    case 'array':
      if (right.kind !== 'array' || !compatible(left.of, right.of)) return false;
      return left.length === undefined || right.length === undefined || left.length === right.length;
    case 'record':
      return right.kind === 'record' && sameRecord(left.record, right.record);
    case 'function':
      return right.kind === 'function' && compatibleFunctions(left, right);
  }
}

function sameRecord(left: RecordDefinition, right: RecordDefinition): boolean {
  return left === right || (left.label === right.label && !layoutOf(left) && !layoutOf(right));
}

function underlies(integer: NumberType, enumeration: NumberType): boolean {
  return enumeration.of === unqualified(integer);
}

function compatibleFunctions(left: FunctionType, right: FunctionType): boolean {
  if (!compatible(left.of, right.of)) return false;
  if (!left.prototyped || !right.prototyped) return true;
  if (left.variadic !== right.variadic || left.parameters.length !== right.parameters.length) return false;
  return left.parameters.every((parameter, index) => compatible(parameter, right.parameters[index]));
}

/** The type of something declared twice: whichever declaration says more. */
export function composite(earlier: CType, later: CType): CType {
  if (later.kind === 'unknown') return earlier;
  if (earlier.kind === 'array' && later.kind === 'array' && later.length === undefined) return earlier;
  if (earlier.kind === 'function' && later.kind === 'function' && !later.prototyped) {
    return earlier.prototyped || earlier.parameters.length > later.parameters.length ? earlier : later;
  }
  return later;
}

/** The type that an expression has as a value, and that a parameter really has. */
export function decayed(target: Target, type: CType): CType {
  if (type.kind === 'array') return target.pointerTo(type.of);
  return type.kind === 'function' ? target.pointerTo(type) : unqualified(type);
}

export function promoted(target: Target, type: CType): CType {
  if (type.kind !== 'integer') return type;
  if (type.rank >= target.int.rank) return type.of ?? type;
  return type.signed || type.size < target.int.size ? target.int : target.integers.int[1];
}

/** The type of an argument that no prototype describes. */
export function promotedArgument(target: Target, type: CType): CType {
  return type === target.floats.float ? target.floats.double : promoted(target, type);
}

/** The usual arithmetic conversions. */
export function commonNumber(target: Target, leftType: CType, rightType: CType): CType {
  const left = promoted(target, leftType);
  const right = promoted(target, rightType);
  if (!isNumber(left) || !isNumber(right)) return target.unknown;
  if (left === right) return left;
  const higher = left.rank >= right.rank ? left : right;
  const lower = higher === left ? right : left;
  if (higher.kind === 'float' || !higher.signed || lower.signed || higher.width > lower.width) return higher;
  return Object.values(target.integers).find(([signed]) => signed.name === higher.name)?.[1] ?? lower;
}

/** The type of `?:`, for arms that are no null pointer constants. */
export function commonType(target: Target, left: CType, right: CType): CType {
  if (left.kind === 'void' || right.kind === 'void') return target.void;
  if (left.kind === 'pointer' && right.kind === 'pointer') {
    const qualifiers = left.of.qualifiers | right.of.qualifiers;
    const alike = compatible(unqualified(left.of), unqualified(right.of));
    return target.pointerTo(qualified(alike ? composite(left.of, right.of) : target.void, qualifiers));
  }
  if (left.kind === 'pointer' || left.kind === 'record') return left;
  if (right.kind === 'pointer' || right.kind === 'record') return right;
  return commonNumber(target, left, right);
}
