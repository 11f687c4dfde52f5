/** The arguments that must not be null, though no dereference of them is in sight. */
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import { pointerOf } from '../../program/describe.js';
import { isBareNull, subjectOf, testsForZero } from '../../program/flow.js';
import type { Callee } from '../callees.js';
import type { Path } from '../symbolic/path.js';
import { isZero, NOT_ZERO } from '../symbolic/ranges.js';
import { rootOf, type Term } from '../symbolic/terms.js';
import type { Faults } from './faults.js';
import type { Frame } from './frame.js';
import { Weight } from './suppositions.js';

interface Call {
  readonly at: Value;
  readonly call: CallInstruction;
  readonly callee: Callee;
  readonly actuals: readonly Term[];
}

const CONVERSION = /%[-+ #0']*(\*|\d*)(?:\.(\*|\d*))?(?:hh?|ll?|[Lqjzt])?([a-zA-Z%])/g;

/** False if the path ends here. */
export function meetsPreconditions(frame: Frame, faults: Faults, path: Path, site: Call): boolean {
  const { at, call, callee, actuals } = site;
  const needOf = (index: number): { at: Value; pointer: Value; refusedBy: string } | undefined => {
    const argument = call.arguments.at(index);
    const isPointer = argument !== undefined && frame.body.instructions.kindOf(argument) === 'pointer';
    return isPointer ? { at, pointer: pointerOf(frame.body, argument), refusedBy: callee.name } : undefined;
  };
  // Some libraries print "(null)", so it counts only for a pointer that is sure to be null.
  const isNull = (actual: Term): boolean => actual.isPointer && isZero(path.rangeOf(actual));
  for (const index of call.signature.variadic && actuals.some(isNull) ? printedStrings(site) : []) {
    const need = needOf(index);
    if (need && isNull(actuals[index])) faults.require(path, actuals[index], need);
    faults.succeed(at);
  }
  // `copy(colon + 1)`: unread code cannot tell that from an address, however it copes with null itself.
  for (const index of callee.routine === undefined ? offsetArguments(frame, site) : []) {
    const need = needOf(index);
    if (need) faults.require(path, rootOf(actuals[index]), { ...need, isOffset: true });
    faults.succeed(at);
  }
  if (callee.nonNull.length === 0) return true;
  // `memcpy(to, NULL, 0)` breaks the letter of the standard, but dereferences nothing.
  const counts = callee.isLibrary
    ? actuals.filter((_, index) => call.signature.parameters.at(index)?.name === 'unsigned long')
    : [];
  const counting = counts.length > 0 ? path.fork() : path;
  if (!counts.every((count) => counting.assume(count, NOT_ZERO, frame.assumption(Weight.Crucial)))) return true;
  const isSure = counting.facts === path.facts;
  return callee.nonNull.every((index) => {
    const need = needOf(index);
    if (!need) return true;
    if (isSure) return faults.dereference(path, actuals[index], need);
    if (!isZero(path.rangeOf(rootOf(actuals[index])))) faults.succeed(at);
    faults.require(counting, rootOf(actuals[index]), need);
    return true;
  });
}

/** Those that are a pointer plus a constant, and that no declaration covers. `&((T *)0)->member` is only a number. */
function offsetArguments({ body }: Frame, { call, callee, actuals }: Call): number[] {
  return call.signature.parameters.flatMap((_, index) => {
    const isOffset =
      actuals.at(index)?.kind === 'offset' && actuals[index].isPointer && !callee.nonNull.includes(index);
    return isOffset && !isBareNull(body, pointerOf(body, call.arguments[index])) ? index : [];
  });
}

/** The arguments that a literal format, the last before the `...`, takes by a plain `%s`. */
function printedStrings({ call, actuals }: Call): number[] {
  let next = call.signature.parameters.length;
  const format = actuals.at(next - 1);
  return [...(format?.characters ? format.name.matchAll(CONVERSION) : [])].flatMap(([, width, precision, letter]) => {
    next += Number(width === '*') + Number(precision === '*');
    if (letter === '%' || letter === 'm') return [];
    return letter === 's' && precision === undefined ? next++ : (next++, []);
  });
}

/** `assert(p);` refuses a null parameter as surely as a dereference would. Returns that parameter, if `block` is such a test. */
export function assertedIn({ body, world }: Frame, block: number): Value | undefined {
  const exit = body.blocks.exitOf(block);
  const subject = exit.op === 'branch' ? subjectOf(body, exit.condition) : undefined;
  if (exit.op !== 'branch' || subject === undefined || body.instructions.opOf(subject) !== 'parameter')
    return undefined;
  if (body.instructions.kindOf(subject) !== 'pointer') return undefined;
  const side = testsForZero(body, exit.condition) ? exit.then : exit.otherwise;
  const fails = (value: Value): boolean =>
    body.instructions.opOf(value) === 'call' && world.targetsOf(value).callees[0]?.role === 'failed-assertion';
  return body.blocks.valuesIn(side).some(fails) ? subject : undefined;
}
