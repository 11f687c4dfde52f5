/** What a Basis function needs of its argument so as not to raise. */
import type { Application, Primitive, Term } from '../core/terms.js';
import { excludes, operandsOf, operationOf, type Facts, type Interval } from './facts.js';
import { ruledOutOfFormat } from './formats.js';

/** No compiler's limit on the length of an array or a string is lower. */
const SAFE_LENGTH = 2 ** 24 - 1;

function isWithin({ least, most }: Interval, first: number, last: number): boolean {
  return first <= least && most <= last;
}

function isIndex(facts: Facts, [sequence, index]: readonly Term[]): boolean {
  const { least, most, below } = facts.valueOf(index);
  return (
    least >= 0 && (most < facts.sizeOf(sequence).least || below?.includes(facts.keyOfSize(sequence) ?? '') === true)
  );
}

/** `counts` are laid end to end. */
function fits(facts: Facts, sequence: Term, ...counts: Term[]): boolean {
  const intervals = counts.map((count) => facts.valueOf(count));
  const total = intervals.reduce((sum, { most }) => sum + most, 0);
  return intervals.every(({ least }) => least >= 0) && total <= facts.sizeOf(sequence).least;
}

interface Precondition {
  readonly names: RegExp;
  readonly exception: string;
  readonly operands: number;
  holds(facts: Facts, operands: readonly Term[]): boolean;
}

const INDEXED = String.raw`(?:String|Substring|(?!Dynamic)\w*(?:Vector|Array)(?:Slice)?)`;

function isInhabited(facts: Facts, [subject]: readonly Term[]): boolean {
  return facts.sizeOf(subject).least > 0;
}

const PRECONDITIONS: readonly Precondition[] = [
  { names: /^(?:List\.)?(?:hd|tl|last)$/, exception: 'Empty', operands: 1, holds: isInhabited },
  { names: /^(?:Option\.)?valOf$/, exception: 'Option', operands: 1, holds: isInhabited },
  {
    names: /^(?:Char\.)?chr$/,
    exception: 'Chr',
    operands: 1,
    holds: (facts, [code]) => isWithin(facts.valueOf(code), 0, 255),
  },
  { names: new RegExp(`^(?:List\\.nth|${INDEXED}\\.sub)$`), exception: 'Subscript', operands: 2, holds: isIndex },
  { names: new RegExp(`^${INDEXED}\\.update$`), exception: 'Subscript', operands: 3, holds: isIndex },
  {
    names: /^List\.(?:take|drop)$/,
    exception: 'Subscript',
    operands: 2,
    holds: (facts, [list, count]) => fits(facts, list, count),
  },
  {
    names: /^(?:String\.|Substring\.)?substring$/,
    exception: 'Subscript',
    operands: 3,
    holds: (facts, [text, start, count]) => fits(facts, text, start, count),
  },
  {
    names: /^(?:String|Substring)\.extract$/,
    exception: 'Subscript',
    operands: 3,
    holds: (facts, [text, start, count]) => facts.sizeOf(count).most === 0 && fits(facts, text, start),
  },
  {
    names: /\.trim[lr]$/,
    exception: 'Subscript',
    operands: 1,
    holds: (facts, [count]) => facts.valueOf(count).least >= 0,
  },
  {
    names: /^(?:List|\w*Vector|\w*Array)\.(?:array|tabulate)$/,
    exception: 'Size',
    operands: 2,
    holds: (facts, [count]) => isWithin(facts.valueOf(count), 0, SAFE_LENGTH),
  },
  {
    names: /^(?:Real\.)?(?:floor|ceil|round|trunc)$/,
    exception: 'Domain',
    operands: 1,
    holds: (_, [real]) => real.kind === 'literal' || /^(?:real|Real\.fromInt)$/.test(operationOf(real)?.name ?? ''),
  },
];

/** By the name of the Basis function. */
const known = new Map<string, Precondition | undefined>();

/** The exceptions that this call cannot raise. */
export function ruledOut(facts: Facts, primitive: Primitive, applications: readonly Application[]): string[] {
  const { argument } = applications[0];
  if (primitive.name === 'Format.format') return ruledOutOfFormat(argument, applications.at(1)?.argument);
  if (primitive.name === 'Format.formatf') return ruledOutOfFormat(argument, applications.at(2)?.argument);
  if (primitive.divides) {
    const divisor = operandsOf(argument).at(1);
    const interval = divisor && facts.valueOf(divisor);
    return interval ? [...(excludes(interval, 0) ? ['Div'] : []), ...(excludes(interval, -1) ? ['Overflow'] : [])] : [];
  }
  if (!known.has(primitive.name))
    known.set(
      primitive.name,
      PRECONDITIONS.find(({ names }) => names.test(primitive.name)),
    );
  const precondition = known.get(primitive.name);
  if (!precondition) return [];
  const operands = precondition.operands === 1 ? [argument] : operandsOf(argument);
  return operands.length === precondition.operands && precondition.holds(facts, operands)
    ? [precondition.exception]
    : [];
}
