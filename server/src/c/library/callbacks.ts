/** Rule *together*: which arguments of a function are a callback, and which come back to it. Positions count from 0. */
import type { CallbackDescription } from '../../analysis/language.js';
import type { FunctionLayout, LayoutType } from '../ir/layout-type.js';
import type { CSymbol } from '../ir/unit.js';
import described from './models/third-party/callbacks.json';

/** Which of a callback's parameters: one by its position, its last `void *`, or its last if that fits. */
export type Receiver = number | 'void' | 'last';

export interface Pairing {
  readonly callback: number;
  readonly passes: readonly { readonly argument: number; readonly receiver: Receiver }[];
  /** An argument in which `SWAPPED` says that the data comes first. */
  readonly flags?: number;
  /** It is inferred from the function's type, so the parameter may get other values too. */
  readonly isGuess?: boolean;
  /** It holds though the function has a body, as when assembly starts a task. */
  readonly isBesideBody?: boolean;
}

/** GObject's `G_CONNECT_SWAPPED`. */
export const SWAPPED = 2;

interface Signal {
  readonly handler: number;
  readonly data: number;
  readonly flags?: number;
  readonly destroy?: number;
  readonly isSwapped?: boolean;
}

function ofSignal({ handler, data, flags, destroy, isSwapped }: Signal): Pairing[] {
  const passing = (receiver: Receiver): Pairing['passes'] => [{ argument: data - 1, receiver }];
  return [
    { callback: handler - 1, passes: passing(isSwapped ? 0 : 'last'), flags: flags && flags - 1 },
    ...(destroy ? [{ callback: destroy - 1, passes: passing(0) }] : []),
  ];
}

const BUILT_IN = new Map<string, readonly Pairing[]>([
  ...Object.entries(described.signals).map(([name, signal]) => [name, ofSignal(signal)] as const),
  ...Object.entries(described.tasks).map(([name, task]): [string, Pairing[]] => {
    const passes = task.with.map((position, receiver) => ({ argument: position - 1, receiver }));
    return [name, [{ callback: task.entry - 1, passes, isBesideBody: true }]];
  }),
]);

function ofDescriptions(descriptions: readonly CallbackDescription[]): Pairing[] {
  return [...new Set(descriptions.map(({ argument }) => argument))].map((position) => ({
    callback: position - 1,
    passes: descriptions
      .filter(({ argument }) => argument === position)
      .map((each) => ({ argument: each.with - 1, receiver: each.as === undefined ? 'void' : each.as - 1 })),
    isBesideBody: true,
  }));
}

export function isVoidPointer(layout: LayoutType | undefined): boolean {
  return layout?.kind === 'pointer' && layout.to === 'void';
}

function calledType(layout: LayoutType | undefined): FunctionLayout | undefined {
  return layout?.kind === 'pointer' && layout.pointee.kind === 'function' ? layout.pointee : undefined;
}

/** A callback that takes one `void *` gets the first that follows it among the arguments, or else the last before it. */
function guess({ parameters }: FunctionLayout, constParameters: readonly boolean[]): Pairing[] {
  return parameters.flatMap((parameter, callback) => {
    const own = calledType(parameter)?.parameters ?? [];
    if (own.filter(isVoidPointer).length !== 1) return [];
    const data = parameters.flatMap((type, index) => (isVoidPointer(type) && !constParameters[index] ? index : []));
    const argument = data.find((index) => index > callback) ?? data.at(-1);
    const receiver = own.findIndex(isVoidPointer);
    return argument === undefined ? [] : { callback, passes: [{ argument, receiver }], isGuess: true };
  });
}

/** Whether the user or Whither has said what it does with its callbacks. */
export function isDescribed(symbol: CSymbol): boolean {
  return pairingsOf(symbol).some(({ isGuess }) => !isGuess);
}

const NONE: readonly Pairing[] = [];

export function pairingsOf({ name, layout, constParameters, attributes }: CSymbol): readonly Pairing[] {
  if (layout.kind !== 'function') return NONE;
  if (attributes.callbacks) return ofDescriptions(attributes.callbacks);
  if (layout.prototyped && !layout.parameters.some(calledType)) return NONE;
  const known = BUILT_IN.get(name);
  const fits = ({ callback }: Pairing): boolean =>
    !layout.prototyped || calledType(layout.parameters[callback]) !== undefined;
  return known?.every(fits) ? known : guess(layout, constParameters);
}
