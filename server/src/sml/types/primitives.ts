/** The types and constructors that the language's own syntax refers to. The rest of the Basis is read from signatures. */
import { tupleFields } from '../syntax/ast.js';
import type { LiteralKind } from '../syntax/lexer.js';
import { constructed, record, typeConstructor, type Constructor, type Type, type TypeConstructor } from './type.js';

export const PRIMITIVE_TYCONS: TypeConstructor[] = [];

function primitive(name: string, arity: number, equality: TypeConstructor['equality']): TypeConstructor {
  const tycon = Object.assign(typeConstructor({ name, key: name }, arity, 0), { equality });
  PRIMITIVE_TYCONS.push(tycon);
  return tycon;
}

function literalType(literals: LiteralKind): Type {
  return constructed(Object.assign(primitive(literals, 0, literals === 'real' ? 'never' : 'always'), { literals }));
}

function constructorOf(owner: TypeConstructor, name: string, payload?: Type): Constructor {
  const constructor = { name, owner, payload };
  owner.constructors.push(constructor);
  return constructor;
}

export const LITERAL_TYPES: Readonly<Record<LiteralKind, Type>> = {
  int: literalType('int'),
  word: literalType('word'),
  real: literalType('real'),
  string: literalType('string'),
  char: literalType('char'),
};

export const UNIT = record([]);
export const EXN = constructed(primitive('exn', 0, 'never'));
export const BOOL = constructed(primitive('bool', 0, 'always'));
export const LIST = primitive('list', 1, 'if-arguments-do');
export const VECTOR = primitive('vector', 1, 'if-arguments-do');
primitive('array', 1, 'always');
export const REF = primitive('ref', 1, 'always');

export const FALSE = constructorOf(BOOL.tycon, 'false');
export const TRUE = constructorOf(BOOL.tycon, 'true');
export const NIL = constructorOf(LIST, 'nil');
export const CONS = constructorOf(
  LIST,
  '::',
  record(tupleFields([LIST.parameters[0], constructed(LIST, LIST.parameters)])),
);
export const MAKE_REF = constructorOf(REF, 'ref', REF.parameters[0]);
