/** The set of each value in each frame. */
import type { SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type * as ir from '../../ir/instructions.js';
import type { Value } from '../../ir/instructions.js';
import type { Instructions } from '../../ir/packed/instructions.js';
import { VOID } from '../../ir/layout-type.js';
import { isModel } from '../../link/program.js';
import { constantAt } from '../field/file/addresses.js';
import { isCarriedNumber, isPastHeader, isPun, termsOf } from '../field/file/conversions.js';
import { instanceKey } from '../field/link/sites.js';
import { Calls } from './calls.js';
import type { Demand, Move, Reason } from './demand.js';
import type { Frame } from './frames.js';
import { Memory } from './memory.js';
import { Moves } from './moves.js';

export class Values {
  readonly moves: Moves;
  readonly memory: Memory;
  readonly calls: Calls;

  constructor(readonly demand: Demand) {
    this.moves = new Moves(demand);
    this.memory = new Memory(this);
    this.calls = new Calls(this);
  }

  of(frame: Frame, wanted: Value): SetExpr {
    const code = frame.routine.body.instructions;
    let value = wanted;
    for (let step = code.at(value); step.op === 'convert' && !frame.sets.has(value); step = code.at(value)) {
      if (!this.#changesNothing(code, step)) break;
      value = step.operand;
    }
    const { kind } = code.at(value);
    if (kind !== 'pointer' && kind !== 'word') return this.demand.universe.zero;
    let set = frame.sets.get(value);
    if (set === undefined)
      frame.sets.set(value, (set = this.demand.variable((own) => this.#define(frame, value, own))));
    return set;
  }

  /** The field solution's answer for a call through a pointer or of a model, or for a load with no name. */
  unrefined(frame: Frame, value: Value): SetExpr {
    const { routine } = frame;
    const served = frame.userPoint(value);
    const body = served.routine.key;
    const { names, table } = this.demand.index.world;
    const site = { body, tag: table.tags.tagOf(body, served.value) };
    const key = isModel(routine) ? instanceKey(site, routine.entity.key) : body;
    return this.demand.sources.unrefined(names.local(key, value));
  }

  #changesNothing(code: Instructions, cast: ir.Convert): boolean {
    const from = code.kindOf(cast.operand);
    if (cast.kind !== 'pointer') return cast.kind === 'word' && (from === 'word' || from === 'pointer');
    return from === 'pointer' && !this.#castMove(code, cast);
  }

  #castMove(code: Instructions, cast: ir.Convert): Move | undefined {
    const { pointee, fromPointee } = cast;
    if (isPastHeader(code, cast)) return pointee?.kind === 'record' ? this.moves.pun : this.moves.anywhere;
    if (isPun(this.demand.index.world.layouts, cast)) return this.moves.pun;
    if (pointee?.kind === 'record') return fromPointee?.kind === 'record' ? undefined : this.moves.cast(pointee);
    const isData = fromPointee && fromPointee.kind !== 'function' && fromPointee.id !== VOID;
    const { layouts } = this.demand.index.world;
    const isToRaw = pointee && fromPointee && layouts.isRaw(pointee) && !layouts.isRaw(fromPointee);
    if (isToRaw && fromPointee.kind !== 'record') return this.moves.castToRaw;
    return isData ? this.moves.castFrom(fromPointee) : undefined;
  }

  #define(frame: Frame, value: Value, set: SetVariable): void {
    const { demand, moves } = this;
    const { sources } = demand;
    const { routine } = frame;
    const code = routine.body.instructions;
    const step = code.at(value);
    const name = (source: SetExpr): void => demand.include(source, set, { act: 'names', frame, value });
    const moving: Reason = { act: 'moves', frame, value };
    const move = (operand: Value, how: Move): void => demand.move(this.of(frame, operand), how, set, moving);
    switch (step.op) {
      case 'constant':
        if (step.pointee) return name(sources.mark('address', frame.userPoint(value)));
        if (!step.value || step.kind === 'word') name(step.value === 0 ? sources.null : sources.number);
        return;
      case 'unknown':
        return name(sources.mark('unread', frame.userPoint(value)));
      case 'symbol': {
        const entity = routine.entities.get(step.symbol);
        if (!entity) return;
        return name(
          entity.symbol.layout.kind === 'function'
            ? sources.function(entity)
            : sources.start({ kind: 'variable', entity }),
        );
      }
      case 'slot': {
        const referent = { kind: 'slot', routine, slot: step.slot } as const;
        const hasCells = demand.index.world.layouts.carries(routine.body.slots[step.slot].layout);
        const contexts = hasCells ? demand.frames.contextsOf(frame) : [undefined];
        return contexts.forEach((context) => name(sources.start(referent, context)));
      }
      case 'string':
        return name(
          sources.start(
            isModel(routine) ? { kind: 'library', from: frame.userPoint(value) } : { kind: 'string', routine, value },
          ),
        );
      case 'va-start':
        return name(sources.start({ kind: 'arguments', routine }));
      case 'va-arg':
        return demand.include(this.unrefined(frame, value), set);
      case 'member':
        return move(step.base, moves.member(step.record, step.member));
      case 'element':
        // `(char *) 0 + bits`
        if (constantAt(code, step.base) === 0 && code.kindOf(step.index) === 'word')
          return move(step.index, moves.address(frame.userPoint(value)));
        if (constantAt(code, step.index) === 0) return demand.include(this.of(frame, step.base), set, moving);
        return move(step.base, moves.element(step.element));
      case 'convert': {
        const from = code.kindOf(step.operand);
        if (isCarriedNumber(code, step)) return name(sources.number);
        if (from === 'pointer') return move(step.operand, this.#castMove(code, step) ?? moves.anywhere);
        if (from === 'word') return move(step.operand, moves.address(frame.userPoint(value), step.pointee));
        return name(step.pointee ? sources.mark('number', frame.userPoint(value)) : sources.number);
      }
      case 'unary':
        return move(step.operand, moves.anywhere);
      case 'binary': {
        const { main, other, mayBeNumber } = termsOf(code, step);
        if (mayBeNumber) name(sources.number);
        if (main !== undefined) move(main, moves.anywhere);
        if (other !== undefined) move(other, moves.summand);
        return;
      }
      case 'phi':
        return step.operands.forEach((operand) => demand.include(this.of(frame, operand), set));
      case 'load':
        return this.memory.load(frame, value, step, set);
      case 'parameter':
        return this.calls.parameter(frame, value, step.index, set);
      case 'call':
        return this.calls.result(frame, value, step, set);
    }
  }
}
