/**
 * Takes each address back to where it is made, through casts, arithmetic and the parameters of functions that are called
 * by name. There the code still shows which member is meant, as in `set(&job->state)`, which the field solution forgets.
 */
import { remembered } from '../../../../analysis/collections.js';
import type { Value } from '../../../ir/instructions.js';
import { VOID, type LayoutType } from '../../../ir/layout-type.js';
import { isModel, type Routine } from '../../../link/program.js';
import { constantAt } from '../../field/file/addresses.js';
import { isPastHeader, termsOf } from '../../field/file/conversions.js';
import { elementOf } from '../../field/memory/parts.js';
import { callAt, type Point } from '../../refine/program/callers.js';
import type { ProgramIndex } from '../../refine/program/index.js';
import {
  FORWARD,
  keyOfExtent,
  OBJECT,
  shifted,
  viewOfMember,
  viewOfRecord,
  type Extent,
  type View,
} from './extents.js';
import type { Use } from './uses.js';

/** What an address goes on to: a use, or the parameter of the function that `call` calls. */
export type Follower = { readonly use: Use } | { readonly call: Point; readonly parameter: Parameter };

export interface Parameter {
  readonly routine: Routine;
  readonly value: Value;
  readonly followers: Follower[];
}

/** A value that the code shows no more of. */
export interface Lead extends Point {
  /** What is touched from there. */
  readonly extent: Extent;
  readonly view: View | undefined;
  /** What a `void *` is cast to point to. */
  readonly usedAs: LayoutType | undefined;
  /** For a value in a library model: the call that the model serves. */
  readonly served: Point | undefined;
  readonly follower: Follower;
}

/** Keeps a loop or a recursion from moving an extent for ever. */
function widened(extent: Extent): Extent {
  return extent.start === 0 || extent.isBlock ? extent : extent.start < 0 ? OBJECT : FORWARD;
}

export class Leads {
  readonly #parameters = new Map<Routine, Map<string, Parameter>>();
  readonly #isCalledByName = new Map<Routine, boolean>();
  readonly #pending: [Routine, Value, Extent, Follower][] = [];

  constructor(
    private readonly index: ProgramIndex,
    private readonly found: (lead: Lead) => void,
  ) {}

  add(use: Use): void {
    this.#walk(use.routine, use.address, use.extent, { use });
    for (let next; (next = this.#pending.pop());) this.#walk(...next);
  }

  /** `inner` is in the model that `use` calls. What it does through its own parameters is known already. */
  addInModel(use: Use, inner: Use, served: Point): void {
    this.#walk(inner.routine, inner.address, inner.extent, { use }, served);
  }

  #walk(routine: Routine, address: Value, touched: Extent, follower: Follower, served?: Point): void {
    const code = routine.body.instructions;
    const stack: [Value, Extent][] = [[address, touched]];
    let usedAs: LayoutType | undefined;
    let phis: Set<string> | undefined;
    for (let next; (next = stack.pop());) {
      const [value, extent] = next;
      const step = code.at(value);
      const end = (at: Value, view?: View, from = extent): void => {
        if (!served || code.opOf(view?.base ?? at) === 'load')
          this.found({ routine, value: at, extent: from, view, usedAs, served, follower });
      };
      switch (step.op) {
        case 'member':
          end(value, viewOfMember(routine, value));
          break;
        case 'convert': {
          const from = step.fromPointee && elementOf(step.fromPointee);
          if (from?.id === VOID) usedAs = step.pointee;
          if (isPastHeader(code, step)) end(value, undefined, FORWARD);
          else if (from?.kind === 'record' && !this.#isNamed(routine, step.operand))
            end(step.operand, viewOfRecord(from, step.operand));
          else if (from?.kind !== 'record' && step.pointee?.kind === 'record')
            end(value, viewOfRecord(step.pointee, value));
          else stack.push([step.operand, extent]);
          break;
        }
        case 'element': {
          const count = constantAt(code, step.index);
          const distance =
            count === undefined ? undefined : (step.backwards ? -count : count) * Math.max(step.element.size, 1);
          const element = elementOf(step.element);
          if (element.kind === 'record' && !this.#isNamed(routine, step.base)) end(value, viewOfRecord(element, value));
          else if (element.kind === 'record') stack.push([step.base, extent]);
          else if (constantAt(code, step.base) === 0) end(value, undefined, OBJECT);
          else if (distance !== undefined) stack.push([step.base, shifted(extent, distance)]);
          else stack.push([step.base, step.backwards || extent.start < 0 ? OBJECT : FORWARD]);
          break;
        }
        case 'phi': {
          const wide = widened(extent);
          if ((phis ??= new Set()).size < phis.add(`${value} ${keyOfExtent(wide)}`).size)
            for (const operand of step.operands) stack.push([operand, wide]);
          break;
        }
        case 'binary': {
          const { main, other } = termsOf(code, step);
          for (const term of [main, other]) if (term !== undefined) stack.push([term, OBJECT]);
          break;
        }
        case 'unary':
          stack.push([step.operand, OBJECT]);
          break;
        case 'constant':
        case 'undefined':
          break;
        default: {
          const view = this.#recordAt(routine, value);
          if (step.op === 'parameter' && !view && !served && this.#isOnlyCalledByName(routine))
            this.#pass(routine, value, step.index, widened(extent)).followers.push(follower);
          else if (step.kind === 'pointer' || step.kind === 'word') end(value, view);
        }
      }
    }
  }

  /** Whether it is a member's address, or that of an element of one. That says more than its own type does. */
  #isNamed({ body: { instructions: code } }: Routine, value: Value): boolean {
    const step = code.at(value);
    return step.op === 'member' || (step.op === 'element' && code.opOf(step.base) === 'member');
  }

  #recordAt({ body, entities }: Routine, value: Value): View | undefined {
    const step = body.instructions.at(value);
    const parameter = step.op === 'parameter' ? body.signature?.parameters[step.index] : undefined;
    const variable =
      step.op === 'slot' ? body.slots[step.slot] : step.op === 'symbol' ? entities.get(step.symbol)?.symbol : undefined;
    const pointee =
      variable?.layout ??
      (parameter?.kind === 'pointer' ? parameter.pointee : 'pointee' in step ? step.pointee : undefined);
    const type = pointee && this.index.types.layoutOf(elementOf(pointee));
    return type?.kind === 'record' ? viewOfRecord(type, value) : undefined;
  }

  /** Any other function's parameter is left to the refinement, which pairs callbacks with their data. */
  #isOnlyCalledByName(routine: Routine): boolean {
    const { callers } = this.index;
    return remembered(this.#isCalledByName, routine, () => {
      const sites = callers.of(routine.entity);
      const isByName = (site: Point): boolean => !isModel(site.routine) && !callAt(site).indirect;
      return !routine.entity.isEntry && !callers.isOpen(routine.entity) && sites.every(isByName);
    });
  }

  #pass(routine: Routine, value: Value, position: number, extent: Extent): Parameter {
    const known = remembered(this.#parameters, routine, () => new Map<string, Parameter>());
    return remembered(known, `${position} ${keyOfExtent(extent)}`, () => {
      const parameter: Parameter = { routine, value, followers: [] };
      for (const call of this.index.callers.of(routine.entity)) {
        const argument = callAt(call).arguments.at(position);
        if (argument !== undefined) this.#pending.push([call.routine, argument, extent, { call, parameter }]);
      }
      return parameter;
    });
  }
}
