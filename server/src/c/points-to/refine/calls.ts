/** Matches returns to calls, and callbacks to their data. */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { CallInstruction, Value } from '../../ir/instructions.js';
import type { Instructions } from '../../ir/packed/instructions.js';
import { isModel, type Entity } from '../../link/program.js';
import { namedCallee } from '../field/link/sites.js';
import { Kind } from '../field/name-table.js';
import type { Demand, Reason } from './demand.js';
import type { Frame } from './frames.js';
import type { Allocator } from './program/allocators.js';
import { NEW_BLOCK } from './program/blocks.js';
import { blockOperation, callAt } from './program/callers.js';
import { dependsOn, returnsOf } from './program/origins.js';
import type { Referent } from './referents.js';
import type { Values } from './values.js';

/** Whether the value can differ from one caller to another. */
export function variesByCaller({ routine }: Frame, value: Value): boolean {
  return dependsOn(routine.body.instructions, value, ({ op }) => op === 'parameter' || op === 'call' || op === 'slot');
}

export class Calls {
  readonly #demand: Demand;

  constructor(private readonly values: Values) {
    this.#demand = values.demand;
  }

  parameter(frame: Frame, value: Value, index: number, set: SetVariable): void {
    const demand = this.#demand;
    const { sources, frames } = demand;
    const { callers, world } = demand.index;
    const { routine } = frame;
    const { entity } = routine;
    const pass = (caller: Frame, call: Value): void => {
      const argument = callAt({ routine: caller.routine, value: call }).arguments.at(index);
      const reason: Reason = { act: 'passes', frame: caller, value: call, to: [entity, index] };
      if (argument !== undefined) demand.include(this.values.of(caller, argument), set, reason);
    };
    if (frame.caller) return pass(frame.caller, frame.call);

    const sites = callers.of(entity);
    if (callers.isOpen(entity) || (demand.isExhausted && sites.length > 0 && callers.isVisible(entity)))
      return demand.include(sources.unrefined(world.names.variable(Kind.Parameter, entity.key, index)), set);
    if (entity.isEntry) {
      const isPointer = routine.body.instructions.kindOf(value) === 'pointer';
      const given = isPointer ? sources.start({ kind: 'library', from: { routine, value } }) : sources.number;
      demand.include(given, set, { act: 'names', frame, value });
    } else if (sites.length === 0) {
      const type = routine.body.signature?.parameters.at(index);
      demand.include(sources.uncalled(routine, type?.kind === 'pointer' ? type.pointee : undefined), set);
    }
    for (const site of sites) {
      const isOnly = !callAt(site).indirect || callers.calleesAt(site).items.length === 1;
      for (const caller of frames.covering(site.routine)) {
        if (isOnly) pass(caller, site.value);
        else this.#whereCalled(caller, site.value, entity, index, (calling) => pass(calling, site.value));
      }
    }
  }

  result(frame: Frame, value: Value, call: CallInstruction, set: SetVariable): void {
    const demand = this.#demand;
    const { routine } = frame;
    if (blockOperation(routine, call)) return demand.include(this.values.of(frame, call.arguments[0]), set);
    const { callers, allocators } = demand.index;
    const { items, complete } = callers.calleesAt({ routine, value });
    const isSure = namedCallee(routine, call) !== undefined || allocators.allAt({ routine, value }) !== undefined;
    if (isSure || (items.length === 1 && complete && !demand.isExhausted))
      return items.forEach((callee) => this.#resultOf(frame, value, callee, set));
    const giveUp = once(() => demand.include(this.values.unrefined(frame, value), set));
    if (demand.isExhausted) return giveUp();
    demand.each(
      () => this.values.of(frame, call.callee),
      (source) => {
        if (source.kind === 'null') return;
        if (source.kind !== 'function' || demand.isExhausted) giveUp();
        else if (items.includes(source.entity)) this.#resultOf(frame, value, source.entity, set);
      },
    );
  }

  /** The objects that the allocation at `value` makes. They go by the outermost call that hands them out. */
  objectsOf(frame: Frame, value: Value): [SetExpr, Reason][] {
    const { frames, sources, index } = this.#demand;
    const objects: [SetExpr, Reason][] = [];
    const seen = new Map<Frame, Set<Value>>();
    const calls: [Frame, Value][] = [[frame, value]];
    for (const [at, call] of calls) {
      const known = seen.get(at) ?? new Set<Value>();
      if (known.has(call)) continue;
      seen.set(at, known.add(call));
      const point = { routine: at.routine, value: call };
      const isHandedOn = index.allocators.handsOn(point);
      const isSummary = isHandedOn && !at.caller && index.allocators.countNames(point) > this.#demand.mostNames;
      if (isSummary) {
        objects.push([sources.summary(index.allocators.referentAt(point)), { act: 'names', frame: at, value: call }]);
        continue;
      }
      if (isHandedOn && at.caller) calls.push([at.caller, at.call]);
      const sites = isHandedOn && !at.caller ? index.callers.of(at.routine.entity) : [];
      for (const site of sites) for (const caller of frames.covering(site.routine)) calls.push([caller, site.value]);
      if (isHandedOn && (at.caller || (sites.length > 0 && !index.callers.isOpen(at.routine.entity)))) continue;
      // A model that keeps a block, as `tsearch` does, makes one for each call in the user's code.
      const referent: Referent = isModel(at.routine)
        ? { kind: 'heap', ...at.userPoint(call), block: NEW_BLOCK }
        : index.allocators.referentAt(point);
      let user = at;
      while (isModel(user.routine) && user.caller) user = user.caller;
      for (const context of frames.contextsOf(user))
        objects.push([sources.start(referent, context), { act: 'names', frame: at, value: call }]);
    }
    return objects;
  }

  #resultOf(frame: Frame, value: Value, callee: Entity, set: SetVariable): void {
    const demand = this.#demand;
    const { sources, frames } = demand;
    const { allocators, callers, world } = demand.index;
    const allocator = allocators.of(callee);
    if (allocator?.returnChannel === 'result' && allocator.block) return this.#allocate(frame, value, allocator, set);
    const naming: Reason = { act: 'names', frame, value };
    const isPointer = frame.routine.body.instructions.kindOf(value) === 'pointer';
    if (callee.provider === 'library' || callee.name === '__whither_owned')
      return demand.include(
        isPointer ? sources.start({ kind: 'library', from: frame.userPoint(value) }) : sources.number,
        set,
        naming,
      );
    if (callee.name === '__whither_outside')
      return demand.include(sources.mark('bodiless', frame.userPoint(value)), set, naming);
    const giving: Reason = { act: 'gives back', frame, value };
    if (
      callee.provider === 'unknown' ||
      (callee.provider === 'source' && demand.isExhausted && callers.isVisible(callee) && !allocator)
    )
      return demand.include(sources.unrefined(world.names.variable(Kind.Result, callee.key)), set, giving);
    for (const routine of callee.routines) {
      const inner =
        demand.isExhausted && !isModel(routine) ? frames.root(routine) : frames.enter(frame, value, routine);
      demand.include(this.#returnedBy(inner), set, giving);
    }
  }

  #returnedBy(frame: Frame): SetExpr {
    const demand = this.#demand;
    const RETURNED = -1;
    let set = frame.sets.get(RETURNED);
    set ??= demand.variable((returned) => {
      for (const { block, value } of returnsOf(frame.routine.body))
        demand.include(this.values.of(frame, value), returned, { act: 'returns', frame, value: block });
    });
    frame.sets.set(RETURNED, set);
    return set;
  }

  #allocate(frame: Frame, value: Value, { passed, copied, mayBeNull }: Allocator, set: SetVariable): void {
    const demand = this.#demand;
    const { moves } = this.values;
    const given = callAt({ routine: frame.routine, value }).arguments;
    const giving: Reason = { act: 'gives back', frame, value };
    for (const [object, reason] of this.objectsOf(frame, value)) demand.include(object, set, reason);
    if (mayBeNull) demand.include(demand.sources.null, set, giving);
    given.forEach((argument, index) => {
      const isMoved = passed.get(index);
      if (isMoved) demand.move(this.values.of(frame, argument), moves.anywhere, set, giving);
      else if (isMoved === false) demand.include(this.values.of(frame, argument), set, giving);
      if (copied.has(index)) demand.move(this.values.of(frame, argument), moves.copy, set, giving);
    });
  }

  /** Does `work` with each frame in which a call through a pointer may reach `callee`. */
  #whereCalled(caller: Frame, value: Value, callee: Entity, index: number, work: (frame: Frame) => void): void {
    const demand = this.#demand;
    const call = callAt({ routine: caller.routine, value });
    const argument = call.arguments.at(index);
    if (argument === undefined) return;
    const giveUp = once(() => work(caller));
    const test = (frame: Frame): void => {
      const isCalled = once(() => work(frame));
      demand.each(
        () => this.values.of(frame, call.callee),
        (source) => {
          if (source.kind === 'function' ? source.entity === callee : source.kind !== 'null') isCalled();
        },
      );
    };
    const base = sharedBase(caller.routine.body.instructions, call.callee, argument);
    const isPaired = base === undefined && variesByCaller(caller, call.callee) && variesByCaller(caller, argument);
    if (base === undefined) return (isPaired ? demand.frames.contextsOf(caller) : [caller]).forEach(test);
    demand.each(
      () => this.values.of(caller, base),
      (source, itself) => {
        if (source.kind === 'location' && !demand.isExhausted) test(caller.pinned(base, itself));
        else if (source.kind !== 'null') giveUp();
      },
    );
  }
}

/** The `p` of `p->run(p->data)` and `p->class->run(p)`. */
function sharedBase(code: Instructions, callee: Value, argument: Value): Value | undefined {
  const chainOf = (start: Value): Value[] => {
    const chain = [start];
    for (const value of chain) {
      const step = code.at(value);
      if (step.op === 'load' || step.op === 'convert') chain.push(step.op === 'load' ? step.address : step.operand);
      else if (step.op === 'member' || step.op === 'element') chain.push(step.base);
    }
    return chain;
  };
  const ofArgument = new Set(chainOf(argument));
  return chainOf(callee).find((value) => ofArgument.has(value));
}

export function once(work: () => void): () => void {
  let isDone = false;
  return () => {
    if (!isDone) work();
    isDone = true;
  };
}
