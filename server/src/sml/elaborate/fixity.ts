/** Turns a flat run of operands and operators into applications. */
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

function resolveRun<Item extends Expression | Pattern>(
  context: Context,
  scope: Scope,
  items: readonly Item[],
  builder: Builder<Item>,
): Item {
  const operands: Item[] = [];
  const operators: { name: Identifier; fixity: Fixity }[] = [];
  const reduce = (): void => {
    const [left, right] = operands.splice(-2);
    operands.push(builder.infix(operators.splice(-1)[0].name, left, right));
  };

  items.forEach((item, index) => {
    const followsOperand = operands.length > operators.length;
    const isBetween = followsOperand && index < items.length - 1;
    const fixity = fixityOf(scope, item) ?? (isBetween ? guessFixity(scope, item) : undefined);
    if (!fixity || !isBetween || item.kind !== 'name') {
      // `(+)` and the like are wrong, but every compiler takes them, and their meaning is plain.
      if (fixity && item.kind === 'name' && items.length > 1)
        context.report(
          item,
          `\`${item.text}\` is infix: it needs an operand on each side, or \`op\` before it`,
          'syntax',
        );
      operands.push(followsOperand ? builder.apply(context, operands.splice(-1)[0], item) : item);
      return;
    }
    for (let last; (last = operators.at(-1)) && last.fixity.precedence >= fixity.precedence; reduce()) {
      if (last.fixity.precedence > fixity.precedence) continue;
      if (last.fixity.associativity !== fixity.associativity)
        context.report(
          item,
          `\`${last.name.text}\` and \`${item.text}\` have one precedence but associate differently: add parentheses`,
          'syntax',
        );
      if (fixity.associativity === 'right') break;
    }
    operators.push({ name: item, fixity });
  });
  while (operators.length > 0) reduce();
  return operands[0];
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

export function resolveExpression(context: Context, scope: Scope, items: readonly Expression[]): Expression {
  return items.length === 1 ? items[0] : resolveRun(context, scope, items, EXPRESSIONS);
}

export function resolvePattern(context: Context, scope: Scope, items: readonly Pattern[]): Pattern {
  return items.length === 1 ? items[0] : resolveRun(context, scope, items, PATTERNS);
}
