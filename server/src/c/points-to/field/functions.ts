/** A function as a source. Its index says how it has been cast, since that decides which calls can mean it. */
import { VOID, type FunctionLayout, type LayoutType } from '../../ir/layout-type.js';
import { canCall, travelAlike } from '../signatures.js';
import type { Name } from './name-table.js';

/** Above these is the `formOf` the type that it has been cast to, if that is a function's. */
export const FunctionFlag = { Model: 1, Cast: 2 } as const;
const FLAGS = 4;

/** What a cast is of: a function's own name, a pointer to a function, or a `void *` or an integer. */
export const CastOf = { Name: 0, Pointer: 1, Data: 2 } as const;
type CastOf = (typeof CastOf)[keyof typeof CastOf];

const RESULTS = 4;

/** How many arguments a call passes, and whether it gives nothing, a pointer or a number. It is never 0. */
function formOf({ result, parameters }: FunctionLayout, count = parameters.length): number {
  return count * RESULTS + (result.id === VOID ? 1 : result.kind === 'pointer' ? 2 : 3);
}

/** The index of the selector for a cast to `type`. */
export function castIndex(of: CastOf, type: LayoutType | undefined): number {
  return of + FLAGS * (type?.kind === 'function' ? formOf(type) : 0);
}

/**
 * A function is taken at its word where it is cast by name. A pointer is cast with all that it holds, so that counts
 * only for a function that would ignore the extra arguments, as GLib's handlers do.
 */
export function afterCast({ type, index }: Name, cast: number): number {
  const [of, form] = [cast % FLAGS, Math.floor(cast / FLAGS)];
  const flags = (index & FunctionFlag.Model) + FunctionFlag.Cast + FLAGS * form;
  if (of === CastOf.Name) return flags;
  if (of === CastOf.Data && (index & FunctionFlag.Cast) === 0) return index;
  const count = Math.floor(form / RESULTS);
  const { length } = (type as FunctionLayout).parameters;
  return length < count || (length === count && of === CastOf.Pointer) ? flags : index | FunctionFlag.Cast;
}

export function isModelFunction({ index }: Name): boolean {
  return (index & FunctionFlag.Model) !== 0;
}

/** Rule *signature*: the call's arguments are like the function's parameters, or it has been cast for such a call. */
export function accepts(call: FunctionLayout, count: number, { type, index }: Name): boolean {
  const { parameters, result } = type as FunctionLayout;
  const isCastForIt = Math.floor(index / FLAGS) === formOf(call, count);
  // One that has been a `void *` may have strayed here, so it must fill the result that the call reads.
  const isShort = (index & FunctionFlag.Cast) !== 0 && result.kind === 'integer' && result.size < call.result.size;
  if (canCall(call, count, type as FunctionLayout)) return isCastForIt || !isShort;
  if (!isCastForIt) return false;
  // One that ignores the last arguments reads the others as they are given.
  const isRead = (own: LayoutType, given = own): boolean =>
    travelAlike(own, given) && (own.kind === 'pointer') === (given.kind === 'pointer');
  return parameters.length >= count || parameters.every((parameter, at) => isRead(parameter, call.parameters[at]));
}

/**
 * Rule *own type*. Memory of another type may hold any function that has strayed there, so out of it a pointer to
 * `wanted` gets only those that are meant for one: of that type but for `void *`, or cast and like it.
 */
export function fits(wanted: FunctionLayout, source: Name): boolean {
  const isLike = (a: LayoutType, b: LayoutType): boolean => a.kind === b.kind && a.size === b.size;
  const isCast = (source.index & FunctionFlag.Cast) !== 0;
  const own = source.type as FunctionLayout;
  if (!own.prototyped && own.result.id === wanted.result.id) return true;
  return isMeantFor(wanted, source) || (isCast && agreeBy(isLike, wanted, own));
}

/** Whether the function is of that type but for `void *`, or has been cast to one like it. */
export function isMeantFor(wanted: FunctionLayout, source: Name): boolean {
  const own = source.type as FunctionLayout;
  if (!wanted.prototyped) return true;
  const isVoid = (part: LayoutType): boolean => part.kind === 'pointer' && part.to === 'void';
  const agree = (a: LayoutType, b: LayoutType): boolean =>
    a.id === b.id || (a.kind === b.kind && (isVoid(a) || isVoid(b)));
  return formOf(wanted) === Math.floor(source.index / FLAGS) || agreeBy(agree, wanted, own);
}

function agreeBy(
  agree: (a: LayoutType, b: LayoutType) => boolean,
  first: FunctionLayout,
  second: FunctionLayout,
): boolean {
  return (
    first.parameters.length === second.parameters.length &&
    agree(first.result, second.result) &&
    first.parameters.every((parameter, at) => agree(parameter, second.parameters[at]))
  );
}
