/** Descriptions for SML/NJ's Compilation Manager. */
import { MODULE_SPACES, type Step } from './description.js';
import { wordsOf, type Members, type Word } from './words.js';

/** What conditions see: a recent SML/NJ on a Unix. */
const SYMBOLS = new Map(
  Object.entries({
    SMLNJ_VERSION: 110,
    SMLNJ_MINOR_VERSION: 99,
    NEW_CM: 1,
    OPSYS_UNIX: 1,
    LITTLE_ENDIAN: 1,
    SIZE_64: 1,
  }),
);

const OPERATORS: readonly Readonly<Record<string, (a: number, b: number) => number | boolean>>[] = [
  { '||': (a, b) => a || b, orelse: (a, b) => a || b },
  { '&&': (a, b) => a && b, andalso: (a, b) => a && b },
  { '=': (a, b) => a === b, '==': (a, b) => a === b, '<>': (a, b) => a !== b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b },
];
const MAX_CONDITION = 500;

function holds(condition: string): boolean {
  const tokens = (condition.match(/\w+|[<>=!]=|<>|&&|\|\||\S/g) ?? []).slice(0, MAX_CONDITION);
  const operand = (): number => {
    const token = tokens.shift() ?? '0';
    if (token === '!' || token === 'not') return Number(!operand());
    if (token === 'defined') return Number(SYMBOLS.has(tokens.splice(0, tokens.indexOf(')') + 1)[1]));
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

/** Blanks the directives and the lines that they leave out, so that offsets stay as they are. */
function applyConditions(text: string): string {
  const open: ('taking' | 'waiting' | 'done')[] = [];
  return text.replace(/^.*$/gm, (line) => {
    const [, directive, condition] = /^\s*#\s*(\w+)(.*)/.exec(line) ?? [];
    if (directive === 'if') open.push(holds(condition) ? 'taking' : 'waiting');
    else if (directive === 'endif') open.pop();
    else if (open.length > 0 && (directive === 'elif' || directive === 'else'))
      open.push(open.pop() !== 'waiting' ? 'done' : directive === 'else' || holds(condition) ? 'taking' : 'waiting');
    return directive || open.some((state) => state !== 'taking') ? ' '.repeat(line.length) : line;
  });
}

/** Undefined if there is no list, or it has more than names, such as `source(-)`: then nothing is hidden. */
function exportsOf(header: readonly Word[]): Step[] | undefined {
  const start = header.findIndex(({ text }) => /^(?:group|library)$/i.test(text));
  let words = header.slice(start + 1).map(({ text }) => text);
  // A version, or a group's owner.
  if (words[0] === '(') words = words.slice(words.indexOf(')') + 1);
  const steps: Step[] = [];
  for (let index = 0; index < words.length; index += 2) {
    const [space, name] = [MODULE_SPACES.get(words[index]), words.at(index + 1)];
    if (!space || name === undefined) return undefined;
    steps.push({ kind: 'rename', space, name, from: name });
  }
  return steps.length > 0 ? steps : undefined;
}

export function readCm(text: string, members: Members): Step[] {
  const words = wordsOf(applyConditions(text));
  const first = words.findIndex((word) => word.text.toLowerCase() === 'is' && !word.isQuoted);
  if (first < 0) members.complain({ start: 0, end: 0 }, 'expected `Group is` or `Library … is` before the members');

  const steps: Step[] = [];
  let depth = 0;
  for (let index = first + 1; first >= 0 && index < words.length; index++) {
    // A member may be followed by `: class` and `(options)`.
    const word = words[index];
    if (word.text === '(' || word.text === ')') depth += word.text === '(' ? 1 : -1;
    else if (word.text === ':') index += depth === 0 ? 1 : 0;
    else if (depth === 0) steps.push(...members.include(word));
  }
  const paths = steps.flatMap((step) => (step.kind === 'file' ? step.path : []));
  // Only modules cross from one member to another, so what is missing cannot explain an unbound value.
  const hidden: Step[] = [...steps.filter(({ kind }) => kind === 'group'), { kind: 'unordered', paths }];
  const body = exportsOf(words.slice(0, Math.max(0, first)));
  return body ? [{ kind: 'local', hidden, body }] : hidden;
}
