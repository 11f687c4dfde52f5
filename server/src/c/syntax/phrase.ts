import type { ArithmeticOperator, BinaryOperator, Expression, TypeName, UnaryOperator } from './ast.js';
import { expressionParses, type Step } from './grammar.js';
import type { Reader } from './reader.js';

/** An expression as tree-sitter is shown it, with what each placeholder stands for. */
export class Phrase {
  private text = '';
  /** The first token of each symbol. Symbols leave no gaps, so each ends where the next starts. */
  private readonly starts: number[] = [];
  private readonly operands: Expression[] = [];
  /** The type of each cast, by its first token. */
  private casts: Map<number, TypeName> | undefined;

  constructor(private readonly reader: Reader) {}

  /** Passes one token, which tree-sitter will see as `symbol`. */
  take(symbol: string): void {
    this.text += symbol;
    this.starts.push(this.reader.advance());
  }

  addOperand(start: number, operand: Expression): void {
    this.text += 'x';
    this.starts.push(start);
    this.operands.push(operand);
  }

  /** As a prefix operator, since the grammar reads `(T)x += 1` as `(T)(x += 1)`. */
  addCast(open: number, type: TypeName): void {
    this.text += '*';
    this.starts.push(open);
    (this.casts ??= new Map()).set(open, type);
  }

  /** Has tree-sitter group the symbols, and builds the tree with the real operands. */
  build(): Expression {
    const { reader, starts, operands } = this;
    if (starts.length === 1) return operands[0];
    const parsed = expressionParses.of(this.text) ?? reader.fail('This is not a valid expression.', starts[0]);
    starts.push(reader.at);
    const stack: Expression[] = [];
    let height = 0;
    let nextOperand = 0;
    for (const step of parsed) {
      if (step.type === 'identifier') {
        stack[height++] = operands[nextOperand++];
      } else {
        height -= step.children;
        stack[height] = this.combine(step, stack, height);
        height++;
      }
    }
    return stack[0];
  }

  /** The node for a step whose children are on the stack from `base`. */
  private combine(step: Step, stack: readonly Expression[], base: number): Expression {
    const { reader, starts } = this;
    const first = starts[step.first];
    const last = starts[step.last + 1] - 1;
    const operator = reader.textAt(starts[step.operator]);
    const left = stack[base];
    const right = stack[base + step.children - 1];
    switch (step.type) {
      case 'binary_expression':
        return { kind: 'binary', first, last, operator: operator as BinaryOperator, left, right };
      case 'assignment_expression': {
        const arithmetic = operator === '=' ? undefined : (operator.slice(0, -1) as ArithmeticOperator);
        return { kind: 'assignment', first, last, operator: arithmetic, left, right };
      }
      case 'field_expression':
        return { kind: 'member', first, last, base: left, arrow: operator === '->', field: reader.nameAt(last) };
      case 'call_expression':
        return { kind: 'call', first, last, callee: left, args: stack.slice(base + 1, base + step.children) };
      case 'subscript_expression':
        return { kind: 'index', first, last, base: left, index: right };
      case 'conditional_expression': {
        const then = step.children === 3 ? stack[base + 1] : undefined;
        return { kind: 'conditional', first, last, condition: left, then, else: right };
      }
      case 'update_expression':
        return { kind: 'update', first, last, operator: operator === '++' ? '++' : '--', prefix: false, operand: left };
      default: {
        const type = this.casts?.get(first);
        return type
          ? { kind: 'cast', first, last, type, operand: left }
          : prefixed(reader.textAt(first), first, last, left);
      }
    }
  }
}

function prefixed(operator: string, first: number, last: number, operand: Expression): Expression {
  if (operator === '++' || operator === '--') return { kind: 'update', first, last, operator, prefix: true, operand };
  if (operator.length === 1) return { kind: 'unary', first, last, operator: operator as UnaryOperator, operand };
  if (operator.startsWith('__real')) return { kind: 'unary', first, last, operator: '__real__', operand };
  if (operator.startsWith('__imag')) return { kind: 'unary', first, last, operator: '__imag__', operand };
  return { kind: operator === 'sizeof' ? 'sizeof' : 'alignof', first, last, operand };
}
