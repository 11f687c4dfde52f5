import type { Expression } from '../../syntax/ast.js';
import { characterLiteral, numberLiteral, stringType, truncatedLiteral } from '../../types/literals.js';
import { wrap } from '../../types/arithmetic.js';
import { isAggregate, type CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { lowerCompoundLiteral } from '../declarations/initializers.js';
import { typeOfName } from '../declarations/type-names.js';
import { lowerBroken } from '../statements/opaque.js';
import { lowerStatementExpression } from '../statements/statement.js';
import { dereference, lowerIndex, lowerMember, takeAddress } from './access.js';
import { lowerAssignment, lowerUpdate } from './assignment.js';
import { lowerVariadicArgument } from './built-ins.js';
import { lowerCall, lowerNamedCall } from './calls.js';
import { lowerConditional, lowerLogical } from './conditions.js';
import { lowerIdentifier } from './identifiers.js';
import { constant, convert, escape, object, Operand, read, unknownObject } from './operand.js';
import { applyBinary, lowerUnary } from './operators.js';
import { lowerTypeQuery, selectGeneric } from './type-queries.js';

/** The kinds of expression, each with its own fields. */
export type Node<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

const MAX_STRING_TEXT = 60;

/** Leaves an lvalue unread. */
export function lowerExpression(cx: Context, node: Expression): Operand {
  let inner = firstOperand(node);
  if (!inner) return lowerWhole(cx, node);
  let next = firstOperand(inner);
  if (!next) return lowerRest(cx, node, lowerWhole(cx, inner));
  const chain = [node];
  for (; next; next = firstOperand(inner)) {
    chain.push(inner);
    inner = next;
  }
  let operand = lowerWhole(cx, inner);
  for (let i = chain.length - 1; i >= 0; i--) operand = lowerRest(cx, chain[i], operand);
  return operand;
}

export function lowerValue(cx: Context, node: Expression): Operand {
  return read(cx, lowerExpression(cx, node));
}

export function constantValue(cx: Context, node: Expression): bigint | undefined {
  cx.code.muted++;
  const operand = lowerValue(cx, node);
  cx.code.muted--;
  return operand.inMemory ? undefined : operand.constant;
}

export function typeOfExpression(cx: Context, node: Expression): CType {
  return cx.quietly(() => lowerExpression(cx, node)).type;
}

export function stringObject(cx: Context, pieces: readonly string[], node: Expression): Operand {
  const type = stringType(cx.target, pieces);
  const spelled = pieces.length === 1 ? pieces[0] : pieces.slice(0, MAX_STRING_TEXT).join(' ');
  const text =
    spelled.length > MAX_STRING_TEXT
      ? `${spelled.slice(0, MAX_STRING_TEXT - 2).replace(/[\ud800-\udbff]$/, '')}…"`
      : spelled;
  return at(node.first, object(type, cx.emit({ op: 'string', kind: 'pointer', place: cx.place(node), text }), node));
}

/** Names the token that the user points at to mean this operand. */
export function at(token: number, operand: Operand): Operand {
  operand.token = token;
  return operand;
}

/** The operand that is lowered before anything else, in the forms that can make a chain of any length. */
function firstOperand(node: Expression): Expression | undefined {
  switch (node.kind) {
    case 'binary':
      return node.operator === '&&' || node.operator === '||' ? undefined : node.left;
    case 'member':
    case 'index':
      return node.base;
    case 'unary':
      return node.operand;
    case 'update':
      return node.operand.kind === 'cast' ? undefined : node.operand;
    case 'call':
      return node.callee.kind === 'identifier' ? undefined : node.callee;
    default:
      return undefined;
  }
}

function lowerRest(cx: Context, node: Expression, first: Operand): Operand {
  switch (node.kind) {
    case 'member':
      return at(node.field.first, lowerMember(cx, node, first));
    case 'index':
      return at(node.last, lowerIndex(cx, node, first));
    case 'binary': {
      const left = read(cx, first);
      const right = lowerValue(cx, node.right);
      if (node.operator === ',') return new Operand(right.type, right.inMemory, right.value, right.constant, node);
      return at(operatorAfter(cx, node.left), applyBinary(cx, node.operator as '+', left, right, node));
    }
    case 'unary':
      if (node.operator === '*') return at(node.first, dereference(cx, read(cx, first), node));
      return node.operator === '&' ? at(node.first, takeAddress(cx, first, node)) : lowerUnary(cx, node, first);
    case 'update':
      return at(node.prefix ? node.first : node.last, lowerUpdate(cx, node, first));
    default:
      return at(node.last, lowerCall(cx, node as Node<'call'>, read(cx, first), true));
  }
}

export function operatorAfter(cx: Context, left: Expression): number {
  const { tokens } = cx.env;
  let token = left.last + 1;
  while (token < tokens.length - 1 && tokens[token].text === ')') token++;
  return token;
}

function lowerWhole(cx: Context, node: Expression): Operand {
  switch (node.kind) {
    case 'identifier':
      return at(node.first, lowerIdentifier(cx, node));
    case 'number':
    case 'character': {
      const { type, value } = (node.kind === 'number' ? numberLiteral : characterLiteral)(cx.target, node.text);
      return constant(type, value, node);
    }
    case 'string':
      return stringObject(cx, node.pieces, node);
    case 'call':
      return at(node.last, lowerNamedCall(cx, node));
    case 'assignment':
      return lowerAssignment(cx, node);
    case 'binary':
      return lowerLogical(cx, node);
    case 'conditional':
      return at(operatorAfter(cx, node.condition), lowerConditional(cx, node));
    case 'update':
      return at(node.prefix ? node.first : node.last, lowerUpdate(cx, node));
    case 'cast':
      return at(node.first, lowerCast(cx, node));
    case 'compound-literal':
      return at(node.last, lowerCompoundLiteral(cx, node));
    case 'statement-expression':
      return at(node.last, lowerStatementExpression(cx, node));
    case 'label-address':
      for (let owner: Context | undefined = cx; owner && !cx.muted; owner = owner.outer) {
        owner.flow.takeAddress(node.label);
      }
      return constant(cx.target.voidPointer, undefined, node);
    case 'generic': {
      const chosen = selectGeneric(cx, node);
      return chosen
        ? lowerExpression(cx, chosen)
        : lowerUnchosen(
            cx,
            node.associations.map(({ value }) => value),
            node,
          );
    }
    case 'choose': {
      const condition = constantValue(cx, node.condition);
      if (condition === undefined) return lowerUnchosen(cx, [node.then, node.else], node);
      return lowerExpression(cx, condition === 0n ? node.else : node.then);
    }
    case 'va-arg':
      return at(node.last, lowerVariadicArgument(cx, node));
    case 'broken':
      lowerBroken(cx, node);
      return unknownObject(cx, node);
    default:
      return lowerTypeQuery(cx, node as Node<'sizeof' | 'alignof' | 'offsetof' | 'types-compatible'>);
  }
}

/** A choice that the compiler makes, and that cannot be made here. */
function lowerUnchosen(cx: Context, choices: readonly Expression[], node: Expression): Operand {
  cx.env.reportUndeclared(node, 'It is not known which expression is chosen here');
  for (const choice of choices) escape(cx, lowerValue(cx, choice));
  return unknownObject(cx, node);
}

function lowerCast(cx: Context, node: Node<'cast'>): Operand {
  const type = typeOfName(cx, node.type);
  const operand = lowerValue(cx, node.operand);
  if (node.operand.kind === 'number' && operand.type.kind === 'float' && type.kind === 'integer') {
    const whole = type === cx.target.bool ? undefined : truncatedLiteral(node.operand.text);
    return constant(type, whole === undefined ? undefined : wrap(whole, type), node);
  }
  const { type: converted, value, constant: known } = convert(cx, operand, type, node);
  return new Operand(converted, isAggregate(converted), value, known, node);
}
