import { basis } from '../../basis/basis.js';
import type { Primitive } from '../../core/terms.js';
import { BOOLEANS, GENERAL, OPTIONS, ORDER } from './general.js';
import type { Model, Models } from './model.js';
import { CONVERSIONS, INTEGERS, MATH, REALS, TIME, WORDS } from './numbers.js';
import { ARRAYS, LIST_PAIRS, LISTS, VECTORS } from './sequences.js';
import { SUBSTRINGS } from './substrings.js';
import { SYSTEM } from './system.js';
import { CHARACTERS, STRINGS } from './text.js';

/** By the name of the structure. */
const STRUCTURES: readonly (readonly [RegExp, Models])[] = [
  [
    /^(?:General)?$/,
    {
      ...OPTIONS,
      ...STRINGS,
      ...LISTS,
      ...CHARACTERS,
      ...REALS,
      ...ORDER,
      ...GENERAL,
      concat: STRINGS.concat,
      vector: VECTORS.fromList,
    },
  ],
  [/^Option$/, OPTIONS],
  [/^List$/, LISTS],
  [/^ListPair$/, LIST_PAIRS],
  [/^(?:String|CharVector)$/, { ...STRINGS, ...ORDER }],
  [/^Substring$/, SUBSTRINGS],
  [/^Bool$/, BOOLEANS],
  [/^(?:Real\.)?Math$/, MATH],
  [/^Time$/, TIME],
  [/^Char$/, { ...CHARACTERS, ...ORDER }],
  [/^StringCvt$/, CONVERSIONS],
  [/^(?:Word\d*|Int\d*|Real|Bool)?Vector$/, VECTORS],
  [/^(?:Word\d*|Int\d*|Real|Bool|Char)?Array$/, ARRAYS],
  [/^(?:Int\d*|IntInf|LargeInt|FixedInt)$/, { ...INTEGERS, ...ORDER }],
  [/^(?:Word\d*|LargeWord)$/, { ...WORDS, ...ORDER }],
  [/^Real$/, { ...REALS, ...ORDER }],
];

/** By name. */
const known = new Map<string, Model | undefined>();

function find(name: string): Model | undefined {
  if (Object.hasOwn(SYSTEM, name)) return SYSTEM[name];
  const dot = name.lastIndexOf('.');
  const [structure, member] = [name.slice(0, Math.max(0, dot)), name.slice(dot + 1)];
  const models = STRUCTURES.find(([names]) => names.test(structure))?.[1];
  return models && Object.hasOwn(models, member) ? models[member] : undefined;
}

export function modelOf({ name }: Primitive): Model | undefined {
  if (!known.has(name)) known.set(name, find(name));
  return known.get(name);
}

let structures: Set<string> | undefined;

/** Not of a library. */
export function isInBasis(name: string): boolean {
  const [structure, member] = name.split('.');
  structures ??= new Set([...basis('smlnj').modules(), ...basis('mlton').modules()]);
  return !member || structures.has(`structure ${structure}`);
}
