/** Gives the names of a declaration their meaning, without lowering any code. */
import type { Attributes } from '../../ir/unit.js';
import type {
  Attribute,
  Declaration,
  Declarator,
  FunctionDefinition,
  InitDeclarator,
  Initializer,
  Name,
  Specifiers,
} from '../../syntax/ast.js';
import { wrap } from '../../types/arithmetic.js';
import { decayed } from '../../types/relations.js';
import { CONST, qualified, realigned, type CType } from '../../types/type.js';
import { Context } from '../context.js';
import { constantValue, typeOfExpression } from '../expressions/expression.js';
import type { Environment } from '../scope/environment.js';
import { alignmentAsked, findAttribute, joined, symbolAttributesOf } from './attributes.js';
import { completedBy } from './initializers.js';
import { declareTag } from './tags.js';
import { baseType, declaredType } from './type-names.js';

/** A function or a variable, as one declarator describes it. */
export interface Declared {
  readonly name: Name;
  readonly type: CType;
  readonly specifiers: Specifiers;
  readonly attributes: readonly Attribute[];
  readonly symbolAttributes: Attributes;
  readonly initializer: Initializer | undefined;
  readonly definition: FunctionDefinition | undefined;
  readonly asmLabel: string | undefined;
  /** The value of a `constexpr`. */
  readonly constant: bigint | undefined;
}

/** Binds the names of a declaration at file scope, and lists its functions and variables. */
export function elaborate(env: Environment, objects: Map<number, Declared>): void {
  const { node } = env.top.parse();
  const cx = new Context(env, '');
  cx.code.muted++;
  const bind = (declared: Declared): void => {
    const { name, type, symbolAttributes, constant } = declared;
    env.names.set(name.text, { kind: 'symbol', type, id: name.text, attributes: symbolAttributes, constant });
    objects.set(name.first, declared);
  };
  if (node.kind === 'declaration') forEachObject(cx, node, bind);
  else if (node.kind === 'function-definition') bind(declareFunction(cx, node));
}

export function declareFunction(cx: Context, definition: FunctionDefinition): Declared {
  const { specifiers, declarator } = definition;
  const attributes = joined(specifiers.attributes, declarator.attributes);
  const spelled = declaredType(cx, baseType(cx, specifiers), declarator, attributes);
  const type = spelled.kind === 'function' ? spelled : cx.target.unknownFunction;
  const [name, symbolAttributes] = [declarator.name as Name, symbolAttributesOf(cx, declarator, attributes, type)];
  return {
    name,
    type,
    specifiers,
    attributes,
    symbolAttributes,
    initializer: undefined,
    definition,
    asmLabel: undefined,
    constant: undefined,
  };
}

/** Binds typedefs, tags and enumerators, and leaves the rest to `declare`. */
export function forEachObject(
  cx: Context,
  { specifiers, declarators }: Declaration,
  declare: (declared: Declared) => void,
): void {
  const isTypedef = specifiers.storage === 'typedef';
  const { type: specifier } = specifiers;
  if ((specifier.kind === 'struct' || specifier.kind === 'union') && declarators.length === 0)
    declareTag(cx, specifier);
  const plainName = isTypedef ? declarators.find(({ declarator }) => declarator.derivations.length === 0) : undefined;
  const base = baseType(cx, specifiers, plainName?.declarator.name?.text);
  for (const each of declarators) {
    const { declarator, initializer, asmLabel } = each;
    const { name } = declarator;
    if (!name) continue;
    const attributes = joined(specifiers.attributes, declarator.attributes);
    if (isTypedef) {
      cx.env.names.set(name.text, { kind: 'type', type: typedefType(cx, base, declarator, attributes) });
      continue;
    }
    const type = objectType(cx, base, specifiers, each, attributes);
    const value =
      specifiers.constexpr && initializer && initializer.kind !== 'initializer-list'
        ? constantValue(cx, initializer)
        : undefined;
    const [symbolAttributes, constant] = [
      symbolAttributesOf(cx, declarator, attributes, type),
      value === undefined ? undefined : wrap(value, type),
    ];
    declare({
      name,
      type,
      specifiers,
      attributes,
      symbolAttributes,
      initializer,
      definition: undefined,
      asmLabel,
      constant,
    });
  }
}

function typedefType(cx: Context, base: CType, declarator: Declarator, attributes: readonly Attribute[]): CType {
  const type = declaredType(cx, base, declarator, attributes);
  if (type.kind === 'record' && findAttribute(attributes, 'transparent_union')) type.record.transparent = true;
  const alignment = alignmentAsked(cx, attributes);
  return alignment > 0 ? realigned(type, alignment) : type;
}

function objectType(
  cx: Context,
  base: CType,
  specifiers: Specifiers,
  each: InitDeclarator,
  attributes: readonly Attribute[],
): CType {
  const { declarator, initializer } = each;
  const inferred = specifiers.type.kind === 'inferred' && initializer && initializer.kind !== 'initializer-list';
  const type = inferred
    ? qualified(decayed(cx.target, typeOfExpression(cx, initializer)), base.qualifiers)
    : declaredType(cx, base, declarator, attributes);
  const qualifiers = specifiers.constexpr ? CONST : 0;
  if (!initializer || type.kind !== 'array' || type.length !== undefined || !declarator.name)
    return qualified(type, qualifiers);
  // Its own initialiser may name it.
  cx.env.names.enter();
  cx.env.names.set(declarator.name.text, { kind: 'constant', type: cx.target.pointerTo(type.of), constant: undefined });
  const complete = completedBy(cx, type, initializer);
  cx.env.names.leave();
  return qualified(complete, qualifiers);
}
