/** Which functions a call of a given type can reach. Real programs call through types that are only nearly right. */
import type { FunctionLayout, LayoutType } from '../ir/layout-type.js';

/** Whether both travel the same way to or from a function. */
export function travelAlike(a: LayoutType, b: LayoutType): boolean {
  if (a.kind === 'opaque' || b.kind === 'opaque' || a.kind === b.kind) return true;
  if (a.kind === 'float' || b.kind === 'float') return false;
  return a.size === b.size;
}

export function canCall(call: FunctionLayout, argumentCount: number, callee: FunctionLayout): boolean {
  const { parameters } = callee;
  if (!callee.prototyped && parameters.length === 0) return true;
  if (callee.variadic ? argumentCount < parameters.length : argumentCount !== parameters.length) return false;
  // A caller may ignore a result, but not use one that is not there.
  const lacksResult = callee.result.size === 0 && call.result.kind === 'pointer';
  if (lacksResult || !travelAlike(call.result, callee.result)) return false;
  return parameters.every((parameter, index) => travelAlike(parameter, call.parameters[index] ?? parameter));
}
