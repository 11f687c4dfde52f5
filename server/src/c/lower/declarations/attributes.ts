import type { Attributes } from '../../ir/unit.js';
import type { Token } from '../../preprocess/token.js';
import type { Attribute, Declarator } from '../../syntax/ast.js';
import { isNumber, type CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { constantValue } from '../expressions/expression.js';

export const NO_ATTRIBUTES: Attributes = {};

const FLAGS = new Map<string, Attributes>([
  ['noreturn', { noReturn: true }],
  ['Noreturn', { noReturn: true }],
  ['returns_twice', { returnsTwice: true }],
  ['malloc', { malloc: true }],
  ['returns_nonnull', { returnsNonNull: true }],
  ['weak', { weak: true }],
  ['selectany', { weak: true }],
  ['constructor', { runsUncalled: true }],
  ['destructor', { runsUncalled: true }],
  ['interrupt', { runsUncalled: true }],
]);

const RESULT_QUALIFIERS = new Map<string, Attributes>([
  ['_Nonnull', { returnsNonNull: true }],
  ['_Nullable', { returnsNullable: true }],
]);

const MODE_SIZES: Readonly<Record<string, number>> = { QI: 1, byte: 1, HI: 2, SI: 4, DI: 8, TI: 16 };

export function joined(one: readonly Attribute[], other: readonly Attribute[]): readonly Attribute[] {
  return one.length === 0 ? other : other.length === 0 ? one : [...one, ...other];
}

export function findAttribute(attributes: readonly Attribute[], name: string): Attribute | undefined {
  return attributes.length === 0 ? undefined : attributes.find((attribute) => attribute.name === name);
}

export function mergeAttributes(earlier: Attributes, later: Attributes): Attributes {
  if (earlier === NO_ATTRIBUTES || later === NO_ATTRIBUTES) return earlier === NO_ATTRIBUTES ? later : earlier;
  const merged = { ...earlier, ...later };
  for (const list of ['nonNull', 'nullable'] as const)
    if (earlier[list] && later[list]) merged[list] = [...new Set([...earlier[list], ...later[list]])];
  return merged;
}

/** What the attributes of one declaration promise. */
export function symbolAttributesOf(
  cx: Context,
  declarator: Declarator,
  attributes: readonly Attribute[],
  type: CType,
): Attributes {
  let symbolAttributes = nullability(cx.env.tokens, declarator);
  for (const attribute of attributes) {
    symbolAttributes = mergeAttributes(
      symbolAttributes,
      FLAGS.get(attribute.name) ?? symbolAttributeOf(cx, attribute, type),
    );
  }
  return symbolAttributes;
}

/** What Clang's `_Nonnull` and `_Nullable`, and a `static` array parameter, say of a function. */
function nullability(tokens: readonly Token[], { name, derivations }: Declarator): Attributes {
  const signature = derivations.length > 0 ? derivations[0] : undefined;
  if (!name || signature?.kind !== 'function') return NO_ATTRIBUTES;
  let symbolAttributes = RESULT_QUALIFIERS.get(qualifierBefore(tokens, name.first)) ?? NO_ATTRIBUTES;
  signature.parameters.forEach(({ declarator, last }, index) => {
    const outermost = declarator.derivations.at(0);
    const isStaticArray = outermost?.kind === 'array' && outermost.static;
    const qualifier = qualifierBefore(tokens, declarator.name?.first ?? last + 1);
    if (isStaticArray || qualifier === '_Nonnull')
      symbolAttributes = mergeAttributes(symbolAttributes, { nonNull: [index] });
    else if (qualifier === '_Nullable') symbolAttributes = mergeAttributes(symbolAttributes, { nullable: [index] });
  });
  return symbolAttributes;
}

function qualifierBefore(tokens: readonly Token[], index: number): string {
  for (let at = index - 1; at >= 0 && tokens[at].kind === 'identifier'; at--) {
    if (RESULT_QUALIFIERS.has(tokens[at].text)) return tokens[at].text;
  }
  return '';
}

function symbolAttributeOf(cx: Context, attribute: Attribute, type: CType): Attributes {
  const { name, args } = attribute;
  if (name === 'alias' || name === 'weakref') {
    const alias = stringArgument(attribute);
    return alias ? { alias } : NO_ATTRIBUTES;
  }
  if (name === 'section' && type.kind !== 'function') {
    const section = stringArgument(attribute);
    return section ? { section } : NO_ATTRIBUTES;
  }
  if (name !== 'nonnull' || type.kind !== 'function') return NO_ATTRIBUTES;
  if (args.length === 0)
    return { nonNull: type.parameters.flatMap(({ kind }, index) => (kind === 'pointer' ? [index] : [])) };
  return {
    nonNull: args.map((argument) => Number(constantValue(cx, argument) ?? 0) - 1).filter((index) => index >= 0),
  };
}

export function stringArgument({ args: [first] }: Attribute): string | undefined {
  return first?.kind === 'string' ? first.pieces.map((piece) => piece.slice(1, -1)).join('') : undefined;
}

/** The alignment that `aligned` and `_Alignas` ask for, or 0. */
export function alignmentAsked(cx: Context, attributes: readonly Attribute[]): number {
  let alignment = 0;
  for (const { name, args } of attributes) {
    if (name !== 'aligned' && name !== 'align') continue;
    const asked = args.length === 0 ? cx.target.biggestAlignment : Number(constantValue(cx, args[0]) ?? 0);
    if (asked <= 2 ** 28) alignment = Math.max(alignment, asked);
  }
  return alignment;
}

/** What `mode` and `vector_size` make of a number type. */
export function resized(cx: Context, type: CType, attributes: readonly Attribute[]): CType {
  if (attributes.length === 0 || !isNumber(type)) return type;
  const { target } = cx;
  const mode = findAttribute(attributes, 'mode')?.args[0];
  let number = type;
  if (mode?.kind === 'identifier' && type.kind === 'integer') {
    const word = mode.name.replace(/^__|__$/g, '');
    number = target.integerOfSize(Object.hasOwn(MODE_SIZES, word) ? MODE_SIZES[word] : target.pointerSize, type.signed);
  }
  const bytes = findAttribute(attributes, 'vector_size')?.args[0];
  const size = bytes ? Number(constantValue(cx, bytes) ?? 0) : 0;
  return size > 0 && size <= 2 ** 28 ? target.vector(number, size) : number;
}
