/** Equality, order, options and references. */
import {
  as,
  construct,
  is,
  isTrue,
  NOT_KNOWN,
  option,
  partsOf,
  payloadOf,
  textOf,
  truth,
  UNIT,
  type Datum,
} from '../data.js';
import { tupled, type Call, type Model, type Models } from './model.js';

function partsToCompare(datum: Datum): readonly Datum[] {
  if (is(datum, 'construct')) return datum.payload === undefined ? [datum.tag] : [datum.tag, datum.payload];
  return is(datum, 'vector') ? datum.items : partsOf(datum);
}

function areEqual(call: Call, first: Datum, second: Datum): boolean {
  const pending = [[first, second]];
  for (const [a, b] of pending) {
    call.charge(1);
    if (is(a, 'opaque') || is(b, 'opaque')) throw NOT_KNOWN;
    if (typeof a !== 'object' || a.kind === 'cell') {
      call.noteComparison(a, b);
      if (a !== b) return false;
      continue;
    }
    const [left, right] = [partsToCompare(a), partsToCompare(b)];
    if (left.length !== right.length) return false;
    left.forEach((part, index) => pending.push([part, right[index]]));
  }
  return true;
}

function comparing(decide: (order: number, a: Datum, b: Datum) => Datum): Model {
  return tupled((call, a, b) => {
    if (typeof a === 'object' || typeof b === 'object' || Number.isNaN(a) || Number.isNaN(b)) throw NOT_KNOWN;
    call.noteComparison(a, b);
    return decide(a < b ? -1 : Number(a > b), a, b);
  });
}

/** Of numbers, characters and strings. */
export const ORDER: Models = {
  '<': comparing((order) => truth(order < 0)),
  '>': comparing((order) => truth(order > 0)),
  '<=': comparing((order) => truth(order <= 0)),
  '>=': comparing((order) => truth(order >= 0)),
  '==': comparing((order) => truth(order === 0)),
  compare: comparing((order) => construct(['LESS', 'EQUAL', 'GREATER'][order + 1])),
  min: comparing((order, a, b) => (order < 0 ? a : b)),
  max: comparing((order, a, b) => (order < 0 ? b : a)),
};

export const GENERAL: Models = {
  '=': tupled((call, a, b) => truth(areEqual(call, a, b))),
  '<>': tupled((call, a, b) => truth(!areEqual(call, a, b))),
  '!': ({ store }, cell) => store.read(as(cell, 'cell'))[0],
  ':=': tupled(({ store }, cell, value) => (store.write(as(cell, 'cell'), 0, value), UNIT)),
  before: tupled((_, value) => value),
  ignore: () => UNIT,
  not: (_, value) => truth(!isTrue(value)),
  o: (call, pair, value) => partsOf(pair).reduceRight((argument, callee) => call.apply(callee, argument), value),
};

function whenSome(then: (call: Call, callee: Datum, value: Datum) => Datum, otherwise: Datum): Model {
  return (call, callee, optional) => {
    const value = payloadOf(optional);
    return value === undefined ? otherwise : then(call, callee, value);
  };
}

export const OPTIONS: Models = {
  valOf: (call, optional) => payloadOf(optional) ?? call.fail('Option'),
  isSome: (_, optional) => truth(payloadOf(optional) !== undefined),
  getOpt: tupled((_, optional, otherwise) => payloadOf(optional) ?? otherwise),
  join: (_, optional) => payloadOf(optional) ?? optional,
  app: whenSome((call, callee, value) => call.apply(callee, value), UNIT),
  map: whenSome((call, callee, value) => option(call.apply(callee, value)), option(undefined)),
  mapPartial: whenSome((call, callee, value) => call.apply(callee, value), option(undefined)),
};

export const BOOLEANS: Models = {
  not: GENERAL.not,
  toString: (_: Call, value: Datum) => String(isTrue(value)),
  fromString: (_, text) => {
    const word = /^\s*(true|false)/i.exec(textOf(text))?.[1];
    return option(word && truth(word.toLowerCase() === 'true'));
  },
};
