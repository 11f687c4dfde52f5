/** A body's instructions. Each is a head with its operation, kind and flag, then its place, then its fields. */
import type { BinaryOperator, Instruction, Value, ValueKind } from '../instructions.js';
import { PackedList, sharedCopy, WordWriter } from './words.js';

type Op = Instruction['op'];
export type InstructionOf<Which extends Op> = Extract<Instruction, { op: Which }>;

// prettier-ignore
const OPS: readonly Op[] = [
  'constant', 'symbol', 'member', 'load', 'call', 'convert', 'store', 'binary', 'element', 'parameter', 'slot', 'phi',
  'string', 'unary', 'copy', 'zero', 'undefined', 'unknown', 'va-start', 'va-arg', 'escape',
];
const KINDS: readonly ValueKind[] = ['pointer', 'word', 'integer', 'float', 'none'];
// prettier-ignore
const OPERATORS: readonly BinaryOperator[] = [
  '+', '-', '*', '/', '%', '<<', '>>', '&', '|', '^', '==', '!=', '<', '<=', '>', '>=',
];
const OP_CODES = new Map(OPS.map((op, code) => [op, code]));
const [OP_MASK, KIND_SHIFT, KIND_MASK, FLAG, OPERATOR_SHIFT] = [31, 5, 7, 1 << 8, 9];

export class Instructions extends PackedList<Instruction> {
  static of(instructions: readonly Instruction[]): Instructions {
    const writer = new WordWriter(instructions.length);
    instructions.forEach((instruction, value) => write(writer, instruction).endItem(value));
    return new Instructions(sharedCopy(writer.words), writer.constants.slice());
  }

  opOf(value: Value): Op {
    return OPS[this.words[this.startOf(value)] & OP_MASK];
  }

  kindOf(value: Value): ValueKind {
    return KINDS[(this.words[this.startOf(value)] >> KIND_SHIFT) & KIND_MASK];
  }

  /** Undefined unless it is a constant that is exactly known. */
  numberOf(value: Value): number | undefined {
    const instruction = this.opOf(value) === 'constant' ? this.at(value) : undefined;
    return instruction?.op === 'constant' ? instruction.value : undefined;
  }

  /** Far quicker than a walk over all. */
  forEachOf<Which extends Op>(op: Which, visit: (instruction: InstructionOf<Which>, value: Value) => void): void {
    const [{ words, length }, code] = [this, OP_CODES.get(op)];
    for (let value = 0; value < length; value++)
      if ((words[words[value]] & OP_MASK) === code) visit(this.at(value) as InstructionOf<Which>, value);
  }

  valuesOf(op: Op): Value[] {
    const values: Value[] = [];
    for (let value = 0; value < this.length; value++) if (this.opOf(value) === op) values.push(value);
    return values;
  }

  parameter(index: number): Value {
    return this.find('parameter', (parameter) => parameter.index === index);
  }

  /** The first such instruction, or -1. */
  find<Which extends Op>(op: Which, test: (instruction: InstructionOf<Which>) => boolean = () => true): Value {
    const [{ words, length }, code] = [this, OP_CODES.get(op)];
    for (let value = 0; value < length; value++)
      if ((words[words[value]] & OP_MASK) === code && test(this.at(value) as InstructionOf<Which>)) return value;
    return -1;
  }

  at(value: Value): Instruction {
    const { words } = this;
    const start = this.startOf(value);
    const head = words[start];
    const op = OPS[head & OP_MASK];
    const kind = KINDS[(head >> KIND_SHIFT) & KIND_MASK];
    const flag = (head & FLAG) !== 0;
    const place = words[start + 1];
    const at = start + 2;
    switch (op) {
      case 'constant':
        return { op, kind, place, value: flag ? words[at] : this.constantAt(at), pointee: this.constantAt(at + 1) };
      case 'symbol':
        return { op, kind, place, symbol: this.constantAt(at) };
      case 'member':
        return { op, kind, place, base: words[at], record: this.constantAt(at + 1), member: words[at + 2] };
      case 'load':
        // prettier-ignore
        return {
          op, kind, place, address: words[at], layout: this.constantAt(at + 1), pointee: this.constantAt(at + 2),
          volatile: flag,
        };
      case 'call':
        // prettier-ignore
        return {
          op, kind, place, callee: words[at], indirect: flag, signature: this.constantAt(at + 1),
          pointee: this.constantAt(at + 2), measured: this.constantAt(at + 3),
          arguments: this.listAt(at + 4, words[value + 1]),
        };
      case 'convert':
        // prettier-ignore
        return {
          op, kind, place, operand: words[at], from: this.constantAt(at + 1), to: this.constantAt(at + 2),
          fromPointee: this.constantAt(at + 3), pointee: this.constantAt(at + 4),
        };
      case 'store':
        return { op, kind, place, address: words[at], value: words[at + 1], layout: this.constantAt(at + 2) };
      case 'binary': {
        const operator = OPERATORS[head >> OPERATOR_SHIFT];
        return { op, kind, place, operator, left: words[at], right: words[at + 1], unsigned: flag };
      }
      case 'element': {
        const index = words[at + 1];
        return { op, kind, place, base: words[at], index, backwards: flag, element: this.constantAt(at + 2) };
      }
      case 'parameter':
        return { op, kind, place, index: words[at] };
      case 'slot':
        return { op, kind, place, slot: words[at] };
      case 'phi':
        return { op, kind, place, operands: this.listAt(at, words[value + 1]) };
      case 'string':
        return { op, kind, place, text: this.constantAt(at) };
      case 'unary':
        return { op, kind, place, operator: flag ? '-' : '~', operand: words[at] };
      case 'copy':
        return { op, kind, place, to: words[at], from: words[at + 1], layout: this.constantAt(at + 2) };
      case 'zero':
        return { op, kind, place, address: words[at], layout: this.constantAt(at + 1) };
      case 'undefined':
      case 'va-start':
        return { op, kind, place };
      case 'unknown':
        return { op, kind, place, isAssembly: flag, pointee: this.constantAt(at) };
      case 'va-arg':
        return { op, kind, place, list: words[at], layout: this.constantAt(at + 1), pointee: this.constantAt(at + 2) };
      case 'escape':
        return { op, kind, place, isAssembly: flag, operand: words[at] };
    }
  }
}

function begin(writer: WordWriter, { op, kind, place }: Instruction, flag = false, operator = 0): WordWriter {
  const head = (OP_CODES.get(op) as number) | (KINDS.indexOf(kind) << KIND_SHIFT) | (operator << OPERATOR_SHIFT);
  return writer.word(flag ? head | FLAG : head).word(place);
}

function write(writer: WordWriter, it: Instruction): WordWriter {
  switch (it.op) {
    case 'constant': {
      const { value, pointee } = it;
      const fits = value !== undefined && value === (value | 0);
      return (fits ? begin(writer, it, true).word(value) : begin(writer, it).constant(value)).constant(pointee);
    }
    case 'symbol':
      return begin(writer, it).constant(it.symbol);
    case 'member':
      return begin(writer, it).word(it.base).constant(it.record).word(it.member);
    case 'load':
      return begin(writer, it, it.volatile).word(it.address).constant(it.layout).constant(it.pointee);
    case 'call':
      begin(writer, it, it.indirect).word(it.callee).constant(it.signature);
      return writer.constant(it.pointee).constant(it.measured).list(it.arguments);
    case 'convert':
      begin(writer, it).word(it.operand).constant(it.from).constant(it.to);
      return writer.constant(it.fromPointee).constant(it.pointee);
    case 'store':
      return begin(writer, it).word(it.address).word(it.value).constant(it.layout);
    case 'binary':
      return begin(writer, it, it.unsigned, OPERATORS.indexOf(it.operator)).word(it.left).word(it.right);
    case 'element':
      return begin(writer, it, it.backwards).word(it.base).word(it.index).constant(it.element);
    case 'parameter':
      return begin(writer, it).word(it.index);
    case 'slot':
      return begin(writer, it).word(it.slot);
    case 'phi':
      return begin(writer, it).list(it.operands);
    case 'string':
      return begin(writer, it).constant(it.text);
    case 'unary':
      return begin(writer, it, it.operator === '-').word(it.operand);
    case 'copy':
      return begin(writer, it).word(it.to).word(it.from).constant(it.layout);
    case 'zero':
      return begin(writer, it).word(it.address).constant(it.layout);
    case 'undefined':
    case 'va-start':
      return begin(writer, it);
    case 'unknown':
      return begin(writer, it, it.isAssembly).constant(it.pointee);
    case 'va-arg':
      return begin(writer, it).word(it.list).constant(it.layout).constant(it.pointee);
    case 'escape':
      return begin(writer, it, it.isAssembly).word(it.operand);
  }
}
