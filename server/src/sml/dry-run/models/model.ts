/** What a dry run knows of a Basis function. One with no model gives an opaque value. */
import type { Type } from '../../types/type.js';
import { partsOf, payloadOf, type Datum } from '../data.js';
import type { Sample } from '../samples.js';
import type { Store } from '../store.js';

/** A call of a Basis function that has all its arguments. */
export interface Call {
  readonly store: Store;
  readonly name: string;
  /** Of the function, at this use. */
  readonly type: Type;
  apply(callee: Datum, argument: Datum): Datum;
  /** Raises the function's exception of that name. */
  fail(name: string): never;
  /** Counts work, before it is done. */
  charge(steps: number): void;
  noteComparison(first: Datum, second: Datum): void;
  input(): Sample & { readonly standardInput: Datum };
  exit(): never;
}

/** It gets each curried argument. */
export type Model = (call: Call, ...args: Datum[]) => Datum;
export type Models = Readonly<Record<string, Model>>;

/** For a function whose one argument is a tuple. */
export function tupled(model: Model): Model {
  return (call, argument) => model(call, ...partsOf(argument));
}

export function itemsOf(call: Call, list: Datum): Datum[] {
  const items: Datum[] = [];
  for (let cell = payloadOf(list); cell !== undefined; cell = payloadOf(partsOf(cell)[1])) {
    call.charge(1);
    items.push(partsOf(cell)[0]);
  }
  return items;
}
