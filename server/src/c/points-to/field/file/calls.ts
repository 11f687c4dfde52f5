/** Calls. One by name is plain edges. The others leave variables for the linker to join to their callees. */
import type { SetExpr } from '../../../../../../solver/src/index.js';
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { CSymbol } from '../../../ir/unit.js';
import { isDescribed } from '../../../library/callbacks.js';
import { libraryName, MODEL_FILES } from '../../../library/models.js';
import { isRecord } from '../emitter.js';
import { Kind } from '../name-table.js';
import { Role } from '../names.js';
import { constantAt } from './addresses.js';
import type { BodyContext } from './context.js';
import { readBlockCopy, readZeroing } from './copies.js';
import { readOutsideCall } from './outside-calls.js';

type SetOf = (value: Value) => SetExpr;

interface Callee {
  readonly symbol: CSymbol;
  /** What the library or its model calls it, unless the file defines it. Another file still may. */
  readonly library: string | undefined;
}

/** They are read where they are called, since only there are the types known. All return their first argument. */
export const BLOCK_OPERATIONS = new Set(['memcpy', 'memmove', 'memset', '__whither_copy']);
export const ALLOCATIONS = new Set(['__whither_allocate', '__whither_allocate_zeroed']);

/** Undefined for a call through a pointer. */
export function calledFunction({ code, symbols }: BodyContext, call: CallInstruction): Callee | undefined {
  const callee = code.at(call.callee);
  const symbol = callee.op === 'symbol' ? symbols.get(callee.symbol) : undefined;
  if (symbol?.layout.kind !== 'function') return undefined;
  if (symbol.defined && !(symbol.system && symbol.external)) return { symbol, library: undefined };
  return { symbol, library: symbol.name.startsWith('__whither_') ? symbol.name : libraryName(symbol.name) };
}

function isIntrinsic({ library }: Callee): boolean {
  return library?.startsWith('__whither_') === true;
}

function isBlockOperation(callee: Callee | undefined, call: CallInstruction): boolean {
  return BLOCK_OPERATIONS.has(callee?.library ?? '') && call.arguments.length >= 2;
}

/** Whether the linker joins it to its callees: it is indirect, or gets an instance of a model. */
function isSite({ code }: BodyContext, callee: Callee | undefined, call: CallInstruction): boolean {
  if (!callee || (callee.symbol.attributes.isModelled && !isIntrinsic(callee) && !isBlockOperation(callee, call)))
    return true;
  if (!MODEL_FILES.has(callee.library ?? '') || isBlockOperation(callee, call)) return false;
  // Most `__builtin_expect`s are of a comparison.
  const isNumber = (value: Value): boolean => {
    const step = code.at(value);
    return (
      step.kind !== 'pointer' &&
      (step.op === 'constant' || code.kindOf(step.op === 'convert' ? step.operand : value) === 'integer')
    );
  };
  return call.kind === 'pointer' || call.arguments.length === 0 || !call.arguments.every(isNumber);
}

export function resultOf(
  cx: BodyContext,
  value: Value,
  call: CallInstruction,
  callee: Callee | undefined,
  setOf: SetOf,
): SetExpr {
  const { names, body, emit } = cx;
  if (isRecord(call.signature.result)) return emit.nothing;
  const block = (): SetExpr => names.source(Kind.Block, body.symbol, value);
  // Only the linked program can tell whether a call allocates, so a search sorts out the blocks of those that do not.
  if (!callee && call.kind === 'pointer') return cx.hold(value, Role.Value, block());
  if (!callee || isSite(cx, callee, call)) return cx.local(value);
  if (isBlockOperation(callee, call)) return setOf(call.arguments[0]);
  if (MODEL_FILES.has(callee.library ?? '')) return names.source(Kind.Number);
  if (callee.library === '__whither_owned') return names.source(Kind.Library);
  if (callee.library === '__whither_outside') return cx.mark(value, 'bodiless');
  if (ALLOCATIONS.has(callee.library ?? ''))
    return cx.hold(value, Role.Value, emit.union(block(), names.source(Kind.BlockRegion, body.symbol, value)));
  const result = names.variable(Kind.Result, callee.symbol.id);
  return cx.hold(value, Role.Value, isUntypedPointer(call.signature.result) ? emit.union(result, block()) : result);
}

export function isUntypedPointer(layout: LayoutType): boolean {
  return layout.kind === 'pointer' && (layout.to === 'void' || layout.to === 'bytes');
}

/** True if the call is a site. `use` gives the set of a value that leaves the function's sight. */
export function readCall(cx: BodyContext, value: Value, call: CallInstruction, use: SetOf): boolean {
  const callee = calledFunction(cx, call);
  const { parameters, prototyped } = call.signature;
  // A record is passed as its address, but what it holds is in its members' cells already.
  const given = call.arguments.map((argument, index) =>
    prototyped && parameters[index]?.kind === 'record' ? cx.emit.nothing : use(argument),
  );
  if (callee && mayBeOutside(callee)) readOutsideCall(cx, value, callee.symbol, given);
  if (!callee || isSite(cx, callee, call)) {
    const held = given.map((set, index) =>
      set === cx.emit.nothing ? set : cx.hold(value, Role.Argument + index, set),
    );
    if (!callee) readIndirectCall(cx, value, call, held, use(call.callee));
    return true;
  }
  if (!isIntrinsic(callee)) passByName(cx, value, call, callee, given);
  if (callee.library === '__whither_escape') readEscape(cx, value, call.arguments[0], given[0]);
  if (callee.library === '__whither_allocate_zeroed') zeroBlock(cx, value);
  else if (callee.library === 'memset' && constantAt(cx.code, call.arguments[1]) === 0)
    readZeroing(cx, value, call.arguments[0], given[0]);
  else if (callee.library !== 'memset' && isBlockOperation(callee, call)) readBlockCopy(cx, value, call, given);
  return false;
}

/** What the project declares for itself may not be the library's function of that name. */
function mayBeOutside(callee: Callee): boolean {
  const { symbol, library } = callee;
  if (symbol.defined) return isDescribed(symbol);
  return library === undefined || (!symbol.system && !isIntrinsic(callee));
}

function passByName(cx: BodyContext, value: Value, call: CallInstruction, callee: Callee, given: SetExpr[]): void {
  const { names } = cx;
  const { id } = callee.symbol;
  const { parameters, prototyped, variadic } = call.signature;
  const emit = cx.at(value);
  given.forEach((set, index) => {
    const isExtra = index >= parameters.length;
    if (set === emit.nothing) return;
    if (!isExtra || !variadic) emit.include(set, names.variable(Kind.Parameter, id, index));
    if (isExtra || !prototyped) emit.include(set, names.variable(Kind.Extras, id));
  });
}

function readIndirectCall(cx: BodyContext, value: Value, call: CallInstruction, held: SetExpr[], set: SetExpr): void {
  const { names } = cx;
  const { signature } = call;
  const { result } = signature;
  const callee = cx.hold(value, Role.Callee, set);
  const emit = cx.at(value);
  const marks = cx.local(value, Role.Step);
  emit.select(callee, names.selector('marks'), marks);
  held.forEach((argument, index) => {
    if (argument !== emit.nothing)
      emit.select(callee, names.callSelector('argument', signature, held.length, index), argument);
    const type = signature.parameters.at(index);
    const pointee = type?.kind === 'record' ? type : cx.addresses.pointeeOf(call.arguments[index]);
    if (pointee) emit.expose(marks, pointee);
    if (type) emit.give(marks, argument, type);
  });
  if (call.pointee) emit.expose(marks, call.pointee);
  if ((call.kind !== 'pointer' && call.kind !== 'word') || isRecord(result)) return;
  emit.supply(marks, cx.local(value), result);
  emit.select(callee, names.callSelector('result', signature, held.length), cx.local(value));
  if (result.kind === 'pointer' && result.to === 'record') {
    const viewed = names.variable(Kind.Viewed, result.pointee.id);
    emit.select(callee, names.callSelector('punnedResult', signature, held.length), viewed);
  }
}

/** Code that is not understood gets hold of `operand`, whose set is `set`. */
export function readEscape(cx: BodyContext, value: Value, operand: Value, set: SetExpr): void {
  const { names, addresses, emit } = cx;
  const marks = cx.mark(value, 'unread', Role.Step);
  if (set !== emit.nothing) emit.select(marks, names.selector('give'), cx.asVariable(value, set));
  const pointee = addresses.pointeeOf(operand);
  if (pointee) emit.expose(marks, pointee);
}

/** Whatever is made in the block starts with null pointers. */
function zeroBlock(cx: BodyContext, value: Value): void {
  const { names, body } = cx;
  const bytes = cx.hold(value, Role.Operand, names.source(Kind.BlockRegion, body.symbol, value));
  cx.at(value).select(bytes, names.selector('stored'), cx.local(value, Role.Step));
  cx.emit.select(cx.local(value, Role.Step), names.selector('fill'), names.source(Kind.Null));
}
