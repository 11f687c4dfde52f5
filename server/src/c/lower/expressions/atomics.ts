/** The `__atomic`, `__c11_atomic` and `__sync` built-ins, as the loads and stores that they do. */
import type { BinaryOperator } from '../../ir/instructions.js';
import type { Range } from '../../syntax/ast.js';
import { qualified, VOLATILE } from '../../types/type.js';
import type { Context } from '../context.js';
import { DraftBlock } from '../ssa/draft.js';
import { dereference, offsetPointer } from './access.js';
import { assign } from './assignment.js';
import { branchOn } from './conditions.js';
import { lowerValue, type Node } from './expression.js';
import { computed, constant, convert, nothing, Operand, read, valueOf } from './operand.js';
import { applyBinary } from './operators.js';

const FAMILY = /^__(atomic|c11_atomic|sync)_(\w+?)(?:_(?:1|2|4|8|16))?$/;
const UPDATE = /^(?:fetch_(?:and_)?(add|sub|and|or|xor|nand)|(add|sub|and|or|xor|nand)_(?:and_)?fetch)$/;
const OPERATORS: Readonly<Record<string, BinaryOperator>> = {
  add: '+',
  sub: '-',
  and: '&',
  or: '|',
  xor: '^',
  nand: '^',
};

/** Its operands: the object, then the other arguments. */
type Action = (cx: Context, cell: Operand, args: readonly Operand[], range: Range) => Operand;

const load: Action = (cx, cell) => read(cx, cell);

const storeValue: Action = (cx, cell, [value], range) => {
  assign(cx, cell, value, range);
  return nothing(cx, range);
};

const exchange: Action = (cx, cell, [value], range) => {
  const old = read(cx, cell);
  assign(cx, cell, value, range);
  return old;
};

const clear: Action = (cx, cell, _, range) => storeValue(cx, cell, [constant(cx.target.int, 0n, range)], range);

const compareExchange: Action = (cx, cell, [expected, desired], range) =>
  mayStore(cx, cell, desired, range, () => assign(cx, dereference(cx, expected, range), read(cx, cell), range));

function behind(cx: Context, pointer: Operand): Operand {
  return read(cx, dereference(cx, pointer, pointer.range));
}

/** By name: how many arguments follow the object, at least, and what it does. */
const ACTIONS = new Map<string, readonly [number, Action]>([
  ['load_n', [0, load]],
  ['c11 load', [0, load]],
  ['load', [1, (cx, cell, [to], range) => storeValue(cx, dereference(cx, to, range), [read(cx, cell)], range)]],
  ['store_n', [1, storeValue]],
  ['c11 store', [1, storeValue]],
  ['c11 init', [1, storeValue]],
  ['store', [1, (cx, cell, [from], range) => storeValue(cx, cell, [behind(cx, from)], range)]],
  ['exchange_n', [1, exchange]],
  ['c11 exchange', [1, exchange]],
  ['lock_test_and_set', [1, exchange]],
  ['swap', [1, exchange]],
  [
    'exchange',
    [
      2,
      (cx, cell, [from, to], range) => {
        const value = behind(cx, from);
        assign(cx, dereference(cx, to, range), read(cx, cell), range);
        return storeValue(cx, cell, [value], range);
      },
    ],
  ],
  ['compare_exchange_n', [2, compareExchange]],
  ['c11 compare_exchange_strong', [2, compareExchange]],
  ['c11 compare_exchange_weak', [2, compareExchange]],
  [
    'compare_exchange',
    [2, (cx, cell, [expected, desired], range) => compareExchange(cx, cell, [expected, behind(cx, desired)], range)],
  ],
  ['bool_compare_and_swap', [2, (cx, cell, [, desired], range) => mayStore(cx, cell, desired, range)]],
  [
    'val_compare_and_swap',
    [
      2,
      (cx, cell, [, desired], range) => {
        const old = read(cx, cell);
        mayStore(cx, cell, desired, range);
        return old;
      },
    ],
  ],
  [
    'test_and_set',
    [
      0,
      (cx, cell, _, range) => {
        if (cell.type.kind === 'integer') assign(cx, cell, constant(cell.type, 1n, range), range);
        return constant(cx.target.bool, undefined, range);
      },
    ],
  ],
  [
    'clear',
    [0, (cx, cell, args, range) => (cell.type.kind === 'integer' ? clear(cx, cell, args, range) : nothing(cx, range))],
  ],
  ['lock_release', [0, clear]],
]);

/** Absent if `name` is none of them. */
export function lowerAtomic(cx: Context, name: string, node: Node<'call'>): Operand | undefined {
  const parts = FAMILY.exec(name);
  if (!parts) return undefined;
  const [, family, operation] = parts;
  if (/fence|synchronize|lock_free/.test(operation)) {
    for (const argument of node.args) lowerValue(cx, argument);
    return constant(operation.endsWith('lock_free') ? cx.target.bool : cx.target.void, undefined, node);
  }
  const known =
    ACTIONS.get(family === 'c11_atomic' ? `c11 ${operation}` : operation) ?? updateAction(operation, family);
  if (!known || node.args.length <= known[0]) return undefined;
  const [pointer, ...args] = node.args.map((argument) => lowerValue(cx, argument));
  const { type, value, constant: address } = dereference(cx, pointer, node);
  // Another thread may change it at any time.
  return known[1](cx, new Operand(qualified(type, VOLATILE), true, value, address, node), args, node);
}

function updateAction(operation: string, family: string): readonly [number, Action] | undefined {
  const parts = UPDATE.exec(operation);
  if (!parts) return undefined;
  const operator = OPERATORS[parts[1] ?? parts[2]];
  const action: Action = (cx, cell, [amount], range) => {
    const old = read(cx, cell);
    const inBytes = old.type.kind === 'pointer' && family !== 'c11_atomic' && (operator === '+' || operator === '-');
    const changed = inBytes
      ? offsetPointer(cx, convert(cx, old, cx.target.pointerTo(cx.target.char)), amount, operator === '-', range)
      : applyBinary(
          cx,
          operator,
          old,
          operation.includes('nand') ? constant(amount.type, undefined, range) : amount,
          range,
        );
    const now = assign(cx, cell, changed, range);
    return parts[1] ? old : now;
  };
  return [1, action];
}

/** Stores, or else does `otherwise`, and says which. */
function mayStore(cx: Context, cell: Operand, value: Operand, range: Range, otherwise?: () => void): Operand {
  const { code, target } = cx;
  const [stores, fails, end] = [new DraftBlock(), new DraftBlock(), new DraftBlock()];
  const outcome = constant(target.bool, undefined, range);
  const succeeded = valueOf(cx, outcome);
  branchOn(cx, outcome, stores, fails, range);
  code.join(stores);
  assign(cx, cell, value, range);
  code.jump(end, cx.place(range));
  code.join(fails);
  otherwise?.();
  code.join(end);
  return computed(target.bool, succeeded, range);
}
