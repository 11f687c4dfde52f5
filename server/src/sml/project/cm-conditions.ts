/** The conditions of CM's `#if`. */
import { MODULE_SPACES, type ModuleSpace } from './description.js';

/** What conditions see: a recent SML/NJ on a Unix. */
const SYMBOLS = new Map(
  Object.entries({
    SMLNJ_VERSION: 110,
    SMLNJ_MINOR_VERSION: 99,
    NEW_CM: 1,
    OPSYS_UNIX: 1,
    LITTLE_ENDIAN: 1,
    SIZE_64: 1,
    ARCH_AMD64: 1,
  }),
);

const OPERATORS: readonly Readonly<Record<string, (a: number, b: number) => number | boolean>>[] = [
  { '||': (a, b) => a || b, orelse: (a, b) => a || b },
  { '&&': (a, b) => a && b, andalso: (a, b) => a && b },
  { '=': (a, b) => a === b, '==': (a, b) => a === b, '<>': (a, b) => a !== b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  {
    '*': (a, b) => a * b,
    div: (a, b) => Math.floor(a / b),
    '/': (a, b) => Math.floor(a / b),
    mod: (a, b) => a % b,
    '%': (a, b) => a % b,
  },
];
const MAX_CONDITION = 500;

export function holds(condition: string, isDeclared: (space: ModuleSpace, name: string) => boolean): boolean {
  const tokens = (condition.match(/[\w']+|[<>=!]=|<>|&&|\|\||\S/g) ?? []).slice(0, MAX_CONDITION);
  const operand = (): number => {
    const token = tokens.shift() ?? '0';
    if (token === '!' || token === 'not') return Number(!operand());
    if (token === '~' || token === '-') return -operand();
    if (token === 'defined') {
      const [, first, second] = tokens.splice(0, tokens.indexOf(')') + 1);
      const space = MODULE_SPACES.get(first);
      return Number(space ? isDeclared(space, second) : SYMBOLS.has(first));
    }
    if (token !== '(') return SYMBOLS.get(token) ?? (Number(token) || 0);
    const value = expression(0);
    tokens.shift();
    return value;
  };
  const expression = (level: number): number => {
    if (level === OPERATORS.length) return operand();
    let value = expression(level + 1);
    while (Object.hasOwn(OPERATORS[level], tokens[0]))
      value = Number(OPERATORS[level][tokens.splice(0, 1)[0]](value, expression(level + 1)));
    return value;
  };
  return expression(0) !== 0;
}
