/** `option` statements. They hold for the whole file, wherever they stand. */
import { callStrings, monovariant, perArguments, perCallSite } from '../../../solver/src/index.js';
import type { Strategy, SystemOptions, Universe, UniverseOptions } from '../../../solver/src/index.js';
import { type Expression, type Name, Rejection } from './syntax.js';

export type Options = SystemOptions & UniverseOptions;

const STRATEGIES = ['monovariant', 'perCallSite', 'perArguments'] as const;
const SWITCHES = ['occursCheck', 'cycleElimination', 'projectionMerging', 'hashConsing'];

/** `universe` is made from the options, so it is asked for only while solving. */
export function optionOf(name: Name, value: Expression, universe: () => Universe): Options {
  if (SWITCHES.includes(name.text)) return { [name.text]: wordOf(value, ['on', 'off']) === 'on' };
  if (name.text === 'form') return { form: wordOf(value, ['forward', 'inductive'] as const) };
  if (name.text === 'strategy') return { strategy: strategyOf(value, universe) };
  throw new Rejection(name, 'syntax', `expected an option: ${listed([...SWITCHES, 'form', 'strategy'])}`);
}

function listed(words: readonly string[]): string {
  const quoted = words.map((word) => `\`${word}\``);
  return `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}`;
}

function wordOf<Word extends string>(
  value: Expression,
  words: readonly Word[],
  shown: readonly string[] = words,
): Word {
  const word = words.find((one) => value.kind === 'name' && !value.args && value.name.text === one);
  if (word === undefined) throw new Rejection(value, 'syntax', `expected ${listed(shown)}`);
  return word;
}

function strategyOf(value: Expression, universe: () => Universe): Strategy {
  const [length, extra] = (value.kind === 'name' && value.name.text === 'callStrings' && value.args) || [];
  if (length?.kind === 'number' && Number.isSafeInteger(length.value) && !extra) return callStrings(length.value);
  const word = wordOf(value, STRATEGIES, [...STRATEGIES, 'callStrings(k)']);
  if (word === 'perArguments') return (call) => perArguments(universe())(call);
  return word === 'monovariant' ? monovariant : perCallSite;
}
