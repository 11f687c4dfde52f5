/** What the program's symbols need from the linker: those that it does not define, and those that others can use. */
import type { SetVariable } from '../../../../../../solver/src/index.js';
import { VOID, type FunctionLayout, type LayoutType } from '../../../ir/layout-type.js';
import type { CSymbol } from '../../../ir/unit.js';
import { isVoidPointer, pairingsOf } from '../../../library/callbacks.js';
import type { Entity } from '../../../link/program.js';
import { isRecord, type Emitter } from '../emitter.js';
import { FunctionFlag } from '../functions.js';
import { Carrier, elementOf } from '../memory/parts.js';
import { Kind } from '../name-table.js';

export function addAddress(emit: Emitter, entity: Entity, definition = entity.symbol.layout): void {
  const { key, provider } = entity;
  if (provider === 'unknown') addUnpaired(emit, entity);
  const index = provider === 'model' ? FunctionFlag.Model : 0;
  const source = emit.names.table.get(Kind.Function, key, index, definition) as SetVariable;
  emit.include(source, emit.names.variable(Kind.Address, key));
}

/** A function with no body or model. An allocator's result is a block like any other. */
export function addBodiless(emit: Emitter, { key, symbol }: Entity, isAllocator: boolean): void {
  const { names } = emit;
  const { parameters, result, variadic, prototyped } = symbol.layout as FunctionLayout;
  const marks = names.variable(Kind.Bodiless, key);
  const returned = names.variable(Kind.Result, key);
  emit.include(names.mark('bodiless'), marks);
  // Each call hands these over itself.
  const paired = pairingsOf(symbol).map(({ callback }) => callback);
  parameters.forEach((type, index) => {
    const value = names.variable(Kind.Parameter, key, index);
    if (paired.includes(index)) emit.include(value, heldAs(emit, type) ?? value);
    else receive(emit, marks, value, type, symbol.constParameters[index]);
  });
  if (variadic || !prototyped) receive(emit, marks, names.variable(Kind.Extras, key), undefined);
  if (!isAllocator) return send(emit, marks, returned, result);
  for (const kind of [Kind.Block, Kind.BlockRegion]) emit.include(names.source(kind, key), returned);
  emit.include(names.source(Kind.Null), returned);
}

/** Some call of a function with no body does not say what goes with its callbacks: it is indirect, or declares it otherwise. */
export function addUnpaired(emit: Emitter, { key, symbol }: Entity): void {
  const { names } = emit;
  for (const { callback } of pairingsOf(symbol))
    emit.select(
      names.variable(Kind.Bodiless, key),
      names.selector('give'),
      names.variable(Kind.Parameter, key, callback),
    );
}

/** Rule *together*: the calls that hand the function over say what each of its parameters gets. */
export function addPairedCallback(emit: Emitter, key: string, { parameters, result, variadic }: FunctionLayout): void {
  const { names } = emit;
  parameters.forEach((type, index) => {
    const [parameter, data] = [names.variable(Kind.Parameter, key, index), names.variable(Kind.Paired, key, 2 * index)];
    const marks = names.variable(Kind.Paired, key, 2 * index + 1);
    emit.include(data, parameter);
    emit.reinterpret(data, undefined, type);
    if (isVoidPointer(type)) emit.include(marks, parameter);
    else send(emit, marks, parameter, type);
  });
  if (variadic) emit.include(names.variable(Kind.Callers, key), names.variable(Kind.Extras, key));
  receive(emit, names.variable(Kind.Callers, key), names.variable(Kind.Result, key), result);
}

/** A function that outside code can call, whose marks are in its `Callers`. */
export function addCallback(emit: Emitter, key: string, { parameters, result, variadic }: FunctionLayout): void {
  const { names } = emit;
  const marks = names.variable(Kind.Callers, key);
  parameters.forEach((type, index) => send(emit, marks, names.variable(Kind.Parameter, key, index), type));
  if (variadic) emit.include(marks, names.variable(Kind.Extras, key));
  receive(emit, marks, names.variable(Kind.Result, key), result);
}

/** Outside code gets a value, and may hand it back under the same type. With no prototype, that is `void *`. */
function receive(
  emit: Emitter,
  marks: SetVariable,
  value: SetVariable,
  type: LayoutType | undefined,
  isConst = false,
): void {
  const declared = type && (type.kind !== 'opaque' || type.isRecord) ? type : undefined;
  if (declared && isRecord(declared)) return emit.expose(marks, declared, true);
  if (declared && declared.kind !== 'pointer') return;
  if (declared) emit.give(marks, value, declared, isConst);
  else emit.select(marks, emit.names.selector('give'), value);
  const held = heldAs(emit, declared);
  if (held !== undefined) emit.include(value, held);
}

/** Outside code supplies a value: one of its own, or one that it was given. */
function send(emit: Emitter, marks: SetVariable, target: SetVariable, type: LayoutType): void {
  if (type.id === VOID) return;
  if (isRecord(type)) return emit.expose(marks, type);
  emit.supply(marks, target, type);
  if (type.kind !== 'pointer') return;
  emit.expose(marks, type.pointee);
  const held = heldAs(emit, type);
  if (held !== undefined) emit.include(held, target);
}

/** Text is not followed. */
function heldAs({ names, layouts }: Emitter, type: LayoutType | undefined): SetVariable | undefined {
  if (type?.kind === 'pointer' && layouts.isRaw(type.pointee)) return undefined;
  return names.variable(Kind.Held, !type || layouts.carrierOf(type) === Carrier.Void ? '' : type.id);
}

/** A function or variable that unseen code can name, or defines. */
export function addExposed(emit: Emitter, { key, symbol }: Entity): void {
  const { names } = emit;
  const marks = names.variable(Kind.Callers, key);
  emit.include(names.mark(symbol.defined ? 'export' : 'bodiless'), marks);
  if (symbol.layout.kind === 'function')
    return emit.select(marks, names.selector('give'), names.variable(Kind.Address, key));
  const type = elementOf(symbol.layout);
  const isConst = symbol.readOnly && symbol.defined;
  if (isRecord(type)) emit.expose(marks, type, isConst);
  else emit.exposeCell(marks, names.cellOf(Kind.VariableCell, key), type, isConst);
  // A linker script may have gathered the table from the variables of a section.
  if (!symbol.defined && symbol.layout.kind === 'array' && type.kind === 'pointer' && type.to !== 'bytes')
    emit.include(names.cell({ layout: type }).read, names.cellOf(Kind.VariableCell, key).read);
}

/** A function of the C library that moves no pointers, or one of its variables. */
export function addLibrary(emit: Emitter, { key, symbol: { layout } }: Entity): void {
  const { names } = emit;
  const isFunction = layout.kind === 'function';
  const type = isFunction ? layout.result : elementOf(layout);
  const target = isFunction ? names.variable(Kind.Result, key) : names.cellOf(Kind.VariableCell, key).written;
  emit.include(names.source(type.kind === 'pointer' ? Kind.Library : Kind.Number), target);
  if (type.kind === 'pointer' && isRecord(type.pointee)) emit.fill(names.source(Kind.Library), type.pointee);
}

/** `argv` and `envp`. */
export function addEntry(emit: Emitter, { key }: Entity): void {
  const { names } = emit;
  for (const index of [1, 2]) emit.include(names.source(Kind.Library), names.variable(Kind.Parameter, key, index));
}

/** A file declares a function otherwise than it is defined, so its calls convert with no cast. */
export function addMisdeclared(emit: Emitter, { key, symbol }: Entity, declaration: CSymbol): void {
  const { names } = emit;
  const [declared, defined] = [declaration.layout, symbol.layout];
  if (declared.kind !== 'function' || defined.kind !== 'function') return;
  defined.parameters.forEach((type, index) =>
    emit.reinterpret(names.variable(Kind.Parameter, key, index), declared.parameters.at(index), type),
  );
  emit.reinterpret(names.variable(Kind.Result, key), defined.result, declared.result);
}
