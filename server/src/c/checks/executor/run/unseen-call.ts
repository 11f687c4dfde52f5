/** A call with no summary to go by: to the library, to unknown code, or back into a function still being checked. */
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import { type Callee, isWrittenThrough } from '../callees.js';
import { Cause } from '../evidence.js';
import { ERRNO } from '../symbolic/memory.js';
import { type Path, SURVIVAL } from '../symbolic/path.js';
import { contains, isZero, NOT_NEGATIVE, NOT_ZERO, POSITIVE } from '../symbolic/ranges.js';
import { compareStrings } from '../symbolic/strings.js';
import { rootOf, type Term } from '../symbolic/terms.js';
import { clear, copy, fillWithZeros } from './blocks-of-memory.js';
import type { Frame } from './frame.js';

/** Printing to memory fails only for text that cannot be encoded. */
const NEVER_NEGATIVE = /^(?:rand(?:om|_r)?|[ln]rand48|l*abs|strn?len|strc?spn|v?sn?printf)$/;

/** An array of `element` that takes up `size` bytes, if they hold several. */
function repeated(element: LayoutType, size: number): LayoutType {
  const length = size / element.size;
  if (!Number.isInteger(length) || length < 2) return element;
  return { ...element, kind: 'array', key: `${element.key}[${length}]`, size, element, length };
}

export class UnseenCall {
  private made: Term | undefined;

  constructor(
    private readonly frame: Frame,
    private readonly at: Value,
    private readonly call: CallInstruction,
    private readonly callee: Callee | undefined,
  ) {}

  /** Changes the path as the call may, and gives its result. */
  apply(path: Path, actuals: readonly Term[]): Term {
    const { frame, at, call, callee } = this;
    const { memory, world } = frame;
    const known = this.evaluate(path, actuals);
    if (known) return known;
    if (!this.applyBlockOperation(path, actuals)) {
      if (!callee?.isLibrary || world.targetsOf(at).hasCallbacks)
        memory.change(path, { access: callee?.writes ?? world.access(at, 'call'), address: undefined, size: 0 });
      call.arguments.forEach((argument, index) => {
        if (frame.body.instructions.kindOf(argument) !== 'pointer' || !callee || !isWrittenThrough(callee, index))
          return;
        if (isZero(path.rangeOf(actuals[index]))) return;
        memory.change(path, { access: world.access(argument, 'object'), address: actuals[index], size: Infinity });
        const { kind } = actuals[index];
        actuals[index].holdsInput ||= (kind === 'object' || kind === 'global') && callee.isLibrary && !callee.role;
      });
    }
    for (const key of callee?.setsVariables ?? [])
      memory.change(path, { access: world.access(at, 'call'), address: frame.terms.global(key), size: Infinity });
    if ((callee?.role === 'copy' || callee?.role === 'fill') && actuals.length > 0) return actuals[0];
    const result = this.result(actuals);
    if (callee?.zeroes) fillWithZeros(frame, path, at, result, Infinity, world.access(at, 'object'));
    if (result.origin && this.hasSucceededBefore(path, result)) path.assume(result, NOT_ZERO, SURVIVAL);
    return result;
  }

  result(actuals: readonly Term[]): Term {
    if (this.made) return this.made;
    const { frame, at, call, callee } = this;
    const isPointer = call.kind === 'pointer';
    const isCount = callee?.isLibrary === true && NEVER_NEGATIVE.test(callee.name);
    const range =
      isPointer && callee?.result === 'non-null' ? POSITIVE : isPointer || isCount ? NOT_NEGATIVE : undefined;
    const term = isPointer && callee?.allocates ? frame.terms.object(range) : frame.terms.opaque(isPointer, range);
    const failing = callee ?? frame.world.targetsOf(at).usual;
    if (isPointer && (failing?.result === 'library' || failing?.result === 'declared'))
      term.origin = {
        kind: failing.result,
        time: frame.time,
        cause: failing.role === 'inquire' ? Cause.Data : Cause.Failure,
        at,
        name: failing.name,
        isReplaceable: !callee,
      };
    term.madeAt = frame.time;
    term.isFree = callee !== undefined && callee.routine === undefined;
    term.examinesData = callee?.isLibrary === true && this.examines(callee, actuals);
    term.isExternal = callee?.isLibrary === true && !isPointer && !term.examinesData;
    if (term.kind === 'opaque') this.label(term, actuals);
    return (this.made = term);
  }

  /** Whether it only reads, and some of what it reads is the program's own. */
  private examines(callee: Callee, actuals: readonly Term[]): boolean {
    if (callee.role === 'inquire') return true;
    if (callee.role === 'compute') return actuals.some(({ isFree }) => !isFree);
    const pointers = [...actuals.entries()].filter(([, { isPointer }]) => isPointer);
    return (
      pointers.every(([index]) => !isWrittenThrough(callee, index)) &&
      pointers.some(([, { isFree, holdsInput }]) => !isFree && !holdsInput)
    );
  }

  /** The result of a function that changes nothing, where more can be said of it than its model does. */
  private evaluate(path: Path, actuals: readonly Term[]): Term | undefined {
    const { terms } = this.frame;
    const role = this.callee?.role;
    if (role === 'identity') return actuals.at(0);
    if (role === 'errno') return terms.global(ERRNO);
    if (actuals.length !== 2) return undefined;
    if ((role === 'find-character' || role === 'locale') && isZero(path.rangeOf(actuals[1])))
      return terms.opaque(true, POSITIVE);
    if (role !== 'compare' || !actuals.some(({ characters }) => characters)) return undefined;
    const isAsPassed = (text: Term): boolean =>
      text.characters !== undefined ||
      (text.kind === 'parameter' && path.writes.every(({ address }) => address && rootOf(address) !== text));
    return actuals.every(isAsPassed) ? compareStrings(terms, actuals[0], actuals[1]) : undefined;
  }

  /** Lets a later test of the same call be recognised. */
  label(result: Term, actuals: readonly Term[]): void {
    if (!this.callee) return;
    result.name = `${this.callee.address}()`;
    result.operands = actuals;
  }

  /** As in `if (getenv("A")) use(getenv("A"))`: a search that changes nothing is taken to find the same again. */
  private hasSucceededBefore({ facts }: Path, result: Term): boolean {
    const { frame, call, callee } = this;
    const isWritten = (argument: Value, index: number): boolean =>
      frame.body.instructions.kindOf(argument) === 'pointer' && callee !== undefined && isWrittenThrough(callee, index);
    if (!result.operands?.length || call.arguments.some(isWritten)) return false;
    return facts.some(
      ({ term, range, reason }) =>
        term.name === result.name &&
        reason.kind !== 'survival' &&
        !contains(range, 0) &&
        frame.terms.spellingOf(term) === frame.terms.spellingOf(result),
    );
  }

  /** Follows `memset`, `bzero` and `memcpy` when they cover whole objects of a known type. */
  private applyBlockOperation(path: Path, actuals: readonly Term[]): boolean {
    const { frame, at, call } = this;
    const role = this.callee?.role;
    if (role !== 'copy' && role !== 'fill' && role !== 'clear') return false;
    const size = actuals.at(role === 'clear' ? 1 : 2);
    if (!call.measured || size?.kind !== 'constant') return false;
    const layout = repeated(call.measured, size.number);
    if (size.number !== layout.size) return false;
    if (role === 'fill' && !isZero(path.rangeOf(actuals[1]))) return false;
    if (role === 'copy') copy(frame, path, at, call.arguments[0], call.arguments[1], layout);
    else clear(frame, path, at, call.arguments[0], layout);
    return true;
  }
}
