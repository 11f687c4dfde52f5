import { LIMITS } from './limits.js';
import type { Token } from './token.js';

/** Why a condition has no value. */
export class ConditionFault {
  constructor(
    readonly code: 'syntax' | 'limit',
    readonly message: string,
  ) {}
}

interface ConditionDialect {
  /** `true` is 1, as from C23 on. */
  hasBooleans(): boolean;
  hasUnsignedChar(): boolean;
}

/** An `intmax_t` or a `uintmax_t`. */
interface Value {
  readonly number: bigint;
  readonly unsigned: boolean;
}

const FALSE: Value = { number: 0n, unsigned: false };
const TRUE: Value = { number: 1n, unsigned: false };

const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);

/** The truth of an `#if` line whose macros and `defined`s have been replaced. */
export function evaluateCondition(tokens: readonly Token[], dialect: ConditionDialect): boolean | ConditionFault {
  try {
    return new Evaluator(tokens, dialect).evaluate();
  } catch (error) {
    if (error instanceof ConditionFault) return error;
    throw error;
  }
}

/** In each method, `live` is false within an operand that is not evaluated, where dividing by zero is no fault. */
class Evaluator {
  private index = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly dialect: ConditionDialect,
  ) {}

  evaluate(): boolean {
    const value = this.sequence(true);
    if (this.index < this.tokens.length) throw this.expected('an operator');
    return value.number !== 0n;
  }

  private sequence(live: boolean): Value {
    let value = this.conditional(live);
    while (this.accept(',')) value = this.conditional(live);
    return value;
  }

  private conditional(live: boolean): Value {
    const test = this.binary(1, live);
    if (!this.accept('?')) return test;
    const holds = test.number !== 0n;
    const yes = this.nested(() => this.sequence(live && holds));
    if (!this.accept(':')) throw this.expected("':'");
    const no = this.nested(() => this.conditional(live && !holds));
    return wrap((holds ? yes : no).number, yes.unsigned || no.unsigned);
  }

  private binary(lowest: number, live: boolean): Value {
    let left = this.unary(live);
    while (this.index < this.tokens.length) {
      const operator = this.tokens[this.index].text;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) break;
      this.index++;
      if (operator === '&&' || operator === '||') {
        const decided = (left.number !== 0n) === (operator === '||');
        const right = this.binary(precedence + 1, live && !decided);
        left = truth((decided ? left : right).number !== 0n);
      } else {
        left = apply(operator, left, this.binary(precedence + 1, live), live);
      }
    }
    return left;
  }

  private unary(live: boolean): Value {
    const token = this.tokens.at(this.index);
    if (token === undefined || (token.kind === 'punctuator' && !'(!~+-'.split('').includes(token.text))) {
      throw this.expected('a value');
    }
    this.index++;
    if (token.kind !== 'punctuator') return this.primary(token);
    if (token.text === '(') {
      const value = this.nested(() => this.sequence(live));
      if (!this.accept(')')) throw this.expected("')'");
      return value;
    }
    const { number, unsigned } = this.nested(() => this.unary(live));
    if (token.text === '!') return truth(number === 0n);
    return wrap(token.text === '~' ? ~number : token.text === '-' ? -number : number, unsigned);
  }

  private primary({ kind, text }: Token): Value {
    if (kind === 'number') return integerValue(text);
    if (kind === 'character') return characterValue(text, this.dialect);
    if (kind !== 'identifier') throw new ConditionFault('syntax', `${text} cannot be used in a condition.`);
    if (text === 'defined') throw new ConditionFault('syntax', "'defined' needs a macro's name.");
    if (this.accept('(')) throw new ConditionFault('syntax', `'${text}' is not defined as a macro with parameters.`);
    return truth(text === 'true' && this.dialect.hasBooleans());
  }

  private nested(parse: () => Value): Value {
    if (++this.depth > LIMITS.nesting) {
      throw new ConditionFault('limit', `This condition is nested more than ${LIMITS.nesting} deep.`);
    }
    const value = parse();
    this.depth--;
    return value;
  }

  private accept(text: string): boolean {
    if (this.tokens.at(this.index)?.text !== text) return false;
    this.index++;
    return true;
  }

  private expected(what: string): ConditionFault {
    const found = this.tokens.at(this.index);
    return new ConditionFault(
      'syntax',
      `Expected ${what} ${found ? `before '${found.text}'` : 'at the end of the line'}.`,
    );
  }
}

function truth(holds: boolean): Value {
  return holds ? TRUE : FALSE;
}

function wrap(number: bigint, unsigned: boolean): Value {
  return { number: unsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number), unsigned };
}

function apply(operator: string, left: Value, right: Value, live: boolean): Value {
  if (operator === '<<' || operator === '>>') {
    const count = operator === '<<' ? right.number : -right.number;
    return wrap(left.number << (count > 64n ? 64n : count < -64n ? -64n : count), left.unsigned);
  }
  const unsigned = left.unsigned || right.unsigned;
  const a = wrap(left.number, unsigned).number;
  const b = wrap(right.number, unsigned).number;
  if (b === 0n && (operator === '/' || operator === '%')) {
    if (live) throw new ConditionFault('syntax', 'This condition divides by zero.');
    return wrap(0n, unsigned);
  }
  const result = OPERATIONS[operator](a, b);
  return typeof result === 'boolean' ? truth(result) : wrap(result, unsigned);
}

const OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:ll?|wb|i64|z)?u?)$/;

function integerValue(text: string): Value {
  const match = INTEGER.exec(text.toLowerCase().replaceAll("'", ''));
  if (match === null) throw new ConditionFault('syntax', `${text} is not an integer.`);
  const [, digits, suffix] = match;
  const number = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  return wrap(number, suffix.includes('u') || number >= 1n << 63n);
}

const CHARACTER = /\\(?:x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([0-7]{1,3})|(.))|./gsu;
const ESCAPES: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };

function characterValue(text: string, dialect: ConditionDialect): Value {
  const [prefix] = text.split("'", 1);
  const codes = Array.from(text.slice(prefix.length + 1, -1).matchAll(CHARACTER), characterCode);
  if (codes.length === 0) throw new ConditionFault('syntax', 'A character constant cannot be empty.');
  if (prefix !== '') return wrap(codes[codes.length - 1], prefix !== 'L');
  if (codes.length === 1) return wrap(dialect.hasUnsignedChar() ? codes[0] & 255n : BigInt.asIntN(8, codes[0]), false);
  return wrap(
    codes.reduce((all, code) => BigInt.asIntN(32, (all << 8n) | (code & 255n)), 0n),
    false,
  );
}

function characterCode(match: readonly (string | undefined)[]): bigint {
  const [whole = '', byte, short, long, octal, escaped] = match;
  const hexadecimal = byte ?? short ?? long;
  if (hexadecimal !== undefined) return BigInt(`0x${hexadecimal}`);
  if (octal !== undefined) return BigInt(`0o${octal}`);
  return BigInt(ESCAPES[escaped ?? ''] ?? (escaped ?? whole).codePointAt(0) ?? 0);
}
