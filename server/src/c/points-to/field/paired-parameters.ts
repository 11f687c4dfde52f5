/** Which parameters of a callback get the data that it was handed over with, as the index of a selector. */
import type { FunctionLayout, LayoutType } from '../../ir/layout-type.js';
import { isVoidPointer, type Receiver } from '../../library/callbacks.js';

/** Those that get the data; those that outside code may give anything; and the `void *` among the latter. */
export const Wanted = { Data: 0, Others: 1, OtherVoid: 2 } as const;
export type Wanted = (typeof Wanted)[keyof typeof Wanted];

const [WANTS, LAST, LAST_VOID, FIRST_POSITION] = [3, 4, 8, 16];
const MOST_POSITIONS = 24;

export function receiversIndex(wanted: Wanted, receivers: readonly Receiver[]): number {
  const bitOf = (receiver: Receiver): number =>
    receiver === 'last'
      ? LAST
      : receiver === 'void'
        ? LAST_VOID
        : receiver < MOST_POSITIONS
          ? FIRST_POSITION << receiver
          : 0;
  return receivers.reduce<number>((index, receiver) => index | bitOf(receiver), wanted);
}

export function wantedBy(index: number): number {
  return index & WANTS;
}

/** `data` is what the data is seen to point to. A handler may leave it out, so its last parameter need not be that. */
export function parametersTaking(
  { parameters }: FunctionLayout,
  index: number,
  data: LayoutType | undefined,
): number[] {
  const isTyped = (type: LayoutType): boolean => type.kind === 'pointer' && type.pointee.id === data?.id;
  const [last, lastVoid] = [parameters.length - 1, parameters.findLastIndex(isVoidPointer)];
  const isCertain = (type: LayoutType, at: number): boolean =>
    (at < MOST_POSITIONS && (index & (FIRST_POSITION << at)) !== 0) ||
    ((index & LAST) !== 0 && at === last && at > 0 && (isVoidPointer(type) || isTyped(type))) ||
    ((index & LAST_VOID) !== 0 && at === (lastVoid < 0 ? parameters.findLastIndex(isTyped) : lastVoid));
  const isPossible = (at: number): boolean =>
    ((index & LAST) !== 0 && at === last && at > 0) || ((index & LAST_VOID) !== 0 && lastVoid < 0);
  const wanted = wantedBy(index);
  return parameters.flatMap((type, at) => {
    if (wanted === Wanted.Data) return isCertain(type, at) || isPossible(at) ? at : [];
    return !isCertain(type, at) && (wanted === Wanted.Others || isVoidPointer(type)) ? at : [];
  });
}
