/** Expressions that ask about types. */
import type { Expression, TypeName } from '../../syntax/ast.js';
import { truth } from '../../types/arithmetic.js';
import { alignmentOf, fieldsOf, pathToMember, sizeOf } from '../../types/layout.js';
import { compatible, decayed } from '../../types/relations.js';
import { unqualified, type CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { typeOfName } from '../declarations/type-names.js';
import { lowerValue, typeOfExpression, type Node } from './expression.js';
import { constant, type Operand } from './operand.js';

export function typeOfEither(cx: Context, operand: Expression | TypeName): CType {
  return operand.kind === 'type-name' ? typeOfName(cx, operand) : typeOfExpression(cx, operand);
}

export function lowerTypeQuery(
  cx: Context,
  node: Node<'sizeof' | 'alignof' | 'offsetof' | 'types-compatible'>,
): Operand {
  const { target } = cx;
  if (node.kind === 'offsetof') return constant(target.size, offsetOf(cx, node), node);
  if (node.kind === 'types-compatible') {
    const [left, right] = [unqualified(typeOfName(cx, node.left)), unqualified(typeOfName(cx, node.right))];
    const known = left.kind !== 'unknown' && right.kind !== 'unknown';
    return constant(target.int, known ? truth(compatible(left, right)) : undefined, node);
  }
  const { measured } = cx;
  const type = typeOfEither(cx, node.operand);
  const better = node.kind === 'sizeof' && (!measured || (measured.kind !== 'record' && type.kind === 'record'));
  cx.measured = better ? type : measured;
  const bytes = node.kind === 'sizeof' ? sizeOf(type) : type.kind === 'unknown' ? undefined : alignmentOf(type);
  return constant(target.size, bytes === undefined ? undefined : BigInt(bytes), node);
}

function offsetOf(cx: Context, node: Node<'offsetof'>): bigint | undefined {
  let type = typeOfName(cx, node.type);
  let offset: bigint | undefined = 0n;
  for (const step of node.path) {
    if (step.kind === 'index') {
      const index = lowerValue(cx, step.index).constant;
      if (type.kind !== 'array') return undefined;
      type = type.of;
      const size = sizeOf(type);
      offset =
        offset === undefined || index === undefined || size === undefined ? undefined : offset + index * BigInt(size);
      continue;
    }
    const path = type.kind === 'record' ? pathToMember(type.record, step.name.text) : undefined;
    if (!path) {
      cx.env.reportUndeclared(step.name, `No member '${step.name.text}' is known here`);
      return undefined;
    }
    for (const index of path) {
      if (type.kind !== 'record') return undefined;
      const field = fieldsOf(type.record)[index];
      cx.takeOffset(type, index);
      if (offset !== undefined) offset += BigInt(field.offset);
      type = field.type;
    }
  }
  return offset;
}

export function selectGeneric(cx: Context, node: Node<'generic'>): Expression | undefined {
  const given = typeOfEither(cx, node.control);
  const control = node.control.kind === 'type-name' ? given : decayed(cx.target, given);
  if (control.kind === 'unknown') return undefined;
  const match = node.associations.find(({ type }) => type && compatible(control, typeOfName(cx, type)));
  return (match ?? node.associations.find(({ type }) => !type))?.value;
}
