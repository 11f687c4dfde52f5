/** What the code around an allocation says of the block: its type, and whether it is filled before it has one. */
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import type { Instructions } from '../../../ir/packed/instructions.js';
import { VOID, type LayoutType } from '../../../ir/layout-type.js';
import type { Routine } from '../../../link/program.js';
import { Addresses, constantAt } from '../../field/file/addresses.js';
import { isUntypedPointer } from '../../field/file/calls.js';
import { beginsWith } from '../../field/memory/overlay.js';
import { elementOf, type Layouts } from '../../field/memory/parts.js';
import { extendsRecord } from '../../field/memory/prefixes.js';
import { blockOperation, callAt, type Callers, type Point } from './callers.js';
import { basesOf, usersOf } from './origins.js';

export interface Block {
  readonly type: LayoutType | undefined;
  /** One object of its type, an array of them, or any size. */
  readonly size: 'one' | 'array' | 'open';
  /** It lies in a pool, whose own pointers lead to it too. */
  readonly isPooled: boolean;
  /** Bytes may be copied to it through a pointer that has no type yet. */
  readonly isFilled: boolean;
}

export const NEW_BLOCK: Block = { type: undefined, size: 'open', isPooled: false, isFilled: false };

/** An untyped pointer is followed into callees this deep, and then taken to be written through. */
const DEEPEST_CALLEE = 3;

export function areSameBlocks(a: Block | undefined, b: Block | undefined): boolean {
  return (
    a?.type?.key === b?.type?.key && a?.size === b?.size && a?.isPooled === b?.isPooled && a?.isFilled === b?.isFilled
  );
}

export function mergeBlocks(blocks: readonly Block[]): Block | undefined {
  if (blocks.length <= 1) return blocks[0];
  const type = blocks.every((block) => block.type?.id === blocks[0].type?.id) ? blocks[0].type : undefined;
  const sizes = new Set(blocks.map(({ size }) => size));
  return {
    type,
    size: !type || sizes.has('open') ? 'open' : sizes.has('array') ? 'array' : 'one',
    isPooled: blocks.some(({ isPooled }) => isPooled),
    isFilled: blocks.some(({ isFilled }) => isFilled),
  };
}

function sizeAskedFor(code: Instructions, call: CallInstruction, type: LayoutType | undefined): Block['size'] {
  if (type?.kind !== 'record') return 'open';
  const numbers = call.arguments.filter(
    (argument) => code.kindOf(argument) === 'word' || code.kindOf(argument) === 'integer',
  );
  const isSize = (value: Value): boolean => constantAt(code, value) === type.size;
  if (numbers.some(isSize))
    return numbers.every((value) => isSize(value) || (constantAt(code, value) ?? 2) <= 1) ? 'one' : 'array';
  const isMultiple = (value: Value): boolean => {
    const step = code.at(value);
    if (step.op === 'convert') return isMultiple(step.operand);
    if (step.op === 'constant') return call.measured?.id === type.id && !!step.value && step.value % type.size === 0;
    return step.op === 'binary' && step.operator === '*' && (isSize(step.left) || isSize(step.right));
  };
  return numbers.some(isMultiple) ? 'array' : 'open';
}

export class Blocks {
  constructor(
    private readonly callers: Callers,
    private readonly layouts: Layouts,
  ) {}

  /** The block that a call names, given what its callee makes. */
  usedAt(call: Point, made: Block, returnChannel: 'result' | number): Block {
    const { sources, isFilled } = this.copiesInto(call);
    return { ...this.typedAt(call, made, returnChannel), isFilled: made.isFilled || isFilled || sources.length > 0 };
  }

  typedAt(point: Point, made: Block, returnChannel: 'result' | number): Block {
    if (made.type && made.size !== 'open') return made;
    const call = callAt(point);
    const code = point.routine.body.instructions;
    const own = returnChannel === 'result' ? this.#castsOf(point) : this.#typeThrough(point, returnChannel);
    const type = own ?? (call.measured?.kind === 'record' && !made.type ? call.measured : made.type);
    return { ...made, type, size: sizeAskedFor(code, call, type) };
  }

  /** The sources of the block copies to the result while it is untyped, and whether it is written in other ways then. */
  copiesInto({ routine, value }: Point, depth = 0): { sources: Value[]; isFilled: boolean } {
    const code = routine.body.instructions;
    const sources: Value[] = [];
    let isFilled = false;
    const start = code.at(value);
    const untyped = new Set(start.op !== 'call' || isUntypedPointer(start.signature.result) ? [value] : []);
    for (const pointer of untyped) {
      for (const user of usersOf(routine, pointer)) {
        const step = code.at(user);
        if (step.op === 'store') {
          const isKept = step.value === pointer && !['slot', 'parameter'].includes(code.opOf(step.address));
          isFilled ||= isKept || (step.address === pointer && code.opOf(step.value) !== 'constant');
        } else if (step.op === 'call') {
          const operation = blockOperation(routine, step);
          if (!operation) isFilled ||= this.#mayFill({ routine, value: user }, step.arguments.indexOf(pointer), depth);
          else if (operation !== 'memset' && step.arguments[0] === pointer) sources.push(step.arguments[1]);
        } else if (basesOf(step).includes(pointer) && (step.op !== 'convert' || isUntypedPointer(step.to)))
          untyped.add(user);
      }
    }
    return { sources, isFilled };
  }

  #mayFill(call: Point, index: number, depth: number): boolean {
    const routines = this.callers.calleesAt(call).items.flatMap((callee) => callee.routines);
    return routines.some((routine: Routine) => {
      const value = routine.body.instructions.parameter(index);
      if (value < 0 || depth === DEEPEST_CALLEE) return value >= 0;
      const { sources, isFilled } = this.copiesInto({ routine, value }, depth + 1);
      return isFilled || sources.length > 0;
    });
  }

  /** The most specific of the types that the result is used as. Undefined if they are unrelated. */
  #castsOf(point: Point): LayoutType | undefined {
    const code = point.routine.body.instructions;
    const types = [callAt(point).pointee];
    const same = new Set([point.value]);
    for (const pointer of same) {
      for (const user of usersOf(point.routine, pointer)) {
        const step = code.at(user);
        const variant = step.op === 'member' && step.record.union ? step.record.members[step.member].layout : undefined;
        if (variant?.kind === 'record') types.push(variant);
        else if (step.op === 'convert' && step.pointee) types.push(step.pointee);
        else if (step.op !== 'phi') continue;
        same.add(user);
      }
    }
    const typed = types.flatMap((type) => (type && elementOf(type).kind !== 'opaque' ? elementOf(type) : []));
    const records = typed.filter((type) => type.kind === 'record');
    const structs = records.filter(({ union }) => !union);
    // A union that is only a way to its variants says nothing.
    const isCast = (union: LayoutType): boolean => union.id !== callAt(point).measured?.id;
    if (structs.length > 0 && records.every((record) => !record.union || isCast(record))) {
      return structs.find((type) =>
        structs.every((base) => beginsWith(type, base) || extendsRecord(this.layouts, type, base)),
      );
    }
    return records.find(({ union }) => union) ?? typed.find((type) => this.layouts.isCarrier(type)) ?? typed.at(0);
  }

  /** `allocate((void **) &cell, size)`. */
  #typeThrough(point: Point, returnChannel: number): LayoutType | undefined {
    const call = callAt(point);
    const argument = call.arguments.at(returnChannel);
    const addresses = new Addresses(point.routine.body, new Map(), this.layouts);
    const pointer = argument === undefined ? undefined : addresses.pointeeOf(argument);
    const type = pointer?.kind === 'pointer' && pointer.pointee.id !== VOID ? pointer.pointee : undefined;
    return type?.id === call.measured?.id ? call.measured : type?.kind === 'opaque' ? undefined : type;
  }
}
