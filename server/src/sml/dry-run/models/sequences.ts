/** Lists, vectors, arrays and strings, which share most of their functions. */
import {
  as,
  indexOf,
  isTrue,
  list,
  option,
  partsOf,
  payloadOf,
  textOf,
  truth,
  tuple,
  UNIT,
  type Datum,
} from '../data.js';
import { itemsOf, tupled, type Call, type Model, type Models } from './model.js';

export interface Sequence {
  /** Costs no steps beyond those of finding the items. */
  open(call: Call, sequence: Datum): ArrayLike<Datum>;
  make(call: Call, items: Datum[]): Datum;
}

const LIST: Sequence = { open: itemsOf, make: (_, items) => list(items) };
export const STRING: Sequence = { open: (_, text) => textOf(text), make: (_, items) => items.map(textOf).join('') };
const VECTOR: Sequence = {
  open: (_, vector) => as(vector, 'vector').items,
  make: (_, items) => ({ kind: 'vector', items }),
};
const ARRAY: Sequence = {
  open: ({ store }, array) => store.read(as(array, 'cell')),
  make: ({ store }, items) => store.allocate(items),
};

function within(call: Call, index: Datum, limit: number): number {
  const position = indexOf(index);
  return position >= 0 && position < limit ? position : call.fail('Subscript');
}

function positions(call: Call, count: Datum): bigint[] {
  const length = indexOf(count);
  if (length < 0) call.fail('Size');
  call.charge(length);
  return Array.from({ length }, (_, index) => BigInt(index));
}

export function sequenceModels({ open, make }: Sequence): Models {
  const all = (call: Call, sequence: Datum): Datum[] => {
    const items = open(call, sequence);
    call.charge(items.length);
    return Array.from(items);
  };
  const each =
    (run: (items: Datum[], visit: (item: Datum) => Datum, call: Call) => Datum): Model =>
    (call, callee, sequence) =>
      run(all(call, sequence), (item) => call.apply(callee, item), call);
  const folding =
    (isFromLeft: boolean): Model =>
    (call, callee, initial, sequence) => {
      const items = all(call, sequence);
      return (isFromLeft ? items : items.reverse()).reduce(
        (sum, item) => call.apply(callee, tuple(item, sum)),
        initial,
      );
    };
  const sub = tupled((call, sequence, index) => {
    const items = open(call, sequence);
    return items[within(call, index, items.length)];
  });
  return {
    sub,
    nth: sub,
    length: (call, sequence) => BigInt(open(call, sequence).length),
    fromList: (call, items) => make(call, itemsOf(call, items)),
    tabulate: tupled((call, count, callee) =>
      make(
        call,
        positions(call, count).map((index) => call.apply(callee, index)),
      ),
    ),
    concat: (call, parts) =>
      make(
        call,
        itemsOf(call, parts).flatMap((part) => all(call, part)),
      ),
    app: each((items, visit) => (items.forEach(visit), UNIT)),
    appi: each((items, visit) => (items.forEach((item, index) => visit(tuple(BigInt(index), item))), UNIT)),
    map: each((items, visit, call) => make(call, items.map(visit))),
    find: each((items, visit) => option(items.find((item) => isTrue(visit(item))))),
    exists: each((items, visit) => truth(items.some((item) => isTrue(visit(item))))),
    all: each((items, visit) => truth(items.every((item) => isTrue(visit(item))))),
    foldl: folding(true),
    foldr: folding(false),
  };
}

export const VECTORS: Models = {
  ...sequenceModels(VECTOR),
  update: tupled((call, vector, index, item) => {
    const { items } = as(vector, 'vector');
    call.charge(items.length);
    return VECTOR.make(call, items.with(within(call, index, items.length), item));
  }),
};

export const ARRAYS: Models = {
  ...sequenceModels(ARRAY),
  array: tupled((call, count, item) => call.store.allocate(positions(call, count).map(() => item))),
  update: tupled((call, array, index, item) => {
    const cell = as(array, 'cell');
    call.store.write(cell, within(call, index, cell.items.length), item);
    return UNIT;
  }),
};

function firstCell(call: Call, items: Datum): readonly Datum[] {
  return partsOf(payloadOf(items) ?? call.fail('Empty'));
}

function cutting(cut: (items: Datum[], count: number) => Datum[]): Model {
  return tupled((call, whole, count) => {
    const items = itemsOf(call, whole);
    return list(cut(items, within(call, count, items.length + 1)));
  });
}

export const LISTS: Models = {
  ...sequenceModels(LIST),
  null: (_, items) => truth(payloadOf(items) === undefined),
  hd: (call, items) => firstCell(call, items)[0],
  tl: (call, items) => firstCell(call, items)[1],
  last: (call, items) => itemsOf(call, items).at(-1) ?? call.fail('Empty'),
  rev: (call, items) => list(itemsOf(call, items).reverse()),
  '@': tupled((call, front, back) => list(itemsOf(call, front), back)),
  revAppend: tupled((call, front, back) => list(itemsOf(call, front).reverse(), back)),
  take: cutting((items, count) => items.slice(0, count)),
  drop: cutting((items, count) => items.slice(count)),
  filter: (call, test, items) => list(itemsOf(call, items).filter((item) => isTrue(call.apply(test, item)))),
  mapPartial: (call, callee, items) =>
    list(itemsOf(call, items).flatMap((item) => payloadOf(call.apply(callee, item)) ?? [])),
  partition: (call, test, items) => {
    const sides: Datum[][] = [[], []];
    for (const item of itemsOf(call, items)) sides[isTrue(call.apply(test, item)) ? 0 : 1].push(item);
    return tuple(...sides.map((side) => list(side)));
  },
};

function zipped(call: Call, pair: Datum): Datum[] {
  const [left, right] = partsOf(pair).map((items) => itemsOf(call, items));
  return left.slice(0, right.length).map((item, index) => tuple(item, right[index]));
}

export const LIST_PAIRS: Models = {
  zip: (call, pair) => list(zipped(call, pair)),
  zipEq: (call, pair) => {
    const [left, right] = partsOf(pair).map((items) => itemsOf(call, items).length);
    return left === right ? list(zipped(call, pair)) : call.fail('UnequalLengths');
  },
  map: (call, callee, pair) => list(zipped(call, pair).map((item) => call.apply(callee, item))),
  unzip: (call, pairs) => tuple(...[0, 1].map((side) => list(itemsOf(call, pairs).map((pair) => partsOf(pair)[side])))),
};
