/** Turns a flat run of operands and operators into applications. */
import type { Range } from '../problem.js';
import { tupleFields, type Expression, type Identifier, type Pattern } from '../syntax/ast.js';
import type { Context } from './context.js';
import type { Fixity, Scope } from './environment.js';

interface Builder<Item> {
  apply(context: Context, callee: Item, argument: Item): Item;
  infix(operator: Identifier, left: Item, right: Item): Item;
}

/** For a symbol between operands that only unread code can have declared. */
const GUESSED: Fixity = { associativity: 'left', precedence: 4 };

export function fixityOf(scope: Scope, item: Expression | Pattern): Fixity | undefined {
  if (item.kind !== 'name' || item.isPrefixed) return undefined;
  const fixity = scope.find('fixities', item.text);
  return fixity?.associativity === 'none' ? undefined : fixity;
}

function guessFixity(scope: Scope, item: Expression | Pattern): Fixity | undefined {
  const isSymbol = item.kind === 'name' && !item.isPrefixed && !/^[A-Za-z]/.test(item.text);
  return isSymbol && !scope.find('values', item.text) && scope.isOpen() ? GUESSED : undefined;
}

function complainOfOperator(context: Context, { text, start, end }: Identifier): undefined {
  context.report(
    { start, end },
    `\`${text}\` is infix: it needs an operand on each side, or \`op\` before it`,
    'syntax',
  );
}

/** Undefined if an operator lacks an operand. */
function resolveRun<Item extends Expression | Pattern>(
  context: Context,
  scope: Scope,
  items: readonly Item[],
  builder: Builder<Item>,
): Item | undefined {
  const waiting: { left: Item; name: Identifier; fixity: Fixity }[] = [];
  let operand: Item | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const isBetween = operand !== undefined && index < items.length - 1;
    const fixity = fixityOf(scope, item) ?? (isBetween ? guessFixity(scope, item) : undefined);
    if (!fixity || item.kind !== 'name') {
      operand = operand ? builder.apply(context, operand, item) : item;
      continue;
    }
    if (!operand || !isBetween) return complainOfOperator(context, item);
    for (let last; (last = waiting.at(-1)) && last.fixity.precedence >= fixity.precedence; waiting.pop()) {
      const isLevel = last.fixity.precedence === fixity.precedence;
      if (isLevel && last.fixity.associativity !== fixity.associativity)
        context.report(
          item,
          `\`${last.name.text}\` and \`${item.text}\` have one precedence but associate differently: add parentheses`,
          'syntax',
        );
      if (isLevel && fixity.associativity === 'right') break;
      operand = builder.infix(last.name, last.left, operand);
    }
    waiting.push({ left: operand, name: item, fixity });
    operand = undefined;
  }
  for (let last; operand && (last = waiting.pop());) operand = builder.infix(last.name, last.left, operand);
  return operand;
}

const EXPRESSIONS: Builder<Expression> = {
  apply: (_, callee, argument) => ({ kind: 'apply', start: callee.start, end: argument.end, callee, argument }),
  infix(callee, left, right) {
    const [start, end] = [left.start, right.end];
    return {
      kind: 'apply',
      start,
      end,
      callee,
      argument: { kind: 'record', start, end, fields: tupleFields([left, right]) },
    };
  },
};

export function pairOf(left: Pattern, right: Pattern): Pattern {
  return { kind: 'record', start: left.start, end: right.end, fields: tupleFields([left, right]), isFlexible: false };
}

const PATTERNS: Builder<Pattern> = {
  apply(context, name, argument) {
    const [start, end] = [name.start, argument.end];
    if (name.kind === 'name') return { kind: 'apply', start, end, name, argument };
    if (name.kind !== 'error')
      context.report(argument, 'in a pattern, only a constructor can be applied, and only once', 'syntax');
    return { kind: 'error', start, end };
  },
  infix: (name, left, right) => ({
    kind: 'apply',
    start: left.start,
    end: right.end,
    name,
    argument: pairOf(left, right),
  }),
};

type Run<Item> = Range & { readonly items: readonly Item[] };

/** An operator by itself, as in `(+)`, is wrong, but compilers take it and its meaning is plain. */
export function resolveExpression(context: Context, scope: Scope, { items, start, end }: Run<Expression>): Expression {
  const resolved = items.length === 1 ? items[0] : resolveRun(context, scope, items, EXPRESSIONS);
  return (
    resolved ?? { kind: 'error', start, end, names: items.flatMap((item) => (item.kind === 'name' ? item.text : [])) }
  );
}

export function resolvePattern(context: Context, scope: Scope, { items, start, end }: Run<Pattern>): Pattern {
  return (items.length === 1 ? items[0] : resolveRun(context, scope, items, PATTERNS)) ?? { kind: 'error', start, end };
}
