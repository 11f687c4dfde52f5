/** Integer arithmetic as the target does it. */
import type { BinaryOperator } from '../ir/instructions.js';
import type { CType } from './type.js';

/** `value` as an object of `type` holds it. Addresses are signed, so that `(void *)-1` stays small. */
export function wrap(value: bigint, type: CType): bigint | undefined {
  if (type.kind === 'pointer') return BigInt.asIntN(8 * type.size, value);
  if (type.kind !== 'integer') return undefined;
  if (value >= 0n && value < 128n && type.width >= 8) return value;
  return type.signed ? BigInt.asIntN(type.width, value) : BigInt.asUintN(type.width, value);
}

const MAX_SHIFT = 1n << 16n;

/** The exact result, still to be wrapped. Absent where C leaves it undefined. */
export function fold(operator: BinaryOperator, left: bigint, right: bigint): bigint | undefined {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return right === 0n ? undefined : left / right;
    case '%':
      return right === 0n ? undefined : left % right;
    case '<<':
      return right < 0n || right > MAX_SHIFT ? undefined : left << right;
    case '>>':
      return right < 0n || right > MAX_SHIFT ? undefined : left >> right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    case '==':
      return truth(left === right);
    case '!=':
      return truth(left !== right);
    case '<':
      return truth(left < right);
    case '<=':
      return truth(left <= right);
    case '>':
      return truth(left > right);
    case '>=':
      return truth(left >= right);
  }
}

export function truth(holds: boolean): bigint {
  return holds ? 1n : 0n;
}
