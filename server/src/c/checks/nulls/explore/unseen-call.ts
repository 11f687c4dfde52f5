/** A call with no summary to go by: to the library, to unknown code, or back into a function still being checked. */
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import type { Shape } from '../../../ir/shape.js';
import type { Callee } from '../callees.js';
import type { Path } from '../symbolic/path.js';
import { isZero, NOT_NEGATIVE, POSITIVE } from '../symbolic/ranges.js';
import type { Term } from '../symbolic/terms.js';
import { clear, copy, fillWithZeros } from './blocks-of-memory.js';
import type { Frame } from './frame.js';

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
    if (callee?.role === 'identity' && actuals.length > 0) return actuals[0];
    if (callee?.role === 'set-jump') {
      // It returns again later, when anything may have happened.
      memory.change(path, memory.everything);
      path.memory = [];
    } else if (!this.applyBlockOperation(path, actuals)) {
      if (!callee?.isLibrary || world.targetsOf(at).hasCallbacks)
        memory.change(path, { access: callee?.writes ?? world.access(at, 'call'), address: undefined, size: 0 });
      call.arguments.forEach((argument, index) => {
        if (frame.body.instructions[argument].kind !== 'pointer' || !callee?.writesThrough(index)) return;
        if (isZero(path.rangeOf(actuals[index]))) return;
        memory.change(path, { access: world.access(argument, 'object'), address: actuals[index], size: Infinity });
      });
    }
    if ((callee?.role === 'copy' || callee?.role === 'fill') && actuals.length > 0) return actuals[0];
    const result = this.result(actuals);
    if (callee?.zeroes && call.measured)
      fillWithZeros(frame, path, at, result, call.measured, world.access(at, 'object'));
    return result;
  }

  result(actuals: readonly Term[]): Term {
    if (this.made) return this.made;
    const { frame, at, call, callee } = this;
    const isPointer = call.kind === 'pointer';
    const range = !isPointer ? undefined : callee?.result === 'non-null' ? POSITIVE : NOT_NEGATIVE;
    const term = isPointer && callee?.allocates ? frame.terms.object(range) : frame.terms.opaque(isPointer, range);
    if (isPointer && (callee?.result === 'library' || callee?.result === 'declared'))
      term.origin = { kind: callee.result, time: frame.time, at, name: callee.name };
    term.isFree = callee !== undefined && callee.routine === undefined;
    if (term.kind === 'opaque') this.label(term, actuals);
    return (this.made = term);
  }

  /** Lets a later test of the same call be recognised. */
  label(result: Term, actuals: readonly Term[]): void {
    if (!this.callee) return;
    result.name = `${this.callee.address}()`;
    result.operands = actuals;
  }

  /** Follows `memset`, `bzero` and `memcpy` when they cover one whole object of a known type. */
  private applyBlockOperation(path: Path, actuals: readonly Term[]): boolean {
    const { frame, at, call } = this;
    const role = this.callee?.role;
    if (role !== 'copy' && role !== 'fill' && role !== 'clear') return false;
    const size = actuals.at(role === 'clear' ? 1 : 2);
    const shape: Shape | undefined = call.measured;
    if (!shape || size?.kind !== 'constant' || size.number !== shape.size) return false;
    if (role === 'fill' && !isZero(path.rangeOf(actuals[1]))) return false;
    if (role === 'copy') copy(frame, path, at, call.arguments[0], call.arguments[1], shape);
    else clear(frame, path, at, call.arguments[0], shape);
    return true;
  }
}
