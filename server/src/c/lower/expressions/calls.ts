import type { Value } from '../../ir/instructions.js';
import { promotedArgument } from '../../types/relations.js';
import { describedLayout, pointeeOf, signatureOf } from '../../types/layout-types.js';
import { functionType, unqualified, type CType, type FunctionType } from '../../types/type.js';
import type { Range } from '../../syntax/ast.js';
import type { Context } from '../context.js';
import type { SymbolBinding } from '../scope/bindings.js';
import { implicitType, lowerBuiltIn } from './built-ins.js';
import { at, lowerValue, type Node } from './expression.js';
import { declareImplicitly, lowerBinding } from './identifiers.js';
import { computed, convert, nothing, object, read, store, temporary, valueOf, type Operand } from './operand.js';

const RETURNS_TWICE = /^(?:_{0,2}(?:sig)?setjmp|__builtin_setjmp|vfork|getcontext)$/;
const SCANS = /^[fs]?w?scanf$/;

/** A call whose callee is an identifier. */
export function lowerNamedCall(cx: Context, node: Node<'call'>): Operand {
  const { name } = node.callee as Node<'identifier'>;
  const builtIn = lowerBuiltIn(cx, name, node);
  if (builtIn) return builtIn;
  const found = cx.env.lookUp(name);
  const binding = found && found.kind !== 'type' ? found : declareImplicitly(cx, name, implicitType(cx, name));
  const callee = read(cx, at(node.callee.first, lowerBinding(cx, binding, node.callee)));
  if (binding.kind !== 'symbol' || binding.type.kind !== 'function') return lowerCall(cx, node, callee, true);
  const result = lowerCall(cx, node, callee, false);
  if (!cx.muted) noteReturns(cx, binding, node);
  return result;
}

function noteReturns(cx: Context, { id, attributes }: SymbolBinding, range: Range): void {
  if (attributes.returnsTwice || RETURNS_TWICE.test(id)) cx.callsSetjmp = true;
  if (attributes.noReturn) cx.code.unreachable(cx.place(range));
}

export function lowerCall(cx: Context, node: Node<'call'>, given: Operand, indirect: boolean): Operand {
  const { type } = given;
  const callable = type.kind === 'pointer' && type.of.kind === 'function';
  const signature = callable ? type.of : cx.target.unknownFunction;
  if (!callable && type.kind !== 'unknown' && !(type.kind === 'pointer' && type.of.kind === 'unknown')) {
    cx.env.reportUndeclared(node.callee, `'${describedLayout(type).name}' is not a function`);
  }
  const callee = callable ? given : convert(cx, given, cx.target.pointerTo(signature));
  const outerMeasured = cx.measured;
  cx.measured = undefined;
  const isScan = !indirect && node.callee.kind === 'identifier' && SCANS.test(node.callee.name);
  const values = node.args.map((argument, index) => {
    const operand = lowerValue(cx, argument);
    if (isScan) scanInto(cx, operand, node);
    return passed(cx, operand, signature, index);
  });
  // A call that a macro's body spells is placed at the macro's name, even if the callee is its argument.
  const site =
    cx.env.tokens[node.last].fromMacro && !cx.env.tokens[node.callee.first].fromMacro
      ? { first: node.callee.last, last: node.last }
      : node.callee;
  const result = emitCall(cx, callee, indirect, values, site, node);
  if (outerMeasured && (outerMeasured.kind === 'record' || !cx.measured)) cx.measured = outerMeasured;
  return result;
}

/** Only `%m` takes a pointer to a pointer to characters, and it allocates them. */
function scanInto(cx: Context, argument: Operand, node: Node<'call'>): void {
  const { type } = argument;
  if (cx.muted || type.kind !== 'pointer' || type.of.kind !== 'pointer' || type.of.of.kind !== 'integer') return;
  const binding = declareImplicitly(cx, '__builtin_scanf_allocate', functionType(cx.target.void, [type], false, true));
  emitCall(cx, read(cx, lowerBinding(cx, binding, node.callee)), false, [valueOf(cx, argument)], node.callee, node);
}

/** An argument as its function receives it. */
export function passed(cx: Context, argument: Operand, signature: FunctionType, index: number): Value {
  let type: CType | undefined = signature.prototyped ? signature.parameters[index] : undefined;
  if (!type || type.kind === 'unknown') type = promotedArgument(cx.target, argument.type);
  return valueOf(cx, convert(cx, argument, type));
}

/** `callee` is a pointer to a function. */
export function emitCall(
  cx: Context,
  callee: Operand,
  indirect: boolean,
  values: Value[],
  site: Range,
  range: Range,
): Operand {
  const signature = (callee.type as { of: FunctionType }).of;
  const type = unqualified(signature.of);
  const isRecord = type.kind === 'record';
  if (cx.muted) return isRecord ? object(type, 0, range) : computed(type, 0, range);
  const value = cx.emit({
    op: 'call',
    kind: cx.kindOf(type),
    place: cx.place(site),
    callee: valueOf(cx, callee),
    indirect,
    signature: signatureOf(signature),
    arguments: values,
    pointee: isRecord ? describedLayout(type) : pointeeOf(type),
    measured: cx.measured && describedLayout(cx.measured),
  });
  if (!isRecord) return type.kind === 'void' ? nothing(cx, range) : computed(type, value, range);
  const copy = temporary(cx, type, range);
  store(cx, copy, object(type, value, range), range);
  return copy;
}
