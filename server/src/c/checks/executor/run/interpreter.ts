/** The meaning of each instruction. */
import type { Instruction, Value } from '../../../ir/instructions.js';
import { pointerOf } from '../../program/describe.js';
import { isBareNull } from '../../program/flow.js';
import { Cause } from '../evidence.js';
import { convert, offsetOf, operate } from '../symbolic/arithmetic.js';
import { causeSince } from '../symbolic/history.js';
import { BIT_FIELD_SIZE, type Location } from '../symbolic/memory.js';
import type { Path } from '../symbolic/path.js';
import { allBut } from '../symbolic/ranges.js';
import { type Gap, rootOf, type Term } from '../symbolic/terms.js';
import { clear, copy } from './blocks-of-memory.js';
import { Calls } from './calls.js';
import { Weight } from './suppositions.js';
import type { Faults } from './faults.js';
import type { Frame } from './frame.js';
import { isFixed } from './liveness.js';

export class Interpreter {
  private readonly calls: Calls;
  /** The latest, by cause. */
  private readonly nulls: Term[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly faults: Faults,
  ) {
    this.calls = new Calls(frame, faults);
  }

  /** The paths that go on after an instruction. */
  run(value: Value, paths: Path[]): Path[] {
    const { frame } = this;
    const instruction = frame.body.instructions.at(value);
    if (instruction.op === 'phi' || isFixed(instruction)) return paths;
    frame.time++;
    frame.work += paths.length;
    switch (instruction.op) {
      case 'call':
        return this.calls.run(value, instruction, paths);
      case 'load':
        return this.load(value, instruction, this.surviving(paths, value, instruction.address));
      case 'store':
        return this.store(value, instruction, this.surviving(paths, value, instruction.address));
      case 'zero':
        for (const path of paths) clear(frame, path, value, instruction.address, instruction.layout);
        return paths;
      case 'copy':
        paths = this.surviving(this.surviving(paths, value, instruction.from), value, instruction.to);
        for (const path of paths) copy(frame, path, value, instruction.to, instruction.from, instruction.layout);
        return paths;
      case 'escape':
        for (const path of paths) frame.memory.change(path, frame.memory.everything);
        return paths;
    }
    const register = frame.allocate(value);
    if (instruction.op === 'constant') {
      for (const path of paths) path.registers[register] = this.nullAt(path, value);
      return paths;
    }
    let shared: Term | undefined;
    for (const path of paths)
      path.registers[register] = this.compute(path, value, instruction) ?? (shared ??= this.create(instruction));
    return paths;
  }

  private surviving(paths: Path[], at: Value, address: Value): Path[] {
    const pointer = pointerOf(this.frame.body, address);
    return paths.filter((path) => this.faults.dereference(path, this.frame.valueOf(path, address), { at, pointer }));
  }

  private locationOf(path: Path, address: Value, size: number): Location {
    const term = this.frame.valueOf(path, address);
    const access = this.frame.world.access(address, 'cell');
    return { access, address: term, size: Number.isInteger(offsetOf(term)) ? size : BIT_FIELD_SIZE };
  }

  private load(value: Value, load: Instruction & { op: 'load' }, paths: Path[]): Path[] {
    const { frame } = this;
    const register = frame.allocate(value);
    const isPointer = load.kind === 'pointer';
    const others: Path[] = [];
    for (const path of paths) {
      const location = this.locationOf(path, load.address, load.layout.size);
      // A volatile number may be changed by a signal handler or a device. A volatile pointer is usually only kept.
      const isUnsteady =
        load.kind === 'float' || (load.volatile && !isPointer && rootOf(location.address).kind !== 'object');
      path.registers[register] = isUnsteady
        ? frame.terms.read(location.address, isPointer, frame.time)
        : frame.memory.load(path, location, isPointer, value, frame.time);
      const { gap } = path.registers[register];
      const chosen = gap && this.choose(path, gap);
      if (!chosen) continue;
      chosen.registers[register] = gap.value;
      frame.memory.put(chosen, location, gap.value);
      others.push(chosen);
    }
    return others.length === 0 ? paths : [...paths, ...others];
  }

  /** Splits off the path on which an index picks the null in an array. */
  private choose(path: Path, gap: Gap): Path | undefined {
    const { index, position } = gap;
    const reason = this.frame.assumption(Weight.None);
    const range = path.rangeOf(index);
    const chosen = range.low === range.high ? undefined : this.frame.memory.choose(path, gap, reason);
    if (!chosen) return undefined;
    path.assume(index, allBut(position), reason);
    return chosen;
  }

  private store(at: Value, store: Instruction & { op: 'store' }, paths: Path[]): Path[] {
    const { frame } = this;
    for (const path of paths) {
      const value = frame.valueOf(path, store.value);
      frame.memory.store(path, this.locationOf(path, store.address, store.layout.size), value);
      if (value.origin) path.trail = { kind: 'store', at, term: value, time: frame.time, previous: path.trail };
    }
    return paths;
  }

  /** Undefined if the result does not depend on the path. */
  private compute(path: Path, value: Value, instruction: Instruction): Term | undefined {
    const { frame } = this;
    const { terms } = frame;
    if (instruction.kind === 'float') return undefined;
    switch (instruction.op) {
      case 'member': {
        const { offset, bitField } = instruction.record.members[instruction.member];
        const fraction = bitField ? (instruction.member + 1) * BIT_FIELD_SIZE : 0;
        return terms.offset(frame.valueOf(path, instruction.base), offset + fraction);
      }
      case 'element': {
        if (isBareNull(frame.body, instruction.base)) return undefined;
        const size = (instruction.element.size || 1) * (instruction.backwards ? -1 : 1);
        return terms.element(frame.valueOf(path, instruction.base), frame.valueOf(path, instruction.index), size);
      }
      case 'convert': {
        if (instruction.from.kind === 'float') return undefined;
        const operand = frame.valueOf(path, instruction.operand);
        const isMadeNull = instruction.kind === 'pointer' && instruction.from.kind === 'integer';
        if (isMadeNull && operand === terms.constant(0)) return this.nullAt(path, value);
        return convert(terms, operand, instruction.to);
      }
      case 'unary': {
        const minuend = terms.constant(instruction.operator === '-' ? 0 : -1);
        return operate(terms, '-', minuend, frame.valueOf(path, instruction.operand), false);
      }
      case 'binary': {
        const [left, right] = [frame.valueOf(path, instruction.left), frame.valueOf(path, instruction.right)];
        return operate(terms, instruction.operator, left, right, instruction.unsigned);
      }
      default:
        return undefined;
    }
  }

  /** Paths that make it for one cause share the term, so that they can be merged. */
  private nullAt(path: Path, at: Value): Term {
    const { terms, time, position } = this.frame;
    const cause = causeSince(path.decision, -1, position) ?? Cause.Input;
    if (this.nulls[cause]?.origin?.time !== time)
      this.nulls[cause] = terms.null({ kind: 'constant', at, time, cause, position });
    return this.nulls[cause];
  }

  private create(instruction: Instruction): Term {
    const { terms } = this.frame;
    const isPointer = instruction.kind === 'pointer';
    return instruction.op === 'parameter' ? terms.parameter(instruction.index, isPointer) : terms.opaque(isPointer);
  }
}
