/** The types that specifiers and declarators spell. */
import type {
  Attribute,
  Declarator,
  Expression,
  FunctionDerivation,
  Parameter,
  Specifiers,
  TypeSpecifier,
} from '../../syntax/ast.js';
import { fieldsOf } from '../../types/layout.js';
import { decayed } from '../../types/relations.js';
import {
  arrayType,
  CONST,
  functionType,
  MAX_TYPE_DEPTH,
  qualified,
  unqualified,
  VOLATILE,
  type CType,
} from '../../types/type.js';
import type { Context } from '../context.js';
import { constantValue, lowerValue } from '../expressions/expression.js';
import { typeOfEither } from '../expressions/type-queries.js';
import { joined, resized } from './attributes.js';
import { enumType, taggedRecord } from './tags.js';

const MAX_BIT_INTEGER = 65_535;

export function typeOfName(cx: Context, { specifiers, declarator }: Parameter): CType {
  return declaredType(cx, baseType(cx, specifiers), declarator, joined(specifiers.attributes, declarator.attributes));
}

/** `typedefName` names a record or an enumeration that has no tag. */
export function baseType(cx: Context, specifiers: Specifiers, typedefName?: string): CType {
  return qualified(specifiedType(cx, specifiers, typedefName), qualifiersOf(specifiers));
}

/** Another thread may change what is atomic at any time. */
function qualifiersOf(words: {
  readonly const: boolean;
  readonly volatile: boolean;
  readonly atomic?: boolean;
}): number {
  return (words.const ? CONST : 0) | (words.volatile || words.atomic ? VOLATILE : 0);
}

function specifiedType(cx: Context, specifiers: Specifiers, typedefName: string | undefined): CType {
  const { type } = specifiers;
  const { env, target } = cx;
  switch (type.kind) {
    case 'basic':
      return basicType(cx, type);
    case 'named': {
      const binding = env.lookUp(type.name.text);
      if (binding?.kind === 'type') return binding.type;
      env.reportUndeclared(type.name, `The type '${type.name.text}' is not declared`);
      return target.unknown;
    }
    case 'struct':
    case 'union':
      return taggedRecord(cx, type, typedefName);
    case 'enum':
      return enumType(cx, type, typedefName);
    case 'typeof': {
      const operand = typeOfEither(cx, type.operand);
      const words = env.tokens.slice(specifiers.first, type.operand.first);
      return words.some(({ text }) => text.includes('typeof_unqual')) ? unqualified(operand) : operand;
    }
    case 'bit-int': {
      const width = Number(constantValue(cx, type.width) ?? 0);
      return width > 0 && width <= MAX_BIT_INTEGER
        ? target.bitInteger(width, type.sign !== 'unsigned')
        : target.unknown;
    }
    case 'inferred':
      return target.int;
  }
}

function basicType({ target }: Context, { name, sign, complex }: TypeSpecifier & { kind: 'basic' }): CType {
  switch (name) {
    case 'void':
    case 'bool':
      return target[name];
    case 'va_list':
      return target.voidPointer;
    case 'float16':
    case 'float':
    case 'double':
    case 'long double':
    case 'float128':
      return complex ? target.complex(target.floats[name]) : target.floats[name];
    default: {
      const integer = name === 'char' && !sign ? target.char : target.integers[name][sign === 'unsigned' ? 1 : 0];
      return complex ? target.complex(integer) : integer;
    }
  }
}

export function declaredType(
  cx: Context,
  base: CType,
  declarator: Declarator,
  attributes: readonly Attribute[],
): CType {
  const { derivations } = declarator;
  let type = resized(cx, base, attributes);
  for (let i = derivations.length - 1; i >= 0; i--) {
    const derivation = derivations[i];
    if (derivation.kind === 'pointer') type = qualified(cx.target.pointerTo(type), qualifiersOf(derivation));
    else if (derivation.kind === 'array')
      type = arrayType(type, derivation.length && arrayLength(cx, derivation.length));
    else type = signatureType(cx, type, derivation);
    if (type.depth > MAX_TYPE_DEPTH) return tooDeep(cx, declarator);
  }
  return type;
}

export function tooDeep(cx: Context, range: { first: number; last: number }): CType {
  const message = `This type nests more than ${MAX_TYPE_DEPTH} deep, so answers that depend on it are incomplete.`;
  cx.env.report(range, message, 'limit');
  return cx.target.unknown;
}

/** The length of a variable-length array is computed where it is declared. */
function arrayLength(cx: Context, node: Expression): number | undefined {
  const { measured } = cx;
  const length = lowerValue(cx, node).constant ?? (cx.muted ? undefined : constantValue(cx, node));
  cx.measured = measured;
  return length !== undefined && length >= 0n && length <= Number.MAX_SAFE_INTEGER ? Number(length) : undefined;
}

function signatureType(cx: Context, result: CType, { parameters, variadic, prototype }: FunctionDerivation): CType {
  const { env, code } = cx;
  if (isVoidList(cx, parameters)) return functionType(unqualified(result), [], variadic, prototype);
  const refersBack = parameters.some(mayUseParameters);
  code.muted++;
  if (refersBack) env.names.enter();
  const types = parameters.map((parameter) => {
    const type = storable(cx, decayed(cx.target, typeOfName(cx, parameter)));
    const { name } = parameter.declarator;
    if (refersBack && name) env.names.set(name.text, { kind: 'constant', type, constant: undefined });
    // A transparent union is passed as its first member.
    return type.kind === 'record' && type.record.transparent ? (fieldsOf(type.record).at(0)?.type ?? type) : type;
  });
  if (refersBack) env.names.leave();
  code.muted--;
  return functionType(unqualified(result), types, variadic, prototype);
}

/** `f(VOID)`, through a typedef. */
function isVoidList({ env }: Context, parameters: readonly Parameter[]): boolean {
  if (parameters.length !== 1) return false;
  const { specifiers, declarator } = parameters[0];
  if (declarator.name || declarator.derivations.length > 0 || specifiers.type.kind !== 'named') return false;
  return env.lookUp(specifiers.type.name.text)?.type.kind === 'void';
}

/** A parameter or a local cannot be `void`, so its text must be damaged. */
export function storable(cx: Context, type: CType): CType {
  return type.kind === 'void' ? cx.target.unknown : type;
}

function mayUseParameters({ specifiers, declarator }: Parameter): boolean {
  return specifiers.type.kind === 'typeof' || declarator.derivations.some(({ kind }) => kind !== 'pointer');
}
